/** Pumps, compressors and expanders. */
import type { JsonObject } from "../../format/format.ts";
import type { Draft } from "../draft.ts";
import { measure, rounded } from "../file/measures.ts";
import type { Block } from "../file/simulation.ts";
import { quoted } from "../names.ts";
import { curveFormula, curveJson, curvesOf } from "./curves.ts";
import { drive, suppliedTo } from "./simple.ts";

const modes = {
  Pump: ["Delta_P", "OutletPressure", "EnergyStream", "Curves", "Power"],
  Compressor: ["OutletPressure", "Delta_P", "EnergyStream", "PowerRequired", "Head", "Curves", "PressureRatio"],
  Turbine: ["OutletPressure", "Delta_P", "PowerGenerated", "Head", "Curves", "PressureRatio"],
} as const;
type Kind = keyof typeof modes;

const g = 9.80665;
/** Pressures this near to each other differ by rounding, which may take either sign. */
const samePressure = 1e-6;

export function machine(draft: Draft, block: Block): void {
  const { data } = block;
  const kind = (block.type === "Expander" ? "Turbine" : block.type) as Kind;
  const mode = data.choice("CalcMode", modes[kind]);
  const sign = kind === "Turbine" ? -1 : 1;
  const isPolytropic = kind !== "Pump" && data.text("ProcessPath") === "Polytropic";
  const percent = isPolytropic
    ? data.needed("PolytropicEfficiency")
    : (data.number("AdiabaticEfficiency", "EficienciaAdiabatica", "Eficiencia", "Efficiency") ?? 75);
  if (percent > 100) draft.note("repaired", block, `Its efficiency of ${rounded(percent)} % is taken as 100 %.`);
  const share = rounded(Math.min(percent / 100, 1));
  const efficiencyKey = isPolytropic ? "polytropicEfficiency" : "efficiency";
  const efficiency = { [efficiencyKey]: share };
  const add = (options: JsonObject): string => draft.inLine(block, { kind, ...efficiency, ...options });

  /** DWSIM lets a machine move the pressure either way. `rise` has the sign of its change. */
  function moving(rise: number, options: (raises: boolean) => JsonObject): string {
    if (sign * rise >= 0) return add(options(sign > 0));
    const other = kind === "Pump" ? "Valve" : kind === "Turbine" ? "Compressor" : "Turbine";
    draft.note("repaired", block, `Its pressure ${sign > 0 ? "falls" : "rises"}, so it is a ${other}.`);
    return draft.inLine(block, { kind: other, ...options(sign < 0), ...(other !== "Valve" && efficiency) });
  }

  /** The work into the stream, for formulas of a head in m and of the efficiency. */
  const powerFor = (head: string, of: string): string =>
    `q(${sign * g}, 'J/kg') * ${head} ${sign > 0 ? "/" : "*"} ${of} * $.in.massFlow`;

  function onCurves(): string {
    const curves = curvesOf(data);
    const curve = kind === "Turbine" ? undefined : curveJson(curves, efficiencyKey);
    if (curve) return draft.inLine(block, { kind, curve, speed: curves.speed, ...(!curves.efficiency && efficiency) });
    draft.note("approximated", block, "Its power is wired to straight lines between the points of its curves.");
    const [head, power, own] = [curves.head, curves.power, curves.efficiency].map((each) => each && curveFormula(each));
    const work = head ? powerFor(head, own ?? `${share}`) : `q(${sign}, 'W') * ${power}`;
    const wires = { power: `${rounded(curves.speed ?? 1)} * ${work}`, ...(own && { [efficiencyKey]: own }) };
    return add({ power: "0 W", wires });
  }

  function addMachine(): string {
    switch (mode) {
      case "OutletPressure": {
        const [P, inletP] = [data.needed("POut", "Pout"), draft.inlet(block).stored.P];
        if (Math.abs(P / inletP - 1) > samePressure)
          return moving(inletP ? P - inletP : 0, () => ({ P: measure(P, "Pa") }));
        draft.note("approximated", block, "Its inlet has its outlet's pressure already, so it is a Valve.");
        return draft.inLine(block, { kind: "Valve", P: measure(P, "Pa") });
      }
      case "Delta_P": {
        const change = data.number("DeltaP") ?? 0;
        return moving(sign * change, (raises) => ({
          [raises ? "pressureRise" : "pressureDrop"]: measure(Math.abs(change), "Pa"),
        }));
      }
      case "PressureRatio":
        return moving(data.needed("PressureRatio") - 1, () => ({ ratio: data.needed("PressureRatio") }));
      case "EnergyStream":
        return add({ power: measure(suppliedTo(block), "kW") });
      case "Head": {
        const head = data.needed(isPolytropic ? "PolytropicHead" : "AdiabaticHead");
        return add({ power: "0 W", wires: { power: powerFor(`(${rounded(head)})`, `${share}`) } });
      }
      case "Curves":
        return onCurves();
      default:
        return add({ power: measure(sign * data.needed("DeltaQ"), "kW") });
    }
  }

  const name = addMachine();
  if (mode === "EnergyStream") drive(draft, block, `${name}.power`);
  else if (draft.units.get(name)?.kind === "Valve") draft.reports(block, "q(0, 'W')");
  else draft.reports(block, `${sign < 0 ? "-" : ""}${quoted(name)}.power`);
}
