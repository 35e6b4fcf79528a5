import { type Phase, PropertyError } from "@nomata/core";
import { BlockTridiagonal } from "./block-tridiagonal.ts";
import { flashFeed } from "./feed-flash.ts";
import { PhaseEvaluator, StagePhase } from "./stage-phase.ts";
import { combinedFeed, type Task, total } from "./task.ts";

/** A component with less than this share of the feed is absent: products of such numbers would underflow. */
const leastShare = 1e-100;
/** Phases whose volumes and fugacity coefficients differ by less than this, in logarithms, have become one. */
const leastContrast = 0.02;

/** Every stage's x, y, T, L and V in turn, in the components that are present. Flows are per mole of feed. */
export type Profile = Float64Array;

/**
 * The MESH equations in numbers, linearised in the logarithms of a profile as Naphtali and Sandholm (1971) order them.
 * A stage's rows are its component balances, its equilibria, its energy balance and its two sums of fractions.
 */
export class Mesh {
  readonly task: Task;
  /** The fluid's index of each component that is present, and its share of the feed. */
  readonly present: readonly number[];
  readonly z: readonly number[];
  /** The sum of the feeds. */
  readonly flow: number;
  readonly count: number;
  readonly stages: number;
  /** The number of a stage's variables, and the places of the last three. */
  readonly size: number;
  readonly T: number;
  readonly L: number;
  readonly V: number;
  /** Its first right-hand side is minus the residuals. It has room for two more. */
  readonly matrix: BlockTridiagonal;
  /** At the profile last evaluated. */
  readonly phases: Readonly<Record<Phase, readonly StagePhase[]>>;
  readonly #evaluators: Readonly<Record<Phase, PhaseEvaluator>>;
  /** What rises into a bottom tray that has no reboiler under it. */
  readonly #vaporFed: readonly number[];

