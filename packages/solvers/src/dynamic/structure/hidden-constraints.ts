/**
 * Structural analysis misses a constraint that shows only when equations are added, so that their highest derivatives
 * cancel. Such a sum replaces one of its equations: the linear combination method of Tan, Nedialkov and Pryce.
 */

import {
  constantNode,
  Equation,
  Expr,
  listNames,
  type Node,
  type Operation,
  operationNode,
  sumOf,
  topologicalOrder,
} from "@nomata/core/internal";
import { trySolve } from "../../errors.ts";
import { allFinite } from "../../nonlinear/routines.ts";
import { range } from "../../sparse/submatrix.ts";
import { DynamicSystem } from "./dynamic-system.ts";
import { addTo, dependences, type Row } from "./elimination.ts";
import { pseudoRandom } from "./pseudo-random.ts";

/** The Jacobian is sampled at this many points, within this fraction of the declared values, parameters included. */
const probes = { count: 3, spread: 0.01 };
/** Each sum costs a new analysis of the whole model. */
const mostSums = 100;
/** Operations that are not smooth. Terms that cancel on one side of a kink need not cancel on the other. */
const nonsmoothOperations = new Set(["abs", "sign", "min", "max", "when", "unless", "output"]);

const known = new WeakMap<DynamicSystem, DynamicSystem>();

/** The same model with its hidden constraints written out, if they raise its index above 1; else `system` itself. */
export function withHiddenConstraints(system: DynamicSystem): DynamicSystem {
  if (system.problem.assembly || system.original) return system;
  const reduced = known.get(system) ?? trySolve(() => findHiddenConstraints(system));
  const found = reduced instanceof DynamicSystem ? reduced : system;
  known.set(system, found).set(found, found);
  return found;
}

function findHiddenConstraints(first: DynamicSystem): DynamicSystem | undefined {
  const size = first.problem.equations.length;
  for (let count = 0, system: DynamicSystem | undefined = first; system && count <= mostSums; count++) {
    const slopes = slopesOf(system);
    if (!slopes) return undefined;
    const { rows, columns } = system.highest;
    const [weights] = dependences(within(slopes[0], rows, new Set(columns)));
    if (weights) system = combined(system, weights, slopes);
    else if (system === first) return undefined;
    else {
      // At index 1 there are as many states as independent derivatives, and the equations serve as they stand.
      const rates = new Set(first.next.subarray(0, size));
      const independent = size - dependences(within((slopesOf(first) as Row[][])[0], range(size), rates)).length;
      return sumOf(system.offsets.variables) - sumOf(system.offsets.equations) < independent ? system : undefined;
    }
  }
  return undefined;
}

const within = (slopes: readonly Row[], rows: readonly number[], columns: ReadonlySet<number>): Row[] =>
  rows.map((row) => new Map([...slopes[row]].filter(([column]) => columns.has(column))));

/** The Jacobian at each probe. The system's own state is kept. */
function slopesOf({ state, set, problem }: DynamicSystem): Row[][] | undefined {
  const { pattern, jacobian } = set.system;
  const kept = state.slice();
  try {
    const all = range(probes.count).map((k) => {
      for (let slot = 0; slot < state.length; slot++) {
        const { declared = 0, nominal = 1 } = problem.registry.variables[slot] ?? {};
        const offset = Math.abs(pseudoRandom(slot * probes.count + k) * pseudoRandom(slot ** 2 + k));
        state[slot] = declared + probes.spread * offset * (declared || nominal);
      }
      set.system.all.linearize();
      if (!allFinite(jacobian)) return undefined;
      return range(pattern.rowCount).map((row) => {
        const entries = range(pattern.rowStarts[row + 1] - pattern.rowStarts[row], pattern.rowStarts[row]);
        return new Map(entries.filter((p) => jacobian[p] !== 0).map((p) => [pattern.columns[p], jacobian[p]]));
      });
    });
    return all.includes(undefined) ? undefined : (all as Row[][]);
  } finally {
    state.set(kept);
  }
}

