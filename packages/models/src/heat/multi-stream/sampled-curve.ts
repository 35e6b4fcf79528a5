/** One stream's heating curve, from flashes along it. Between them it is a cubic through their temperatures and slopes. */
import { clamp, increasingRoot } from "@nomata/autodiff/internal";
import type { Fluid } from "@nomata/core";
import { flashOutput, ifStateExists, sumOf } from "@nomata/core/internal";
import { combine, type Differentiated } from "./gradients.ts";
import { StreamFlash } from "./stream-flash.ts";

/** The curve starts as this many equal shares of the stream's heat. */
const firstIntervals = 12;
/** In K: an interval is halved while its end tangents stray further than this from its chord. The cubic is far closer. */
const bendTolerance = 0.5;
/** As a share of the heat: the least distance between samples, and that from a corner at which its slopes are taken. */
const resolution = 1e-6;
/** In K over the whole heat: a boiling pure fluid is given this slope, so that each temperature has one place. */
const leastSlope = 1e-7;
/** Newton's steps for a bubble or dew point whose pressure falls along the curve. It takes two or three. */
const mostSaturationSteps = 8;
/** As a share of the heat. */
const saturationTolerance = 1e-12;
/** Over the slope of its chord: a cubic whose end slopes are within these rises all the way. */
const endSlopes = { least: 0.01, most: 2.99 };

/** A state on the curve. `share` is that of the heat from the inlet, and `gradient` is that of T at a fixed share. */
interface Sample {
  readonly share: number;
  T: number;
  readonly slope: number;
  readonly gradient: Float64Array;
  /** 0 for liquid, 1 for two phases and 2 for vapour. */
  readonly region: number;
}

/** An end of the curve, or a bubble or dew point. The gradients follow it as it moves. */
export interface Corner {
  readonly before: Sample | undefined;
  readonly after: Sample | undefined;
  readonly shareGradient: Float64Array;
  readonly gradient: Float64Array;
}

export const temperatureOf = ({ before, after }: Corner): number => ((before ?? after) as Sample).T;

/** Where the curve has some temperature. It lies `along` the way from one sample to the next. */
export interface Crossing {
  readonly curve: SampledCurve;
  readonly from: Sample;
  readonly to: Sample;
  readonly along: number;
  /** The stream's heat capacity rate there, in W/K. */
  readonly capacity: number;
}

/** The procedure's inputs for a stream are its component flows, and then these. */
export const curveInput = { inletP: 0, inletH: 1, outletP: 2, outletH: 3, count: 4 } as const;

export class SampledCurve {
  readonly corners: Corner[] = [];
  /** The size of the heat that it exchanges. */
  heat: Differentiated = { value: 0, gradient: new Float64Array() };
  flow = 0;
  readonly #flash: StreamFlash;
  readonly #saturation: StreamFlash;
  /** Where its flows start among the inputs, and where they end. */
  readonly #first: number;
  readonly #end: number;
  #inputs: Float64Array = new Float64Array();
  /** From the inlet. A bubble or dew point is there twice, with the slope on each side. */
  #samples: Sample[] = [];
  /** Its own inputs when it was last sampled, and the samples before any refinement. */
  #last: { readonly inputs: Float64Array; readonly samples: readonly Sample[] } | undefined;

  constructor(fluid: Fluid, first: number) {
    this.#flash = new StreamFlash(fluid, "PH");
    this.#saturation = new StreamFlash(fluid, "PV");
    this.#first = first;
    this.#end = first + fluid.components.length;
  }

  get temperatures(): number[] {
    return this.#samples.map(({ T }) => T);
  }