  constructor(task: Task) {
    const { flows } = combinedFeed(task);
    const last = task.layout.stages.length - 1;
    this.task = task;
    this.flow = total(flows);
    this.present = flows.flatMap((flow, i) => (flow > leastShare * this.flow ? i : []));
    this.z = this.present.map((i) => flows[i] / this.flow);
    this.count = this.present.length;
    this.stages = last + 1;
    this.size = 2 * this.count + 3;
    [this.T, this.L, this.V] = [0, 1, 2].map((i) => 2 * this.count + i);
    this.matrix = new BlockTridiagonal(this.stages, this.size, 3);
    const blank = (): StagePhase[] => task.layout.stages.map(() => new StagePhase(this.count));
    this.phases = { liquid: blank(), vapor: blank() };
    this.#evaluators = {
      liquid: new PhaseEvaluator(task.fluid, "liquid", this.present),
      vapor: new PhaseEvaluator(task.fluid, "vapor", this.present),
    };
    const fed =
      task.efficiencies[last] < 1 ? flashFeed(task, combinedFeed(task, last), task.pressures[last]) : undefined;
    this.#vaporFed = this.present.map((i) => fed?.y[i] ?? 0);
  }

  /** The place of a phase's first fraction in a profile. */
  fractionsAt(stage: number, phase: Phase): number {
    return stage * this.size + (phase === "vapor" ? this.count : 0);
  }

  /** Finds every stage's properties. False if a stage does not have two phases. */
  evaluate(profile: Profile): boolean {
    for (let j = 0; j < this.stages; j++) {
      const T = profile[j * this.size + this.T];
      const P = this.task.pressures[j];
      const liquid = this.phases.liquid[j];
      const vapor = this.phases.vapor[j];
      try {
        this.#evaluators.liquid.evaluate(profile, j * this.size, T, P, liquid);
        this.#evaluators.vapor.evaluate(profile, j * this.size + this.count, T, P, vapor);
      } catch (error) {
        if (error instanceof PropertyError) return false;
        throw error;
      }
      let contrast = Math.abs(Math.log(vapor.v / liquid.v));
      for (let i = 0; i < this.count; i++) contrast = Math.max(contrast, Math.abs(liquid.logPhi[i] - vapor.logPhi[i]));
      if (!(contrast > leastContrast && contrast < Infinity && liquid.density > vapor.density)) return false;
    }
    return true;
  }

  /**
   * Fills the matrix at the profile last evaluated. With `inertia`, each stage holds that much of what leaves it in
   * one step of time, which makes the step an implicit Euler one. Energy balances leave out the duties.
   */
  linearize(profile: Profile, inertia: number): void {
    const { size, count, flow, task } = this;
    const { values, width } = this.matrix;
    values.fill(0);
    for (let j = 0; j < this.stages; j++) {
      const [L, V] = [profile[j * size + this.L], profile[j * size + this.V]];
      this.#addCurrent(profile, j, j, "liquid", L, this.L, inertia);
      this.#addCurrent(profile, j, j, j === 0 ? task.layout.outlets[0].phase : "vapor", V, this.V, inertia);
      if (j + 1 < this.stages) this.#addCurrent(profile, j + 1, j, "liquid", -L, this.L, 0);
      if (j > 0) this.#addCurrent(profile, j - 1, j, "vapor", -V, this.V, 0);
      this.#addEquilibria(profile, j);
      this.#addSum(profile, j, 0, this.L);
      this.#addSum(profile, j, count, this.V);
    }
    for (const [k, { stage, phase }] of task.layout.draws.entries())
      this.#addCurrent(profile, stage, stage, phase, task.drawFlows[k] / flow, -1, inertia);
    for (const { stage, flows, H } of task.feeds) {
      const right = stage * size * width + 3 * size;
      for (let i = 0; i < count; i++) values[right + i * width] += flows[this.present[i]] / flow;
      values[right + this.T * width] += H / flow;
    }
  }

  /** Adds a flow of stage `from` to the balances of stage j: positive if it leaves. `variable` is its place, if any. */
  #addCurrent(
    u: Profile,
    j: number,
    from: number,
    phase: Phase,
    flow: number,
    variable: number,
    inertia: number,
  ): void {
    const { size, count } = this;
    const { values, width } = this.matrix;
    const block = (from - j + 1) * size;
    const offset = phase === "vapor" ? count : 0;
    const { h, hSlopes } = this.phases[phase][from];
    const held = 1 + inertia;
    const energy = (j * size + this.T) * width;
    for (let i = 0; i < count; i++) {
      const row = (j * size + i) * width;
      const term = flow * u[from * size + offset + i];
      values[row + block + offset + i] += held * term;
      if (variable >= 0) values[row + block + variable] += term;
      values[row + 3 * size] -= term;
      values[energy + block + offset + i] += held * flow * hSlopes[i];
    }
    values[energy + block + this.T] += held * flow * hSlopes[count];
    if (variable >= 0) values[energy + block + variable] += flow * h;
    values[energy + 3 * size] -= flow * h;
  }

  /** ln y = ln(E K x + (1 - E) y from below). */
  #addEquilibria(u: Profile, j: number): void {
    const { size, count } = this;
    const { values, width } = this.matrix;
    const liquid = this.phases.liquid[j];
    const vapor = this.phases.vapor[j];
    const efficiency = this.task.efficiencies[j];
    const isLast = j + 1 === this.stages;
    for (let i = 0; i < count; i++) {
      const row = (j * size + count + i) * width + size;
      const made = efficiency * Math.exp(liquid.logPhi[i] - vapor.logPhi[i]) * u[j * size + i];
      const passed = (1 - efficiency) * (isLast ? this.#vaporFed[i] : u[(j + 1) * size + count + i]);
      const share = made / (made + passed);
      const slopes = i * (count + 1);
      for (let k = 0; k < count; k++) {
        values[row + k] = -share * liquid.logPhiSlopes[slopes + k];
        values[row + count + k] = share * vapor.logPhiSlopes[slopes + k];
      }
      values[row + this.T] = share * (vapor.logPhiSlopes[slopes + count] - liquid.logPhiSlopes[slopes + count]);
      values[row + i] -= share;
      values[row + count + i] += 1;
      if (!isLast) values[row + size + count + i] = share - 1;
      values[row + 2 * size] = Math.log((made + passed) / u[j * size + count + i]);
    }
  }

  #addSum(u: Profile, j: number, offset: number, place: number): void {
    const { values, width } = this.matrix;
    const row = (j * this.size + place) * width + this.size;
    let whole = 0;
    for (let i = offset; i < offset + this.count; i++) whole += values[row + i] = u[j * this.size + i];
    values[row + 2 * this.size] = 1 - whole;
  }
}
