/** An explicit Runge-Kutta method. Its last stage is at the new point, and is the first of the next step. */
export interface Tableau {
  /** For each stage after the first, the weights of the stages before it. */
  readonly stages: readonly (readonly number[])[];
  /** The weights that estimate the error. A method without them takes fixed steps. */
  readonly error?: readonly number[];
  /** The weights that give the middle of a step, to the order of the error estimate. */
  readonly middle?: readonly number[];
  /** The degree of the polynomial between steps. */
  readonly degree: number;
}

export const tableaus = {
  euler: { stages: [[1]], degree: 1 },
  rk4: { stages: [[1 / 2], [0, 1 / 2], [0, 0, 1], [1 / 6, 1 / 3, 1 / 3, 1 / 6]], degree: 3 },
  /** Dormand and Prince (1980), with the midpoint of Shampine (1986). */
  dormandPrince: {
    stages: [
      [1 / 5],
      [3 / 40, 9 / 40],
      [44 / 45, -56 / 15, 32 / 9],
      [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
      [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
      [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
    ],
    error: [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40],
    middle: [
      6025192743 / 60171106304,
      0,
      51252292925 / 130801643196,
      -2691868925 / 90256659456,
      187940372067 / 3189068634112,
      -1776094331 / 39487288512,
      11237099 / 470086768,
    ],
    degree: 4,
  },
} satisfies Record<string, Tableau>;
