import type { Fluid, Phase, Procedure } from "@nomata/core";
import { phaseOutput } from "@nomata/core/internal";

/** One phase of one stage, in the components that are present. Slopes are by the logarithms of its fractions and T. */
export class StagePhase {
  h = 0;
  v = 0;
  density = 0;
  readonly logPhi: Float64Array;
  /** By each fraction, and then by T. */
  readonly hSlopes: Float64Array;
  /** One such row for each component. */
  readonly logPhiSlopes: Float64Array;

  constructor(count: number) {
    this.logPhi = new Float64Array(count);
    this.hSlopes = new Float64Array(count + 1);
    this.logPhiSlopes = new Float64Array(count * (count + 1));
  }
}

/** Fills in stages' phases from a fluid's property method. */
export class PhaseEvaluator {
  readonly #procedure: Procedure;
  readonly #present: readonly number[];
  readonly #molarMasses: readonly number[];
  readonly #inputs: Float64Array;
  readonly #outputs: Float64Array;
  readonly #jacobian: Float64Array;

  constructor({ propertyMethod, components }: Fluid, phase: Phase, present: readonly number[]) {
    this.#procedure = propertyMethod.createPhase(phase);
    this.#present = present;
    this.#molarMasses = present.map((i) => propertyMethod.species[i].molarMass);
    this.#inputs = new Float64Array(components.length + 2);
    this.#outputs = new Float64Array(phaseOutput.logPhi + components.length);
    this.#jacobian = new Float64Array(this.#inputs.length * this.#outputs.length);
  }

  /** The fractions start at `profile[first]`. */
  evaluate(profile: Float64Array, first: number, T: number, P: number, out: StagePhase): void {
    const present = this.#present;
    const inputs = this.#inputs;
    const count = present.length;
    let molarMass = 0;
    for (let i = 0; i < count; i++) {
      inputs[present[i]] = profile[first + i];
      molarMass += profile[first + i] * this.#molarMasses[i];
    }
    inputs[inputs.length - 2] = T;
    inputs[inputs.length - 1] = P;
    this.#procedure.evaluate(inputs, this.#outputs);
    this.#procedure.differentiate(this.#jacobian.fill(0));
    out.h = this.#read(phaseOutput.h, out.hSlopes, 0);
    out.v = this.#outputs[phaseOutput.v];
    out.density = molarMass / out.v;
    for (let i = 0; i < count; i++)
      out.logPhi[i] = this.#read(phaseOutput.logPhi + present[i], out.logPhiSlopes, i * (count + 1));
  }

  #read(output: number, slopes: Float64Array, first: number): number {
    const present = this.#present;
    const inputs = this.#inputs;
    const row = output * inputs.length;
    for (let k = 0; k < present.length; k++) slopes[first + k] = this.#jacobian[row + present[k]] * inputs[present[k]];
    slopes[first + present.length] = this.#jacobian[row + inputs.length - 2] * inputs[inputs.length - 2];
    return this.#outputs[output];
  }
}
