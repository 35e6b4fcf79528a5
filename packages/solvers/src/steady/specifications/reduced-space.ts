/** A part's specifications as functions of its free values alone, with every unit's equations solved. */
import { CompiledSystem, SparseLU } from "@nomata/autodiff/internal";
import { evaluate, type Pattern, startModelOf, type Var } from "@nomata/core/internal";
import { type Matrix, norm, type Vector } from "../../dense/vectors.ts";
import { leavesIn } from "../../equations/guesses.ts";
import { attempt, succeeds } from "../../errors.ts";
import type { Budget } from "../../nonlinear/budget.ts";
import { type Iterate, negligible } from "../../nonlinear/iterate.ts";
import { allFinite } from "../../nonlinear/routines.ts";
import { sectionsOf } from "../../recycles/tearing.ts";
import type { UnitSolver } from "../../recycles/unit-solver.ts";
import { gather, range, type Submatrix, scatter, submatrix } from "../../sparse/submatrix.ts";
import { isFlow } from "../start/flows.ts";
import { movedBy, stepUnit } from "./free-steps.ts";
import type { PartSystem } from "./part-system.ts";
import { type Part, signalOf } from "./partition.ts";

/** In K: the miss in a temperature that counts as much as a flow that is off by a factor of e. */
const temperatureScale = 30;
/** What keeps its sign, as a flow does, is compared with its target by their ratio, down to this share of the target. */
const leastRatio = 1e-3;
/** The most Newton steps for the units: after a step in the free values, and from a start. */
const mostCorrections = { near: 6, rough: 12 };
/** The units count as solved once Newton's step for them is this short, beside the misses and at most. */
const settled = { ofMisses: 0.1, most: 1e-2, least: 1e-9 };

/** A plant whose units are solved, and how far it is from its specifications. */
export interface ReducedPoint {
  /** All of the part's unknowns. */
  readonly x: Float64Array;
  /** By how much each specification is missed, on a scale on which 1 is far, and the length of that vector. */
  readonly misses: Vector;
  readonly distance: number;
  /** For a unit step in each free value: the change in each miss, and in all of the unknowns. */
  readonly slopes: Matrix;
  readonly tangents: readonly Float64Array[];
}

/** A residual r is measured as asinh((origin + r) / size), less its value at r = 0. */
interface Scale {
  readonly origin: number;
  readonly size: number;
}

export class ReducedSpace {
  /** The places of the free values and of the specifications, without wires, which are solved with the units. */
  readonly places: readonly number[];
  readonly rows: readonly number[];
  readonly variables: readonly Var[];
  readonly #part: Part;
  readonly #system: PartSystem;
  readonly #at: Iterate;
  readonly #solvers: readonly UnitSolver[];
  readonly #inner: Submatrix & { readonly rows: number[]; readonly places: number[]; readonly lu: SparseLU };
  /** How far the units are from being able to work, as functions of the part's unknowns. */
  readonly #violations: CompiledSystem;
  #scales: readonly Scale[] | undefined;

  constructor(part: Part, system: PartSystem, at: Iterate) {
    const solvers = sectionsOf(part.solvers).flatMap(({ groups }) => groups);
    const wired = new Set(part.specifications.map((each) => signalOf(each)?.variable));
    this.places = part.freed.flatMap(({ variable }, k) => (wired.has(variable) ? [] : system.first + k));
    this.rows = part.specifications.flatMap((each, k) => (signalOf(each) ? [] : system.first + k));
    this.variables = this.places.map((j) => part.freed[j - system.first].variable);
    const [rows, places] = [this.rows, this.places].map((outer) =>
      range(at.x.length).filter((i) => !outer.includes(i)),
    );
    const inner = submatrix(system.pattern, rows, places);
    this.#inner = { ...inner, rows, places, lu: new SparseLU(inner.pattern) };
    [this.#part, this.#system, this.#at] = [part, system, at];
    const { unknowns, system: whole } = system.set;
    const violations = solvers
      .flatMap(({ units }) => units)
      .flatMap(({ model }) => startModelOf(model, () => undefined).violations?.() ?? []);
    this.#violations = new CompiledSystem(
      whole.values.length,
      violations.map(({ node }) => node),
      system.columns.map((column) => unknowns[column].node),
    );
    // A column would search for its own solution in each pass, so Newton's method alone follows it.
    this.#solvers = system.searches.length > 0 ? [] : solvers;
  }

  /** The plant after a step in the free values, each in its `stepUnit`. Undefined if its units have no solution there. */
  stepFrom({ x, tangents }: ReducedPoint, step: Vector, budget: Budget, isRough = false): ReducedPoint | undefined {
    const change = new Float64Array(x.length);
    const next = this.places.map((j, k) => {
      const value = movedBy(this.variables[k], x[j], step[k]);
      const share = (value - x[j]) / stepUnit(this.variables[k], x[j]);
      for (let i = 0; i < change.length; i++) change[i] += share * tangents[k][i];
      return value;
    });
    this.#at.x.set(x);
    this.#advance(change, 1);
    for (const [k, j] of this.places.entries()) this.#at.x[j] = next[k];
    return this.settle(budget, isRough);
  }

