/** The subproblem of sequential quadratic programming. */
import { type Condition, solveQuadraticProgram } from "../dense/quadratic-program.ts";
import { diagonal, dot, largest, type Matrix, norm, plus, times, unit, type Vector, zeros } from "../dense/vectors.ts";
import { type Point, violations } from "./frame.ts";

/** Curvature that keeps a subproblem strictly convex, as a share of what its slope does across the region. */
const convexity = 1e-8;
/** The share of the region that may go to regaining feasibility. The rest is left for the objective. */
const restoringShare = 0.8;

export interface Step {
  readonly d: Vector;
  /** One for each row. */
  readonly multipliers: Vector;
  /** Whether the linearised constraints could not all be met within the region. */
  readonly isElastic: boolean;
  /** What the model predicts: the fall of the objective, and the violation that is left. */
  readonly gain: number;
  readonly violation: number;
}

/**
 * Minimises the model with curvature B within a box of some radius. Where the linearised constraints cannot be met, it
 * goes into elastic mode: they are relaxed to the least violation that can be reached (Burke and Han, 1989).
 */
export function stepFrom(point: Point, B: Matrix, radius: number, c: Vector = point.c): Step {
  const { g, A, rows } = point;
  const least = Math.max((convexity * largest(g)) / radius, 1e-14 * largest(B.map(largest))) || 1;
  const H = B.map((row, j) => plus(row, unit(g.length, j, least)));
  const within = (margins: Vector): Condition[] => [...linearized(point, margins), ...box(point, radius, g.length)];

  let solution = solveQuadraticProgram(H, g, within(c));
  const isElastic = !solution;
  if (!solution) {
    const d = restoringStep(point, restoringShare * radius, c);
    const relaxed = plus(c, violations(rows, plus(c, times(A, d))), -1);
    solution = solveQuadraticProgram(H, g, within(relaxed)) ?? { d, multipliers: zeros(c.length) };
  }
  const { d, multipliers } = solution;
  return {
    d,
    multipliers: multipliers.slice(0, c.length),
    isElastic,
    gain: -dot(g, d) - dot(d, times(B, d)) / 2,
    violation: norm(violations(rows, plus(c, times(A, d)))),
  };
}

/** The step to the least sum of squared violations. Each row but a wall gets a slack, whose square is the cost. */
export function restoringStep(point: Point, radius: number, c: Vector = point.c): Vector {
  const [n, m] = [point.g.length, c.length];
  const damping = Math.max((convexity * norm(violations(point.rows, c))) / radius, 1e-12);
  const slackened = linearized(point, c).map((condition, i) => ({
    ...condition,
    normal: [...condition.normal, ...unit(m, i, point.rows[i].kind === "wall" ? 0 : 1)],
  }));
  const H = diagonal(zeros(n + m).map((_, j) => (j < n ? damping : 1)));
  const solution = solveQuadraticProgram(H, zeros(n + m), [...slackened, ...box(point, radius, n + m)]);
  return solution?.d.slice(0, n) ?? zeros(n);
}

function linearized({ A, rows }: Point, c: Vector): Condition[] {
  return A.map((normal, i) => ({ normal, offset: c[i], isEquality: rows[i].kind === "equality" }));
}

function box({ below, above }: Point, radius: number, count: number): Condition[] {
  return below.flatMap((_, j) => [
    { normal: unit(count, j), offset: Math.min(below[j], radius) },
    { normal: unit(count, j, -1), offset: Math.min(above[j], radius) },
  ]);
}
