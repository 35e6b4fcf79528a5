/** Elastic mode: where the linearised constraints cannot all be met, steps only lower their violation. */
import { solveQuadraticProgram } from "../../dense/quadratic-program.ts";
import {
  combine,
  dot,
  identity,
  type Matrix,
  norm,
  plus,
  scaled,
  times,
  unit,
  type Vector,
  zeros,
} from "../../dense/vectors.ts";
import { updateCurvature } from "./curvature.ts";
import { type Point, violations } from "./frame.ts";
import { box, convexity, linearized } from "./step.ts";

/** A model of the violation's length: its linearisation, and the curvature that earlier steps have shown. */
export class Restoration {
  #W: Matrix;
  /** The first steps lean a little towards a better objective, which chooses well between ways to be feasible. */
  #lean = 0.01;

  constructor(count: number) {
    this.#W = identity(count).map((row) => scaled(row, 0.01));
  }

  /** The step to the least sum of squared violations. Each row but a wall gets a slack, whose square is the cost. */
  step(point: Point, radius: number, c: Vector = point.c): Vector {
    const [n, m] = [point.g.length, c.length];
    const violation = norm(violations(point.rows, c));
    const damping = Math.max((convexity * violation) / radius, 1e-12);
    const H = [
      ...this.#W.map((row, j) => [...plus(unit(n, j, damping), row, violation), ...zeros(m)]),
      ...c.map((_, i) => unit(n + m, n + i)),
    ];
    const slackened = linearized(point, c).map((condition, i) => ({
      ...condition,
      normal: [...condition.normal, ...unit(m, i, point.rows[i].kind === "wall" ? 0 : 1)],
    }));
    const g = [...scaled(point.g, (this.#lean * violation) / (norm(point.g) || 1)), ...zeros(m)];
    const solution = solveQuadraticProgram(H, g, [...slackened, ...box(point, radius, n + m)]);
    return solution?.d.slice(0, n) ?? zeros(n);
  }

  /** The violation that is expected after a step. */
  predict({ rows, c, A }: Point, d: Vector): number {
    const left = violations(rows, plus(c, times(A, d)));
    return Math.sqrt(dot(left, left) + norm(violations(rows, c)) * dot(d, times(this.#W, d)));
  }

  learn(from: Point, to: Point, s: Vector): void {
    this.#lean /= 4;
    const violated = violations(from.rows, from.c);
    const slopeAt = ({ A }: Point): Vector => combine(zeros(s.length), A, scaled(violated, 1 / norm(violated)));
    this.#W = updateCurvature(this.#W, s, plus(slopeAt(to), slopeAt(from), -1));
  }
}