  /** Solves the units from the iterate, at its free values. Undefined if that fails. */
  settle(budget: Budget, isRough = false): ReducedPoint | undefined {
    const [system, at] = [this.#system, this.#at];
    const { places, sources, lu } = this.#inner;
    for (let count = 0, previous = Infinity; count < mostCorrections[isRough ? "rough" : "near"]; count++) {
      if (!this.#pass(budget)) return undefined;
      system.resize(at.x);
      budget.spend(system.name, at.error);
      if (!at.linearize() || !at.hasFiniteJacobian) return undefined;
      if (places.length > 0 && !lu.factor(gather(at.jacobian, sources), gather(at.scales, places))) return undefined;
      const correction = new Float64Array(at.x.length);
      const residuals = this.#eliminate(at.residuals, correction);
      const length = at.longestPart(correction);
      if (!allFinite(correction) || (!isRough && count > 1 && length > previous)) return undefined;
      this.#scales ??= this.rows.map((row) => this.#scaleOf(row));
      const misses = this.#scales.map(
        ({ origin, size }, i) => Math.asinh((origin + residuals[i]) / size) - Math.asinh(origin / size),
      );
      if (length <= Math.max(settled.least, Math.min(settled.most, settled.ofMisses * norm(misses))))
        return this.#pointWith(misses, residuals);
      this.#advance(correction, system.safeShare(at.x, correction));
      previous = length;
    }
    return undefined;
  }

  /** Solves each unit from its inlets, after which only the recycles are left for Newton's method. */
  #pass(budget: Budget): boolean {
    const { slots, set } = this.#system;
    scatter(this.#at.x, slots, set.system.values);
    const isSolved = this.#solvers.every((solver) => succeeds(() => solver.solve(budget, false)));
    gather(set.system.values, slots, this.#at.x);
    return isSolved;
  }

  /** An unknown that would pass a bound goes most of the way to it. */
  #advance(change: Float64Array, share: number): void {
    const [{ x }, { lower, upper }] = [this.#at, this.#system];
    for (let j = 0; j < x.length; j++) {
      const wanted = x[j] + share * change[j];
      const bound = wanted < lower[j] ? lower[j] : wanted > upper[j] ? upper[j] : undefined;
      x[j] = bound === undefined ? wanted : bound + 0.01 * (x[j] - bound);
    }
  }

  /** Fills in the `change` that takes the units' `residuals` away. Returns what is then left of the specifications'. */
  #eliminate(residuals: Float64Array, change: Float64Array): number[] {
    const { rows, places, lu } = this.#inner;
    const step = gather(residuals, rows).map((each) => -each);
    if (places.length > 0) lu.solve(step);
    scatter(step, places, change);
    return this.rows.map((row) => residuals[row] + this.#rowTimes(row, change));
  }

  #rowTimes(row: number, change: Float64Array): number {
    return rowTimes(this.#system.pattern, this.#at.jacobian, row, change);
  }

  /** The point last linearized. A unit that cannot work there adds its violations to the misses. */
  #pointWith(ofSpecifications: Vector, residuals: Vector): ReducedPoint {
    const { x } = this.#at;
    const violations = this.#violations;
    violations.values.set(this.#system.set.system.values);
    if (attempt(() => violations.all.linearize())) violations.residuals.fill(0);
    const violated = range(violations.residuals.length).filter((row) => violations.residuals[row] > 0);
    const misses = [...ofSpecifications, ...violated.map((row) => violations.residuals[row])];
    const tangents = this.places.map(() => new Float64Array(x.length));
    const slopes = tangents.map((tangent, k) => {
      const [j, own] = [this.places[k], new Float64Array(x.length)];
      own[j] = stepUnit(this.variables[k], x[j]);
      const responses = this.#eliminate(
        x.map((_, row) => this.#rowTimes(row, own)),
        tangent,
      );
      tangent[j] = own[j];
      return [
        ...(this.#scales as Scale[]).map(
          ({ origin, size }, i) => responses[i] / Math.hypot(size, origin + residuals[i]),
        ),
        ...violated.map((row) => rowTimes(violations.pattern, violations.jacobian, row, tangent) || 0),
      ];
    });
    return { x: x.slice(), misses, distance: norm(misses), slopes, tangents };
  }

  #scaleOf(row: number): Scale {
    const { equation, measured, subject } = this.#part.specifications[row - this.#system.first];
    const { dimension } = equation.difference;
    if (dimension === "temperature") return { origin: 0, size: temperatureScale };
    const sides = attempt(() =>
      evaluate([equation.left.node, equation.right.node], leavesIn(this.#system.set.system.values)),
    );
    const [left, right] = sides instanceof Error ? [0, 0] : sides;
    const isFraction = subject && "stream" in subject && subject.component !== undefined;
    const terms = 1 / this.#at.weights[row];
    const isPositive = isFlow(dimension) || dimension === "pressure" || isFraction;
    const keepsSign = isPositive
      ? right > 0
      : dimension !== "dimensionless" && left * right > 0 && Math.abs(right) > negligible * terms;
    if (keepsSign && equation.left.node === measured.node) return { origin: right, size: leastRatio * Math.abs(right) };
    const isZero = Math.abs(right) <= negligible * terms;
    return { origin: 0, size: isZero ? Math.max(Math.abs(left), terms) : Math.abs(right) };
  }
}

function rowTimes({ rowStarts, columns }: Pattern, entries: Float64Array, row: number, vector: Float64Array): number {
  let total = 0;
  for (let p = rowStarts[row]; p < rowStarts[row + 1]; p++) total += entries[p] * vector[columns[p]];
  return total;
}
