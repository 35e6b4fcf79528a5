/** DWSIM's own columns: rigorous and shortcut. */
import type { JsonObject } from "../../format/format.ts";
import type { Draft } from "../draft.ts";
import { kelvins, measure, siFactor } from "../file/measures.ts";
import { attached, type Block, type Stream } from "../file/simulation.ts";
import type { Element } from "../file/xml.ts";
import { quoted } from "../names.ts";
import { refuse } from "../notes.ts";
import {
  addColumn,
  addExtractor,
  type ColumnPlan,
  type End,
  extractFirst,
  mostStages,
  reachable,
  specification,
} from "./column-plan.ts";

export function rigorousColumn(draft: Draft, block: Block): void {
  const { data } = block;
  const stages = data.all("Stages/Stage");
  if (stages.length === 0 || stages.length > mostStages) refuse(`It must have from 1 to ${mostStages} stages.`);
  const inlets = attached(block.inlets);
  const ends = [...inlets, ...attached(block.outlets), ...block.energyIn, ...block.energyOut];
  const roles = [...data.all("MaterialStreams/*"), ...data.all("EnergyStreams/*")].flatMap((role) => {
    const stream = ends.find(({ id }) => id === role.text("StreamID", "Name", "@ID"));
    return stream ? [{ stream, role, behavior: role.text("StreamBehavior") }] : [];
  });
  const playing = (behavior: string, type = "MaterialStream"): typeof roles =>
    roles.filter((each) => each.behavior === behavior && each.stream.type === type);
  const stageOf = ({ stream, role }: (typeof roles)[number]): number => {
    const wanted = role.text("AssociatedStage");
    const found = ["ID", "Name"]
      .map((field) => stages.findIndex((stage) => stage.text(field) === wanted))
      .find((j) => j >= 0);
    return found ?? refuse(`It does not say at which stage ${stream.tag} is.`);
  };
  const [distillate, vapor, bottoms] = ["Distillate", "OverheadVapor", "BottomsLiquid"].map(
    (name) => playing(name).at(0)?.stream,
  );
  const isAbsorber = block.type === "AbsorptionColumn";
  const hasReboiler = !isAbsorber && block.type !== "RefluxedAbsorber" && !data.flag("RefluxedAbsorber");
  const ventFlow = (data.number("VaporFlowRate") ?? 0) * siFactor(data.text("VaporFlowRateUnit"));
  const condenser =
    isAbsorber || block.type === "ReboiledAbsorber" || data.flag("ReboiledAbsorber")
      ? "none"
      : condenserOf(data, ventFlow);
  const subcooling = condenser === "total" && data.number("TotalCondenserSubcoolingDeltaT");
  const draws = playing("Sidedraw");
  const exchangers = playing("InterExchanger", "EnergyStream");
  const [topP, ...lowerP] = pressuresOf(data, stages);
  const condenserDrop = condenser === "none" ? 0 : (data.number("CondenserDeltaP") ?? 0);
  const isLowered = condenserDrop > 0 && condenserDrop < topP;
  const plan: ColumnPlan = {
    fluid: draft.fluids.of(block, inlets[0]),
    condenser,
    reboiler: hasReboiler ? "partial" : "none",
    pressures: [isLowered ? topP - condenserDrop : topP, ...lowerP],
    efficiencies: stages.map((stage) => stage.number("Efficiency") ?? 1),
    feeds: playing("Feed").map((feed) => ({ stream: feed.stream, stage: stageOf(feed) })),
    draws: draws.map((draw) => ({
      stage: stageOf(draw),
      phase: draw.role.text("StreamPhase") === "V" ? "vapor" : "liquid",
      flow: draw.role.needed("FlowRate/Value"),
    })),
    duties: exchangers.map((exchanger) => ({
      stage: stageOf(exchanger),
      duty: 1000 * (exchanger.stream.data.number("EnergyFlow", "Energia") ?? 0),
    })),
    specifications: {
      subcooling: subcooling ? measure(subcooling, "K") : undefined,
      ventFlow: condenser === "mixed" ? measure(ventFlow, "mol/s") : undefined,
      ...specificationsOf(draft, block, inlets[0], condenser !== "none", hasReboiler),
    },
  };
  if (isAbsorber && data.choice("OperationMode", ["Absorber", "Extractor"]) === "Extractor") {
    const name = addExtractor(draft, block, plan);
    const [extract, raffinate] = extractFirst(plan, vapor ?? distillate, bottoms);
    draft.leaves(extract, `${name}.extract`);
    draft.leaves(raffinate, `${name}.raffinate`);
    return;
  }
  const { name, distillate: topOutlet } = addColumn(draft, block, plan, distillate);
  const isVapor = condenser === "partial" || condenser === "none";
  const [top, other] = isVapor
    ? vapor
      ? [vapor, distillate]
      : [distillate]
    : distillate
      ? [distillate, vapor]
      : [vapor];
  // DWSIM gives the top products the first stage's pressure, without the condenser's drop.
  const raised = { kind: "Heater", fluid: plan.fluid, duty: "0 W", P: measure(topP, "Pa") };
  const atTop = (port: string): string => (isLowered ? draft.after(port, block, raised, "condenser pressure") : port);
  draft.leaves(top, draft.branchEmpty(atTop(topOutlet), condenser === "mixed" ? undefined : other));
  if (condenser === "mixed") draft.leaves(other, atTop(`${name}.vent`));
  for (const [k, { stream }] of exchangers.entries())
    draft.driven.push({ stream, parameter: `${name}.trayDuties[${k}].duty`, factor: 1 });
  draft.leaves(bottoms, `${name}.bottoms`);
  for (const [k, { stream }] of draws.entries()) draft.leaves(stream, `${name}.side${k}`);
  for (const [behavior, duty] of [
    ["Distillate", "condenserDuty"],
    ["BottomsLiquid", "reboilerDuty"],
  ])
    for (const { stream } of playing(behavior, "EnergyStream"))
      reportDuty(draft, stream, `${quoted(name)}.${duty}`, duty === "reboilerDuty");
}

