import { clamp } from "../../dense/vectors.ts";
import { highestOrder } from "./step-vectors.ts";

const growth = {
  /** A step is lengthened only by this much or more: equal steps keep the factors, and the formula stable. */
  least: 1.3,
  most: 2,
  safety: 0.9,
  /** Steps of order 1 are stable at any growth. The small safety factor leaves room for the order to rise next. */
  mostAtFirst: 100,
  safetyAtFirst: 0.25,
};
/** Steps to wait before lowering the order: a change of step or order disturbs the divided differences for as long. */
const stepsToSettle = 3;
/** The factor on a rejected step, where no error estimate gives a better one. */
const cut = 0.25;
/** Added to an error estimate, so that an error of zero does not ask for an infinite step. */
const errorFloor = 1e-4;

/**
 * Chooses the order and the step of BDF, after Brenan, Campbell and Petzold (1996), section 5.2. Each method returns
 * the factor on the step.
 */
export class BdfControl {
  order = 1;
  /** How often the present step has been rejected for a reason other than its local error. */
  divergences = 0;
  /** The local errors of orders k - 2 to k + 1, as the history keeps them. */
  readonly #errors: Float64Array;
  #errorFailures = 0;
  /** At first the order rises and the step doubles every time, until either proves too much. */
  #isStarting = true;
  /** The last step and its order, and how many steps in a row have had both. */
  #lastStep = 0;
  #lastOrder = 0;
  #repeats = 0;
  /** After a failed error test the step may not grow until the order is chosen again, or the failure would recur. */
  #isHeld = false;

  constructor(errors: Float64Array) {
    this.#errors = errors;
  }

  inherit(other: BdfControl): void {
    this.order = other.order;
    this.#isStarting = false;
    [this.#lastStep, this.#lastOrder, this.#repeats] = [other.#lastStep, other.#lastOrder, other.#repeats];
  }

  afterDivergence(): number {
    this.divergences++;
    this.#isStarting = false;
    return cut;
  }

  afterError(): number {
    this.#isHeld = true;
    const failures = ++this.#errorFailures;
    const order = this.order - Number(this.#wantsLowerOrder());
    const factor = failures === 1 ? clamp(growth.safety * this.#idealFactor(order), cut, growth.safety) : cut;
    this.order = failures > 2 ? 1 : order;
    // The first step is only a guess, and says nothing of those after it.
    this.#isStarting &&= this.#lastStep === 0;
    return factor || cut;
  }

  /** `room` limits the growth of the step in the starting phase. */
  afterSuccess(h: number, room: number): number {
    const k = this.order;
    const errors = this.#errors;
    const isFirst = this.#lastStep === 0;
    this.#repeats = h === this.#lastStep && k === this.#lastOrder ? this.#repeats + 1 : 1;
    this.#lastStep = h;
    this.#lastOrder = k;
    this.#errorFailures = this.divergences = 0;
    let order = k - Number(this.#wantsLowerOrder() && (this.#isStarting || this.#repeats >= stepsToSettle));
    if (order < k || k === highestOrder) this.#isStarting = false;
    if (this.#isStarting) {
      const firstGrowth = Math.min(growth.safetyAtFirst / Math.sqrt(2 * errors[2]), growth.mostAtFirst, room);
      if (k === 1 && firstGrowth > 2) return firstGrowth;
      if (isFirst) return 1;
      this.order++;
      return 2;
    }
    // The error of the next order can be told only after k + 2 equal steps.
    if (order === k && k < highestOrder && this.#repeats >= k + 2) {
      const [lower, same, higher] = [k * errors[1], (k + 1) * errors[2], (k + 2) * errors[3]];
      if (k > 1 && lower <= Math.min(same, higher)) order--;
      else if (higher < (k === 1 ? same / 2 : same)) order++;
    }
    const factor = this.#idealFactor(order);
    this.order = order;
    if (this.#repeats >= k + 2) this.#isHeld = false;
    if (factor >= growth.most && !this.#isHeld) return growth.most;
    if (factor >= growth.least && this.#repeats >= k + 2) return Math.min(growth.safety * factor, growth.most);
    return factor > 1 ? 1 : clamp(factor, 0.5, growth.safety);
  }

  /** Whether the terms of the Taylor series have stopped falling, so that a lower order would do better. */
  #wantsLowerOrder(): boolean {
    const k = this.order;
    const errors = this.#errors;
    const lower = k * errors[1];
    const same = (k + 1) * errors[2];
    return k > 2 ? Math.max((k - 1) * errors[0], lower) <= same : k === 2 && lower <= same / 2;
  }

  /** The factor on the step that would make the error of `order` half of the tolerance. */
  #idealFactor(order: number): number {
    return (2 * this.#errors[2 + order - this.order] + errorFloor) ** (-1 / (order + 1));
  }
}
