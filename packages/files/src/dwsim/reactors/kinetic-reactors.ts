/** Stirred tanks and tubes. */
import { gasConstant } from "@nomata/core";
import type { JsonObject, UnitJson } from "../../format/format.ts";
import { fractionsOf } from "../blocks/feeds.ts";
import { dropOf } from "../blocks/simple.ts";
import { solveAlone } from "../blocks/solve-alone.ts";
import type { Draft } from "../draft.ts";
import { measure, rounded } from "../file/measures.ts";
import { attached, type Block, isOlderThan } from "../file/simulation.ts";
import { quoted } from "../names.ts";
import { rateOf } from "./rates.ts";
import { type Reaction, reactionsOf } from "./reactions.ts";
import { addReactor, addWithDrum, modeOf } from "./reactors.ts";
import { stoichiometryOf } from "./stoichiometry.ts";

type Phase = Reaction["phase"];

/** A tube that is shorter than this many diameters has too little friction to be worth a Pipe. */
const slenderness = 50;

/** One phase, if that is all that DWSIM found and every reaction takes place in it. */
function phaseOf({ inlets, outlets }: Block, reactions: readonly Reaction[]): Phase {
  const flowing = attached([...inlets, ...outlets]).filter(({ stored }) => stored.flow > 0);
  const holds = (phase: Phase, vaporFraction: number): boolean =>
    flowing.every(({ stored }) => stored.vaporFraction === vaporFraction) &&
    reactions.every((each) => each.phase === phase || each.phase === "both");
  return holds("vapor", 1) ? "vapor" : holds("liquid", 0) ? "liquid" : "both";
}

const isCatalytic = ({ type }: Reaction): boolean => type !== "Kinetic";

function reactionJson(
  draft: Draft,
  block: Block,
  reaction: Reaction,
  phase: Phase,
  scale: number,
  per: "m^3" | "kg",
): JsonObject {
  const own = reaction.phase === "both" ? "mixture" : reaction.phase;
  return {
    stoichiometry: stoichiometryOf(draft, block, reaction),
    rate: rateOf(draft, block, reaction, scale, per),
    phase: phase === "both" ? own : undefined,
  };
}

export function stirredTank(draft: Draft, block: Block): void {
  const { data } = block;
  const all = reactionsOf(block, draft.simulation.root);
  const hasTwoOutlets = block.outlets[1] !== undefined;
  const phase = hasTwoOutlets ? "both" : phaseOf(block, all);
  const [below, headspace] = [data.needed("Volume"), data.number("Headspace") ?? 0];
  const volume = below + (hasTwoOutlets || all.every((each) => each.phase === "both") ? headspace : 0);
  const loading = (data.number("CatalystAmount") ?? 0) / volume;
  const reactions = all.map((each) => reactionJson(draft, block, each, phase, isCatalytic(each) ? loading : 1, "m^3"));
  const json = { kind: "CSTR", phase, volume: measure(volume, "m^3"), reactions, ...dropOf(draft, block) };
  // With two outlets, the liquid has all but the headspace.
  const level = rounded(Math.min(Math.max(below / volume, 0.001), 0.999));
  const tank = hasTwoOutlets ? { ...json, level } : json;
  const chosen = { ...tank, initial: initialOf(draft, block, tank) };
  if (hasTwoOutlets) addWithDrum(draft, block, chosen, [block.outlets[1], block.outlets[0]]);
  else draft.leaves(block.outlets[0], `${addReactor(draft, block, chosen)}.out`);
}

/** In K: steady states that are nearer to each other than this are taken as one. */
const sameState = 1;

/** An adiabatic tank may have several steady states. Gives its first contents, if a start-up full of feed misses DWSIM's. */
function initialOf(draft: Draft, block: Block, { wires, ...tank }: UnitJson): JsonObject | undefined {
  const [inlet, [outlet]] = [draft.inlet(block), attached(block.outlets)];
  const { T } = outlet.stored;
  if (modeOf(block) !== "Adiabatic" || wires || !(T > 0)) return undefined;
  const gapFrom = (initial?: JsonObject): number => {
    const json = { ...tank, fluid: draft.fluids.of(block, inlet), duty: "0 kW", ...(initial && { initial }) };
    return Math.abs((solveAlone(draft, json, { in: inlet }, ["out"], "out.T") ?? Infinity) - T);
  };
  const [gap, initial] = [gapFrom(), { T: measure(T, "K"), composition: fractionsOf(draft, outlet) }];
  if (!(gap > sameState && gapFrom(initial) < gap - sameState)) return undefined;
  draft.note("left-open", block, `It has several steady states, so it starts up full of the stored ${outlet.tag}.`);
  return initial;
}

