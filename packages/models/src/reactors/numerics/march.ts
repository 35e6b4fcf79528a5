import { type Accuracy, type Collocation, distance, type Point, type Step } from "./collocation.ts";
import { radauNodes } from "./peak.ts";

/** Newton's method must leave far less error than a step may have. */
const newtonShare = 1e-3;
/** The best that Newton's method can reach in double precision. */
export const rounding: Accuracy = { relative: 1e-13, absolute: 1e-16 };
/** Doubling a step of order 5 multiplies its error by 64. */
const roomToDouble = 1 / 100;
const shortestStep = 1e-100;

/**
 * Integrates a state that cannot be negative, with each step checked against two of half its length. Steps only halve
 * and double, so the mesh stays the same under a small change of the inputs, and the answer is smooth in them.
 */
export class March {
  at: Point;
  /** The steps taken, each already halved unless `keep` is "whole". */
  readonly steps: Step[] = [];
  /** The march ends at a state for which this is true. */
  stopsAt: (y: Float64Array) => boolean = () => false;
  /** The longest step that is tried next. */
  longest = Infinity;
  readonly #method: Collocation;
  readonly #accuracy: Accuracy;
  readonly #newton: Accuracy;
  readonly #keep: "whole" | "halves";
  #triesLeft: number;

  constructor(method: Collocation, start: Point, accuracy: Accuracy, keep: "whole" | "halves", mostTries: number) {
    this.at = start;
    this.#method = method;
    this.#accuracy = accuracy;
    this.#newton = {
      relative: Math.max(newtonShare * accuracy.relative, rounding.relative),
      absolute: rounding.absolute,
    };
    this.#keep = keep;
    this.#triesLeft = mostTries;
  }

  /** Goes on by `length`. False if it stopped, or ran out of tries. `known` is that step, if it was already solved. */
  advance(length: number, known?: Step): boolean {
    let first: Step | undefined;
    if (length <= this.longest) {
      if (length < shortestStep || this.#triesLeft-- <= 0) return false;
      const whole = known ?? this.#step(this.at, length);
      first = whole && this.#step(this.at, length / 2);
      const second = first && this.#step(first, length / 2);
      if (whole && first && second) {
        const error = distance(whole.y, second.y, this.#accuracy);
        if (error <= 1) {
          this.steps.push(...(this.#keep === "whole" ? [whole] : [first, second]));
          this.at = this.steps[this.steps.length - 1];
          this.longest = error < roomToDouble ? 2 * length : length;
          return !this.stopsAt(this.at.y);
        }
      }
    }
    return this.advance(length / 2, first) && this.advance(length / 2);
  }

  /**
   * Takes the steps of an earlier march, of which the first is its start, with no test of their error. False if one
   * fails, or if it stopped. Each stage starts as it was, times the ratio by which this march is leaving that one.
   */
  retrace(earlier: readonly Step[]): boolean {
    const nodes = radauNodes().slice(1);
    const size = this.at.y.length;
    const ratios = new Float64Array(size).fill(1);
    for (let k = 1; k < earlier.length; k++) {
      const { length, stages } = earlier[k];
      const guess = stages.slice();
      for (let i = 0; i < size; i++) {
        const before = earlier[k - 1].y[i];
        const ratio = before > this.#accuracy.absolute ? this.at.y[i] / before : 1;
        const drift = k > 2 ? ((ratio - ratios[i]) * length) / earlier[k - 1].length : 0;
        for (let stage = 0; stage < nodes.length; stage++) guess[stage * size + i] *= ratio + drift * nodes[stage];
        ratios[i] = ratio;
      }
      const step = this.#step(this.at, length, guess);
      if (!step || this.stopsAt(step.y)) return false;
      this.steps.push(step);
      this.at = step;
    }
    return true;
  }

  #step(from: Point, length: number, guess?: Float64Array): Step | undefined {
    const step = this.#method.step(from, length, this.#newton, guess);
    return step?.y.every((value) => value >= -this.#accuracy.absolute) ? step : undefined;
  }
}
