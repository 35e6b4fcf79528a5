import { evaluate, type Leaves, type Node, topologicalOrder, type Var } from "@nomata/core/internal";
import { range } from "../../sparse/submatrix.ts";
import type { Trigger } from "../events.ts";
import type { Segment } from "./segment.ts";

/** Each step is looked at in this many places, and wherever a margin turns between them. */
const looksPerStep = 4;
/** Halving a step this often reaches the last bit of any time. */
const mostHalvings = 100;
/** A fresh start moves algebraic variables by up to about this many tolerances. */
const restartNoise = 100;
/** The way that a margin is heading is read over this fraction of the time. */
const glance = 1e-8;

/** Reads a system's state: variables, then their derivatives, then time. */
export function leavesOfState(state: Float64Array): Leaves {
  const count = (state.length - 1) / 2;
  return ({ kind, value }) => state[kind === "variable" ? value : kind === "derivative" ? count + value : 2 * count];
}

interface Watch {
  readonly trigger: Trigger;
  /** The side that its margin was last seen on. After its event it has none, until it has left its `band`. */
  side: number;
  band: number;
  /** The side that its own event last sent it back to, as a floor does a ball, or else 0. */
  rebound: number;
  /** The margin's largest size in the run, and since its event. */
  largest: number;
  peak: number;
}

/** Watches the state events of a run. */
export class Crossings {
  readonly #watches: readonly Watch[];
  readonly #margins: readonly Node[];
  readonly #rtol: number;

  constructor(triggers: readonly Trigger[], rtol: number) {
    const watched = triggers.filter(({ margin }) => margin);
    this.#watches = watched.map((trigger) => ({ trigger, side: 0, band: 0, rebound: 0, largest: 0, peak: 0 }));
    this.#margins = watched.map(({ margin }) => margin as Node);
    this.#rtol = rtol;
  }

  /** The first events of the segment's last step, from `from` to `to`, located on its polynomial. */
  find(segment: Segment, from: number, to: number): { readonly time: number; readonly fired: Trigger[] } | undefined {
    if (this.#watches.length === 0) return undefined;
    const state = segment.residual.origin.slice();
    const marginsAt = (time: number): number[] => {
      segment.write(time, state);
      return evaluate(this.#margins, leavesOfState(state));
    };
    let before = from;
    for (let { time, margins } of looks(from, to, marginsAt)) {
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
    for (const [k, watch] of this.#watches.entries()) {
      if (!fired.includes(watch.trigger)) continue;
      const [size, noise] = [Math.abs(margins[k]), restartNoise * this.#rtol * watch.largest];
      const side = watch.side || watch.rebound;
      // After a bounce that is lost in the tolerance, the heading means nothing.
      const isFading = watch.rebound !== 0 && watch.peak <= noise;
      const isSentBack =
        watch.trigger.assignments.length > 0 && (isFading || heading(this.#margins[k], state) === side);
      watch.rebound = size <= noise && isSentBack ? side : 0;
      watch.band = size <= noise ? 2 * size : 0;
      watch.side = watch.peak = 0;
    }
    const firing = this.#firing(margins);
    this.#note(margins);
    return firing;
  }

  /** The events whose level `state` is at, within the tolerance. Where the equations end there, no step can cross it. */
  touching(state: Float64Array): Trigger[] {
    const margins = evaluate(this.#margins, leavesOfState(state));
    return this.#firing(
      margins.map((margin, k) => (Math.abs(margin) <= this.#rtol * this.#watches[k].largest ? 0 : margin)),
    );
  }

  #firing(margins: readonly number[]): Trigger[] {
    return this.#watches.flatMap(({ trigger, side: seen, band, rebound }, k) => {
      // A rebound that is lower than the tolerance is never seen, and the ball must not fall through the floor.
      const side = seen || (rebound * margins[k] < -band ? rebound : 0);
      return side !== 0 && trigger.from !== -side && side * margins[k] <= 0 ? trigger : [];
    });
  }

  #note(margins: readonly number[]): void {
    for (const [k, watch] of this.#watches.entries()) {
      const size = Math.abs(margins[k]);
      if (Number.isNaN(size)) continue;
      watch.largest = Math.max(watch.largest, size);
      watch.peak = Math.max(watch.peak, size);
      if (watch.side !== 0 || size > watch.band) watch.side = Math.sign(margins[k]);
    }
  }
}

/** The margins through a step, in order of time. A crossing and its return lie on either side of a turning point. */
function looks(from: number, to: number, marginsAt: (time: number) => number[]): { time: number; margins: number[] }[] {
  const spacing = (to - from) / looksPerStep;
  const at = (time: number) => ({ time, margins: marginsAt(time) });
  const even = range(looksPerStep + 1).map((k) => at(k === looksPerStep ? to : from + k * spacing));
  const found = even.slice(1);
  for (let k = 1; k < looksPerStep; k++) {
    for (const [i, middle] of even[k].margins.entries()) {
      const [left, right] = [even[k - 1].margins[i], even[k + 1].margins[i]];
      const bend = left - 2 * middle + right;
      // The vertex of the parabola through three looks, in spacings from the middle one.
      const offset = (left - right) / (2 * bend);
      const isNearZero = Math.abs(middle) <= 2 * Math.abs(bend);
      if (isNearZero && Math.abs(offset) < 1) found.push(at(Math.min(even[k].time + offset * spacing, to)));
    }
  }
  return found.sort((a, b) => a.time - b.time);
}

/** The sign of a margin's rate of change, or 0 where that depends on rates that a state does not hold. */
function heading(margin: Node, state: Float64Array): number {
  const hasNoRate = ({ kind, source }: Node): boolean =>
    kind === "derivative" || (kind === "variable" && (source as Var).role === "algebraic");
  if (topologicalOrder([margin]).some(hasNoRate)) return 0;
  const count = (state.length - 1) / 2;
  const span = glance * state[2 * count];
  const ahead = state.map((value, i) => value + span * (i < count ? state[count + i] : Number(i === 2 * count)));
  const [now, then] = [state, ahead].map((each) => evaluate([margin], leavesOfState(each))[0]);
  return Math.sign(then - now);
}
