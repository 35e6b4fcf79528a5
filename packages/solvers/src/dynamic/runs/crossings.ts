import { evaluate, type Leaves, type Node } from "@nomata/core/internal";
import type { Trigger } from "../events.ts";
import type { Segment } from "./segment.ts";

/** Each step is looked at in this many places, so that a crossing and its return are not lost within one. */
const looksPerStep = 4;
/** Halving a step this often reaches the last bit of any time. */
const mostHalvings = 100;
/** A fresh start moves algebraic variables by up to about this many tolerances. */
const restartNoise = 100;

/** Reads a system's state: variables, then their derivatives, then time. */
export function leavesOfState(state: Float64Array): Leaves {
  const count = (state.length - 1) / 2;
  return ({ kind, value }) => state[kind === "variable" ? value : kind === "derivative" ? count + value : 2 * count];
}

/** Watches the state events of a run. */
export class Crossings {
  readonly #triggers: readonly Trigger[];
  readonly #margins: readonly Node[];
  /** The side that each margin was last seen on. After its event it has none, until it has left its `band`. */
  readonly #sides: number[];
  readonly #bands: number[];
  readonly #largest: number[];
  readonly #rtol: number;

  constructor(triggers: readonly Trigger[], rtol: number) {
    this.#triggers = triggers.filter(({ margin }) => margin);
    this.#margins = this.#triggers.map(({ margin }) => margin as Node);
    [this.#sides, this.#bands, this.#largest] = [0, 1, 2].map(() => this.#triggers.map(() => 0));
    this.#rtol = rtol;
  }

  /** The first events of the segment's last step, from `from` to `to`, located on its polynomial. */
  find(segment: Segment, from: number, to: number): { readonly time: number; readonly fired: Trigger[] } | undefined {
    if (this.#triggers.length === 0) return undefined;
    const state = segment.residual.origin.slice();
    const marginsAt = (time: number): number[] => {
      segment.write(time, state);
      return evaluate(this.#margins, leavesOfState(state));
    };
    for (let look = 1, before = from; look <= looksPerStep; look++) {
      let time = look === looksPerStep ? to : from + ((to - from) * look) / looksPerStep;
      const margins = marginsAt(time);
      if (this.#firing(margins).length === 0) {
        this.#note(margins);
        before = time;
        continue;
      }
      for (let count = 0; count < mostHalvings; count++) {
        const middle = before + (time - before) / 2;
        if (middle <= before || middle >= time) break;
        if (this.#firing(marginsAt(middle)).length > 0) time = middle;
        else before = middle;
      }
      return { time, fired: this.#firing(marginsAt(time)) };
    }
    return undefined;
  }

  /** The events that a jump to `state` sets off. Those that have just `fired`, and so caused it, are not among them. */
  afterJump(state: Float64Array, fired: readonly Trigger[]): Trigger[] {
    const margins = evaluate(this.#margins, leavesOfState(state));
    for (const [k, trigger] of this.#triggers.entries()) {
      if (!fired.includes(trigger)) continue;
      const size = Math.abs(margins[k]);
      this.#sides[k] = 0;
      this.#bands[k] = size <= restartNoise * this.#rtol * this.#largest[k] ? 2 * size : 0;
    }
    const firing = this.#firing(margins);
    this.#note(margins);
    return firing;
  }

  #firing(margins: readonly number[]): Trigger[] {
    return this.#triggers.filter(({ from }, k) => {
      const side = this.#sides[k];
      return side !== 0 && from !== -side && side * margins[k] <= 0;
    });
  }

  #note(margins: readonly number[]): void {
    for (const [k, margin] of margins.entries()) {
      if (Number.isNaN(margin)) continue;
      this.#largest[k] = Math.max(this.#largest[k], Math.abs(margin));
      if (this.#sides[k] !== 0 || Math.abs(margin) > this.#bands[k]) this.#sides[k] = Math.sign(margin);
    }
  }
}