/** A column with a pressure drop of its own shares it out among its stages. */
function pressuresOf(data: Element, stages: readonly Element[]): number[] {
  const drop = data.number("ColumnPressureDrop");
  return stages.map((stage, j) =>
    drop === undefined || j === 0 ? stage.needed("P") : stages[0].needed("P") + (drop * j) / (stages.length - 1),
  );
}

/** The sign of a column's energy stream varies with DWSIM's version, so it is read from the stored value. */
export function reportDuty(draft: Draft, stream: Stream, handle: string, isHeatIn: boolean): void {
  const isPositive = (stream.data.number("EnergyFlow", "Energia") ?? 0) >= 0;
  draft.energies.set(stream, isPositive === isHeatIn ? handle : `-${handle}`);
}

function condenserOf(data: Element, ventFlow: number): ColumnPlan["condenser"] {
  const type = data.choice("CondenserType", ["Total_Condenser", "Partial_Condenser", "Full_Reflux"]);
  return type === "Full_Reflux" ? "partial" : type === "Partial_Condenser" && ventFlow > 0 ? "mixed" : "total";
}

const specificationTypes = [
  ...["Heat_Duty", "Product_Molar_Flow_Rate", "Component_Molar_Flow_Rate", "Product_Mass_Flow_Rate"],
  ...[
    "Component_Mass_Flow_Rate",
    "Component_Fraction",
    "Component_Recovery",
    "Stream_Ratio",
    "Temperature",
    "Feed_Recovery",
  ],
] as const;

function specificationsOf(
  draft: Draft,
  block: Block,
  feed: Stream,
  hasCondenser: boolean,
  hasReboiler: boolean,
): JsonObject {
  const { components } = draft.fluids.mixtureOf(feed);
  function read(id: string, end: End): JsonObject {
    const spec =
      block.data.all("Specs/Spec").find((each) => each.text("@ID") === id) ??
      refuse(`Its ${end} has no specification.`);
    const [type, value, unit] = [
      spec.choice("SType", specificationTypes),
      spec.needed("SpecValue"),
      spec.text("SpecUnit"),
    ];
    const component = components.get(
      spec.text("ComponentID") || draft.fluids.compounds.names[spec.number("ComponentIndex") ?? 0],
    )?.key;
    switch (type) {
      case "Stream_Ratio":
        return specification(end, "ratio", value);
      case "Heat_Duty":
        return specification(end, "duty", value * siFactor(unit || "kW"));
      case "Temperature":
        return specification(end, "T", kelvins(value, unit));
      case "Component_Fraction":
        return specification(end, "purity", reachable(draft, block, value), {
          component,
          byMass: /^(We?|Mass)$/i.test(unit),
        });
      case "Component_Recovery":
        return specification(end, "recovery", reachable(draft, block, value / 100), { component });
      case "Feed_Recovery":
        return specification(end, "shareOfFeed", value / 100);
      default: {
        const kind = type.startsWith("Product") ? "flow" : "componentFlow";
        return specification(end, kind, value * siFactor(unit), { component, byMass: type.includes("Mass") });
      }
    }
  }
  const [top, bottom] = [hasCondenser ? read("C", "distillate") : {}, hasReboiler ? read("R", "bottoms") : {}];
  const hasBothFlows = (top.distillateFlow ?? top.distillateToFeed) && (bottom.bottomsFlow ?? bottom.bottomsToFeed);
  const [above, below] = [
    top.distillateRecovery ?? top.distillateComponentFlow,
    bottom.bottomsRecovery ?? bottom.bottomsComponentFlow,
  ].map((each) => (each as JsonObject | undefined)?.component);
  const hasBothOfOne = above !== undefined && above === below && attached(block.outlets).length === 2;
  if (!hasBothFlows && !hasBothOfOne) return { ...top, ...bottom };
  draft.note(
    "left-open",
    block,
    `Both products' flows${hasBothFlows ? "" : ` of ${above}`} are specified, which leaves the reflux open. The stored ratio is used for it.`,
  );
  return { ...specification("distillate", "ratio", block.data.needed("RefluxRatio")), ...bottom };
}
