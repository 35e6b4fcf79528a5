/**
 * The mean temperature difference M of an exchanger, from the differences at some points along it:
 * 1 / M = Σ (a zone's share of the duty) / (the log mean of its ends' differences).
 */
import { increasingRoot } from "@nomata/autodiff/internal";
import { type Expr, type ExternalFunction, external, type Procedure } from "@nomata/core";

export interface Point {
  /** The share of the duty between the hot inlet and here. Points come in any order, and may coincide. */
  readonly position: Expr<"dimensionless">;
  readonly difference: Expr<"temperature">;
}

/** Below this relative gap between two differences, a series is more exact than the logarithm. */
const nearlyEqual = 1e-3;
/** A pinch of less than exp(-60) times the mean is lost in any temperature's rounding. */
const deepestPinch = 60;
/** In K: a difference below this counts as none, so that the square of its reciprocal stays finite. */
export const leastDifference = 1e-30;
/** Relative. The pinch enters a residual, so it is found almost to rounding. */
const pinchTolerance = 1e-13;

export const smallestDifference = (points: readonly Point[]): Expr<"temperature"> =>
  points.map(({ difference }) => difference).reduce((least, difference) => least.min(difference));

/** 1 / logMean(a, b), and its derivatives by a and by b. */
function inverseLogMean(a: number, b: number): [number, number, number] {
  const y = (a - b) / (a + b);
  if (Math.abs(y) > nearlyEqual) {
    const value = Math.log(a / b) / (a - b);
    return [value, (1 / a - value) / (a - b), (value - 1 / b) / (a - b)];
  }
  const inverse = 2 / (a + b);
  const [even, odd] = [1 + y * y, y * (2 / 3 + 0.8 * y * y)];
  const slope = -0.5 * inverse * inverse;
  return [inverse * (1 + (y * y) / 3 + y ** 4 / 5), slope * (even - odd), slope * (even + odd)];
}

/** M from numbers, in order of their positions; 0 where the temperatures touch or cross. */
export function meanOfDifferences(points: readonly Readonly<Record<keyof Point, number>>[]): number {
  if (!points.every(({ difference }) => difference > leastDifference)) return 0;
  let inverse = 0;
  for (let k = 1; k < points.length; k++) {
    const share = points[k].position - points[k - 1].position;
    inverse += share * inverseLogMean(points[k - 1].difference, points[k].difference)[0];
  }
  return 1 / inverse;
}

/** The curve of differences, which can be shifted up or down as a whole. Inputs: the positions, then the differences. */
class Curve {
  /** The smallest difference, and where it is among the inputs. */
  pinch = 0;
  pinchIndex = 0;
  /** The derivatives of the last `inverseMean`: by each input, and by a shift. */
  readonly gradient: Float64Array;
  byShift = 0;
  readonly #order: number[];
  readonly #inputs: Float64Array;

  constructor(count: number) {
    this.#order = Array.from({ length: count }, (_, i) => i);
    this.#inputs = new Float64Array(2 * count);
    this.gradient = new Float64Array(2 * count);
  }

  read(inputs: Float64Array): void {
    const count = this.#order.length;
    this.#inputs.set(inputs.subarray(0, 2 * count));
    this.#order.sort((i, j) => inputs[i] - inputs[j] || i - j);
    this.pinchIndex = count + this.#order.reduce((i, j) => (inputs[count + j] < inputs[count + i] ? j : i));
    this.pinch = inputs[this.pinchIndex];
  }

  /** 1 / M, with the curve shifted so that its smallest difference is `pinch`. */
  inverseMean(pinch: number): number {
    const [inputs, order, gradient] = [this.#inputs, this.#order, this.gradient.fill(0)];
    const count = order.length;
    let total = 0;
    this.byShift = 0;
    for (let k = 1; k < count; k++) {
      const [i, j] = [order[k - 1], order[k]];
      const share = inputs[j] - inputs[i];
      const [a, b] = [inputs[count + i] - this.pinch + pinch, inputs[count + j] - this.pinch + pinch];
      const [value, byA, byB] = inverseLogMean(a, b);
      total += share * value;
      gradient[i] -= value;
      gradient[j] += value;
      gradient[count + i] += share * byA;
      gradient[count + j] += share * byB;
      this.byShift += share * (byA + byB);
    }
    return total;
  }

  /** The pinch at which the curve has this mean. It may be many decades below the mean, so its logarithm is sought. */
  pinchFor(mean: number): number {
    const [low, high] = [Math.log(mean) - deepestPinch, Math.log(mean)];
    if (this.inverseMean(Math.exp(low)) * mean <= 1) return Math.exp(low);
    const logMeanRatio = (logPinch: number): [number, number] => {
      const inverse = this.inverseMean(Math.exp(logPinch));
      return [-Math.log(inverse * mean), (-this.byShift * Math.exp(logPinch)) / inverse];
    };
    const start = this.pinch > Math.exp(low) ? Math.log(this.pinch) : high;
    return Math.exp(increasingRoot(logMeanRatio, start, [low, high], 0, pinchTolerance));
  }
}

/** A procedure of the curve that gives `count` temperature differences. */
function overCurve(
  name: string,
  points: readonly Point[],
  more: readonly Expr[],
  count: number,
  create: (curve: Curve) => Procedure,
): Expr<"temperature">[] {
  const definition: ExternalFunction<"temperature"[]> = {
    name,
    outputs: Array<"temperature">(count).fill("temperature"),
    create: () => create(new Curve(points.length)),
  };
  const inputs = [...points.map(({ position }) => position), ...points.map(({ difference }) => difference), ...more];
  return external(definition, inputs).map((output) => output.asDifference());
}

/** M; 0 where the temperatures touch or cross. */
export function meanDifference(points: readonly Point[]): Expr<"temperature"> {
  return overCurve("meanDifference", points, [], 1, (curve) => {
    let mean = 0;
    return {
      evaluate(inputs, outputs) {
        curve.read(inputs);
        outputs[0] = mean = curve.pinch > leastDifference ? 1 / curve.inverseMean(curve.pinch) : 0;
      },
      differentiate(jacobian) {
        if (mean > 0) jacobian.set(curve.gradient.map((slope) => -slope * mean * mean));
      },
    };
  })[0];
}

/**
 * The residual of M = `mean`: how far every difference would have to fall for that to hold. Unlike M - mean, it
 * is defined through a cross and is nearly linear at a tight pinch, so an exchanger of any size solves alike.
 */
export function meanDifferenceResidual(points: readonly Point[], mean: Expr<"temperature">): Expr<"temperature"> {
  const [pinch, needed] = overCurve("meanDifferenceResidual", points, [mean], 2, (curve) => {
    let wanted = 0;
    return {
      evaluate(inputs, outputs) {
        curve.read(inputs);
        wanted = inputs[inputs.length - 1];
        outputs[0] = curve.pinch;
        outputs[1] = wanted > leastDifference ? curve.pinchFor(wanted) : wanted;
      },
      differentiate(jacobian) {
        const ofNeeded = jacobian.subarray(jacobian.length / 2);
        const hasMean = wanted > leastDifference;
        jacobian[curve.pinchIndex] = 1;
        ofNeeded[ofNeeded.length - 1] = hasMean ? -1 / (wanted * wanted * curve.byShift) : 1;
        if (!hasMean) return;
        for (let i = 0; i < curve.gradient.length; i++) ofNeeded[i] = jacobian[i] - curve.gradient[i] / curve.byShift;
      },
    };
  });
  // With two terms, the residual can be seen to be small beside them. A lone output is probed, by more flashes.
  return pinch.sub(needed);
}
