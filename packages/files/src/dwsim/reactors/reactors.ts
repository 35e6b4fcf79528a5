/** Conversion, equilibrium and Gibbs reactors. Each is also a drum. */
import type { JsonObject, UnitJson } from "../../format/format.ts";
import { drive, dropOf, suppliedTo } from "../blocks/simple.ts";
import type { Draft } from "../draft.ts";
import { formulaOf } from "../file/expression.ts";
import { measure, rounded, siFactor } from "../file/measures.ts";
import type { Block } from "../file/simulation.ts";
import { numberIn } from "../file/xml.ts";
import { quoted } from "../names.ts";
import { type Reaction, reactingIn, reactionsOf, usesExtents } from "./reactions.ts";
import { isSumOf, stoichiometryOf } from "./stoichiometry.ts";

const modes = ["Isothermic", "Adiabatic", "OutletTemperature", "NonIsothermalNonAdiabatic"] as const;

export const modeOf = ({ data }: Block): (typeof modes)[number] => data.choice("ReactorOperationMode", modes);

/** T as DWSIM's expressions have it. */
export const inKelvins = new Map([["T", "T in K"]]);

/** Adds a reactor with its thermal mode, and gives its name. With no reactions it is a Heater. */
export function addReactor(draft: Draft, block: Block, json: UnitJson): string {
  const { data } = block;
  const inlet = draft.inlet(block);
  const mode = modeOf(block);
  const condition = {
    Isothermic: () => ({ temperatureRise: "0 K" }),
    Adiabatic: () => ({ duty: "0 kW" }),
    OutletTemperature: () => ({ T: measure(data.needed("OutletTemperature"), "K") }),
    NonIsothermalNonAdiabatic: () => ({ duty: measure(suppliedTo(block), "kW") }),
  }[mode]();
  if (mode === "Isothermic") draft.keepsT(block);
  const isIdle = Array.isArray(json.reactions) && json.reactions.length === 0;
  if (isIdle)
    draft.note("approximated", block, "Its reaction set has no active reaction of its kind, so it is a Heater.");
  const options = isIdle ? { kind: "Heater", P: json.P, pressureDrop: json.pressureDrop, wires: json.wires } : json;
  const name = draft.add(block, { kind: options.kind, fluid: draft.fluids.of(block, inlet), ...options, ...condition });
  draft.enters(inlet, `${name}.in`);
  if (mode === "NonIsothermalNonAdiabatic") drive(draft, block, `${name}.duty`);
  else draft.reports(block, `${quoted(name)}.duty`);
  return name;
}

/** Adds a reactor whose vapour and liquid leave apart. */
export function addWithDrum(draft: Draft, block: Block, json: UnitJson, [vapor, liquid] = block.outlets): void {
  let name = addReactor(draft, block, { ...json, outlets: "separate" });
  if (draft.units.get(name)?.kind === "Heater") {
    const drum = { kind: "Flash", fluid: draft.fluidAt(`${name}.out`), duty: "0 kW", pressureDrop: "0 Pa" };
    [name] = draft.after(`${name}.out`, block, drum, "drum").split(".");
  }
  draft.leaves(vapor, `${name}.vapor`);
  draft.leaves(liquid, `${name}.liquid`);
}

export function conversionReactor(draft: Draft, block: Block): void {
  const { compounds } = draft.fluids;
  const all = reactionsOf(block, draft.simulation.root);
  const percentOf = ({ data }: Reaction): number | undefined => numberIn(data.text("Expression"));
  const reactions = all.map((reaction) => {
    const { data, base, phase, rank } = reaction;
    const rivals = all.filter((other) => other.rank === rank && other.base === base);
    const total = rivals.reduce((sum, rival) => sum + (percentOf(rival) ?? 0), 0);
    if (total > 100)
      draft.note("repaired", block, `Its conversions of ${base} sum to ${total} %, and are scaled to 100 %.`);
    const percent = percentOf(reaction);
    return {
      stoichiometry: stoichiometryOf(draft, block, reaction),
      key: compounds.get(base).key,
      conversion: percent === undefined ? 1 : percent / Math.max(total, 100),
      factor:
        percent === undefined ? `min(max((${formulaOf(data.text("Expression"), inKelvins)}) / 100, 0), 1)` : undefined,
      phase: phase === "both" ? undefined : phase,
      rank: rank || undefined,
    };
  });
  const conversionsAt = reactions.some(({ factor }) => factor) ? "inlet" : undefined;
  addWithDrum(draft, block, {
    kind: "ConversionReactor",
    reactions,
    conversionsAt,
    whenShort: "limit",
    ...dropOf(draft, block),
  });
}

