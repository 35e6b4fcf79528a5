/** Mixers, splitters, heaters, tanks and component separators. */
import type { JsonObject } from "../../format/format.ts";
import type { Draft } from "../draft.ts";
import { measure, rounded, siFactor } from "../file/measures.ts";
import { attached, type Block, type Stream } from "../file/simulation.ts";
import { numberIn } from "../file/xml.ts";
import { quoted } from "../names.ts";

/** A fall in pressure. DWSIM takes a negative one, which only an outlet pressure can state. */
export function dropOf(draft: Draft, block: Block, drop = block.data.number("DeltaP") ?? 0): JsonObject {
  if (drop >= 0) return { pressureDrop: drop > 0 ? measure(drop, "Pa") : undefined };
  draft.note("repaired", block, "Its pressure drop is negative, so its outlet's pressure is wired to its inlet's.");
  return { P: "1 atm", wires: { P: `$.in.P + q(${rounded(-drop)}, 'Pa')` } };
}

/** The energy stream that drives a block, in kW. */
export function suppliedTo({ energyIn, data }: Block): number {
  return energyIn[0]?.data.number("EnergyFlow", "Energia") ?? data.needed("DeltaQ");
}

export function drive(draft: Draft, { energyIn: [stream] }: Block, parameter: string, factor = 1): void {
  if (stream) draft.driven.push({ stream, parameter, factor });
}

export function pressureRuleOf({ data }: Block): "mean" | "highest" | undefined {
  if (!data.text("PressureCalculation")) return undefined;
  const rule = data.choice("PressureCalculation", ["Average", "Maximum", "Minimum"]);
  return rule === "Average" ? "mean" : rule === "Maximum" ? "highest" : undefined;
}

/** Gives the mixer's outlet. */
export function addMixer(draft: Draft, block: Block, role?: string): string {
  const inlets = attached(block.inlets);
  const fluid = draft.fluids.of(block, inlets[0]);
  const name = draft.add(block, { kind: "Mixer", fluid, inlets: inlets.length, pressure: pressureRuleOf(block) }, role);
  for (const [k, stream] of inlets.entries()) draft.enters(stream, `${name}.in${k}`);
  return `${name}.out`;
}

export function mixer(draft: Draft, block: Block): void {
  draft.leaves(block.outlets[0], addMixer(draft, block));
}

export function splitter(draft: Draft, block: Block): void {
  const [inlet, outlets] = [draft.inlet(block), attached(block.outlets)];
  if (outlets.length === 1) {
    draft.leaves(outlets[0], addMixer(draft, block));
    return;
  }
  const mode = block.data.choice("OperationMode", ["SplitRatios", "StreamMassFlowSpec", "StreamMoleFlowSpec"]);
  const unit = mode === "StreamMassFlowSpec" ? "kg/s" : "mol/s";
  const flows = ["StreamFlowSpec", "Stream2FlowSpec"].slice(0, outlets.length - 1);
  const split =
    mode === "SplitRatios"
      ? { fractions: fractionsOf(draft, block) }
      : { flows: flows.map((field) => measure(block.data.needed(field), unit)) };
  const name = draft.add(block, { kind: "Splitter", fluid: draft.fluids.of(block, inlet), ...split });
  draft.enters(inlet, `${name}.in`);
  for (const [k, stream] of outlets.entries()) draft.leaves(stream, `${name}.out${k}`);
}

function fractionsOf(draft: Draft, block: Block): number[] {
  const listed = block.data.all("SplitRatios/SplitRatio").map(({ content }) => content.trim());
  const ratios = (listed.length > 0 ? listed : block.data.text("Ratios").split(",")).map(numberIn);
  const given = block.outlets.flatMap((stream, k) => (stream ? [ratios[k] ?? 0] : []));
  const first = given.slice(0, -1);
  const rest = rounded(1 - first.reduce((sum, ratio) => sum + ratio, 0));
  if (Math.abs(rest - given[given.length - 1]) > 1e-6)
    draft.note("repaired", block, "Its ratios do not sum to 1, so the last outlet takes what the others leave.");
  return [...first, Math.abs(rest) < 1e-12 ? 0 : rest];
}

