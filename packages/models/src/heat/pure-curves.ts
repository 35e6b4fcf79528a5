/** The heating curves of two pure streams, searched by procedures that flash only where they must. */
import { type Expr, external, type Fluid, type Procedure } from "@nomata/core";
import { FlashProcedure, flashOutput } from "@nomata/core/internal";
import { meanOfDifferences } from "./mean-difference.ts";

/** In K, and far below what a solver can tell: temperatures that differ by no more than this are the same. */
const slack = 1e-10;

/** A stream from position 0, where the hot one enters, to position 1. Its P and H are linear in the position. */
export interface Course {
  readonly fluid: Fluid;
  readonly flow: Expr;
  readonly ends: readonly { readonly P: Expr; readonly H: Expr; readonly T: Expr }[];
}

/** The places of a course's values among a procedure's inputs. Those of its second end follow those of its first. */
const courseInput = { flow: 0, P: 1, H: 2, T: 3, perEnd: 3, count: 7 } as const;
const directionInput = 2 * courseInput.count;

/**
 * Each result is taken over the ends of some equal zones and the bubble and dew points. A difference is `direction`
 * times the hot temperature less the cold one.
 */
export class PureCurves {
  readonly #inputs: readonly Expr[];
  readonly #sampler: Sampler;

  constructor(courses: readonly [hot: Course, cold: Course], direction: Expr, phaseChanges: readonly Expr[]) {
    const ofCourses = courses.flatMap(({ flow, ends }) => [flow, ...ends.flatMap(({ P, H, T }) => [P, H, T])]);
    this.#inputs = [...ofCourses, direction, ...phaseChanges];
    this.#sampler = new Sampler(courses.map(({ fluid }) => fluid));
  }

