/** Property methods as a document states them, whether DWSIM or ChemSep chose them. */
import { henryInWater } from "@nomata/thermo/henry";
import { unifac } from "@nomata/thermo/unifac";
import type { FluidJson, JsonObject } from "../../format/format.ts";
import { measure, rounded } from "../file/measures.ts";
import { unlessRefused } from "../notes.ts";
import type { Component } from "./compounds.ts";

/** One way to state a method. `caveat` says how it falls short of what the file asks for. */
export interface Candidate {
  readonly json: FluidJson;
  readonly caveat?: string;
}

/** What a method is chosen for. */
export interface Mixture {
  /** By DWSIM's names. */
  readonly components: ReadonlyMap<string, Component>;
  /** The components that are above their critical temperatures in most of the streams, and are nowhere liquefied. */
  readonly gases: readonly Component[];
  readonly reacts: boolean;
  /** Whether a shortcut column parts it, which needs a finite volatility for every component. */
  readonly hasKeys: boolean;
}

/** The terms of one direction of a pair, as in a + b/T + c T, for τ in NRTL and for ln τ or ln Λ in the others. */
export type Terms = readonly [a: number, b: number, c: number];
export interface Pair {
  readonly ij: Terms;
  readonly ji: Terms;
  readonly alpha?: number;
}

const pairsOf = <Item>(items: readonly Item[]): [Item, Item][] =>
  items.flatMap((first, k) => items.slice(k + 1).map((second): [Item, Item] => [first, second]));

/** A pair that `kijOf` lacks has the `neutral` value, whatever the databank has. */
export function kijJson(
  { components }: Mixture,
  kijOf: (i: string, j: string) => number | undefined,
  neutral = 0,
): JsonObject | undefined {
  const rows = new Map<string, [string, number][]>();
  for (const [[i, first], [j, second]] of pairsOf([...components])) {
    const value = kijOf(i, j) || neutral;
    if (value !== neutral || (first.compound.id && second.compound.id))
      rows.set(first.key, [...(rows.get(first.key) ?? []), [second.key, value]]);
  }
  return rows.size > 0 ? Object.fromEntries([...rows].map(([key, row]) => [key, Object.fromEntries(row)])) : undefined;
}

/** Gases dissolve by Henry's law, if there is anything for them to dissolve in. */
function solutesOf({ components, gases }: Mixture): readonly Component[] {
  return gases.length < components.size ? gases : [];
}

/** Gases whose Henry's constants in water are above 10,000 bar, by CAS number: H2, N2, O2, CO, Ar, He, air, NO, C1, C2. */
const insoluble = [
  "1333-74-0",
  "7727-37-9",
  "7782-44-7",
  "630-08-0",
  "7440-37-1",
  "7440-59-7",
  "132259-10-0",
  "10102-43-9",
  "74-82-8",
  "74-84-0",
  "74-85-1",
];

/** DWSIM takes a gas's Henry's constant in water, whatever the solvent. So in another solvent these all but stay out. */
export function staysInVapor(mixture: Mixture): Component[] {
  const solutes = solutesOf(mixture);
  const isAqueous = [...mixture.components.values()].every(
    (each) => solutes.includes(each) || each.compound.cas === "7732-18-5",
  );
  return isAqueous || mixture.hasKeys ? [] : solutes.filter(({ compound }) => insoluble.includes(compound.cas ?? ""));
}

export function gasOptions(mixture: Mixture): JsonObject {
  const [solutes, absent] = [solutesOf(mixture), staysInVapor(mixture)];
  const dissolved = solutes.filter((gas) => !absent.includes(gas));
  const solvents = [...mixture.components.values()].filter((each) => !solutes.includes(each));
  const constants = dissolved.flatMap(({ key, compound }) => {
    const law = unlessRefused(() => henryInWater(compound));
    const terms = law && { a: law.a, b: measure(law.b?.si ?? 0, "K") };
    return terms ? solvents.map((solvent) => ({ solute: key, solvent: solvent.key, ...terms })) : [];
  });
  const henryConstants = constants.length > 0 ? constants : undefined;
  return { henry: keysOf(dissolved), henryConstants, nonCondensable: keysOf(absent) };
}

const keysOf = (components: readonly Component[]): string[] | undefined =>
  components.length > 0 ? components.map(({ key }) => key) : undefined;

/** A pair that `pairOf` lacks is predicted by `predictor`, or else is 0. */
export function activityCandidates(
  method: "nrtl" | "uniquac" | "wilson",
  mixture: Mixture,
  options: JsonObject,
  pairOf: (i: string, j: string) => Pair | undefined,
  predictor?: string,
): Candidate[] {
  const solutes = solutesOf(mixture);
  const solvents = [...mixture.components].filter(([, component]) => !solutes.includes(component));
  const linear = method === "nrtl" ? "f" : "d";
  const termsJson = ([a, b, c]: Terms, ij: string): JsonObject => ({
    [`a${ij}`]: rounded(a) || undefined,
    [`b${ij}`]: b ? measure(b, "K") : undefined,
    [linear + ij]: c ? measure(c, "K^-1") : undefined,
  });
  const pairs = (from?: string): JsonObject[] | undefined => {
    const all = pairsOf(solvents).map(([[i, first], [j, second]]) => {
      const [ends, pair] = [{ i: first.key, j: second.key }, pairOf(i, j)];
      if (!pair)
        return { ...ends, from: hasGroups(first, "dortmund") && hasGroups(second, "dortmund") ? from : undefined };
      return { ...ends, ...termsJson(pair.ij, "ij"), ...termsJson(pair.ji, "ji"), alpha: pair.alpha };
    });
    return all.length > 0 ? all : undefined;
  };
  const shared = { ...gasOptions(mixture), ...options };
  return [
    { json: { method, ...shared, pairs: pairs(predictor) } },
    { json: { method, ...shared, pairs: pairs() }, caveat: "UNIFAC cannot predict its missing pairs, so they are 0." },
    predicted(mixture, options, `${method} refuses its pairs or its compounds`),
  ];
}

type Variant = "original" | "dortmund" | "lle";

const hasGroups = ({ compound }: Component, variant: Variant): boolean =>
  unlessRefused(() => unifac({ compound }, { variant })) !== undefined;

export function unifacCandidates(variant: Variant, mixture: Mixture, options: JsonObject): Candidate[] {
  const solutes = solutesOf(mixture);
  const by = (table: Variant): FluidJson => {
    const lacking = [...mixture.components.values()].filter(
      (each) => !solutes.includes(each) && !hasGroups(each, table),
    );
    return { method: "unifac", variant: table, withoutGroups: keysOf(lacking), ...gasOptions(mixture), ...options };
  };
  const why = "UNIFAC's table lacks some of its groups' interactions";
  const other = variant === "original" ? "dortmund" : "original";
  return [
    { json: by(variant) },
    { json: by(other), caveat: `${why}, so the ${other} table is used.` },
    predicted(mixture, options, why),
  ];
}

const predicted = (mixture: Mixture, { qPrime: _, ...options }: JsonObject, why: string): Candidate => ({
  json: { method: "nrtl", missingPairs: "unifac", ...gasOptions(mixture), ...options },
  caveat: `${why}, so NRTL is used, with the pairs that the databank has or UNIFAC predicts.`,
});
