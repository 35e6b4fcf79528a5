import { Expr, sum } from "@nomata/core";
import type { Equations, Plain } from "./equations.ts";

const stages = 41;
const feedStage = 20;
const boilingPoints = [330, 345, 360, 375, 390];
const [L, V, F, holdup] = [2, 2.45, 1, 0.5];

/** A column of constant molar overflow, with a bubble point on each stage: 246 equations. */
export const column: Equations = {
  horizon: 200,
  write({ state, algebraic, rate, equation }) {
    const x = Array.from({ length: stages }, (_, j) => boilingPoints.map((_, c) => state(`x${j}_${c}`, 0.2)));
    const T = x.map((_, j) => algebraic(`T${j}`, 355));
    const K = (boiling: number, j: number): Plain => Expr.of(1).sub(Expr.of(boiling).div(T[j])).mul(10.5).exp();
    const y = x.map((liquid, j) => liquid.map((fraction, c) => K(boilingPoints[c], j).mul(fraction)));
    const down = (j: number): number => (j < feedStage ? L : L + F);

    const net = (j: number, c: number): Plain => {
      if (j === 0) return y[1][c].sub(x[0][c]).mul(V);
      const fromAbove = x[j - 1][c].mul(down(j - 1));
      if (j === stages - 1) return fromAbove.sub(y[j][c].mul(V)).sub(x[j][c].mul(L + F - V));
      const passing = fromAbove.sub(x[j][c].mul(down(j))).add(y[j + 1][c].sub(y[j][c]).mul(V));
      return j === feedStage ? passing.add(0.2 * F) : passing;
    };
    for (let j = 0; j < stages; j++) {
      for (const [c, fraction] of x[j].entries()) rate(fraction, net(j, c).div(holdup));
      equation(`bubble${j}`, sum(y[j]), 1);
    }
    return x[0][1];
  },
};
