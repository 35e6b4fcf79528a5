import { PropertyError } from "../errors.ts";
import type { Procedure } from "../expressions/call.ts";
import { nearZero } from "../quantities/least-flow.ts";
import { gasConstant } from "../quantities/quantity.ts";
import {
  type Flasher,
  type FlashPair,
  type FlashReport,
  flashOutput,
  liquidsOutput,
  type PropertyMethod,
} from "./property-method.ts";

const ambient = { T: 298.15, P: 101325 };

/**
 * A flash as an external function of component amounts (or flows) and two more values. An enthalpy is the total for
 * those amounts, which keeps balances linear. Zero flow is a valid input: it has no enthalpy or entropy, and
 * the temperature and pressure that were given, or else ambient ones.
 */
export class FlashProcedure implements Procedure {
  /** The mole fractions last flashed; all zero for no material. */
  readonly fractions: Float64Array;
  readonly #flasher: Flasher;
  readonly #pair: FlashPair;
  #total = 0;
  #second = 0;

  constructor(method: PropertyMethod, pair: FlashPair, flasher = method.createFlasher()) {
    this.fractions = new Float64Array(method.species.length);
    this.#flasher = flasher;
    this.#pair = pair;
  }

  get isEmpty(): boolean {
    return this.#total < nearZero;
  }

  evaluate(inputs: Float64Array, outputs: Float64Array): void {
    const z = this.fractions;
    const count = z.length;
    const [first, second] = [inputs[count], inputs[count + 1]];
    let total = 0;
    for (let i = 0; i < count; i++) total += z[i] = Math.max(inputs[i], 0); // a solver's rounding may pass zero
    if (!Number.isFinite(total + first + second))
      throw new PropertyError("A flash was given a value that is not finite.");
    this.#total = total;
    if (this.isEmpty) {
      this.#writeEmpty(first, second, outputs);
      return;
    }
    for (let i = 0; i < count; i++) z[i] /= total;
    this.#second = this.#pair === "PH" ? second / total : second;
    this.#flasher.solve(this.#pair, first, this.#second, z, outputs);
  }

  #writeEmpty(first: number, second: number, outputs: Float64Array): void {
    const pair = this.#pair;
    this.fractions.fill(0);
    outputs.fill(0).fill(0.5, flashOutput.shares);
    outputs[flashOutput.T] = pair === "PT" ? second : pair === "TV" ? first : ambient.T;
    outputs[flashOutput.P] = pair === "TV" ? ambient.P : first;
    outputs[flashOutput.v] =
      outputs[flashOutput.vVapor] =
      outputs[flashOutput.vLiquid] =
        (gasConstant.si * ambient.T) / ambient.P;
    outputs[flashOutput.vaporFraction] = pair === "PV" || pair === "TV" ? second : 1;
  }

  differentiate(jacobian: Float64Array): void {
    const count = this.fractions.length;
    const width = count + 2;
    if (this.isEmpty) {
      jacobian[(this.#pair === "TV" ? flashOutput.T : flashOutput.P) * width + count] = 1;
      if (this.#pair === "PT") jacobian[flashOutput.T * width + count + 1] = 1;
      return;
    }
    this.#flasher.differentiate(jacobian);
    this.#scaleToAmounts(jacobian);
  }

  /** With no material, or a method that finds only one liquid, all of the liquid is the light one. */
  writeLiquids(outputs: Float64Array, needsSide = true): void {
    outputs.fill(0);
    if (!this.isEmpty && this.#flasher.writeLiquids) this.#flasher.writeLiquids(outputs, needsSide);
    else outputs.fill(1, liquidsOutput.shares, liquidsOutput.shares + this.fractions.length)[liquidsOutput.light] = 1;
  }

  differentiateLiquids(jacobian: Float64Array): void {
    if (this.isEmpty) return;
    this.#flasher.differentiateLiquids?.(jacobian);
    this.#scaleToAmounts(jacobian);
  }

  /** Turns a flasher's derivatives, which are for one mole, into those for the amounts that were given. */
  #scaleToAmounts(jacobian: Float64Array): void {
    const count = this.fractions.length;
    const width = count + 2;
    const perAmount = 1 / this.#total;
    const isTotal = this.#pair === "PH";
    for (let row = 0; row < jacobian.length; row += width) {
      const dilution = isTotal ? jacobian[row + count + 1] * this.#second : 0;
      for (let j = 0; j < count; j++) jacobian[row + j] = (jacobian[row + j] - dilution) * perAmount;
      if (isTotal) jacobian[row + count + 1] *= perAmount;
    }
  }

  report(): FlashReport {
    return this.isEmpty ? { warnings: [] } : this.#flasher.report();
  }
}

/** The division of a flash's liquid into a light and a heavy one. It has the inputs of the flash. */
export class LiquidsProcedure implements Procedure {
  readonly #flash: FlashProcedure;
  readonly #flashOutputs: Float64Array;
  readonly #needsSide: boolean;

  /** `needsSide` is false for equations that are the same whether a lone liquid is the light or the heavy one. */
  constructor(method: PropertyMethod, pair: FlashPair, flasher?: Flasher, needsSide = true) {
    this.#needsSide = needsSide;
    this.#flash = new FlashProcedure(method, pair, flasher);
    this.#flashOutputs = new Float64Array(flashOutput.shares + 2 * method.species.length);
  }

  evaluate(inputs: Float64Array, outputs: Float64Array): void {
    this.#flash.evaluate(inputs, this.#flashOutputs);
    this.#flash.writeLiquids(outputs, this.#needsSide);
  }

  differentiate(jacobian: Float64Array): void {
    this.#flash.differentiateLiquids(jacobian);
  }
}
