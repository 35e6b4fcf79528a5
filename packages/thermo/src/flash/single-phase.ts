import { type FlashPair, flashOutput } from "@nomata/core/internal";
import type { PhaseValues } from "./phase-model.ts";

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