export function equilibriumReactor(draft: Draft, block: Block): void {
  const all = reactionsOf(block, draft.simulation.root);
  const reactions = all.flatMap((reaction, r) => {
    const K = constantOf(draft, block, reaction);
    if (K && isSumOf(reaction, all.slice(0, r))) {
      draft.note(
        "repaired",
        block,
        `${reaction.name} is a sum of the reactions before it, so its constant is not used.`,
      );
      return [];
    }
    const phase = K && (reaction.phase === "liquid" ? "liquid" : "vapor");
    return { stoichiometry: stoichiometryOf(draft, block, reaction), K, phase };
  });
  const [approach, ...others] = new Set(all.map(({ data }) => data.number("Approach") ?? 0));
  if (others.length > 0) draft.note("approximated", block, "All of its reactions have the first one's approach.");
  const options = { reactions, approach: approach ? measure(approach, "K") : undefined, ...dropOf(draft, block) };
  addWithDrum(draft, block, { kind: "EquilibriumReactor", ...options });
}

export const bases = [
  "Activity",
  "Fugacity",
  "MolarConc",
  "MassConc",
  "MolarFrac",
  "MassFrac",
  "PartialPress",
] as const;

/** Undefined for the constant that the Gibbs energies give. */
function constantOf(draft: Draft, block: Block, { name, data, terms, phase }: Reaction): JsonObject | undefined {
  const [type, basis] = [
    data.choice("KExprType", ["Gibbs", "Expression", "Constant"]),
    data.choice("ReactionBasis", bases),
  ];
  const isFugacity = basis === "Activity" || basis === "Fugacity";
  if (type === "Gibbs") {
    if (!isFugacity || phase === "liquid")
      draft.note(
        "approximated",
        block,
        `The constant of ${name} is from the ideal gases' Gibbs energies, so it applies to fugacities.`,
      );
    return undefined;
  }
  const change = rounded(terms.reduce((sum, { nu }) => sum + nu, 0));
  const size = type === "Constant" ? data.needed("ConstantKeqValue") : 1;
  const factor = type === "Expression" ? `exp(${formulaOf(data.text("Expression"), inKelvins)})` : undefined;
  const scaled = (unit: string, one: number): string | number =>
    change === 0 ? size : measure(size * one ** change, `(${unit})^${change}`);
  switch (basis) {
    case "MolarFrac":
    case "MassFrac":
      return { basis: basis === "MolarFrac" ? "mole fraction" : "mass fraction", value: size, factor };
    case "MolarConc":
      return {
        basis: "concentration",
        value: scaled("mol/m^3", siFactor(data.text("EquilibriumReactionBasisUnits"))),
        factor,
      };
    case "MassConc":
      return {
        basis: "mass concentration",
        value: scaled("kg/m^3", siFactor(data.text("EquilibriumReactionBasisUnits"))),
        factor,
      };
    case "PartialPress":
      return { basis: "fugacity", value: scaled("Pa", siFactor(data.text("EquilibriumReactionBasisUnits"))), factor };
    default:
      return phase === "liquid"
        ? { basis: "activity", value: size, factor }
        : { basis: "fugacity", value: scaled("atm", 1), factor };
  }
}

export function gibbsReactor(draft: Draft, block: Block): void {
  if (usesExtents(block.data)) {
    equilibriumReactor(draft, block);
    return;
  }
  const reacting = reactingIn(block, draft.simulation.root);
  const inerts = [...draft.fluids.mixtureOf(draft.inlet(block)).components].flatMap(([name, { key }]) =>
    reacting.includes(name) ? [] : [key],
  );
  addWithDrum(draft, block, {
    kind: "GibbsReactor",
    inerts: inerts.length > 0 ? inerts : undefined,
    ...dropOf(draft, block),
  });
}
