import { type FlashPair, flashOutput } from "@nomata/core/internal";
import type { EquilibriumMatrix, Specified } from "./equilibrium-matrix.ts";
import type { PhaseValues } from "./phase-model.ts";
import type { State } from "./state.ts";

export const specified: Readonly<Record<FlashPair, readonly [Specified, Specified]>> = {
  PT: ["P", "T"],
  PH: ["P", "h"],
  PS: ["P", "s"],
  PV: ["P", "beta"],
  TV: ["T", "beta"],
};

const places = [
  flashOutput.h,
  flashOutput.s,
  flashOutput.v,
  flashOutput.hVapor,
  flashOutput.hLiquid,
  flashOutput.vaporFraction,
];
/** A row for each of `places`, shared by every flash. */
let scratch = new Float64Array(0);

/** Writes the derivatives of a flash that ended in one phase, as `Flasher.differentiate` describes them. */
export function differentiateSinglePhase(pair: FlashPair, { h, s, v }: PhaseValues, jacobian: Float64Array): void {
  const count = h.byAmount.length;
  const width = count + 2;
  const held = pair === "PH" ? h : pair === "PS" ? s : undefined;
  const rows = [
    [flashOutput.h, h],
    [flashOutput.hVapor, h],
    [flashOutput.hLiquid, h],
    [flashOutput.s, s],
    [flashOutput.v, v],
  ] as const;
  jacobian[flashOutput.P * width + count] = 1;
  for (let j = 0; j < width; j++) {
    const direct = ({ byAmount, byP }: PhaseValues["h"]): number => (j < count ? byAmount[j] : j === count ? byP : 0);
    const isSecond = Number(j === count + 1);
    const dT = held ? (isSecond - direct(held)) / held.byT : isSecond;
    jacobian[flashOutput.T * width + j] = dT;
    for (const [row, property] of rows) jacobian[row * width + j] = direct(property) + property.byT * dT;
  }
}

/** The same for two or more phases, by the implicit function theorem. False if the derivatives do not exist. */
export function differentiateSplit(
  pair: FlashPair,
  state: State,
  matrix: EquilibriumMatrix,
  jacobian: Float64Array,
): boolean {
  const { z, parts, vapor, T, P } = state;
  const n = z.length;
  const width = n + 2;
  matrix.resize();
  if (!matrix.factor(specified[pair][0], specified[pair][1], true)) return false;
  const { betas, size, stride, entries, vector: d } = matrix;
  const rows = outputRows(state, matrix);
  const v = vapor ? parts.indexOf(vapor) : -1;

  for (let j = 0; j < width; j++) {
    for (let i = 0; i < size; i++) d[i] = j < n ? -entries[i * stride + size + j] : 0;
    if (j >= n) d[size - 2 + j - n] = 1 / matrix.scaleOf(specified[pair][j - n]);
    matrix.solve();
    jacobian[flashOutput.T * width + j] = T * d[size - 2];
    jacobian[flashOutput.P * width + j] = P * d[size - 1];
    for (let k = 0; k < places.length; k++) {
      let total = j < n ? rows[k * stride + size + j] : 0;
      for (let i = 0; i < size; i++) total += rows[k * stride + i] * d[i];
      jacobian[places[k] * width + j] = total;
    }
    if (!vapor) continue;

    // The vapour's share is βv Kv / Σ β K. Summed liquid by liquid, its change is exact however small either share is.
    let firstBeta = 0;
    for (let k = betas; k < size - 2; k++) firstBeta -= d[k];
    const dVapor = v > 0 ? d[betas + v - 1] : firstBeta;
    for (let k = 0; k < parts.length; k++) {
      if (k === v) continue;
      const { beta, ratio } = parts[k];
      const byFractions = beta * dVapor - vapor.beta * (k > 0 ? d[betas + k - 1] : firstBeta);
      for (let i = 0; i < n; i++) {
        const byK = (v > 0 ? d[(v - 1) * n + i] : 0) - (k > 0 ? d[(k - 1) * n + i] : 0);
        const change = vapor.ratio[i] * ratio[i] * (byFractions + vapor.beta * beta * byK);
        jacobian[(flashOutput.shares + i) * width + j] += change;
        jacobian[(flashOutput.shares + n + i) * width + j] -= change;
      }
    }
  }
  return true;
}

/** The derivatives of the outputs in `places` by the matrix's columns. */
function outputRows(state: State, matrix: EquilibriumMatrix): Float64Array {
  const { parts, vapor, liquidFraction } = state;
  const { stride } = matrix;
  if (scratch.length < places.length * stride) scratch = new Float64Array(places.length * stride);
  const rows = scratch.fill(0);
  matrix.addMixed(rows, 0, "h", 1);
  matrix.addMixed(rows, stride, "s", 1);
  matrix.addMixed(rows, 2 * stride, "v", 1);
  const hLiquid = state.ofLiquids(({ values }) => values.h.value);
  for (const [k, part] of parts.entries()) {
    const { h } = part.values;
    if (part === vapor) {
      matrix.addProperty(rows, 3 * stride, k, h, 1);
      matrix.addFraction(rows, 5 * stride, k, 1);
    } else if (state.liquidCount === 1) matrix.addProperty(rows, 4 * stride, k, h, 1);
    else {
      matrix.addProperty(rows, 4 * stride, k, h, part.beta / liquidFraction);
      matrix.addFraction(rows, 4 * stride, k, (h.value - hLiquid) / liquidFraction);
    }
  }
  if (!vapor) rows.copyWithin(3 * stride, 0, stride);
  return rows;
}
