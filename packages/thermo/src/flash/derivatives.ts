import { addRows } from "@nomata/autodiff/internal";
import { type FlashPair, flashOutput, liquidsOutput } from "@nomata/core/internal";
import type { EquilibriumMatrix, Specified } from "./equilibrium-matrix.ts";
import { fractionOf, lightAndHeavy, shareOf } from "./liquids.ts";
import type { PhaseValues, Property } from "./phase-model.ts";
import type { FlashPhase, State } from "./state.ts";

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
  flashOutput.vVapor,
  flashOutput.vLiquid,
  flashOutput.vaporFraction,
];
/** A row for each output, by the columns of the matrix, shared by every flash. */
let scratch = new Float64Array(0);
/** A row for each unknown, shared likewise. */
let sensitivities = new Float64Array(0);

/** Writes the derivatives of a flash that ended in one phase, as `Flasher.differentiate` describes them. */
export function differentiateSinglePhase(pair: FlashPair, { h, s, v }: PhaseValues, jacobian: Float64Array): void {
  const count = h.byAmount.length;
  const width = count + 2;
  const held = pair === "PH" ? h : pair === "PS" ? s : undefined;
  jacobian[flashOutput.P * width + count] = 1;
  for (let j = 0; j < width; j++) {
    const isSecond = Number(j === count + 1);
    const dT = held ? (isSecond - atFixedT(held, j)) / held.byT : isSecond;
    const dh = atFixedT(h, j) + h.byT * dT;
    jacobian[flashOutput.T * width + j] = dT;
    jacobian[flashOutput.h * width + j] = dh;
    jacobian[flashOutput.hVapor * width + j] = jacobian[flashOutput.hLiquid * width + j] = dh;
    jacobian[flashOutput.s * width + j] = atFixedT(s, j) + s.byT * dT;
    const dv = atFixedT(v, j) + v.byT * dT;
    jacobian[flashOutput.v * width + j] = dv;
    jacobian[flashOutput.vVapor * width + j] = jacobian[flashOutput.vLiquid * width + j] = dv;
  }
}

const atFixedT = ({ byAmount, byP }: Property, column: number): number =>
  column < byAmount.length ? byAmount[column] : column === byAmount.length ? byP : 0;

/** The same for two or more phases, by the implicit function theorem. False if the derivatives do not exist. */
export function differentiateSplit(
  pair: FlashPair,
  state: State,
  matrix: EquilibriumMatrix,
  jacobian: Float64Array,
): boolean {
  const { z, phases, vapor, liquids, T, P } = state;
  const n = z.length;
  const width = n + 2;
  if (!findSensitivities(pair, state, matrix)) return false;
  const { size, stride } = matrix;
  for (let j = 0; j < width; j++) {
    jacobian[flashOutput.T * width + j] = T * sensitivities[(size - 2) * width + j];
    jacobian[flashOutput.P * width + j] = P * sensitivities[(size - 1) * width + j];
  }
  const rows = zeroedRows(places.length, stride);
  matrix.addMixed(rows, 0, "h", 1);
  matrix.addMixed(rows, stride, "s", 1);
  matrix.addMixed(rows, 2 * stride, "v", 1);
  matrix.addMean(rows, 3 * stride, vapor ? [vapor] : liquids, "h", 1);
  matrix.addMean(rows, 4 * stride, liquids, "h", 1);
  matrix.addMean(rows, 5 * stride, vapor ? [vapor] : liquids, "v", 1);
  matrix.addMean(rows, 6 * stride, liquids, "v", 1);
  if (vapor) matrix.addFraction(rows, 7 * stride, phases.indexOf(vapor), 1);
  applyChainRule(matrix, places, jacobian);
  if (vapor) differentiateShares(state, matrix, [[vapor], liquids], undefined, jacobian, flashOutput.shares);
  return true;
}

