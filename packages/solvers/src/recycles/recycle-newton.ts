import type { Acceleration } from "./acceleration.ts";
import type { Loop, Pass } from "./loop.ts";
import { LoopJacobian } from "./loop-jacobian.ts";

/** How many passes' worth of the linearised loop a step takes. The most is Newton's step, yet never singular. */
export const horizon = { cold: 20, most: 1e12 };
/**
 * While a large recycle builds up, the mismatch need not fall, so at first a step also counts as good if the mismatch
 * is small beside the step itself. That could cycle, so after this many steps only a fall will do.
 */
const boldSteps = 30;

/**
 * Newton's method on all of a loop's equations at once, from a pass after which only the torn streams disagree.
 *
 * With G the derivative of a pass, the step d solves (I - (1 - 1/horizon) G) d = returned - given. A horizon of 1 is
 * plain substitution and an infinite one is Newton's step, so this is pseudo-time stepping in units of passes.
 */
export class RecycleNewton implements Acceleration {
  readonly linearizes = true;
  readonly #loop: Loop;
  /** That of the last pass that was accepted. */
  readonly #jacobian: LoopJacobian;
  #horizon = horizon.most;
  #last: Pick<Pass, "merit" | "given"> | undefined;
  #steps = 0;

  constructor(loop: Loop) {
    this.#loop = loop;
    this.#jacobian = new LoopJacobian(loop);
  }

  /** Forgets the last solve, but keeps the analysis of the matrix. */
  restart(isCold: boolean): this {
    this.#horizon = isCold ? horizon.cold : horizon.most;
    this.#last = undefined;
    this.#steps = 0;
    return this;
  }

  accept({ merit, given }: Pass): boolean {
    const { scales } = this.#loop;
    const last = this.#last;
    if (last) {
      const stride = Math.hypot(...given.map((value, i) => (value - last.given[i]) / scales[i]));
      const isBold = ++this.#steps <= boldSteps && merit < stride / 10;
      if (merit <= last.merit || isBold) {
        const gain = Math.max(4, (last.merit / merit) ** 2 || Infinity);
        this.#horizon = Math.min(this.#horizon * gain, horizon.most);
      } else if (merit > 3 * last.merit && this.#horizon > 1) return false;
      else this.#horizon = Math.max(1, Math.min(this.#horizon, 1e4) / 3);
    }
    this.#last = { merit, given };
    this.#jacobian.record();
    return true;
  }

  retreat(): boolean {
    const hadRoom = this.#horizon > 1;
    this.#horizon = Math.max(1, Math.min(this.#horizon, 1e3) / 8);
    return hadRoom;
  }

  propose(last: Pass): Float64Array {
    const weight = 1 - 1 / this.#horizon;
    const proposed = weight > 0 && this.#jacobian.factor(() => weight) && this.#jacobian.solve(last, weight);
    return proposed ? this.#loop.limit(proposed, last.returned) : last.returned;
  }

  /**
   * Whether the equations, as last accepted, determine the torn variables that `matters` picks by their places. The
   * others are held as they are.
   */
  determines(matters: (tear: number) => boolean): boolean {
    return this.#jacobian.factor((tear) => Number(matters(tear)));
  }
}
