import { clamp, largest, type Matrix, norm, scaled, type Vector } from "../../dense/vectors.ts";
import { scaleOf } from "../starts.ts";
import { isTrialFailure } from "../trial.ts";
import type { Program, Row, Sample } from "./program.ts";

/** A step that ends this near to a bound, in scaled units, was meant to end on it. */
const snap = 1e-13;
/** A row that barely moves is scaled by this share of its size, lest its rounding be magnified. */
const leastSlope = 1e-3;
/** The factors by which scales may change before new ones are worth the loss of what was learnt in the old. */
const drift = { variable: 30, row: 1000 };

/** A sample in scaled units. */
export interface Point extends Pick<Sample, "f" | "g" | "c" | "A"> {
  readonly sample: Sample;
  readonly rows: readonly Row[];
  /** How far each variable may fall and rise. */
  readonly below: Vector;
  readonly above: Vector;
  /** How far f moves when it and every variable move by their own size. */
  readonly size: number;
}

/** How far each margin is on the wrong side of zero. */
export function violations(rows: readonly Row[], c: Vector): number[] {
  return c.map((margin, i) => (rows[i].kind === "equality" ? margin : Math.min(margin, 0)));
}

export const violationOf = ({ rows, c }: Point): number => norm(violations(rows, c));

/** A program in units in which, at one sample, each variable, the objective and each margin have slopes of about 1. */
export class Frame {
  readonly program: Program;
  /** The sizes that a search has found for variables whose values and nominal sizes misled it. */
  readonly sizes: readonly (number | undefined)[];
  readonly scales: Vector;
  readonly objectiveScale: number;
  readonly rowScales: number[] = [];
  readonly origin: Point;
  /** The last error that kept a point from being evaluated. */
  obstacle: Error | undefined;

  constructor(program: Program, sample: Sample, obstacle?: Error, sizes: Frame["sizes"] = []) {
    this.program = program;
    this.obstacle = obstacle;
    this.sizes = sizes;
    this.scales = program.ranges.map((range, j) => scaleOf(range, sample.x[j], sizes[j]));
    this.objectiveScale = Math.max(largest(this.#slopes(sample.g)), 1e-9 * Math.abs(sample.f)) || 1;
    this.origin = this.#pointOf(sample);
  }

  /** The frame of the same search about another sample. */
  about(sample: Sample): Frame {
    return new Frame(this.program, sample, this.obstacle, this.sizes);
  }

  /** The point at a step from another; undefined if the model fails there. */
  move(from: Point, d: Vector): Point | undefined {
    try {
      return this.#pointOf(this.program.sample(this.destination(from, d), from.sample.state));
    } catch (error) {
      if (!isTrialFailure(error)) throw error;
      this.obstacle = error;
      return undefined;
    }
  }

  destination({ sample, below, above }: Point, d: Vector): number[] {
    return this.program.ranges.map(({ lower, upper }, j) => {
      if (d[j] < 0 && below[j] + d[j] <= snap) return lower;
      if (d[j] > 0 && above[j] - d[j] <= snap) return upper;
      return clamp(sample.x[j] + d[j] * this.scales[j], lower, upper);
    });
  }

  /** The step from one point to another. */
  between(from: Point, to: Point): number[] {
    return this.scales.map((scale, j) => (to.sample.x[j] - from.sample.x[j]) / scale);
  }

  /** Whether the sizes of the variables or of the rows at a point are far from those that the frame was made for. */
  isOutgrownBy({ sample }: Point): boolean {
    const own = this.about(sample);
    const differ = (a: Vector, b: Vector, factor: number): boolean =>
      a.some((scale, i) => scale > factor * b[i] || b[i] > factor * scale);
    return differ(own.scales, this.scales, drift.variable) || differ(own.rowScales, this.rowScales, drift.row);
  }

  #slopes(gradient: Vector): number[] {
    return gradient.map((slope, j) => slope * this.scales[j]);
  }

  #pointOf(sample: Sample): Point {
    const { scales, rowScales, objectiveScale } = this;
    const { ranges } = this.program;
    const rows = this.program.rows.slice(0, sample.c.length);
    const slopes: Matrix = sample.A.map((gradient) => this.#slopes(gradient));
    for (const [i, { size }] of rows.entries()) {
      rowScales[i] ??= Math.max(largest(slopes[i]), leastSlope * Math.max(size, Math.abs(sample.c[i]))) || 1;
    }
    return {
      sample,
      rows,
      f: sample.f / objectiveScale,
      g: scaled(this.#slopes(sample.g), 1 / objectiveScale),
      c: sample.c.map((margin, i) => margin / rowScales[i]),
      A: slopes.map((row, i) => scaled(row, 1 / rowScales[i])),
      below: ranges.map(({ lower }, j) => (sample.x[j] - lower) / scales[j]),
      above: ranges.map(({ upper }, j) => (upper - sample.x[j]) / scales[j]),
      size: largest([sample.f, ...sample.g.map((slope, j) => slope * sample.x[j])]) / objectiveScale,
    };
  }
}