export function tube(draft: Draft, block: Block): void {
  const { data } = block;
  const all = reactionsOf(block, draft.simulation.root);
  const phase = phaseOf(block, all);
  const [volume, length, tubes] = [
    data.needed("Volume"),
    data.number("Length") || 1,
    data.number("NumberOfTubes") || 1,
  ];
  const diameter = Math.sqrt((4 * volume) / (Math.PI * length * tubes));
  const [loading = 0, voids = 0, size = 0] = ["Loading", "VoidFraction", "ParticleDiameter"].map((name) =>
    data.number(`Catalyst${name}`),
  );
  const isStated = data.flag("UseUserDefinedPressureDrop");
  // Before 6.6.1, any catalyst made it a packed bed. Since then it takes a catalytic reaction too.
  const hasBed = loading > 0 && (all.some(isCatalytic) || isOlderThan(draft.simulation, "6.6.1"));
  const hasPacking = !isStated && hasBed && size > 0 && voids > 0 && voids < 1;
  const isPacked = hasPacking && !isOlderThan(draft.simulation, "5.4") && phase !== "both" && all.length > 0;
  const reactions = all.map((each) => {
    const perVolume = isCatalytic(each) ? loading : 1;
    return reactionJson(draft, block, each, phase, isPacked ? perVolume / loading : perVolume, isPacked ? "kg" : "m^3");
  });
  const shape = { diameter: measure(diameter, "m"), length: measure(length, "m") };
  if (isPacked) {
    // Some versions store millimetres.
    const packing = {
      bulkDensity: measure(loading, "kg/m^3"),
      voidFraction: voids,
      particleDiameter: measure(size, size > 0.1 ? "mm" : "m"),
    };
    const bed = (share: number): UnitJson => ({
      ...{ kind: "PackedBed", tolerance: coarse.tolerance, phase, ...shape, length: measure(share * length, "m") },
      ...{ tubes: tubes > 1 ? tubes : undefined, ...packing, reactions },
    });
    draft.leaves(block.outlets[0], addSections(draft, block, bed));
    return;
  }
  const drop = isStated ? (data.number("UserDefinedPressureDrop") ?? 0) : 0;
  let outlet = addSections(draft, block, (share) => ({
    ...{ kind: "PFR", phase, volume: measure(share * volume, "m^3"), reactions },
    ...dropOf(draft, block, share * drop),
  }));
  const fluid = draft.fluidAt(outlet);
  function addFriction(why: string, velocityHeads: number, bore: number): void {
    const flow = meanVolumeFlow(draft, block, phase);
    draft.note("approximated", block, `${why} A Valve after it has that drop.`);
    const wires = { pressureDrop: lossOf(flow, velocityHeads, (tubes * Math.PI * bore ** 2) / 4, phase === "vapor") };
    outlet = draft.after(outlet, block, { kind: "Valve", fluid, pressureDrop: "0 Pa", wires }, "friction");
  }
  if (hasPacking && isOlderThan(draft.simulation, "5.4")) {
    // The first of those versions also take the particles' millimetres for metres.
    const particle = isOlderThan(draft.simulation, "5.2.6820") ? size : size / 1000;
    const heads = (3.5 * (1 - voids) * length) / (voids ** 3 * particle);
    addFriction("DWSIM before 5.4 has only the inertial term of Ergun's equation.", heads, diameter);
  } else if (!isStated && !hasBed && isOlderThan(draft.simulation, "8.4.3")) {
    const bore = inch * diameter;
    // Von Kármán's friction factor, for fully rough flow.
    const f = 0.25 / Math.log10(roughness / (3.7 * bore)) ** 2;
    const why =
      "DWSIM before 8.4.3 takes its diameter in metres for inches, which multiplies its friction by about 1e8.";
    addFriction(why, (f * length) / bore, bore);
  } else if (!isStated) {
    const hasFriction = tubes === 1 && length > slenderness * diameter;
    const message = hasFriction ? "Its friction is that of a Pipe after it." : "Its friction is neglected.";
    draft.note("approximated", block, message);
    if (hasFriction) outlet = draft.after(outlet, block, { kind: "Pipe", fluid, ...shape }, "friction");
  }
  draft.leaves(block.outlets[0], outlet);
}