const heaterModes = [
  "HeatAdded",
  "OutletTemperature",
  "EnergyStream",
  "OutletVaporFraction",
  "TemperatureChange",
  "HeatAddedRemoved",
] as const;
const coolerModes = [
  "HeatRemoved",
  "OutletTemperature",
  "OutletVaporFraction",
  "TemperatureChange",
  "EnergyStream",
] as const;

/** The heat into a heater's or a cooler's stream, for each kW that DWSIM states. */
export const heatFactor = ({ type, data }: Block | Stream): number =>
  ((type === "Cooler" ? -1 : 1) * (data.number("Eficiencia", "Efficiency") || 100)) / 100;

export function heater(draft: Draft, block: Block): void {
  const { data } = block;
  const mode = data.choice("CalcMode", block.type === "Cooler" ? coolerModes : heaterModes);
  const factor = mode === "EnergyStream" ? Math.abs(heatFactor(block)) : heatFactor(block);
  const condition = (): JsonObject => {
    if (mode === "OutletTemperature") return { T: measure(data.needed("OutletTemperature"), "K") };
    if (mode === "OutletVaporFraction") {
      const given = data.number("OutletVaporFraction") ?? 0;
      const vaporFraction = Math.min(Math.max(given, 0), 1);
      if (vaporFraction !== given)
        draft.note("repaired", block, `Its vapour fraction of ${given} is taken as ${vaporFraction}.`);
      return { vaporFraction };
    }
    if (mode === "TemperatureChange") return { temperatureRise: measure(data.needed("DeltaT"), "K") };
    return {
      duty: measure(factor * (mode === "EnergyStream" ? suppliedTo(block) : (data.number("DeltaQ") ?? 0)), "kW"),
    };
  };
  if (mode === "TemperatureChange") draft.keepsT(block);
  const name = draft.inLine(block, { kind: "Heater", ...condition(), ...dropOf(draft, block) });
  if (mode === "EnergyStream") drive(draft, block, `${name}.duty`, factor);
  else draft.reports(block, `${quoted(name)}.duty / ${rounded(factor)}`);
}

export function tank(draft: Draft, block: Block): void {
  draft.note("approximated", block, "At steady state a tank is only its pressure drop, so it is a Valve.");
  draft.inLine(block, { kind: "Valve", ...valveDrop(dropOf(draft, block)) });
}

export const valveDrop = (drop: JsonObject): JsonObject =>
  drop.P ? drop : { pressureDrop: drop.pressureDrop ?? "0 Pa" };

export function componentSeparator(draft: Draft, block: Block): void {
  const inlet: Stream = draft.inlet(block);
  const { components } = draft.fluids.mixtureOf(inlet);
  const shares = block.data.all("SeparationSpecs/SeparationSpec").flatMap((spec) => {
    const compound = spec.text("@CompID", "@ID");
    const component = components.get(compound);
    if (!component) return [];
    const kind = spec.choice("@SepSpec", ["MassFlow", "MolarFlow", "PercentInletMassFlow", "PercentInletMolarFlow"]);
    const [key, value] = [component.key, spec.number("@SpecValue") ?? 0];
    if (kind.startsWith("Percent") || value === 0) return [{ key, share: value / 100, flow: 0 }];
    const flow = (value * siFactor(spec.text("@SpecUnit"))) / (kind === "MassFlow" ? component.compound.molarMass : 1);
    return [{ key, share: 1, flow }];
  });
  const recoveries = Object.fromEntries(shares.map(({ key, share }) => [key, rounded(share)]));
  const name = draft.add(block, { kind: "ComponentSeparator", fluid: draft.fluids.of(block, inlet), recoveries });
  for (const { key, flow } of shares.filter(({ flow }) => flow > 0)) {
    const [asked, fed] = [`q(${rounded(flow)}, 'mol/s')`, `${quoted(name)}.in.flows['${key}']`];
    draft.wires.push([`${asked} / max(${asked}, ${fed})`, `${name}.recoveries.${key}`]);
  }
  draft.keepsT(block);
  const specified = block.data.number("SpecifiedStreamIndex") ? 1 : 0;
  draft.enters(inlet, `${name}.in`);
  draft.leaves(block.outlets[specified], `${name}.top`);
  draft.leaves(block.outlets[1 - specified], `${name}.bottom`);
  draft.reports(block, `-${quoted(name)}.duty`);
}