/**
 * The system with one equation replaced by the weighted sum. Undefined unless the highest derivatives cancel at every
 * probe, and the sum holds only the model's own variables and their declared derivatives.
 */
function combined(system: DynamicSystem, weights: Row, slopes: readonly Row[][]): DynamicSystem | undefined {
  const { problem, set, offsets, equationOf, highest } = system;
  const members = [...weights.keys()].sort((a, b) => a - b);
  const replaced = members.reduce((a, b) => (offsets.equations[b] <= offsets.equations[a] ? b : a));
  const terms = members.map((equation) => {
    const chain = range(equationOf.length).filter((row) => equationOf[row] === equation);
    return { row: chain[chain.length - 1 - offsets.equations[replaced]], weight: weights.get(equation) as number };
  });
  const weightedSum = (at: readonly Row[], rows: readonly number[]): Row => {
    const sum: Row = new Map();
    for (const [k, { weight }] of terms.entries()) addTo(sum, weight, at[rows[k]]);
    return sum;
  };
  const leftOf = (rows: number[]): Set<number> => new Set(slopes.flatMap((at) => [...weightedSum(at, rows).keys()]));
  const lastRows = leftOf(members.map((equation) => highest.rows[equation]));
  if (members.length < 2 || highest.columns.some((column) => lastRows.has(column))) return undefined;

  const left = leftOf(terms.map(({ row }) => row));
  const isOwn = (column: number): boolean => {
    const j = system.unknownOf[column];
    return column === j || (column === system.next[j] && problem.unknowns[j].role === "differential");
  };
  if (![...left].every(isOwn)) return undefined;
  const goneFrom = (row: number): number[] => [...system.columnsIn(row)].filter((column) => !left.has(column));
  // A slope that is only too small to see here has not cancelled.
  if (terms.some(({ row }) => goneFrom(row).some((column) => !slopes[0][row].has(column)))) return undefined;
  const gone = terms.flatMap(({ row }) => goneFrom(row));
  const values = new Map(gone.map((column) => [set.unknowns[column].node, set.unknowns[column].declared]));
  const parts = terms.map(({ row }) => substituted(set.equations[row].difference.node, values));
  if (parts.includes(undefined)) return undefined;
  const sum = (parts as Node[])
    .map((part, k) => operationNode("mul", constantNode(terms[k].weight), part))
    .reduce((a, b) => operationNode("add", a, b));

  const { difference, unit } = problem.equations[replaced];
  const [side, zero] = [sum, constantNode(0)].map((node) => new Expr(node, difference.dimension));
  const name = `the combination of ${listNames(members.map((equation) => problem.equations[equation]))}`;
  const equations = problem.equations.with(replaced, new Equation(name, "relation", side, zero, unit));
  return new DynamicSystem({ ...problem, equations });
}

/** Replaces some leaves by constants. Undefined if `root` depends on them through a kink or a procedure. */
function substituted(root: Node, values: ReadonlyMap<Node, number>): Node | undefined {
  const changed = new Map([...values].map(([leaf, value]) => [leaf, constantNode(value)]));
  const nonsmooth = new Set<Node | undefined>();
  for (const node of topologicalOrder([root], true)) {
    const { kind, a, b, source } = node;
    if (source && "inputs" in source && source.inputs.some((input) => changed.has(input))) return undefined;
    if (nonsmoothOperations.has(kind) || nonsmooth.has(a) || nonsmooth.has(b)) nonsmooth.add(node);
    if (!a || !(changed.has(a) || (b && changed.has(b)))) continue;
    const isLinear = ["add", "sub", "neg"].includes(kind) || a.kind === "constant" || b?.kind === "constant";
    if (nonsmoothOperations.has(kind) || (nonsmooth.has(node) && !isLinear)) return undefined;
    changed.set(node, operationNode(kind as Operation, changed.get(a) ?? a, b && (changed.get(b) ?? b)));
  }
  return changed.get(root) ?? root;
}
