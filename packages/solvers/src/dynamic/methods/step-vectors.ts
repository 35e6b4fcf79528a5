import { plainWorkspace, WasmRoutines } from "@nomata/autodiff/internal";
import type { Dae } from "../structure/dae.ts";
import { compiled } from "./routines.generated.ts";
import {
  correctAndSum,
  type Differences,
  scaleRows,
  subtract,
  updateAndPredict,
  type Weighting,
  weigh,
} from "./routines.ts";

export const highestOrder = 5;

/** With fewer variables, a memory in WebAssembly costs more than a run gains from it. */
const leastSizeForWasm = 100;

const wasm = new WasmRoutines(compiled);
const spares = new WeakMap<Dae, StepVectors>();

/** The vectors of an integrator, and the passes over them. Those of a large model are in the memory of WebAssembly. */
export class StepVectors {
  /** y at the start of the step. */
  readonly last: Float64Array;
  readonly y: Float64Array;
  readonly rates: Float64Array;
  /** The residual of a Newton iteration, and then its step. */
  readonly step: Float64Array;
  readonly weighting: Weighting;
  readonly differences: Differences;
  /** Sets the weights from `last`. */
  readonly weigh: (rtol: number, stateCount: number, end: number) => void;
  readonly updateAndPredict: () => void;
  readonly correctAndSum: (order: number) => number;
  /** Moves y' as `step` moves y, for a leading coefficient. */
  readonly correctRates: (leading: number) => void;
  /** Multiplies the rows of `step` that hold a derivative. */
  readonly scaleRateRows: (factor: number) => void;
  readonly #dae: Dae;

  private constructor(dae: Dae) {
    const { size, stateCount } = dae;
    const contents = (zeros: (length: number) => Float64Array) => ({
      last: zeros(size),
      y: zeros(size),
      rates: zeros(size),
      step: zeros(size),
      rateRows: dae.rateRows,
      weighting: { weights: zeros(size), absolute: zeros(size), growth: zeros(size), noise: zeros(size) },
      differences: {
        phi: zeros(highestOrder * size),
        correction: zeros(size),
        beta: zeros(highestOrder + 1),
        gamma: zeros(highestOrder + 1),
        acceptedBeta: zeros(highestOrder + 1),
        errors: zeros(4),
      },
    });
    const { data, bind } = (size >= leastSizeForWasm && wasm.workspace(contents)) || plainWorkspace(contents);
    const { last, y, rates, step, weighting, differences } = data;
    [this.last, this.y, this.rates, this.step] = [last, y, rates, step];
    this.weighting = weighting;
    this.differences = differences;
    this.weigh = bind(weigh, weighting, last);
    this.updateAndPredict = bind(updateAndPredict, differences, last, y, rates);
    this.correctAndSum = bind(correctAndSum, differences, step, y, weighting.weights);
    this.correctRates = bind(subtract, rates, step, stateCount);
    this.scaleRateRows = bind(scaleRows, step, data.rateRows);
    this.#dae = dae;
  }

  /** Vectors full of zeros. A run may restart thousands of times, so they are those of the last integrator if it is done. */
  static borrow(dae: Dae): StepVectors {
    const spare = spares.get(dae);
    if (!spare) return new StepVectors(dae);
    spares.delete(dae);
    const { last, y, rates, step, weighting, differences } = spare;
    for (const vector of [last, y, rates, step, ...Object.values(weighting), ...Object.values(differences)])
      vector.fill(0);
    return spare;
  }

  release(): void {
    spares.set(this.#dae, this);
  }
}
