import { DenseLU, dot, SparseLU } from "@nomata/autodiff/internal";
import { reportIteration } from "@nomata/core";
import { sumOf } from "@nomata/core/internal";
import { fromScale, toScale } from "../measures.ts";
import type { Measure } from "../specifications.ts";
import type { CompiledColumn, Profile } from "./compiled-column.ts";
import { StepRules } from "./step-rules.ts";
import { combinedFeed, type Target, type Task } from "./task.ts";

/** A relative residual that is converged, a little inside what the plant's solver asks. */
const tolerance = 2e-13;
/** What is accepted where rounding stops the residual from falling further. */
const noiseTolerance = 1e-10;
/** Log-odds multiply the rounding error of a fraction that is near 1. This still fixes its distance from 1 to 8 digits. */
const scaledTolerance = 1e-8;

export function isConverged(residual: number, previous: number): boolean {
  return residual < tolerance || (residual < noiseTolerance && residual > previous / 2);
}

/** A measure's row in a compiled column, and the scaled value that it should have. */
export interface Goal {
  readonly row: number;
  readonly value: number;
  /** How much it counts in a fit, if not 1. */
  readonly weight?: number;
}

/** It is valid until the next step is found. */
interface NewtonStep {
  readonly step: Float64Array;
  /** The largest relative residual at the profile from which it starts. */
  readonly residual: number;
  /** What would be added to the step if the goals were higher by some amounts. */
  response(amounts: readonly number[]): Float64Array;
}

/**
 * Newton steps on all of a column's equations at once (Naphtali and Sandholm, 1971). The sparse matrix always holds the
 * reflux and boil-up ratios, so one analysis of it serves any specifications. A small dense system finds the changes in
 * those ratios that meet the goals.
 */
export class Stepper {
  readonly column: CompiledColumn;
  readonly task: Task;
  /** The total flow of the feeds, and each component's share of that, after an estimate of any reactions. */
  readonly feedFlow: number;
  readonly z: Readonly<Record<string, number>>;
  readonly rules: StepRules;
  iterations = 0;
  readonly #lu: SparseLU;
  /** The Jacobian by relative changes in the unknowns. */
  readonly #slopes: Float64Array;
  readonly #columnScales: Float64Array;
  readonly #solutions: readonly Float64Array[];
  readonly #coupling: DenseLU;

  /** `last` is a stepper for the same column at other values, whose analysis of the matrix is kept. */
  constructor(column: CompiledColumn, task: Task, last?: Stepper) {
    const { flows } = combinedFeed(task);
    this.column = column;
    this.task = task;
    this.feedFlow = sumOf(flows);
    this.z = Object.fromEntries(task.fluid.components.map((c, i) => [c, task.reacted.flows[i] / this.feedFlow]));
    this.rules = new StepRules(column, this.z);
    column.load(task.values, this.feedFlow);

    const { pattern } = column.system;
    const rowCount = column.unknowns.length;
    const rowStarts = pattern.rowStarts.subarray(0, rowCount + 1);
    const square = { ...pattern, rowCount, rowStarts, columns: pattern.columns.subarray(0, rowStarts[rowCount]) };
    this.#lu = last?.column === column ? last.#lu : new SparseLU(square);
    this.#slopes = new Float64Array(pattern.columns.length);
    this.#columnScales = new Float64Array(rowCount);
    this.#solutions = Array.from({ length: 1 + column.ratios.length }, () => new Float64Array(rowCount));
    this.#coupling = new DenseLU(column.ratios.length);
  }

  goalsOf(targets: readonly Target[]): Goal[] {
    return targets.map((each) => ({ row: this.column.rowOf(each), value: toScale(each, each.value, this.feedFlow) }));
  }

  /** How far each goal is above its measure at a profile. */
  missesAt(profile: Profile, goals: readonly Goal[]): number[] {
    this.column.evaluate(profile);
    return goals.map(({ row, value }) => value - this.column.system.residuals[row]);
  }

  /** Whether a steady state meets the task's targets, both in their own values and, less tightly, on their scales. */
  meetsTargets(steady: Profile): boolean {
    const { targets } = this.task;
    const misses = this.missesAt(steady, this.goalsOf(targets));
    return this.measure(steady, targets).every(
      ({ value }, k) => Math.abs(value / targets[k].value - 1) < tolerance && Math.abs(misses[k]) < scaledTolerance,
    );
  }

  /** Some measures, with the values that they have at a profile. */
  measure(profile: Profile, measures: readonly Measure[]): Target[] {
    const { column, feedFlow } = this;
    column.evaluate(profile);
    const { residuals } = column.system;
    return measures.map((each) => ({ ...each, value: fromScale(each, residuals[column.rowOf(each)], feedFlow) }));
  }

