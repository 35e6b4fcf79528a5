/** Where two pure streams are closest in an exchanger, found with few flashes and no derivatives. */
import { type Expr, external, type Fluid, type Procedure } from "@nomata/core";
import { FlashProcedure, flashOutput } from "@nomata/core/internal";

/** In K, and far below what a solver can tell: a range that might be closer by no more than this is not searched. */
const slack = 1e-10;

/** A stream from position 0, where the hot one enters, to position 1. Its P and H are linear in the position. */
export interface Course {
  readonly fluid: Fluid;
  readonly flow: Expr;
  readonly ends: readonly { readonly P: Expr; readonly H: Expr; readonly T: Expr }[];
}

/** The places of a course's values among the procedure's inputs. Those of its second end follow those of its first. */
const courseInput = { flow: 0, P: 1, H: 2, T: 3, perEnd: 3, count: 7 } as const;
const directionInput = 2 * courseInput.count;

/**
 * Of the ends of some equal `zones` and the positions of the bubble and dew points, the one at which `direction` times
 * the hot temperature less the cold one is least. It moves with a bubble or dew point, so the difference there has the
 * derivatives of the least difference.
 */
export function pinchPosition(
  courses: readonly [hot: Course, cold: Course],
  direction: Expr,
  phaseChanges: readonly Expr[],
  zones: number,
): Expr<"dimensionless"> {
  const ofCourses = courses.flatMap(({ flow, ends }) => [flow, ...ends.flatMap(({ P, H, T }) => [P, H, T])]);
  const create = (): Procedure => new PinchSearch(courses[0].fluid, courses[1].fluid, zones);
  const definition = { name: "pinchPosition", outputs: ["dimensionless"], create } as const;
  return external(definition, [...ofCourses, direction, ...phaseChanges])[0];
}

/** Both temperatures at one position, each times the direction. */
interface Sample {
  readonly position: number;
  readonly hot: number;
  readonly cold: number;
  /** The input that gives the position, if it is a bubble or dew point's. */
  readonly input?: number;
}

/** Between its bubble and dew points, a stream's temperature lies between those at the ends of any range. */
class PinchSearch implements Procedure {
  readonly #flashes: readonly FlashProcedure[];
  readonly #zones: number;
  readonly #flashInputs = new Float64Array(3);
  readonly #flashOutputs = new Float64Array(flashOutput.shares + 2);
  #inputs: Float64Array = new Float64Array();
  #closest: Sample = { position: 0, hot: 0, cold: 0 };

  constructor(hot: Fluid, cold: Fluid, zones: number) {
    this.#flashes = [hot, cold].map(({ propertyMethod }) => new FlashProcedure(propertyMethod, "PH"));
    this.#zones = zones;
  }

  evaluate(inputs: Float64Array, outputs: Float64Array): void {
    this.#inputs = inputs;
    const corners = [this.#sampleAt(0), this.#sampleAt(1)];
    for (let input = directionInput + 1; input < inputs.length; input++)
      if (inputs[input] > 0 && inputs[input] < 1) corners.push(this.#sampleAt(inputs[input], input));
    this.#closest = corners.reduce(closer);
    corners.sort((a, b) => a.position - b.position);
    for (let k = 1; k < corners.length; k++) this.#search(corners[k - 1], corners[k]);
    outputs[0] = this.#closest.position;
  }

  differentiate(jacobian: Float64Array): void {
    if (this.#closest.input !== undefined) jacobian[this.#closest.input] = 1;
  }

  /** Among the zones' ends from number `first` to number `last`, which lie between two samples. */
  #search(
    a: Sample,
    b: Sample,
    first = Math.floor(a.position * this.#zones) + 1,
    last = Math.ceil(b.position * this.#zones) - 1,
  ): void {
    const leastPossible = Math.min(a.hot, b.hot) - Math.max(a.cold, b.cold);
    if (first > last || leastPossible >= this.#closest.hot - this.#closest.cold - slack) return;
    const middle = (first + last) >> 1;
    const sample = this.#sampleAt(middle / this.#zones);
    this.#closest = closer(this.#closest, sample);
    this.#search(a, sample, first, middle - 1);
    this.#search(sample, b, middle + 1, last);
  }

  #sampleAt(position: number, input?: number): Sample {
    const direction = this.#inputs[directionInput];
    const [hot, cold] = [this.#temperatureAt(0, position), this.#temperatureAt(1, position)];
    return { position, hot: direction * hot, cold: direction * cold, input };
  }

  #temperatureAt(side: number, position: number): number {
    const [inputs, first] = [this.#inputs, side * courseInput.count];
    const between = (place: number): number =>
      (1 - position) * inputs[first + place] + position * inputs[first + place + courseInput.perEnd];
    if (position === 0 || position === 1) return between(courseInput.T);
    this.#flashInputs[0] = inputs[first + courseInput.flow];
    this.#flashInputs[1] = between(courseInput.P);
    this.#flashInputs[2] = between(courseInput.H);
    this.#flashes[side].evaluate(this.#flashInputs, this.#flashOutputs);
    return this.#flashOutputs[flashOutput.T];
  }
}

const closer = (a: Sample, b: Sample): Sample => (b.hot - b.cold < a.hot - a.cold ? b : a);
