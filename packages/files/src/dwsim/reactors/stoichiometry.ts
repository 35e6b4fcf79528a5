/** DWSIM checks only a reaction's mass, and that roughly, and takes reactions that are sums of others. */
import type { JsonObject } from "../../format/format.ts";
import type { Draft } from "../draft.ts";
import type { Block } from "../file/simulation.ts";
import type { Reaction } from "./reactions.ts";

type Vector = readonly number[];

/** A coefficient that is out by less than this share was rounded, as 0.33 is for 1/3. */
const mostRounding = 0.02;
/** A share of a vector that is less than this is the error of arithmetic. */
const negligible = 1e-11;

/** The part of a vector that is at right angles to all of some others, by Gram and Schmidt's method. */
function remainderOf(vector: Vector, others: readonly Vector[]): Vector {
  const without = (from: Vector, axis: Vector): Vector => {
    const along = from.reduce((sum, value, i) => sum + value * axis[i], 0);
    return from.map((value, i) => value - along * axis[i]);
  };
  const axes: Vector[] = [];
  for (const other of others) {
    const rest = axes.reduce(without, other);
    const length = Math.hypot(...rest);
    if (length > negligible * Math.hypot(...other)) axes.push(rest.map((value) => value / length));
  }
  return axes.reduce(without, vector);
}

/** By the fluid's names. Rounded coefficients get the least relative changes that balance the elements. */
export function stoichiometryOf(draft: Draft, block: Block, { name, terms }: Reaction): JsonObject {
  const reacting = terms
    .filter(({ nu }) => nu !== 0)
    .map(({ name, nu }) => ({ nu, ...draft.fluids.compounds.get(name) }));
  const fluid = draft.fluids.valueOf(draft.fluids.of(block, draft.inlet(block)));
  const atoms = reacting.map(({ key }) => fluid.elements(key));
  const elements = atoms.includes(undefined) ? [] : [...new Set(atoms.flatMap((each) => Object.keys(each ?? {})))];
  const balances = elements.map((element) => reacting.map(({ nu }, i) => nu * (atoms[i]?.[element] ?? 0)));
  const factors = remainderOf(
    reacting.map(() => 1),
    balances,
  );
  const change = Math.max(...factors.map((factor) => Math.abs(factor - 1)));
  const isRounded = change > negligible && change < mostRounding;
  if (isRounded)
    draft.notes.add("repaired", name, "Its coefficients are rounded, so they are moved until its elements balance.");
  return Object.fromEntries(reacting.map(({ key, nu }, i) => [key, isRounded ? nu * factors[i] : nu]));
}

/** Whether a reaction is a sum of multiples of others. */
export function isSumOf(reaction: Reaction, others: readonly Reaction[]): boolean {
  const names = [...new Set([reaction, ...others].flatMap(({ terms }) => terms.map(({ name }) => name)))];
  const vectorOf = ({ terms }: Reaction): Vector =>
    names.map((each) => terms.find(({ name }) => name === each)?.nu ?? 0);
  const own = vectorOf(reaction);
  return Math.hypot(...remainderOf(own, others.map(vectorOf))) < negligible * Math.hypot(...own);
}
