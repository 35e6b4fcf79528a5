import { type Procedure, PropertyError } from "@nomata/core";
import { leastFlow } from "../../parts/empty.ts";
import { type Accuracy, backwardEuler, Collocation, distance, radau, type Step } from "../numerics/collocation.ts";
import type { LocalFunction } from "../numerics/local-function.ts";
import { March } from "../numerics/march.ts";

/** The start-up only has to end at the right steady state, which Newton's method then finds to rounding. */
const startUpAccuracy: Accuracy = { relative: 1e-4, absolute: 1e-14 };
const steadyAccuracy: Accuracy = { relative: 1e-12, absolute: 1e-16 };
/** A start-up that has come this close to a steady state has settled there. */
const settled: Accuracy = { relative: 1e-3, absolute: 1e-13 };
/** In residence times. What has not settled by then, or in this many steps, oscillates. */
const longestStartUp = 2048;
const mostTries = 3000;
/** The search in T: its first stride as a share of T, the growth of each, and how many reach from T/6 to 6 T. */
const search = { stride: 5e-4, growth: 1.1, strides: 62, bisections: 20 };

/**
 * A stirred tank's steady state. Its function gives the slopes of the tank's state by time, counted in residence times.
 * Inputs: the state at start-up, the function's givens, the feed's flow, and the T to look near or else 0.
 * Outputs: the steady state, then 1 if a start-up does not settle there.
 */
export class TankProcedure implements Procedure {
  readonly #local: LocalFunction;
  readonly #transient: Collocation;
  readonly #steady: Collocation;
  /** The place of T in a state. */
  readonly #T: number;
  #answer: Step | undefined;

  constructor(local: LocalFunction) {
    this.#local = local;
    this.#transient = new Collocation(local, radau());
    this.#steady = new Collocation(local, backwardEuler);
    this.#T = local.size - 2;
  }

  evaluate(inputs: Float64Array, outputs: Float64Array): void {
    const { size, width } = this.#local;
    const [flow, near] = inputs.subarray(width);
    const start = inputs.slice(0, size);
    this.#answer = undefined;
    this.#transient.obstacle = undefined;
    outputs.fill(0).set(start.subarray(this.#T), this.#T);
    if (flow <= leastFlow.si) return;

    this.#local.give(inputs);
    const { answer, reached } = near > 0 ? { answer: undefined, reached: start } : this.#startUp(start);
    this.#answer = answer ?? this.#nearest(reached, near || reached[this.#T]) ?? this.#polish(reached);
    if (!this.#answer) {
      const { obstacle } = this.#transient as Collocation;
      throw new PropertyError(`It reaches no steady state. ${obstacle?.message ?? "Check that its rates are finite."}`);
    }
    for (let i = 0; i < size; i++) outputs[i] = Math.max(this.#answer.y[i], 0);
    outputs[size] = Number(!answer && !near);
  }

  differentiate(jacobian: Float64Array): void {
    if (!this.#answer) return;
    const { size, width } = this.#local;
    const byInput = Array.from({ length: width }, () => new Float64Array(size));
    for (const [column, moved] of this.#steady.carry(this.#answer, byInput).entries()) {
      for (let i = 0; i < size; i++) jacobian[i * (width + 2) + column] = moved[i];
    }
  }

  #polish(y: Float64Array): Step | undefined {
    const root = this.#steady.step({ y, q: y }, Infinity, steadyAccuracy);
    return root?.y.every((value) => value >= -steadyAccuracy.absolute) ? root : undefined;
  }

  #startUp(start: Float64Array): { answer?: Step; reached: Float64Array } {
    const march = new March(this.#transient, this.#transient.pointAt(start), startUpAccuracy, "halves", mostTries);
    for (let time = 0; time < longestStartUp && march.advance(time || 4); time += time || 4) {
      const answer = this.#polish(march.at.y);
      if (answer && distance(march.at.y, answer.y, settled) <= 1) return { answer, reached: answer.y };
    }
    return { reached: march.at.y };
  }

  /** The steady state closest to a temperature, stable or not: where the tank, held at T, needs no heat to stay there. */
  #nearest(start: Float64Array, T: number): Step | undefined {
    const center = this.#holdAt(start, T);
    const sides = [center, center];
    for (let k = 0, reach = search.stride; k < search.strides; k++, reach = reach * search.growth + search.stride) {
      const found = sides.flatMap((inner, side) => {
        sides[side] = inner && this.#holdAt(inner.y, T * Math.exp(side ? reach : -reach));
        const outer = sides[side];
        return (inner && outer && inner.heat * outer.heat <= 0 && this.#between(inner, outer)) || [];
      });
      if (found.length > 0) return found.sort((a, b) => Math.abs(a.y[this.#T] - T) - Math.abs(b.y[this.#T] - T))[0];
    }
    return undefined;
  }

  #between(inner: Held, outer: Held): Step | undefined {
    for (let k = 0; k < search.bisections; k++) {
      const middle = this.#holdAt(inner.y, (inner.y[this.#T] + outer.y[this.#T]) / 2);
      if (!middle) return undefined;
      if (middle.heat * inner.heat > 0) inner = middle;
      else outer = middle;
    }
    return this.#polish(outer.y);
  }

  #holdAt(from: Float64Array, T: number): Held | undefined {
    const start = from.with(this.#T, T);
    this.#transient.held = this.#steady.held = this.#T;
    try {
      const y = (this.#polish(start) ?? this.#startUp(start).answer)?.y;
      return y && { y, heat: this.#steady.pointAt(y).f[this.#T] };
    } catch (error) {
      if (error instanceof PropertyError) return undefined;
      throw error;
    } finally {
      this.#transient.held = this.#steady.held = -1;
    }
  }
}

/** The steady composition at some T, and the heat that would accumulate there. */
interface Held {
  readonly y: Float64Array;
  readonly heat: number;
}