/** In m: an inch, and the roughness of steel. */
const [inch, roughness] = [0.0254, 4.5e-5];

/** The places in a tube's profile of 21 points at which its vapour is sampled. */
const samples = [2, 6, 10, 14, 18];

/** A formula for a tube's mean volume flow, in a unit after it. Vapour may come or go anywhere, so its profile is read. */
function meanVolumeFlow(draft: Draft, block: Block, phase: Phase): string {
  const [first, ...others] = draft.unitsOf.get(block) as string[];
  if (phase !== "both" || others.length > 0 || draft.units.get(first)?.kind !== "PFR")
    return `(${quoted(first)}.in.volumeFlow + $.in.volumeFlow) / 2`;
  const vapor = `mean(${samples.map((k) => `${quoted(first)}.profile[${k}].vaporFraction`).join(", ")})`;
  const gasVolume = `q(${rounded(gasConstant.si)}, 'J/mol') * ($.in.T in K) / $.in.P`;
  return `max($.in.volumeFlow + (${vapor} - $.in.vaporFraction) * $.in.flow * ${gasVolume}, 0)`;
}

/** A formula for a loss of some velocity heads in an area in m2. A gas expands on the way, isothermally. */
function lossOf(volumeFlow: string, velocityHeads: number, area: number, isGas: boolean): string {
  const drop = `q(${rounded(velocityHeads / (2 * area ** 2))}, 'm^-4') * $.in.massFlow * ${volumeFlow}`;
  return isGas ? `$.in.P * (1 - sqrt(max(1 - 2 * ${drop} / $.in.P, ${leastPressureRatio ** 2})))` : drop;
}

/** It keeps the outlet's pressure above 0 while a loop is being solved. */
const leastPressureRatio = 0.1;

/** In K: the most that the temperature changes along a section, over which a typical rate changes by a half. */
const sectionRise = 20;
const mostSections = 8;
/** The sections' own error is about 1 %, so none needs a fine profile. Nor does a bed, which this makes twice as quick. */
const coarse = { points: 2, tolerance: 1e-4 };

/**
 * With an outlet temperature, DWSIM moves a tube's temperature evenly along it. That is a row of isothermal sections,
 * of which the first and the last are half as long. `section` makes one, from its share of the tube. Gives the outlet.
 */
function addSections(draft: Draft, block: Block, section: (share: number) => UnitJson): string {
  const inlet = draft.inlet(block);
  const T = modeOf(block) === "OutletTemperature" ? block.data.needed("OutletTemperature") : undefined;
  const whole = section(1);
  const isIdle = Array.isArray(whole.reactions) && whole.reactions.length === 0;
  const steps = T && !isIdle ? Math.min(Math.round(Math.abs(T - inlet.stored.T) / sectionRise + 0.3), mostSections) : 0;
  if (!T || steps === 0) return `${addReactor(draft, block, whole)}.out`;
  draft.note(
    "approximated",
    block,
    `Its temperature changes evenly along it, so it is ${steps + 1} isothermal sections.`,
  );
  const fluid = draft.fluids.of(block, inlet);
  const first = draft.add(block, { ...section(0.5 / steps), ...coarse, fluid, temperatureRise: "0 K" });
  draft.enters(inlet, `${first}.in`);
  let outlet = `${first}.out`;
  for (let k = 1; k <= steps; k++) {
    const { wires, ...json } = section((k < steps ? 1 : 0.5) / steps);
    const rest = `${rounded(1 - k / steps)} * ((${quoted(first)}.in.T in K) - ${rounded(T)})`;
    const ramp = k < steps ? { T: `q(1, 'K') * (${rounded(T)} + ${rest})` } : {};
    const options = { fluid, T: measure(T, "K"), wires: { ...(wires as JsonObject), ...ramp } };
    outlet = draft.after(outlet, block, { ...json, ...coarse, ...options }, `section ${k + 1}`);
  }
  const sections = draft.unitsOf.get(block) as string[];
  draft.reports(block, sections.map((name) => `${quoted(name)}.duty`).join(" + "));
  return outlet;
}
