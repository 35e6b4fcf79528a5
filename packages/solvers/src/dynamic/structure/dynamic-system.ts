import { Differentiator } from "@nomata/autodiff/internal";
import {
  constantNode,
  type Dimension,
  Equation,
  Expr,
  LeafNode,
  maximumMatching,
  type Node,
  type Problem,
  quotient,
  requireSquare,
} from "@nomata/core/internal";
import { EquationSet, type Unknown } from "../../equations/equation-set.ts";
import { type Pairing, pair } from "../../equations/pairing.ts";
import { range } from "../../sparse/submatrix.ts";
import { type Incidence, type Offsets, pantelides } from "./pantelides.ts";
import { mergeColumns } from "./patterns.ts";
import { Roots } from "./roots.ts";

const systems = new WeakMap<Problem, DynamicSystem>();

/**
 * A dynamic problem compiled with as many derivatives of its equations as its index needs. Each unknown and each of
 * its derivatives is a column. The problem's own equations and unknowns come first, under their own numbers.
 */
export class DynamicSystem {
  readonly problem: Problem;
  readonly set: EquationSet;
  readonly offsets: Offsets;
  /** For each column, the column of its derivative or -1, and the unknown that it belongs to. */
  readonly next: Int32Array;
  readonly unknownOf: Int32Array;
  /** For each row, the equation that it is, or is a derivative of. */
  readonly equationOf: readonly number[];
  readonly roots: Roots;
  /** The equations paired with the derivatives and the algebraic variables, if they determine them as they stand. */
  readonly pairing: Pairing | undefined;
  /** The registry's variables, the higher derivatives and the roots' bands. First derivatives follow, then time. */
  readonly variableCount: number;
  /** Whether procedures, which are noisier than arithmetic, take part. */
  readonly hasCalls: boolean;
  /** For a system of sensitivity equations, the system that it extends. */
  readonly original: DynamicSystem | undefined;
  #unknownIndices: ReadonlySet<number> | undefined;

  constructor(problem: Problem, original?: DynamicSystem) {
    const { registry, equations, unknowns } = problem;
    const declared = new Int32Array(unknowns.map(({ role }) => (role === "differential" ? 1 : 0)));
    let columns = columnsFor(problem, declared);
    this.problem = problem;
    this.original = original;
    this.roots = new Roots(equations, registry.size, () => false);
    this.set = new EquationSet(registry.size + this.roots.count, this.roots.equations, columns.list);
    const highest = range(columns.next.length).filter((column) => columns.next[column] < 0);
    const pairing = pair(this.set.system.pattern, range(equations.length), highest);
    this.pairing = pairing.isComplete ? pairing : undefined;
    this.offsets = this.pairing
      ? { equations: new Int32Array(equations.length), variables: declared }
      : offsetsOf(problem, this.set, columns);

    const equationOf = range(equations.length);
    if (!this.pairing) {
      columns = columnsFor(problem, this.offsets.variables);
      const byTime = timeDerivatives(problem, columns);
      const derived = equations.flatMap((equation, row) => {
        const chain = [equation];
        for (let k = 0; k < this.offsets.equations[row]; k++) {
          chain.push(differentiated(chain[k], byTime));
          equationOf.push(row);
        }
        return chain.slice(1);
      });
      // A constraint must stay consistent with its derivatives, which are those of the exact roots.
      const isExact = (row: number): boolean => this.offsets.equations[row] > 0;
      this.roots = new Roots(equations, columns.variableCount, isExact);
      const all = [...this.roots.equations, ...derived];
      this.set = new EquationSet(columns.variableCount + this.roots.count, all, columns.list);
    }
    this.next = columns.next;
    this.unknownOf = columns.unknownOf;
    this.variableCount = columns.variableCount + this.roots.count;
    this.equationOf = equationOf;
    this.hasCalls = this.set.system.hasCalls;
  }

  static of(problem: Problem): DynamicSystem {
    const system = systems.get(problem) ?? new DynamicSystem(problem);
    systems.set(problem, system);
    return system;
  }

  /** The registry indices of the unknowns. */
  get unknownIndices(): ReadonlySet<number> {
    this.#unknownIndices ??= new Set(this.problem.unknowns.map(({ index }) => index));
    return this.#unknownIndices;
  }

  /** The values of the variables, then their derivatives, then the time. */
  get state(): Float64Array {
    return this.set.system.values.subarray(0, 2 * this.variableCount + 1);
  }

  /** Whether any equation had to be differentiated, so that there are fewer states than differential variables. */
  get isConstrained(): boolean {
    return this.equationOf.length > this.problem.equations.length;
  }

