import type { Gauge, Goal } from "./gauge.ts";
import type { Mesh, Profile } from "./mesh.ts";

/** A fraction below this share of its component's feed is not resolved, and one below the second is held there. */
const negligible = 1e-25;
const least = 1e-40;
/** How far a linearisation is trusted: in a mole fraction, and relative to a temperature and to a flow. */
const trusted = { fraction: 0.2, T: 0.04, flow: 0.7 };

/** Newton steps on a column's equations and goals. */
export class Stepper {
  readonly mesh: Mesh;
  /** Linearisations so far. */
  work = 0;
  /** Of the last step: its size as a multiple of what is trusted, and its largest change to any resolved logarithm. */
  stride = 0;
  error = 0;
  /** The largest relative residual where the last step began. */
  residual = 0;
  /** The step, and its responses to the logarithms of the reflux ratio and the boil-up ratio. */
  readonly #solutions: readonly Float64Array[];
  /** The 2 by 2 system that gives those two from the goals' readings. */
  #coupling: readonly number[] = [];
  readonly #slopes: readonly Float64Array[];
  readonly #ends: readonly number[];

  constructor(mesh: Mesh) {
    const { hasCondenser, hasReboiler } = mesh.task.layout;
    const vector = (): Float64Array => new Float64Array(mesh.stages * mesh.size);
    this.mesh = mesh;
    this.#solutions = [vector(), vector(), vector()];
    this.#slopes = [vector(), vector()];
    this.#ends = [...(hasCondenser ? [0] : []), ...(hasReboiler ? [mesh.stages - 1] : [])];
  }

