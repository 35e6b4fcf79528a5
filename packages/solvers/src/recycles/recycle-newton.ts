import type { Acceleration } from "./acceleration.ts";
import type { Loop, Pass } from "./loop.ts";
import { LoopJacobian } from "./loop-jacobian.ts";

/** How many passes' worth of the linearised loop a step takes. The most is Newton's step, yet never singular. */
const horizon = { cold: 20, most: 1e12 };
/**
 * While a large recycle builds up, the mismatch need not fall, so at first a step also counts as good if the mismatch
 * is small beside the step itself. That could cycle, so after this many steps only a fall will do.
 */
const nonmonotoneSteps = 30;
/** A mismatch that grows, yet changes by less than this share of itself, is a slow drift: the step was too short. */
const drift = 0.2;

/**
 * Newton's method on all of a loop's equations at once, from a pass after which only the torn streams disagree.
 *
 * `LoopJacobian` gives the step, with a weight of 1 - 1/horizon. A horizon of 1 is plain substitution and an infinite
 * one is Newton's step, so this is pseudo-time stepping in units of passes.
 */
export class RecycleNewton implements Acceleration {
  readonly linearizes = true;
  readonly #loop: Loop;
  /** That of the last pass that was accepted. */
  readonly #jacobian: LoopJacobian;
  #horizon = horizon.most;
  #last: Pass | undefined;
  #steps = 0;

  constructor(loop: Loop, jacobian = new LoopJacobian(loop)) {
    this.#loop = loop;
    this.#jacobian = jacobian;
  }

  /** Forgets the last solve, but keeps the analysis of the matrix. */
  restart(isCold: boolean): this {
    this.#horizon = isCold ? horizon.cold : horizon.most;
    this.#last = undefined;
    this.#steps = 0;
    return this;
  }

  accept(pass: Pass): boolean {
    const { merit, given, returned } = pass;
    const last = this.#last;
    if (last) {
      const lengthOf = (change: (i: number) => number): number =>
        Math.hypot(...this.#loop.scales.map((scale, i) => change(i) / scale));
      const stepLength = lengthOf((i) => given[i] - last.given[i]);
      const mismatchChange = lengthOf((i) => returned[i] - given[i] - (last.returned[i] - last.given[i]));
      const isBuildingUp = ++this.#steps <= nonmonotoneSteps && merit < stepLength / 10;
      if (merit <= last.merit || isBuildingUp) {
        const gain = Math.max(4, (last.merit / merit) ** 2 || Infinity);
        this.#horizon = Math.min(this.#horizon * gain, horizon.most);
      } else if (mismatchChange < drift * last.merit) this.#horizon = Math.min(2 * this.#horizon, horizon.most);
      else if (merit > 3 * last.merit && this.#horizon > 1) return false;
      else this.#horizon = Math.max(1, Math.min(this.#horizon, 1e4) / 3);
    }
    this.#last = pass;
    this.#jacobian.record();
    return true;
  }

  retreat(): boolean {
    const hadRoom = this.#horizon > 1;
    this.#horizon = Math.max(1, Math.min(this.#horizon, 1e3) / 8);
    return hadRoom;
  }

  propose(last: Pass): Float64Array {
    do {
      const weight = 1 - 1 / this.#horizon;
      const proposed = weight > 0 && this.#jacobian.factor(() => weight) && this.#jacobian.solve(last, weight);
      if (!proposed) break;
      if (!this.#reversesFlow(last, proposed)) return this.#loop.limit(proposed, last.returned);
    } while (this.retreat());
    return last.returned;
  }

  /**
   * Whether a step would make the flow negative in torn streams that are growing. While a loop's gain is above 1, the
   * root of its linearization lies at a negative flow, and only a shorter horizon moves towards the real one.
   */
  #reversesFlow({ given, returned }: Pass, proposed: Float64Array): boolean {
    const [before, after, next] = [given, returned, proposed].map((state) => this.#loop.flowOf(state));
    return after > before && next < 0;
  }

  /**
   * How far the torn variables move at steady state, as last linearized, if the loop gains `gain` of each on every pass.
   * Only those that `matters` picks take part. Undefined if the equations do not determine them.
   */
  responseTo(gain: Float64Array, matters: (tear: number) => boolean): Float64Array | undefined {
    const given = new Float64Array(gain.length);
    return this.determines(matters) ? this.#jacobian.solve({ given, returned: gain }, 1) : undefined;
  }

  /**
   * Whether the equations, as last accepted, determine the torn variables that `matters` picks by their places. The
   * others are held as they are.
   */
  determines(matters: (tear: number) => boolean): boolean {
    return this.#jacobian.factor((tear) => Number(matters(tear)));
  }
}