  /** Takes its flow and its heat from the inputs, with no flash. */
  read(inputs: Float64Array): void {
    this.#inputs = inputs;
    this.flow = sumOf(this.#flows);
    const gradient = new Float64Array(inputs.length);
    const direction = this.#gain < 0 ? -1 : 1;
    gradient[this.#end + curveInput.outletH] = direction;
    gradient[this.#end + curveInput.inletH] = -direction;
    this.heat = { value: Math.abs(this.#gain), gradient };
  }

  /** Flashes along the curve, most closely where it bends, unless it is the curve that was sampled last. */
  sample(): void {
    const inputs = this.#inputs.slice(this.#first, this.#end + curveInput.count);
    if (this.#last?.inputs.every((value, i) => value === inputs[i])) this.#samples = [...this.#last.samples];
    else {
      this.#last = undefined;
      this.#flashAlong();
      this.#last = { inputs, samples: [...this.#samples] };
    }
  }

  #flashAlong(): void {
    const endAt = (share: number, inside: number): [Sample, Float64Array] => {
      const { T, gradient } = this.#sampleAt(share);
      return [{ ...this.#sampleAt(inside), share, T }, gradient];
    };
    const fixed = new Float64Array(this.#inputs.length);
    const [inlet, inletGradient] = endAt(0, resolution);
    this.corners.splice(0, Infinity, {
      before: undefined,
      after: inlet,
      shareGradient: fixed,
      gradient: inletGradient,
    });
    this.#samples = [inlet];
    for (let k = 1; k < firstIntervals; k++) this.#extendTo(this.#sampleAt(k / firstIntervals));
    const [outlet, outletGradient] = endAt(1, 1 - resolution);
    this.#extendTo(outlet);
    this.corners.push({ before: outlet, after: undefined, shareGradient: fixed, gradient: outletGradient });
    for (const [k, to] of this.#samples.entries()) {
      const from = this.#samples[k - 1];
      if (from && (from.share === to.share || isLevel(from, to)))
        to.T = from.T + Math.sign(this.#gain || 1) * leastSlope * (to.share - from.share);
    }
  }

  /** The share of its heat that it exchanges below `T`. Adds the places where it has that temperature to `crossings`. */
  shareBelow(T: number, crossings: Crossing[]): number {
    let total = 0;
    for (let k = 1; k < this.#samples.length; k++) {
      const from = this.#samples[k - 1];
      const to = this.#samples[k];
      const width = to.share - from.share;
      if (T >= Math.max(from.T, to.T)) total += width;
      else if (T >= Math.min(from.T, to.T)) {
        const [along, slope] = placeOnCubic(from, to, T);
        total += width * (to.T > from.T ? along : 1 - along);
        crossings.push({ curve: this, from, to, along, capacity: this.heat.value / slope });
      }
    }
    return total;
  }

  /** Flashes at a crossing, which makes the curve exact there. False if it has a sample there already. */
  refine({ from, to, along }: Crossing): boolean {
    const width = to.share - from.share;
    if (width * Math.min(along, 1 - along) < resolution) return false;
    const sample = this.#sampleAt(from.share + along * width);
    if (isLevel(from, to)) sample.T = from.T + along * (to.T - from.T);
    this.#samples.splice(this.#samples.indexOf(to), 0, sample);
    return true;
  }

  get #flows(): Float64Array {
    return this.#inputs.subarray(this.#first, this.#end);
  }

  #input(name: keyof typeof curveInput): number {
    return this.#inputs[this.#end + curveInput[name]];
  }

  get #gain(): number {
    return this.#input("outletH") - this.#input("inletH");
  }

  get #pressureChange(): number {
    return this.#input("outletP") - this.#input("inletP");
  }

  /** The gradient of a function of the flows, P and H at a fixed share, and its slope along the curve. */
  #chain(share: number, byFlows: Float64Array, byP: number, byH: number): { gradient: Float64Array; slope: number } {
    const gradient = new Float64Array(this.#inputs.length);
    gradient.set(byFlows, this.#first);
    gradient.set([(1 - share) * byP, (1 - share) * byH, share * byP, share * byH], this.#end);
    return { gradient, slope: byP * this.#pressureChange + byH * this.#gain };
  }

  #sampleAt(share: number): Sample {
    const [P, H] = [this.#input("inletP") + share * this.#pressureChange, this.#input("inletH") + share * this.#gain];
    const outputs = this.#flash.at(this.#flows, P, H);
    const { byFlows, byP, bySecond } = this.#flash.slopesOf("T");
    const region = Math.ceil(outputs[flashOutput.vaporFraction]) + Math.floor(outputs[flashOutput.vaporFraction]);
    return { share, T: outputs[flashOutput.T], region, ...this.#chain(share, byFlows, byP, bySecond) };
  }

  /** Adds a sample after the last, and before it the corners and the samples that the interval needs. */
  #extendTo(to: Sample, seeksCorners = true): void {
    const last = (): Sample => this.#samples[this.#samples.length - 1];
    const boundaries = last().region < to.region ? [0, 1] : [1, 0];
    for (const vaporFraction of seeksCorners ? boundaries : []) {
      const isCrossed = (last().region === 2 * vaporFraction) !== (to.region === 2 * vaporFraction);
      const corner = isCrossed && ifStateExists(() => this.#saturationBetween(last(), to, vaporFraction));
      if (!corner) continue;
      this.#extendTo(corner.before as Sample, false);
      this.#samples.push(corner.after as Sample);
      this.corners.push(corner);
    }
    const from = last();
    const [width, rise] = [to.share - from.share, to.T - from.T];
    const bend = Math.max(Math.abs(from.slope * width - rise), Math.abs(to.slope * width - rise));
    if (bend > bendTolerance && width > 4 * resolution) {
      this.#extendTo(this.#sampleAt(from.share + width / 2), seeksCorners && from.region === to.region);
      this.#extendTo(to, seeksCorners && from.region === to.region);
    } else this.#samples.push(to);
  }

  /** The bubble or dew point between two samples: where the stream's enthalpy is the saturated one. */
  #saturationBetween(from: Sample, to: Sample, vaporFraction: number): Corner | undefined {
    const flash = this.#saturation;
    let share = (from.share + to.share) / 2;
    for (let count = 0; count < mostSaturationSteps; count++) {
      const P = this.#input("inletP") + share * this.#pressureChange;
      const outputs = flash.at(this.#flows, P, vaporFraction);
      const [h, ofH] = [outputs[flashOutput.h], flash.slopesOf("h")];
      const byFlows = ofH.byFlows.map((slope) => h + this.flow * slope);
      const excess = (): Pick<Sample, "gradient" | "slope"> => this.#chain(share, byFlows, this.flow * ofH.byP, -1);
      const step = (this.#input("inletH") + share * this.#gain - this.flow * h) / excess().slope;
      share += step;
      if (!(share > 0 && share < 1)) return undefined;
      if (this.#pressureChange !== 0 && Math.abs(step) > saturationTolerance) continue;
      if (share <= from.share || share >= to.share) return undefined;
      const [T, ofT] = [outputs[flashOutput.T], flash.slopesOf("T")];
      const { gradient, slope } = this.#chain(share, ofT.byFlows, ofT.byP, 0);
      const shareGradient = combine([-1 / excess().slope, excess().gradient]);
      const [before, after] = [-resolution, resolution].map((side) => ({ ...this.#sampleAt(share + side), share, T }));
      return { before, after, shareGradient, gradient: combine([1, gradient], [slope, shareGradient]) };
    }
    return undefined;
  }
}

const isLevel = (from: Sample, to: Sample): boolean =>
  Math.max(Math.abs(from.slope), Math.abs(to.slope)) < leastSlope || from.T === to.T;

/**
 * How far along an interval the cubic reaches `T`, and the size of its slope there. The end slopes are limited so that
 * it is monotonic (Fritsch and Carlson, 1980).
 */
function placeOnCubic(from: Sample, to: Sample, T: number): [along: number, slope: number] {
  const rise = to.T - from.T;
  const chord = rise / (to.share - from.share);
  const target = (T - from.T) / rise;
  if (isLevel(from, to)) return [target, Math.abs(chord)];
  const a = clamp(from.slope / chord, endSlopes.least, endSlopes.most);
  const b = clamp(to.slope / chord, endSlopes.least, endSlopes.most);
  const square = 3 - 2 * a - b;
  const cube = a + b - 2;
  const slopeAt = (t: number): number => a + t * (2 * square + 3 * t * cube);
  const along = increasingRoot(
    (t) => [t * (a + t * (square + t * cube)) - target, slopeAt(t)],
    target,
    [0, 1],
    0,
    1e-14,
  );
  return [along, Math.abs(chord) * slopeAt(along)];
}
