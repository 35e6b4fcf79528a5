import { findBlocks, leavesOf, listBlocks, maximumMatching } from "@nomata/core/internal";
import { clamp } from "../../dense/vectors.ts";
import { ImplicitBlock } from "../../equations/blocks.ts";
import { Iterate, negligible } from "../../nonlinear/iterate.ts";
import { gather, range, submatrix } from "../../sparse/submatrix.ts";
import type { Dae } from "./dae.ts";

/** A variable that moves by less than this fraction of its size has not changed to another solution. */
const leastJump = 1e-4;
/** A determinant whose logarithm varies by less than this is far from zero. */
const leastVariation = 0.05;
/** The search samples an interval in this many parts, then narrows to those beside the smallest determinant. */
const search = { parts: 8, rounds: 6 };

/** The search keeps this far from the two states, where a stream may be empty and its slopes mean nothing. */
const endMargin = 1e-6;

/** A smooth path can reach another branch only through the fold itself, so the signs at its two ends tell. */
export type Move = "jump" | "path";
type Probe = (share: number) => { readonly sign: number; readonly logSize: number };

interface Block {
  readonly columns: readonly number[];
  readonly at: Iterate;
  /** The places in the state that its equations read. */
  readonly reads: readonly number[];
}

const known = new WeakMap<Dae, readonly Block[]>();

/**
 * The names of the algebraic variables that passed a fold of their equations on the way from one state to another, and
 * so are on another branch of solutions. The Jacobian of those equations is singular at a fold, so its determinant
 * changes sign between the two states. A jump that an equation itself makes, as sign(x) does, leaves the sign alone.
 */
export function variablesPastFold(dae: Dae, before: Float64Array, after: Float64Array, move: Move): string[] {
  const { state, set, problem } = dae.system;
  const { slots } = set.system;
  const blocks = blocksOf(dae);
  if (blocks.length === 0) return [];
  const kept = state.slice();
  const names = blocks.flatMap(({ columns, at, reads }) => {
    const moved = columns.filter((column) => {
      const [from, to] = [before[slots[column]], after[slots[column]]];
      const least = leastJump * Math.abs(from) + negligible * set.nominal[column];
      return column < problem.unknowns.length && Math.abs(to - from) > least;
    });
    if (moved.length === 0) return [];
    const own = columns.map((column) => slots[column]);
    /** The determinant on the straight line along which some places of the state move. The rest are as after. */
    const along =
      (places: readonly number[]): Probe =>
      (share) => {
        for (const place of reads) state[place] = after[place];
        for (const place of places) state[place] = before[place] + share * (after[place] - before[place]);
        gather(state, own, at.x);
        const isRegular = at.linearize() && at.hasFiniteJacobian && at.lu.factor(at.jacobian, at.scales);
        return isRegular ? at.lu.determinant : { sign: 0, logSize: Infinity };
      };
    const all = along(reads);
    // An input that changes sign makes the first line singular, and one that scales a stream may make the second so.
    const isPast = move === "jump" ? changesSign(all) && changesSign(along(own)) : all(0).sign * all(1).sign < 0;
    return isPast ? moved.map((column) => set.unknowns[column].name) : [];
  });
  state.set(kept);
  return names;
}

function changesSign(probe: Probe): boolean {
  const signs = new Set<number>();
  const logSizeAt = (share: number): number => {
    const { sign, logSize } = probe(clamp(share, endMargin, 1 - endMargin));
    if (sign !== 0) signs.add(sign);
    return logSize;
  };
  const isFlat = (sizes: number[]): boolean => !(Math.max(...sizes) - Math.min(...sizes) >= leastVariation);
  if (isFlat([0, 0.5, 1].map(logSizeAt))) return signs.size > 1;
  for (let round = 0, low = 0, high = 1; round < search.rounds && signs.size < 2; round++) {
    const shares = range(search.parts + 1).map((k) => low + ((high - low) * k) / search.parts);
    const sizes = shares.map(logSizeAt);
    if (isFlat(sizes)) break;
    const least = sizes.indexOf(Math.min(...sizes));
    [low, high] = [shares[least - 1] ?? low, shares[least + 1] ?? high];
  }
  return signs.size > 1;
}

/** The groups of equations that must be solved by iteration for an algebraic variable. */
function blocksOf(dae: Dae): readonly Block[] {
  let blocks = known.get(dae);
  if (blocks) return blocks;
  const { set, problem } = dae.system;
  if (dae.size === dae.stateCount || (dae.system.pairing && dae.sequence.isExplicit)) return [];
  const dependent = dae.dependentColumns;
  const { pattern } = submatrix(set.system.pattern, range(set.equations.length), dependent);
  const { rowOfColumn, columnOfRow, size } = maximumMatching(pattern);
  const isSolvable = dae.determinesRates && size === dependent.length;
  blocks = (isSolvable ? listBlocks(findBlocks(pattern, rowOfColumn)) : []).flatMap((rows) => {
    const columns = rows.map((row) => dependent[columnOfRow[row]]);
    const isExplicit = rows.length === 1 && set.system.coefficient(rows[0], columns[0]);
    if (isExplicit || columns.every((column) => column >= problem.unknowns.length)) return [];
    const leaves = leavesOf(rows.map((row) => set.equations[row].difference.node));
    const reads = leaves.map((leaf) => set.system.slotOf(leaf));
    return { columns, reads, at: new Iterate(new ImplicitBlock(set, rows, columns, problem.name)) };
  });
  known.set(dae, blocks);
  return blocks;
}