  /** What some gauges read at a profile. */
  read(profile: Profile, gauges: readonly Gauge[]): number[] {
    this.mesh.evaluate(profile);
    this.mesh.linearize(profile, 0);
    return gauges.map((gauge) => gauge.read(profile, this.#slopes[0]));
  }

  /**
   * Finds the step from the profile last evaluated. Each end's energy balance, which only gives its duty, makes way for
   * its ratio of L to V. That keeps the matrix tridiagonal, and the goals then choose the ratios.
   */
  plan(profile: Profile, goals: readonly Goal[], inertia: number): void {
    const { mesh } = this;
    const { size, matrix } = mesh;
    const [step, ...responses] = this.#solutions;
    this.work++;
    mesh.linearize(profile, inertia);
    const misses = goals.map(({ gauge, reading }, k) => reading - gauge.read(profile, this.#slopes[k].fill(0)));
    for (const [k, stage] of this.#ends.entries()) {
      const row = (stage * size + mesh.T) * matrix.width;
      matrix.values.fill(0, row, row + matrix.width);
      matrix.values[row + size + mesh.L] = 1;
      matrix.values[row + size + mesh.V] = -1;
      matrix.values[row + 3 * size + 1 + k] = 1;
    }
    this.residual = Math.max(this.#largestResidual(profile), ...misses.map(Math.abs));
    matrix.solve(this.#solutions);

    // A 2 by 2 system, padded with the identity where there are fewer goals.
    const [[a, b, e], [c, d, f]] = [0, 1].map((k) => {
      if (k >= goals.length) return [1 - k, k, 0];
      return [...responses.map((response) => dot(this.#slopes[k], response)), misses[k] - dot(this.#slopes[k], step)];
    });
    this.#coupling = [a, b, c, d];
    this.shift(this.response([e, f]), 1, profile);
  }

  /** The last step, in the profile's logarithms. */
  get step(): Float64Array {
    return this.#solutions[0];
  }

  /** What the last step would gain if the goals' readings were higher by these amounts. */
  response([e = 0, f = 0]: readonly number[]): Float64Array {
    const [a, b, c, d] = this.#coupling;
    const [, byReflux, byBoilup] = this.#solutions;
    const [first, second] = [(e * d - b * f) / (a * d - b * c), (a * f - e * c) / (a * d - b * c)];
    const response = new Float64Array(byReflux.length);
    for (let n = 0; n < response.length; n++) response[n] = first * byReflux[n] + second * byBoilup[n];
    return response;
  }

  /** Adds a multiple of a response to the step. */
  shift(response: Float64Array, multiple: number, profile: Profile): void {
    const { step } = this;
    for (let n = 0; n < step.length; n++) step[n] += multiple * response[n];
    this.#measure(profile);
  }

  /** The inner product of two steps from a profile, each part counted against how far it is trusted. */
  inner(a: Float64Array, b: Float64Array, profile: Profile): number {
    const { size, T } = this.mesh;
    let sum = 0;
    for (let n = 0; n < a.length; n++) {
      const place = n % size;
      const weight = place < T ? profile[n] / trusted.fraction : 1 / (place === T ? trusted.T : trusted.flow);
      sum += a[n] * b[n] * weight * weight;
    }
    return sum / this.mesh.stages;
  }

  /**
   * The profile after a share of the step. Balances are linear in the fractions, which suits a column far from steady
   * state; between steady states, a trace changes by a factor on every stage, and the step is `geometric`.
   */
  take(profile: Profile, share: number, geometric: boolean): Profile {
    const { size, count, z, stages } = this.mesh;
    const step = this.#solutions[0];
    const next = new Float64Array(profile.length);
    for (let j = 0; j < stages; j++) {
      for (let first = j * size; first < j * size + 2 * count; first += count) {
        let whole = 0;
        for (let i = 0; i < count; i++) {
          const change = share * step[first + i];
          const factor = geometric ? Math.exp(Math.min(Math.max(change, -10), 10)) : positiveFactor(change);
          whole += next[first + i] = Math.max(profile[first + i] * factor, least * z[i]);
        }
        for (let i = 0; i < count; i++) next[first + i] /= whole;
      }
      for (let n = j * size + 2 * count; n < (j + 1) * size; n++)
        next[n] = profile[n] * positiveFactor(share * step[n]);
    }
    return next;
  }

  #measure(profile: Profile): void {
    const { size, count, z, stages, T, L, V } = this.mesh;
    const step = this.#solutions[0];
    let stride = 0;
    let error = 0;
    for (let first = 0; first < stages * size; first += size) {
      for (let i = 0; i < 2 * count; i++) {
        const change = Math.abs(step[first + i]) * profile[first + i];
        stride = Math.max(stride, change / trusted.fraction);
        error = Math.max(error, change / (profile[first + i] + negligible * z[i % count]));
      }
      const flows = Math.max(Math.abs(step[first + L]), Math.abs(step[first + V]));
      stride = Math.max(stride, Math.abs(step[first + T]) / trusted.T, flows / trusted.flow);
      error = Math.max(error, Math.abs(step[first + T]), flows);
    }
    this.stride = stride;
    this.error = error;
  }

  #largestResidual(profile: Profile): number {
    const { size, count, z, stages, matrix } = this.mesh;
    const { values, width } = matrix;
    let largest = 0;
    for (let n = 0; n < stages * size; n++) {
      const i = n % size;
      if (i < 2 * count && profile[n - i + (i % count)] < negligible * z[i % count]) continue;
      if (i < 2 * count && profile[n - i + count + (i % count)] < negligible * z[i % count]) continue;
      let terms = 0;
      for (let k = size; k < 2 * size; k++) terms += Math.abs(values[n * width + k]);
      largest = Math.max(largest, Math.abs(values[n * width + 3 * size]) / terms);
    }
    return largest;
  }
}

/** 1 + change, bent so that it stays positive. */
function positiveFactor(change: number): number {
  return change > -0.9 ? 1 + change : Math.max(0.1 * Math.exp(10 * (change + 0.9)), 0.01);
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let n = 0; n < a.length; n++) sum += a[n] * b[n];
  return sum;
}