  /** For each equation the row of its last derivative, and for each unknown the column of its highest. */
  get highest(): { readonly rows: number[]; readonly columns: number[] } {
    const [rows, columns]: number[][] = [[], []];
    for (const [row, equation] of this.equationOf.entries()) rows[equation] = row;
    for (const [column, unknown] of this.unknownOf.entries()) columns[unknown] = column;
    return { rows, columns };
  }

  columnsIn(row: number): Int32Array {
    const { rowStarts, columns } = this.set.system.pattern;
    return columns.subarray(rowStarts[row], rowStarts[row + 1]);
  }

  /** The names of the unknowns that some rows hold, themselves or as derivatives. */
  namesIn(rows: readonly number[]): string[] {
    const held = rows.flatMap((row) => [...this.columnsIn(row)]);
    return [...new Set(held.map((column) => this.set.unknowns[this.unknownOf[column]].name))];
  }

  /** Gives each tangent the states that `choice` gives the original. Undefined unless their structures are alike. */
  copyChoice(choice: Int32Array): Int32Array | undefined {
    const own = this.original?.offsets.variables;
    const { variables } = this.offsets;
    if (!own || variables.some((order, j) => order !== own[j % own.length])) return undefined;
    return variables.map((_, j) => choice[j % own.length]);
  }
}

interface Columns {
  readonly list: readonly Unknown[];
  readonly next: Int32Array;
  readonly unknownOf: Int32Array;
  readonly variableCount: number;
}

/** The column of the time derivative of another. Its name and dimension serve only messages, so they are found late. */
class Derivative implements Unknown {
  readonly of: Unknown;
  readonly node: Node;

  constructor(of: Unknown, node: Node) {
    this.of = of;
    this.node = node;
  }

  get name(): string {
    return `der(${this.of.name})`;
  }

  get dimension(): Dimension {
    return quotient(this.of.dimension, "time");
  }

  get lower(): number {
    return -Infinity;
  }

  get upper(): number {
    return Infinity;
  }

  get nominal(): number {
    return this.of.nominal;
  }

  get declared(): number {
    return 0;
  }
}

function columnsFor({ registry, unknowns }: Problem, orders: Int32Array): Columns {
  const list: Unknown[] = unknowns.slice();
  const next = new Int32Array(orders.reduce((total, order) => total + order + 1, 0)).fill(-1);
  const unknownOf = new Int32Array(next.length);
  let variableCount = registry.size;
  for (let j = 0; j < unknowns.length; j++) {
    unknownOf[j] = j;
    for (let order = 1, below = j; order <= orders[j]; order++) {
      const node = order === 1 ? unknowns[j].derivativeNode : new LeafNode("variable", variableCount++);
      next[below] = list.length;
      unknownOf[list.length] = j;
      list.push(new Derivative(list[below], node));
      below = next[below];
    }
  }
  return { list, next, unknownOf, variableCount };
}

/** For equations that do not determine the declared derivatives as they stand. It refuses those that never can. */
function offsetsOf({ name, equations, unknowns }: Problem, set: EquationSet, { unknownOf }: Columns): Offsets {
  const incidence = incidenceOf(set, unknownOf, unknowns.length);
  requireSquare(name, equations, unknowns, incidence.pattern, maximumMatching(incidence.pattern));
  return pantelides(incidence);
}

function incidenceOf({ system }: EquationSet, unknownOf: Int32Array, count: number): Incidence {
  const { pattern, targets } = mergeColumns(system.pattern, unknownOf, count);
  const orders = new Uint8Array(pattern.columns.length);
  for (let p = 0; p < targets.length; p++) if (system.pattern.columns[p] >= count) orders[targets[p]] = 1;
  return { pattern, orders };
}

/** A parameter has a first derivative, which a ramp sets, and no second one. */
function timeDerivatives({ registry }: Problem, { list, next }: Columns): Differentiator {
  const key = ({ kind, value }: Node): string => `${kind} ${value}`;
  const above = new Map(list.map(({ node }, column) => [key(node), list[next[column]]?.node]));
  return new Differentiator((leaf) => {
    if (leaf.kind === "time") return constantNode(1);
    if (above.has(key(leaf))) return above.get(key(leaf));
    return leaf.kind === "variable" ? registry.variables[leaf.value].derivativeNode : undefined;
  });
}

function differentiated({ name, difference, unit }: Equation, byTime: Differentiator): Equation {
  const dimension = quotient(difference.dimension, "time");
  const [left, right] = [byTime.of(difference.node), constantNode(0)].map((node) => new Expr(node, dimension));
  return new Equation(`der(${name})`, "relation", left, right, unit);
}
