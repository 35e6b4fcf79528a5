/** Heat exchangers. DWSIM lets their temperatures cross, and a HeatExchanger does not: such a one is two Heaters. */
import type { JsonObject, UnitJson } from "../../format/format.ts";
import type { Draft } from "../draft.ts";
import { measure, rounded } from "../file/measures.ts";
import type { Block, Stream } from "../file/simulation.ts";
import { quoted } from "../names.ts";
import { refuse } from "../notes.ts";
import { dropOf } from "./simple.ts";
import { solveAlone } from "./solve-alone.ts";

const modes = [
  ...["CalcTempHotOut", "CalcTempColdOut", "CalcBothTemp", "CalcBothTemp_UA", "CalcArea", "ShellandTube_Rating"],
  ...[
    "ShellandTube_CalcFoulingFactor",
    "PinchPoint",
    "ThermalEfficiency",
    "OutletVaporFraction1",
    "OutletVaporFraction2",
  ],
] as const;

/** In K: a stated duty that leaves less than this may cross when the rest of the plant is solved by other properties. */
const leastApproach = 1;

interface Side {
  readonly name: "hot" | "cold";
  readonly inlet: Stream;
  readonly outlet: Stream | undefined;
  readonly fluid: string;
  readonly drop: number;
}

export function heatExchanger(draft: Draft, block: Block): void {
  const { data } = block;
  const isFirstHot = draft.inlet(block, 0).stored.T >= draft.inlet(block, 1).stored.T;
  const [hot, cold] = (["hot", "cold"] as const).map((name): Side => {
    const place = (name === "hot") === isFirstHot ? 0 : 1;
    const inlet = draft.inlet(block, place);
    const drop = data.number(name === "hot" ? "HotSidePressureDrop" : "ColdSidePressureDrop") ?? 0;
    return { name, inlet, outlet: block.outlets[place], fluid: draft.fluids.of(inlet, inlet), drop };
  });
  const given = specificationOf(draft, block, isFirstHot);
  const json = {
    kind: "HeatExchanger",
    ...(hot.fluid === cold.fluid ? { fluid: hot.fluid } : { hotFluid: hot.fluid, coldFluid: cold.fluid }),
    ...given,
    arrangement: /^(CoCurrent|1)$/.test(data.text("FlowDir")) ? "cocurrent" : undefined,
    hotPressureDrop: hot.drop ? measure(hot.drop, "Pa") : undefined,
    coldPressureDrop: cold.drop ? measure(cold.drop, "Pa") : undefined,
  };
  const loss = data.number("HeatLoss") ?? 0;
  const isRated = given.area !== undefined;
  const needsProfile = given.approach !== undefined || given.effectiveness !== undefined;
  const approach = needsProfile
    ? leastApproach
    : solveAlone(draft, json, { hotIn: hot.inlet, coldIn: cold.inlet }, ["hotOut", "coldOut"], "approach");
  if (!needsProfile && (approach === undefined || (!isRated && (loss !== 0 || approach < leastApproach)))) {
    const why = loss !== 0 ? "It loses heat" : "Its temperatures touch or cross, or a pressure rises";
    draft.note("repaired", block, `${why}, so it is two Heaters whose duties are wired together.`);
    addHeaters(draft, block, json, hot, cold);
    return;
  }
  const name = draft.add(block, json);
  for (const side of [hot, cold]) draft.enters(side.inlet, `${name}.${side.name}In`);
  const lossJson = { kind: "Heater", fluid: hot.fluid, duty: measure(-loss, "kW") };
  draft.leaves(hot.outlet, loss ? draft.after(`${name}.hotOut`, block, lossJson, "loss") : `${name}.hotOut`);
  draft.leaves(cold.outlet, `${name}.coldOut`);
}

function specificationOf(draft: Draft, block: Block, isFirstHot: boolean): JsonObject {
  const { data } = block;
  const hotOutT = (): JsonObject => ({ hotOutT: measure(data.needed("HotSideOutletTemperature"), "K") });
  const coldOutT = (): JsonObject => ({ coldOutT: measure(data.needed("ColdSideOutletTemperature"), "K") });
  const mode = data.choice("CalculationMode", modes);
  switch (mode) {
    case "CalcTempHotOut":
      return coldOutT();
    case "CalcTempColdOut":
      return hotOutT();
    case "CalcArea":
      return /^(Hot_Fluid|0)$/.test(data.text("DefinedTemperature")) ? hotOutT() : coldOutT();
    case "CalcBothTemp":
      return { duty: measure(data.needed("Q"), "kW") };
    case "CalcBothTemp_UA": {
      const correction = data.number("CorrectionFactorLMTD") || 1;
      if (correction !== 1) draft.note("approximated", block, "Its U includes the correction factor of its log mean.");
      const U = measure(correction * data.needed("OverallCoefficient"), "W/(m^2*K)");
      return { area: measure(data.needed("Area"), "m^2"), U };
    }
    case "PinchPoint":
      return { approach: measure(data.needed("MITA"), "K") };
    case "ThermalEfficiency":
      return { effectiveness: data.needed("ThermalEfficiency") / 100 };
    case "OutletVaporFraction1":
    case "OutletVaporFraction2":
      return {
        [mode.endsWith("1") === isFirstHot ? "hotOutVaporFraction" : "coldOutVaporFraction"]: data.needed(mode),
      };
    default:
      return refuse("It is rated from its shell and tubes. Give it a U and an area instead.");
  }
}

function addHeaters(draft: Draft, block: Block, json: UnitJson, hot: Side, cold: Side): void {
  const { data } = block;
  const [Q, loss] = [data.number("Q") ?? 0, data.number("HeatLoss") ?? 0];
  const stateOf = ({ name }: Side): JsonObject => ({
    T: json[`${name}OutT`],
    vaporFraction: json[`${name}OutVaporFraction`],
  });
  const isStated = (side: Side): boolean => Object.values(stateOf(side)).some((value) => value !== undefined);
  const [H, C] = [hot, cold].map((side) => {
    const condition = isStated(side) ? stateOf(side) : { duty: measure(side === hot ? -Q - loss : Q, "kW") };
    const heater = { kind: "Heater", fluid: side.fluid, ...condition, ...dropOf(draft, block, side.drop) };
    const name = draft.add(block, heater, `${side.name} side`);
    draft.enters(side.inlet, `${name}.in`);
    draft.leaves(side.outlet, `${name}.out`);
    return name;
  });
  const [from, to] = isStated(cold) ? [C, H] : [H, C];
  draft.wires.push([`-${quoted(from)}.duty${loss ? ` - q(${rounded(loss)}, 'kW')` : ""}`, `${to}.duty`]);
  if (json.area === undefined) return;
  const T = (unit: string, port: string): string => `${quoted(unit)}.${port}.T`;
  const [near, far] = json.arrangement ? ["in", "out"] : ["out", "in"];
  const [a, b] = [`(${T(H, "in")} - ${T(C, near)})`, `(${T(H, "out")} - ${T(C, far)})`];
  const UA = rounded(
    data.needed("Area") * data.needed("OverallCoefficient") * (data.number("CorrectionFactorLMTD") || 1),
  );
  draft.adjustments.push({
    vary: `${H}.duty`,
    until: `${quoted(H)}.duty + q(${UA}, 'W/K') * (${a} - ${b}) / log(${a} / ${b})`,
    equals: "0 W",
  });
}
