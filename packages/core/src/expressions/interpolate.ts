/** A curve that is given as a table of points. */
import { refuseExtra } from "../arguments.ts";
import type { Checked } from "../checked.ts";
import { SpecificationError } from "../errors.ts";
import { choice, group, required } from "../options/fields.ts";
import { anything } from "../options/plain-fields.ts";
import { readSettings } from "../options/read-options.ts";
import type { Dimension } from "../quantities/dimension.ts";
import { type ExpectedProblem, requireDimension } from "../quantities/dimension-checks.ts";
import { Quantity, quantityOf, type Value } from "../quantities/quantity.ts";
import { Expr, exprOf, type Operand } from "./expr.ts";
import { OperationNode } from "./node.ts";
import { levelsOfEither, requireLike } from "./sense.ts";
import { outsideTable, tableLookups } from "./table-lookups.ts";

/** Points in order of rising `x`. */
export interface Curve<X extends Dimension = "dimensionless", Y extends Dimension = "dimensionless"> {
  readonly x: readonly Value<X>[];
  readonly y: readonly Value<Y>[];
  /** Straight lines unless given. "smooth" is a cubic with a continuous slope, which never overshoots the points. */
  readonly between?: "linear" | "smooth";
  /** Beyond an end, the curve holds that end's value unless given. "extend" continues it with the slope there. */
  readonly outside?: "hold" | "extend";
}

/**
 * The value of a curve at an expression. A result in which that lies outside the table has a warning.
 *
 * ```ts
 * const efficiency = interpolate({ x: [0.5, 1, 1.2], y: [0.7, 0.8, 0.78] }, load);
 * ```
 */
export function interpolate<
  X extends Dimension = "dimensionless",
  Y extends Dimension = "dimensionless",
  A extends Dimension = "dimensionless",
  InTime extends boolean = false,
>(
  curve: Curve<X, Y>,
  at: Checked<Operand<A, InTime>, ExpectedProblem<"The argument of interpolate", X, A>>,
): Expr<NoInfer<Y>, NoInfer<InTime>>;
export function interpolate(curve: unknown, at: unknown): Expr {
  refuseExtra("interpolate", 2, arguments);
  const fields = { x: anything, y: anything, between: choice("linear", "smooth"), outside: choice("hold", "extend") };
  const { between, outside, ...table } = readSettings("interpolate", group(fields, required("x", "y")), curve);
  const [xs, ys] = [readColumn("x", table.x), readColumn("y", table.y)];
  if (xs.length !== ys.length) refuse(`interpolate has ${xs.length} values of x and ${ys.length} of y.`);
  const [x, y] = [xs, ys].map((column) => column.map(({ si }) => si));
  if (x.some((value, i) => i > 0 && value <= x[i - 1])) refuse("interpolate.x must rise from each value to the next.");
  const argument = exprOf(at as Operand);
  requireDimension("The argument of interpolate", xs[0].dimension, argument.dimension);
  for (const value of xs) requireLike("interpolate.x", argument, value);
  const [isSmooth, isExtended] = [between === "smooth", outside === "extend"];
  const lookup = { argument, first: xs[0], last: xs[xs.length - 1], points: { x: xs, y: ys }, isSmooth, isExtended };
  const miss = argument.node.kind === "constant" && outsideTable(lookup, argument.node.value);
  if (miss) refuse(`${miss}.`);

  const { node } = piecewise(x, y, argument.si, isSmooth, isExtended);
  // A node of its own marks the table in the equations, even where the curve is its argument unchanged.
  const marked = node.kind === "constant" ? node : new OperationNode("max", node, node);
  tableLookups.add(marked, lookup);
  const levels = ys.reduce((sofar, value) => levelsOfEither({ levels: sofar }, value), Number.NaN);
  return new Expr(marked, ys[0].dimension, levels);
}

function readColumn(name: string, given: unknown): Quantity[] {
  const isValue = (value: unknown): boolean => Number.isFinite(value instanceof Quantity ? value.si : value);
  if (!Array.isArray(given) || given.length < 2 || !Array.from(given).every(isValue))
    refuse(`interpolate.${name} must be a list of two or more finite numbers or quantities.`);
  const column = given.map((value) => quantityOf(value));
  for (const { dimension } of column) requireDimension(`interpolate.${name}`, column[0].dimension, dimension);
  return column;
}

/** The first value, plus what each interval adds over the share of it that lies below `at`. */
function piecewise(x: number[], y: number[], at: Expr, isSmooth: boolean, isExtended: boolean): Expr {
  const widths = x.slice(1).map((end, i) => end - x[i]);
  const chords = widths.map((width, i) => (y[i + 1] - y[i]) / width);
  const slopes = monotoneSlopes(widths, chords);
  let total: Expr = Expr.of(y[0]);
  for (const [i, width] of widths.entries()) {
    const t = at.sub(x[i]).div(width).max(0).min(1);
    const [rise, start, end] = [chords[i], slopes[i], slopes[i + 1]].map((slope) => slope * width);
    const cubic = (): Expr =>
      t
        .mul(start + end - 2 * rise)
        .add(3 * rise - 2 * start - end)
        .mul(t)
        .add(start);
    total = total.add(t.mul(isSmooth ? cubic() : rise));
  }
  if (!isExtended) return total;
  const last = widths.length;
  return total.add(at.sub(x[0]).min(0).mul(slopes[0])).add(at.sub(x[last]).max(0).mul(slopes[last]));
}

/** Fritsch and Butland's slopes at the points: a weighted harmonic mean of the chords, and none at a peak or a trough. */
function monotoneSlopes(widths: number[], chords: number[]): number[] {
  const inner = chords.slice(1).map((after, i) => {
    const [before, a, b] = [chords[i], widths[i] + 2 * widths[i + 1], 2 * widths[i] + widths[i + 1]];
    return before * after > 0 ? (a + b) / (a / before + b / after) : 0;
  });
  return [chords[0], ...inner, chords[chords.length - 1]];
}

function refuse(sentence: string): never {
  throw new SpecificationError(sentence);
}
