import { dot, identity, largest, type Matrix, norm, plus, scaled, unit, type Vector } from "./vectors.ts";

/** Sweeps converge quadratically, so about ten are used. */
const mostSweeps = 60;

/** A v = value u, with u and v of unit length. Where the value is 0, so is u. */
export interface Singular {
  readonly value: number;
  readonly u: Vector;
  readonly v: Vector;
}

/**
 * The singular values of the matrix with these columns, largest first, by one-sided Jacobi rotations (Hestenes, 1958),
 * which keep the small ones accurate however the columns are scaled. There is one for each column.
 */
export function singularValues(columns: Matrix): Singular[] {
  const U = columns.map((column) => [...column]);
  const V = identity(U.length);
  // What is left of a column that depends on the others is rounding, which no rotation makes orthogonal.
  const rounding = Number.EPSILON ** 4 * largest(U.map((column) => dot(column, column)));
  for (let sweep = 0, isDone = false; sweep < mostSweeps && !isDone; sweep++) {
    isDone = true;
    for (let i = 0; i < U.length; i++) {
      for (let j = i + 1; j < U.length; j++) {
        const [a, b, c] = [dot(U[i], U[i]), dot(U[j], U[j]), dot(U[i], U[j])];
        if (Math.min(a, b) <= rounding || !(Math.abs(c) > 4 * Number.EPSILON * Math.sqrt(a) * Math.sqrt(b))) continue;
        isDone = false;
        const zeta = (b - a) / (2 * c);
        const tangent = (zeta < 0 ? -1 : 1) / (Math.abs(zeta) + Math.hypot(1, zeta));
        rotate(U[i], U[j], tangent);
        rotate(V[i], V[j], tangent);
      }
    }
  }
  return U.map((column, j) => {
    const value = norm(column);
    return { value, u: scaled(column, value > 0 ? 1 / value : 0), v: V[j] };
  }).sort((a, b) => b.value - a.value);
}

function rotate(a: number[], b: number[], tangent: number): void {
  const cosine = 1 / Math.hypot(1, tangent);
  const sine = cosine * tangent;
  for (let k = 0; k < a.length; k++) {
    const first = a[k];
    a[k] = cosine * first - sine * b[k];
    b[k] = sine * first + cosine * b[k];
  }
}

/** The eigenvalues of a symmetric matrix, largest first: shifted until none is negative, they are singular values. */
export function eigenvalues(A: Matrix): { readonly value: number; readonly v: Vector }[] {
  const shift = norm(A.map(norm));
  return singularValues(A.map((row, i) => plus(row, unit(A.length, i, shift)))).map(({ value, v }) => ({
    value: value - shift,
    v,
  }));
}
