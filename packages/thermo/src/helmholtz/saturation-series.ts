/**
 * A pure fluid's saturated states as polynomials in the pressure, which agree with its equation to rounding and need no
 * iteration. They serve as Bell and Alpert's (2018) superancillary equations do, but no table is shipped: each piece of
 * the line is fitted to the equation when a pressure first falls in it. No piece depends on another, so no answer
 * depends on the calls before it.
 */
import type { Point, Saturation } from "./substance.ts";

/** The line is cut evenly in w = ln ln(Pc/P), which moves the singular critical point to infinity. */
const pieceWidth = 1 / 8;
/** A piece that its polynomials do not fit is halved, as far as this width. */
const leastWidth = pieceWidth / 4;
/** Above this w, P is at least 1 % below Pc. Nearer, rounding in the equation's own answers is above `tolerance`. */
const leastW = -4.5;
/**
 * The most for a polynomial's last Chebyshev term, relative to its values. The terms fall by a factor of ten or more, so
 * the error is less. Slopes are only as accurate as the last step of Newton's method leaves them.
 */
const tolerance = { value: 1e-12, slope: 1e-8 };

const degree = 8;
/** Chebyshev's extreme points. They include both ends, so neighbouring pieces meet. */
const nodes = /* @__PURE__ */ Float64Array.from({ length: degree + 1 }, (_, k) => Math.cos((Math.PI * k) / degree));

/** A row holds T and ln φ, and then for each phase three values and three slopes, from these columns on. */
const column = { liquid: 2, vapor: 8, end: 14 };
const isSlope = (index: number): boolean => index >= column.liquid && (index - column.liquid) % 6 >= 3;

/** A phase's columns. `scale` takes out of the density what changes fastest along the line. */
const columnsOf = ({ rho, h, s, cv, PByT, PByRho }: Point, scale: number): number[] => [
  rho / scale,
  h,
  s,
  cv,
  PByT / rho,
  PByRho,
];

function pointOf(row: Float64Array, at: number, P: number, scale: number): Point {
  const rho = row[at] * scale;
  return {
    T: row[0],
    rho,
    P,
    h: row[at + 1],
    s: row[at + 2],
    cv: row[at + 3],
    PByT: row[at + 4] * rho,
    PByRho: row[at + 5],
  };
}

/** Newton's divided differences of each column, or two halves that are fitted when needed. `false` has no fit. */
type Piece = Float64Array | (Piece | undefined)[] | false;

/** The saturated state by the equation itself, if there is one. */
export type SaturationSolver = (P: number) => (Saturation & { readonly logPhi: number }) | undefined;

export class SaturationSeries {
  readonly #solve: SaturationSolver;
  readonly #Pc: number;
  readonly #R: number;
  readonly #pieces: (Piece | undefined)[] = [];
  readonly #row = new Float64Array(column.end);

  constructor(solve: SaturationSolver, Pc: number, R: number) {
    this.#solve = solve;
    this.#Pc = Pc;
    this.#R = R;
  }

  /** Undefined near the ends of the line, and wherever else no polynomial fits. */
  at(P: number): Saturation | undefined {
    const w = Math.log(Math.log(this.#Pc / P));
    if (!(w >= leastW)) return undefined;
    for (let pieces = this.#pieces, start = leastW, width = pieceWidth; ; width /= 2) {
      const index = Math.min(Math.floor((w - start) / width), width < pieceWidth ? 1 : Infinity);
      start += index * width;
      pieces[index] ??= this.#fit(start, width);
      const piece = pieces[index];
      if (!piece) return undefined;
      if (Array.isArray(piece)) pieces = piece;
      else return this.#evaluate(piece, (2 * (w - start)) / width - 1, P);
    }
  }

  #evaluate(c: Float64Array, t: number, P: number): Saturation {
    const row = this.#row;
    const a0 = t - nodes[0];
    const a1 = t - nodes[1];
    const a2 = t - nodes[2];
    const a3 = t - nodes[3];
    const a4 = t - nodes[4];
    const a5 = t - nodes[5];
    const a6 = t - nodes[6];
    const a7 = t - nodes[7];
    // Written out, since a loop over the terms takes twice as long.
    for (let i = 0, k = 0; i < column.end; i++, k += degree + 1) {
      const upper = c[k + 4] + a4 * (c[k + 5] + a5 * (c[k + 6] + a6 * (c[k + 7] + a7 * c[k + 8])));
      row[i] = c[k] + a0 * (c[k + 1] + a1 * (c[k + 2] + a2 * (c[k + 3] + a3 * upper)));
    }
    return { liquid: pointOf(row, column.liquid, P, 1), vapor: pointOf(row, column.vapor, P, P), logPhi: row[1] };
  }

  #fit(start: number, width: number): Piece {
    const rows: number[][] = [];
    for (const t of nodes) {
      const P = this.#Pc * Math.exp(-Math.exp(start + (width * (t + 1)) / 2));
      const state = this.#solve(P);
      if (!state) return width > leastWidth && [];
      rows.push([state.vapor.T, state.logPhi, ...columnsOf(state.liquid, 1), ...columnsOf(state.vapor, P)]);
    }
    // An enthalpy, an entropy or a logarithm may pass through zero, as may a cold liquid's thermal expansion.
    const [R, RT] = [this.#R, this.#R * rows[0][0]];
    const floors = [0, 1, 0, 10 * RT, 10 * R, 0, R, 0, 0, 10 * RT, 10 * R, 0, 0, 0];
    const differences = new Float64Array(column.end * (degree + 1));
    for (let i = 0, at = 0; i < column.end; i++, at += degree + 1) {
      for (let k = 0; k <= degree; k++) differences[at + k] = rows[k][i];
      for (let order = 1; order <= degree; order++)
        for (let k = degree; k >= order; k--)
          differences[at + k] = (differences[at + k] - differences[at + k - 1]) / (nodes[k] - nodes[k - order]);
      const lastTerm = Math.abs(differences[at + degree]) / 2 ** (degree - 1);
      const most = (isSlope(i) ? tolerance.slope : tolerance.value) * (Math.abs(rows[0][i]) + floors[i]);
      if (!(lastTerm <= most)) return width > leastWidth && [];
    }
    return differences;
  }
}
