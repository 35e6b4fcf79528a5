/**
 * The streams of one side as a single curve: the temperature below which they exchange a share of their heat.
 * That share, from the cold end, is a `position`.
 */
import { increasingRoot } from "@nomata/autodiff/internal";
import { sumOf } from "@nomata/core/internal";
import { combine, type Differentiated, type Term } from "./gradients.ts";
import { type Corner, type Crossing, type SampledCurve, temperatureOf } from "./sampled-curve.ts";

/** Each round of flashes squares the error of the cubics, except at a corner that is not a bubble or dew point. */
const mostRefinements = 30;
/** Relative, and a few roundings: a boiling pure fluid's whole heat lies within a ten-millionth of a kelvin. */
const temperatureTolerance = 1e-15;

/** A temperature on a composite curve, with its gradient at a fixed position and its slope by the position. */
export interface Level extends Differentiated {
  readonly slope: number;
}

interface Cut {
  readonly T: number;
  readonly position: number;
  /** Of each stream's own heat. */
  readonly shares: readonly number[];
  readonly crossings: readonly Crossing[];
}

export class CompositeCurve {
  readonly heat: number;
  readonly corners: readonly (readonly [SampledCurve, Corner])[];
  readonly #curves: readonly SampledCurve[];
  readonly #range: readonly [number, number];
  #lastT: number;

  constructor(curves: readonly SampledCurve[]) {
    for (const curve of curves) curve.sample();
    const temperatures = curves.flatMap((curve) => curve.temperatures);
    this.heat = sumOf(curves.map(({ heat }) => heat.value));
    this.corners = curves.flatMap((curve) => curve.corners.map((corner) => [curve, corner] as const));
    this.#curves = curves;
    this.#range = [Math.min(...temperatures), Math.max(...temperatures)];
    this.#lastT = this.#range[0];
  }

  /** The temperature and slope at a position, from the samples so far. */
  estimateAt(position: number): Omit<Level, "gradient"> {
    const { T, crossings } = this.#cutAt(position);
    return { value: T, slope: this.heat / capacityOf(crossings) };
  }

  /** The position of a temperature, from the samples so far. */
  estimatePosition(T: number): number {
    return this.#cut(T).position;
  }

  /** Flashes the streams at a position. False if they had samples there already. */
  refineAt(position: number): boolean {
    return refine(this.#cutAt(position));
  }

  levelAt(position: number): Level {
    const cut = settle(() => this.#cutAt(position));
    const capacity = capacityOf(cut.crossings);
    if (position > 0 && position < 1 && capacity > 0) {
      const gradient = combine([-1 / capacity, this.#heatGradient(cut)]);
      return { value: cut.T, gradient, slope: this.heat / capacity };
    }
    // At an end, or in a range of temperature that no stream has, it is that of the nearest corner.
    const distance = ([, corner]: readonly [SampledCurve, Corner]): number => Math.abs(temperatureOf(corner) - cut.T);
    const [, nearest] = this.corners.reduce((a, b) => (distance(b) < distance(a) ? b : a));
    return { value: cut.T, gradient: nearest.gradient, slope: 0 };
  }

  /** The position of one stream's corner. */
  positionOf(curve: SampledCurve, corner: Corner): Differentiated {
    const { before, after } = corner;
    const T = temperatureOf(corner);
    const cut = settle(() => this.#cut(T));
    const crossings = cut.crossings.filter(({ from, to }) => to !== before && from !== after);
    // As the corner moves along its own curve, the part below T grows on the side from which the curve rises to it.
    const own = cut.crossings.filter((crossing) => !crossings.includes(crossing));
    const isBelow = (sample: Corner["before"]): number =>
      Number(!own.some(({ from, to }) => sample === from || sample === to));
    const gradient = combine(
      [1 / this.heat, this.#heatGradient({ ...cut, crossings })],
      [capacityOf(crossings) / this.heat, corner.gradient],
      [((isBelow(before) - isBelow(after)) * curve.heat.value) / this.heat, corner.shareGradient],
    );
    return { value: cut.position, gradient };
  }

  #cut(T: number): Cut {
    const crossings: Crossing[] = [];
    const shares: number[] = [];
    let below = 0;
    for (let s = 0; s < this.#curves.length; s++) {
      shares.push(this.#curves[s].shareBelow(T, crossings));
      below += this.#curves[s].heat.value * shares[s];
    }
    return { T, position: T >= this.#range[1] ? 1 : Math.min(below / this.heat, 1), shares, crossings };
  }

  #cutAt(position: number): Cut {
    if (position <= 0 || position >= 1) return this.#cut(this.#range[position <= 0 ? 0 : 1]);
    let cut: Cut | undefined;
    const excess = (T: number): [number, number] => {
      cut = this.#cut(T);
      return [cut.position - position, capacityOf(cut.crossings) / this.heat];
    };
    this.#lastT = increasingRoot(excess, this.#lastT, this.#range, temperatureTolerance);
    return cut as Cut;
  }

  /** The gradient of the position at a fixed temperature, times the side's heat. */
  #heatGradient({ position, shares, crossings }: Cut): Float64Array {
    const [first, ...others] = this.#curves.map(({ heat }, s): Term => [shares[s] - position, heat.gradient]);
    const shifts = crossings.flatMap(({ from, to, along, capacity }): Term[] => [
      [-capacity * (1 - along), from.gradient],
      [-capacity * along, to.gradient],
    ]);
    return combine(first, ...others, ...shifts);
  }
}

const capacityOf = (crossings: readonly Crossing[]): number => sumOf(crossings.map(({ capacity }) => capacity));

const refine = ({ crossings }: Cut): boolean =>
  crossings.map((crossing) => crossing.curve.refine(crossing)).includes(true);

/** Flashes the streams at a cut until it no longer moves. */
function settle(find: () => Cut): Cut {
  for (let count = 0; ; count++) {
    const cut = find();
    if (count === mostRefinements || !refine(cut)) return cut;
  }
}
