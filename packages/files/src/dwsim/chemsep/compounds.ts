/** The compounds of a ChemSep case, with the data that ChemSep has for them. */
import { entryOf, type JsonObject } from "../../format/format.ts";
import type { Draft } from "../draft.ts";
import { measure, rounded } from "../file/measures.ts";
import type { Block, Stream } from "../file/simulation.ts";
import type { Component } from "../fluids/compounds.ts";
import type { Mixture } from "../fluids/methods.ts";
import { originalNumber } from "../fluids/structure.ts";
import type { Case } from "./case.ts";
import { antoineConstants } from "./constants.generated.ts";

/** DWSIM's name for each of the case's components, in the case's order. */
export function compoundsOf(draft: Draft, chemsep: Case): string[] {
  const { compounds } = draft.fluids;
  const lines = chemsep.input("Components").lines.filter((line) => line.includes("Library Offset"));
  return lines.map((line, k) => compounds.withCas(/CAS=(\S+)/.exec(line)?.[1] ?? "?") ?? compounds.names[k]);
}

/** Whether the case has no energy balances, and a method whose enthalpies can be set apart from its equilibrium. */
export function hasConstantOverflow(chemsep: Case): boolean {
  const isNone = chemsep.input("Enthalpy").lines[0]?.endsWith("None") ?? false;
  return isNone && /^(Raoult|DECHEMA)/.test(chemsep.input("Thermodynamics").chosen("K model"));
}

/** In J/mol and J/(mol K): a typical heat of vaporization, and a heat capacity that is 1 % of it over 100 K. */
const constantOverflow = {
  heatOfVaporization: { form: 1, coefficients: [35_000], range: ["10 K", "2000 K"] },
  cpIdealGas: { form: 1, coefficients: [3.5], range: ["10 K", "2000 K"] },
};

/** Unless it is told to use Henry's law, ChemSep extrapolates a gas's vapour pressure. */
export function mixtureOf(draft: Draft, block: Block, chemsep: Case, feed: Stream): Mixture {
  const [mixture, thermo] = [draft.fluids.mixtureOf(feed), chemsep.input("Thermodynamics")];
  const [model, equation] = [thermo.chosen("K model"), thermo.chosen("Vapour pressure")];
  if (model === "EOS" || model.startsWith("Chao")) return mixture;
  const isEstimated = equation === "Lee Kesler";
  if (!isEstimated && !["Antoine", "T correlation", ""].includes(equation))
    draft.note("method", block, `Its vapour pressures are the compounds' own correlations, and not by "${equation}".`);
  const components = new Map(mixture.components);
  for (const [name, component] of mixture.components) {
    const vaporPressure = isEstimated
      ? leeKeslerOf(component)
      : equation === "Antoine" && antoineOf(chemsep, component);
    if (vaporPressure) components.set(name, draft.fluids.compounds.changed(component, equation, { vaporPressure }));
  }
  for (const [name, unifacGroups] of groupsOf(draft, chemsep)) {
    const component = components.get(name);
    if (component) components.set(name, draft.fluids.compounds.changed(component, "ChemSep groups", { unifacGroups }));
  }
  for (const [name, component] of hasConstantOverflow(chemsep) ? components : [])
    components.set(name, draft.fluids.compounds.changed(component, "constant overflow", constantOverflow));
  const isGas = ({ key }: Component): boolean => mixture.gases.some((gas) => gas.key === key);
  return { ...mixture, components, gases: thermo.number(/^Henry's law/) ? [...components.values()].filter(isGas) : [] };
}

/** The UNIFAC subgroups that the case lists for each compound. They need not be the usual ones, as for ethyl acetate. */
function groupsOf(draft: Draft, chemsep: Case): [name: string, groups: JsonObject][] {
  const variant = unifacVariantOf(chemsep);
  if (variant === undefined || variant === "lle") return [];
  const names = compoundsOf(draft, chemsep);
  const { lines } = chemsep.input(variant === "dortmund" ? "Modified UNIFAC Data" : "UNIFAC Data");
  return lines.slice(1, names.length + 1).flatMap((line, k): [string, JsonObject][] => {
    const [place, ...numbers] = line.split("#")[0].trim().split(/\s+/).map(Number);
    const groups = numbers.flatMap((id, n) => (n % 2 === 0 ? [[id, numbers[n + 1]]] : []));
    if (place !== k + 1 || groups.length === 0 || !groups.every(([id, count]) => id <= lastShared && count > 0))
      return [];
    const counts = groups.map(([id, count]) => [variant === "original" ? originalNumber(id) : id, count]);
    return [[names[k], { [variant]: Object.fromEntries(counts) }]];
  });
}

/** Past this subgroup, ChemSep's numbers are not known to be the published ones. */
const lastShared = 70;

export function unifacVariantOf(chemsep: Case): "original" | "dortmund" | "lle" | undefined {
  const thermo = chemsep.input("Thermodynamics");
  const activity = thermo.chosen("Activity coefficient");
  if (!activity.includes("UNIFAC")) return undefined;
  return activity.startsWith("Modified")
    ? "dortmund"
    : thermo.chosen("K model").startsWith("Liquid")
      ? "lle"
      : "original";
}

/** From ChemSep 7's databank, for the one common compound whose constants were changed in version 8: glycerol. */
const olderAntoineConstants = { "56-81-5": [21.09229, 4300, -125] };

/** ChemSep uses the equation at any temperature. The range here only keeps clear of its pole, at T = -C. */
function antoineOf(chemsep: Case, { compound: { Tc }, data }: Component): JsonObject | undefined {
  const cas = data.text("CAS_Number");
  const isOlder = chemsep.input("ChemSep").lines.some((line) => /^Version=[1-7]\./.test(line));
  const coefficients = (isOlder ? entryOf(olderAntoineConstants, cas) : undefined) ?? entryOf(antoineConstants, cas);
  if (!coefficients) return undefined;
  const range = [Math.max(0.3 * Tc, 20 - coefficients[2]), Math.max(Tc, 1000)];
  return { form: 10, coefficients, range: range.map((T) => measure(Math.round(T), "K")) };
}

/** Lee and Kesler's (1975) ln Pr = a + b/Tr + c ln Tr + d Tr^6: the terms of a simple fluid, and those for each ω. */
const leeKeslerTerms = [
  [5.92714, -6.09648, -1.28862, 0.169347],
  [15.2518, -15.6875, -13.4721, 0.43577],
];

/** As DIPPR's form 101. ChemSep takes the ω that gives the normal boiling point. */
function leeKeslerOf({ compound: { Tc, Pc, Tb, omega: listed } }: Component): JsonObject {
  const Tr = (Tb ?? Number.NaN) / Tc;
  const [simple, slope] = leeKeslerTerms.map(([a, b, c, d]) => a + b / Tr + c * Math.log(Tr) + d * Tr ** 6);
  const omega = Tr < 1 ? (Math.log(101_325 / Pc) - simple) / slope : listed;
  const [a, b, c, d] = leeKeslerTerms[0].map((term, k) => term + omega * leeKeslerTerms[1][k]);
  return { form: 101, coefficients: [a + Math.log(Pc) - c * Math.log(Tc), b * Tc, c, d / Tc ** 6, 6].map(rounded) };
}