/** The derivatives of `liquidsOutput`, for two or more liquids in order of density. False if they do not exist. */
export function differentiateLiquids(
  pair: FlashPair,
  state: State,
  matrix: EquilibriumMatrix,
  liquids: FlashPhase[],
  jacobian: Float64Array,
): boolean {
  if (!findSensitivities(pair, state, matrix)) return false;
  const { stride } = matrix;
  const groups = lightAndHeavy(liquids);
  const total = fractionOf(liquids);
  const { light, heavy, hLight, hHeavy, vLight, vHeavy, shares } = liquidsOutput;
  const rows = zeroedRows(shares, stride);
  for (const [side, group] of groups.entries()) {
    for (const phase of liquids) {
      const weight = (group.includes(phase) ? fractionOf(groups[1 - side]) : -fractionOf(group)) / total ** 2;
      matrix.addFraction(rows, (light + side) * stride, state.phases.indexOf(phase), weight);
    }
    for (const [name, row] of [["h", hLight + side] as const, ["v", vLight + side] as const]) {
      matrix.addMean(rows, row * stride, group, name, 1);
      matrix.addMean(rows, row * stride, liquids, name, -1);
    }
  }
  applyChainRule(matrix, [light, heavy, hLight, hHeavy, vLight, vHeavy], jacobian);
  const inLiquids = state.z.map((_, i) => shareOf(liquids, i));
  differentiateShares(state, matrix, groups, inLiquids, jacobian, shares);
  return true;
}

/** Fills `sensitivities` with the derivatives of the matrix's unknowns by the flash's inputs. */
function findSensitivities(pair: FlashPair, state: State, matrix: EquilibriumMatrix): boolean {
  matrix.resize();
  if (!matrix.factor(specified[pair][0], specified[pair][1], true)) return false;
  const length = matrix.size * (state.z.length + 2);
  if (sensitivities.length < length) sensitivities = new Float64Array(length);
  matrix.solveSensitivities(specified[pair][0], specified[pair][1], sensitivities);
  return true;
}

function zeroedRows(count: number, stride: number): Float64Array {
  if (scratch.length < count * stride) scratch = new Float64Array(count * stride);
  return scratch.fill(0);
}

/** Turns the rows of `scratch`, which are by the matrix's columns, into these outputs' derivatives by the inputs. */
function applyChainRule({ size, stride }: EquilibriumMatrix, outputs: readonly number[], jacobian: Float64Array): void {
  const n = stride - size;
  const width = n + 2;
  for (let k = 0; k < outputs.length; k++) {
    for (let j = 0; j < n; j++) jacobian[outputs[k] * width + j] = scratch[k * stride + size + j];
    addRows(jacobian, outputs[k], 1, scratch, k * stride, sensitivities, width, 0, size);
  }
}

/**
 * The derivatives of each component's shares in two groups of phases, from the row `firstRow` on. `inBoth` is the share
 * of each that the groups hold together, if that is not all. A phase's share is β K / Σ β K; summed over pairs of
 * phases, its change is exact however small either share is. It overwrites part of `sensitivities`, so it comes last.
 */
function differentiateShares(
  { z, phases }: State,
  { betas, size }: EquilibriumMatrix,
  [firstGroup, secondGroup]: readonly (readonly FlashPhase[])[],
  inBoth: Float64Array | undefined,
  jacobian: Float64Array,
  firstRow: number,
): void {
  const n = z.length;
  const width = n + 2;
  const d = sensitivities;
  // The rows of ln T and ln P are reused for the first phase, whose β is 1 less the others' and whose ln K is fixed.
  d.fill(0, (size - 2) * width, size * width);
  for (let k = betas; k < size - 2; k++) for (let j = 0; j < width; j++) d[(size - 2) * width + j] -= d[k * width + j];
  const fractionRow = (k: number): number => (k > 0 ? betas + k - 1 : size - 2) * width;
  const logKRow = (k: number, i: number): number => (k > 0 ? (k - 1) * n + i : size - 1) * width;

  for (const a of firstGroup) {
    for (const b of secondGroup) {
      const indexA = phases.indexOf(a);
      const indexB = phases.indexOf(b);
      const betaA = a.beta;
      const betaB = b.beta;
      const ofA = fractionRow(indexA);
      const ofB = fractionRow(indexB);
      for (let i = 0; i < n; i++) {
        const weight = inBoth ? (a.ratio[i] / inBoth[i]) * (b.ratio[i] / inBoth[i]) : a.ratio[i] * b.ratio[i];
        const inA = logKRow(indexA, i);
        const inB = logKRow(indexB, i);
        for (let j = 0, at = (firstRow + i) * width; j < width; j++, at++) {
          const byK = d[inA + j] - d[inB + j];
          const change = jacobian[at] + weight * (betaB * d[ofA + j] + betaA * (betaB * byK - d[ofB + j]));
          jacobian[at] = change;
          jacobian[at + n * width] = -change;
        }
      }
    }
  }
}