  /**
   * The step from the profile last evaluated, which is NaN if the matrix is singular. Every iteration of the search
   * passes through here. With a `holdup`, each stage holds that many times what leaves it in one step of pseudo-time,
   * which makes this an implicit Euler step. With a `damping`, any number of goals are fitted by least squares, and that is
   * the weight of the step's own squared length (Levenberg and Marquardt).
   */
  findStep(profile: Profile, goals: readonly Goal[], holdup: number, damping?: number): NewtonStep {
    const { system } = this.column;
    const { rowStarts, columns } = system.pattern;
    const slopes = this.#slopes;
    const size = profile.length;
    this.iterations++;
    const misses = goals.map(({ row, value }) => value - system.residuals[row]);
    const residual = Math.max(this.#linearize(profile, holdup), ...(damping === undefined ? misses.map(Math.abs) : []));
    reportIteration(residual);

    const [step, ...byRatio] = this.#solveAtFixedRatios(profile, holdup > 0);

    const changeIn = (row: number, direction: Float64Array): number => {
      let change = 0;
      for (let p = rowStarts[row]; p < rowStarts[row + 1]; p++) change += slopes[p] * direction[columns[p]];
      return change;
    };
    const effects = byRatio.map((direction) => goals.map(({ row }) => changeIn(row, direction)));
    // For a change in the profile and what it does to the goals: its part in each equation for the changes in the ratios.
    const projected = (amounts: readonly number[], change?: Float64Array): readonly number[] => {
      if (damping === undefined) return amounts;
      const weighted = goals.map(({ weight = 1 }, k) => weight ** 2 * amounts[k]);
      const along = (k: number): number => (change ? this.rules.inner(byRatio[k], change, profile) : 0);
      return effects.map((effect, k) => dot(effect, weighted) + damping * along(k));
    };
    const coupling = this.#coupling;
    const matrix = effects.map((effect, k) => projected(effect, byRatio[k]));
    coupling.entries.set(matrix.flatMap((_, i) => matrix.map((column) => column[i])));
    const isCoupled = coupling.factor();
    const addResponse = (to: Float64Array, amounts: readonly number[]): Float64Array => {
      const ratios = Float64Array.from(amounts);
      if (!isCoupled) return to.fill(Number.NaN);
      coupling.solve(ratios);
      for (const [k, direction] of byRatio.entries()) for (let n = 0; n < size; n++) to[n] += ratios[k] * direction[n];
      return to;
    };
    const excesses = goals.map(({ row }, k) => changeIn(row, step) - misses[k]);
    return {
      step: addResponse(
        step,
        projected(excesses, step).map((excess) => -excess),
      ),
      residual,
      response: (amounts) => addResponse(new Float64Array(size), projected(amounts)),
    };
  }

  /** The step at fixed ratios, and its response to each ratio. */
  #solveAtFixedRatios(profile: Profile, isInPseudoTime: boolean): readonly Float64Array[] {
    const { equations, equilibria, system } = this.column;
    const [step, ...byRatio] = this.#solutions;
    step.fill(0);
    for (let row = 0; row < equations.length; row++) step[row] = -system.residuals[row];
    for (const [k, response] of byRatio.entries()) response.fill(0)[equations.length + k] = 1;
    // A step in pseudo-time is linear in the mole fractions, so there ln y = ln(K x) becomes y = K x, divided by K x.
    for (const { row, entry } of isInPseudoTime ? equilibria : []) {
      const excess = Math.expm1(system.residuals[row]);
      this.#slopes[entry] += excess;
      step[row] = -excess;
    }
    const matrix = this.#slopes.subarray(0, system.pattern.rowStarts[step.length]);
    const isRegular = this.#lu.factor(matrix, this.rules.pivotScales(profile));
    for (const side of this.#solutions) {
      if (isRegular) this.#lu.solve(side);
      else side.fill(Number.NaN);
    }
    return this.#solutions;
  }

  /** Fills in the slopes. Returns the largest residual of a MESH equation, relative to the terms of its own stage. */
  #linearize(profile: Profile, holdup: number): number {
    const { equations, units, system, isRelative, ownEntries, heldEntries } = this.column;
    const { jacobian, residuals, pattern } = system;
    const { columns } = pattern;
    const slopes = this.#slopes;
    const scales = this.#columnScales;
    for (let n = 0; n < scales.length; n++) scales[n] = isRelative[n] ? units[n] * profile[n] : units[n];
    for (let p = 0; p < slopes.length; p++) slopes[p] = jacobian[p] * scales[columns[p]];
    for (const p of heldEntries) slopes[p] *= 1 + holdup;

    let largest = 0;
    for (let row = 0; row < equations.length; row++) {
      let terms = 0;
      for (const p of ownEntries[row]) terms += Math.abs(slopes[p]);
      const residual = Math.abs(residuals[row]) / terms;
      if (!(residual <= largest) && !this.#isOfNegligibleTrace(row, profile)) largest = Math.max(largest, residual);
    }
    return largest;
  }

  #isOfNegligibleTrace(row: number, profile: Profile): boolean {
    const { equations, unknowns, ownEntries, system } = this.column;
    const { component, reacting } = equations[row];
    return ownEntries[row].some((p) => {
      const n = system.pattern.columns[p];
      const own = unknowns[n].component;
      return (reacting ? reacting.includes(own as string) : own === component) && this.rules.isNegligible(profile, n);
    });
  }
}
