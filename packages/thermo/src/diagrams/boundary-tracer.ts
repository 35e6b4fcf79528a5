import type { Specified } from "../flash/equilibrium-matrix.ts";
import type { IsothermalFlash } from "../flash/isothermal.ts";
import { SaturationFlash } from "../flash/saturation.ts";

const mostPoints = 1000;
/** A boundary that climbs past this, in Pa, is taken to be open. */
export const highestPressure = 1e8;
/** The longest step in ln T, ln P and ln K/(1 + |ln K|). */
const longest = { T: 0.02, P: 0.2, logK: 0.15 };
/** Contrasts at which steps start to shrink with the distance to the critical point, and at which it is jumped. */
const [nearCritical, jump] = [0.5, 0.06];
/** A pure fluid's curve ends here, within about a millionth of its critical temperature. */
const pureEnd = 4e-3;

export interface BoundaryPoint {
  /** Each ln K of the new phase over the feed, then ln T and ln P. */
  readonly at: readonly number[];
  /** The derivatives of those along the way. */
  readonly tangent: readonly number[];
  /** The logarithm of the new phase's looseness over the feed's: positive at a bubble point, 0 at a critical point. */
  readonly contrast: number;
  readonly isStable: boolean;
  /** The place in `at` of what was specified to get here. */
  readonly by: number;
}

/** Follows the line on which a second phase begins to form, by continuation (Michelsen, 1980). */
export class BoundaryTracer {
  readonly #flash: IsothermalFlash;
  readonly #count: number;

  constructor(flash: IsothermalFlash) {
    this.#flash = flash;
    this.#count = flash.state.z.length;
  }

  /** From the dew or the bubble point at `P`, upwards, until the line ends or is back below `P`. */
  trace(P: number, vaporFraction: 0 | 1): BoundaryPoint[] {
    const { state } = this.#flash;
    const n = this.#count;
    const saturation = new SaturationFlash(this.#flash, "P", vaporFraction);
    if (!saturation.startAt(P, saturation.estimate(P))) return [];
    const [feed, incipient] = state.parts;
    const start = [...incipient.logK.map((logK, i) => logK - feed.logK[i]), Math.log(state.T), Math.log(P)];
    const first = this.solveAt(start, n + 1, vaporFraction === 0);
    const points = first ? [first] : [];
    const isPure = state.z.filter((fraction) => fraction > 0).length === 1;

    for (let last = first, stride = 0.5; last && points.length < mostPoints && stride > 1e-7; ) {
      const next: BoundaryPoint | undefined = this.#advance(last, points.at(-2), stride, isPure);
      stride = next ? Math.min(1, 1.5 * stride) : stride / 2;
      if (!next) continue;
      if (next.at[n + 1] < start[n + 1]) {
        const end = this.solveAt(this.#predict(last, n + 1, start[n + 1]), n + 1, last.contrast > 0, last);
        points.push(end ?? next);
        break;
      }
      points.push(next);
      last = next;
      if (next.at[n + 1] > Math.log(highestPressure) || (isPure && Math.abs(next.contrast) < pureEnd)) break;
    }
    return points;
  }

  /** The point at which one place of `guess` holds. Its tangent points the same way as that of `before`. */
  solveAt(guess: readonly number[], by: number, isBubble: boolean, before?: BoundaryPoint): BoundaryPoint | undefined {
    const { state, equations, stability } = this.#flash;
    const n = this.#count;
    state.clear();
    const feed = state.add(isBubble ? "liquid" : "vapor", 1);
    const incipient = state.add(isBubble ? "vapor" : "liquid", 0);
    state.vapor = incipient; // so that "beta" is its fraction
    feed.logK.fill(0);
    incipient.logK.set(guess.slice(0, n));
    [state.T, state.P] = guess.slice(n).map(Math.exp);
    const name: Specified = by < n ? by : by === n ? "T" : "P";
    if (!equations.solve(name, by < n ? guess[by] : Math.exp(guess[by]), "beta", 0)) return undefined;

    const { matrix } = equations;
    if (!matrix.factor(name, "beta", false)) return undefined;
    const direction = before && before.tangent[by] < 0 ? -1 : 1;
    matrix.vector.fill(0)[matrix.size - 2] = direction;
    matrix.solve();
    return {
      at: [...incipient.logK.map((logK, i) => logK - feed.logK[i]), Math.log(state.T), Math.log(state.P)],
      tangent: [...matrix.vector.subarray(0, n), matrix.vector[n + 1], matrix.vector[n + 2]],
      contrast: Math.log(incipient.values.looseness / feed.values.looseness),
      isStable: stability.isStable(),
      by,
    };
  }

  #predict({ at, tangent }: BoundaryPoint, by: number, value: number): number[] {
    return at.map((from, i) => from + ((value - at[by]) * tangent[i]) / tangent[by]);
  }

  /** The next point, `stride` of the longest step away. It specifies whatever changes fastest. */
  #advance(
    last: BoundaryPoint,
    before: BoundaryPoint | undefined,
    stride: number,
    isPure: boolean,
  ): BoundaryPoint | undefined {
    const { z } = this.#flash.state;
    const { at, tangent, contrast } = last;
    const n = this.#count;
    const largest = (values: number[]): number => values.indexOf(Math.max(...values));
    const limits = at.map((value, i) =>
      i < n ? (z[i] > 0 ? longest.logK * (1 + Math.abs(value)) : Infinity) : i === n ? longest.T : longest.P,
    );
    const speeds = tangent.map((slope, i) => Math.abs(slope) / limits[i]);
    let by = largest(speeds);
    let step = (stride * tangent[by]) / speeds[by];
    let isJump = false;
    if (Math.abs(contrast) < nearCritical && !isPure) {
      // A ln K that is not 0 keeps Newton's method off the trivial solution.
      const widest = largest(at.slice(0, n).map((value, i) => (z[i] > 0 ? Math.abs(value) : 0)));
      const usual = (step * tangent[widest]) / tangent[by];
      const reach = (0.3 * stride * Math.abs(at[widest])) / Math.abs(usual);
      const isApproaching = usual * at[widest] < 0;
      isJump = isApproaching && Math.abs(contrast) < jump * stride && reach < 0.3;
      if (reach < 1) [by, step] = [widest, isJump ? -2 * at[widest] : usual * reach];
    }
    const guess = this.#predict(last, by, at[by] + step);
    if (before && Math.abs(contrast) < nearCritical && by < n) {
      // For a nearly pure fluid T and P turn back at the critical point, which a parabola follows and a line does not.
      const straight = this.#predict(last, by, before.at[by]);
      const bend = (step / (before.at[by] - at[by])) ** 2;
      for (let i = 0; bend < 100 && i < guess.length; i++) guess[i] += bend * (before.at[i] - straight[i]);
    }
    const next = this.solveAt(guess, by, contrast > 0 !== isJump, last);
    if (!next || next.at.some((value, i) => Math.abs(value - guess[i]) > limits[i] / 2)) return undefined;
    return isJump || Math.abs(next.contrast - contrast) < 0.5 * Math.abs(contrast) + (isPure ? 0 : 0.01)
      ? next
      : undefined;
  }
}
