import type { Evaluator } from "@nomata/autodiff/internal";
import { leavesOf } from "@nomata/core/internal";
import { clamp } from "../../dense/vectors.ts";
import type { Subsystem } from "../../equations/subsystem.ts";
import { succeeds } from "../../errors.ts";
import { Iterate, negligible } from "../../nonlinear/iterate.ts";
import { gather, range } from "../../sparse/submatrix.ts";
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

/** A group of equations that must be solved by iteration for an algebraic variable. */
interface Block {
  readonly equations: Subsystem;
  /** For a single equation, the place of its slope in the system's Jacobian. Else -1. */
  readonly slope: number;
  /** Its Newton iterate, and the places in the state that its equations read. */
  probing?: { readonly at: Iterate; readonly reads: readonly number[] };
}

interface Blocks {
  readonly list: readonly Block[];
  /** Evaluates all the blocks that are single equations. */
  singles?: Evaluator;
}

const known = new WeakMap<Dae, Blocks>();

export const mayFold = (dae: Dae): boolean => blocksOf(dae).list.length > 0;

/**
 * The names of the algebraic variables that passed a fold of their equations on the way from one state to another, and
 * so are on another branch of solutions. The Jacobian of those equations is singular at a fold, so its determinant
 * changes sign between the two states. A jump that an equation itself makes, as sign(x) does, leaves the sign alone.
 */
export function variablesPastFold(dae: Dae, before: Float64Array, after: Float64Array, move: Move): string[] {
  const { state, set, problem } = dae.system;
  const { slots } = set.system;
  const blocks = blocksOf(dae);
  if (blocks.list.length === 0) return [];
  const kept = state.slice();
  const names = (move === "path" ? suspectsOnPath(dae, blocks, before, after) : blocks.list).flatMap((block) => {
    const { rows, columns } = block.equations;
    const moved = columns.filter((column) => {
      const [from, to] = [before[slots[column]], after[slots[column]]];
      const least = leastJump * Math.abs(from) + negligible * set.nominal[column];
      return column < problem.unknowns.length && Math.abs(to - from) > least;
    });
    if (moved.length === 0) return [];
    block.probing ??= {
      at: new Iterate(block.equations),
      reads: leavesOf(Array.from(rows, (row) => set.equations[row].difference.node)).map((leaf) =>
        set.system.slotOf(leaf),
      ),
    };
    const { at, reads } = block.probing;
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

/** Leaves out the single equations whose slopes have one sign at both ends. It changes the system's state. */
function suspectsOnPath({ system }: Dae, blocks: Blocks, before: Float64Array, after: Float64Array): readonly Block[] {
  const { list } = blocks;
  const compiled = system.set.system;
  blocks.singles ??= compiled.select(list.flatMap(({ equations, slope }) => (slope < 0 ? [] : equations.rows[0])));
  const signsAt = (state: Float64Array): number[] => {
    system.state.set(state);
    const isDefined = succeeds(() => blocks.singles?.linearize());
    return list.map(({ slope }) => (isDefined && slope >= 0 ? Math.sign(compiled.jacobian[slope]) : 0));
  };
  const first = signsAt(before);
  const last = signsAt(after);
  return list.filter((_, k) => first[k] * last[k] !== 1);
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

function blocksOf(dae: Dae): Blocks {
  let blocks = known.get(dae);
  if (blocks) return blocks;
  const { set, problem } = dae.system;
  const { pattern } = set.system;
  const implicit = dae.size > dae.stateCount && dae.determinesRates ? dae.sequence.implicitBlocks : [];
  const list = implicit.flatMap((equations): Block[] => {
    const { rows, columns } = equations;
    if (columns.every((column) => column >= problem.unknowns.length)) return [];
    return [
      { equations, slope: rows.length > 1 ? -1 : pattern.columns.indexOf(columns[0], pattern.rowStarts[rows[0]]) },
    ];
  });
  blocks = { list };
  known.set(dae, blocks);
  return blocks;
}