  /**
   * Where the difference is least. It moves with a bubble or dew point, so the difference there has the derivatives of
   * the least difference.
   */
  pinchPosition(zones: number): Expr<"dimensionless"> {
    const create = (): Procedure => {
      let input: number | undefined;
      return {
        evaluate: (inputs, outputs) => {
          ({ position: outputs[0], input } = this.#sampler.closest(inputs, zones, Infinity));
        },
        differentiate(jacobian) {
          if (input !== undefined) jacobian[input] = 1;
        },
      };
    };
    return external({ name: "pinchPosition", outputs: ["dimensionless"], create } as const, this.#inputs)[0];
  }

  /** For a check: the least difference if that is negative, and otherwise 0. */
  cross(zones: number): Expr<"temperature"> {
    return this.#forCheck("temperatureCross", (inputs) =>
      Math.min(this.#sampler.closest(inputs, zones, 0).difference, 0),
    );
  }

  /** For a check: the mean temperature difference. */
  mean(zones: number): Expr<"temperature"> {
    return this.#forCheck("meanDifference", (inputs) => meanOfDifferences(this.#sampler.all(inputs, zones)));
  }

  /** No equation holds a check, so it needs no derivatives. */
  #forCheck(name: string, find: (inputs: Float64Array) => number): Expr<"temperature"> {
    const create = (): Procedure => ({
      evaluate(inputs, outputs) {
        outputs[0] = find(inputs);
      },
      differentiate() {
        throw new Error(`${name} of pure streams has no derivatives.`);
      },
    });
    return external({ name, outputs: ["temperature"], create } as const, this.#inputs)[0].asDifference();
  }
}

/** Both temperatures at one position, each times the direction. */
interface Sample {
  readonly position: number;
  readonly hot: number;
  readonly cold: number;
  readonly difference: number;
  /** The input that gives the position, if it is a bubble or dew point's. */
  readonly input: number | undefined;
}

/** One stream's flash at one place, with its last inputs and temperature. The next flash there starts from them. */
interface Station {
  readonly flash: FlashProcedure;
  readonly inputs: Float64Array;
  T: number;
}

/** Between its bubble and dew points, a stream's temperature lies between those at the ends of any range. */
class Sampler {
  readonly #fluids: readonly Fluid[];
  /** For each stream: by the position of a zone's end, or by the input of a bubble or dew point. */
  readonly #stations = [new Map<number, Station>(), new Map<number, Station>()];
  readonly #flashOutputs = new Float64Array(flashOutput.shares + 2);
  #inputs: Float64Array = new Float64Array();

  constructor(fluids: readonly Fluid[]) {
    this.#fluids = fluids;
  }

  /** Every sample, in order. */
  all(inputs: Float64Array, zones: number): Sample[] {
    const corners = this.#corners(inputs).sort(byPosition);
    const samples = [corners[0]];
    for (let k = 1, end = 1; k < corners.length; k++) {
      for (; end / zones < corners[k].position; end++)
        samples.push(this.#between(corners[k - 1], corners[k], end / zones));
      samples.push(corners[k]);
    }
    return samples;
  }

  /** The sample with the least difference, if that is below `ceiling`. Otherwise, one that is not below it. */
  closest(inputs: Float64Array, zones: number, ceiling: number): Sample {
    const corners = this.#corners(inputs);
    let closest = corners.reduce(closer);
    /** Among the zones' ends from number `first` to number `last`, which lie between two samples. */
    const search = (a: Sample, b: Sample, first: number, last: number): void => {
      const leastPossible = Math.min(a.hot, b.hot) - Math.max(a.cold, b.cold);
      if (first > last || leastPossible >= Math.min(closest.difference - slack, ceiling)) return;
      const middle = (first + last) >> 1;
      const sample = this.#between(a, b, middle / zones);
      closest = closer(closest, sample);
      search(a, sample, first, middle - 1);
      search(sample, b, middle + 1, last);
    };
    corners.sort(byPosition);
    for (let k = 1; k < corners.length; k++) {
      const from = corners[k - 1];
      search(from, corners[k], Math.floor(from.position * zones) + 1, Math.ceil(corners[k].position * zones) - 1);
    }
    return closest;
  }

  /** The two ends, then the bubble and dew points that lie between them. */
  #corners(inputs: Float64Array): Sample[] {
    this.#inputs = inputs;
    const at = (position: number, input?: number): Sample =>
      sampleOf(position, this.#temperatureAt(0, position, input), this.#temperatureAt(1, position, input), input);
    const corners = [at(0), at(1)];
    for (let input = directionInput + 1; input < inputs.length; input++)
      if (inputs[input] > 0 && inputs[input] < 1) corners.push(at(inputs[input], input));
    return corners;
  }

  /** A stream that has one temperature at both `a` and `b`, as it does while it boils, needs no flash between them. */
  #between(a: Sample, b: Sample, position: number): Sample {
    const hot = Math.abs(a.hot - b.hot) <= slack ? a.hot : this.#temperatureAt(0, position);
    const cold = Math.abs(a.cold - b.cold) <= slack ? a.cold : this.#temperatureAt(1, position);
    return sampleOf(position, hot, cold, undefined);
  }

  /** Times the direction. */
  #temperatureAt(side: number, position: number, place = position): number {
    const inputs = this.#inputs;
    const first = side * courseInput.count;
    const second = first + courseInput.perEnd;
    const direction = inputs[directionInput];
    if (position === 0 || position === 1) return direction * inputs[(position === 0 ? first : second) + courseInput.T];
    const flow = inputs[first + courseInput.flow];
    const P =
      inputs[first + courseInput.P] + position * (inputs[second + courseInput.P] - inputs[first + courseInput.P]);
    const H =
      inputs[first + courseInput.H] + position * (inputs[second + courseInput.H] - inputs[first + courseInput.H]);
    const station = this.#stationAt(side, place);
    const last = station.inputs;
    if (Number.isNaN(station.T) || last[0] !== flow || last[1] !== P || last[2] !== H) {
      last[0] = flow;
      last[1] = P;
      last[2] = H;
      station.T = Number.NaN; // until the flash has succeeded
      station.flash.evaluate(last, this.#flashOutputs);
      station.T = this.#flashOutputs[flashOutput.T];
    }
    return direction * station.T;
  }

  #stationAt(side: number, place: number): Station {
    let station = this.#stations[side].get(place);
    if (!station) {
      const flash = new FlashProcedure(this.#fluids[side].propertyMethod, "PH");
      station = { flash, inputs: new Float64Array(3), T: Number.NaN };
      this.#stations[side].set(place, station);
    }
    return station;
  }
}

function sampleOf(position: number, hot: number, cold: number, input: number | undefined): Sample {
  return { position, hot, cold, difference: hot - cold, input };
}

const byPosition = (a: Sample, b: Sample): number => a.position - b.position;
const closer = (a: Sample, b: Sample): Sample => (b.difference < a.difference ? b : a);
