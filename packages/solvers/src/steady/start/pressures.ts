import { clamp, type Evaluator } from "@nomata/autodiff/internal";
import { holding, type Var } from "@nomata/core/internal";
import { leastSquares, type WeightedRow } from "../../dense/least-squares.ts";
import type { Part } from "../specifications/partition.ts";
import { type PressureHint, saturationHints } from "./saturation-pressures.ts";
import type { Sketch } from "./sketch.ts";
import type { StreamEstimate } from "./stream-estimate.ts";

/** Each kind of knowledge about a pressure gives way to those above it. */
const weights = {
  equation: 1e4,
  /** A saturated stream at a specified temperature. */
  exact: 1e3,
  /** A value that the user set, and a boiling point that a specified temperature difference implies. */
  implied: 30,
  /** A pipe, a heater or a mixer changes the pressure little. */
  through: 10,
  /** A boiling point at which an exchanger can work at all. */
  plausible: 1,
  /** A machine or a valve has a typical ratio. */
  typical: 0.1,
  /** A fluid that is saturated somewhere boils near room temperature. */
  ambient: 1e-2,
  /** A given drop is a small share of its pressure. */
  ample: 5e-3,
  damping: 1e-5,
};
/** A pipe or an exchanger seldom loses more than this share of its pressure. */
const largeDrop = 0.1;
/** A free loss starts at this ratio, and not at its limit of none, where a search could go only one way. */
const typicalLossRatio = 0.985;
const atmosphere = 101325;
const mostIterations = 12;
/** The estimate is good enough once no pressure moves by more than this share of itself. */
const settled = 1e-3;
/** A step leaves at least this share of a pressure. */
const leastShare = 0.1;

/** What tells one estimate of a plant from another. */
export interface Leaning {
  /** Values of free options to stay near, by column. */
  readonly guesses: ReadonlyMap<number, number>;
  /** In K: how much further from the other stream than it need be a fluid is made to boil or to condense. */
  readonly margin: number;
  /** Whether free flows and temperatures start like the given ones, and the flows are not estimated from the balances. */
  readonly isPlain?: boolean;
}

/**
 * Estimates all of a part's pressures together, by weighted least squares. The equations among pressures alone, such
 * as drops and ratios, spread what is specified through the plant, and hints decide what they leave open. Free values
 * that a specification gives outright are found on the way.
 */
export class PressureEstimate {
  /** The columns that it estimates, with the place of each in its own vector. */
  readonly places = new Map<number, number>();
  readonly #sketch: Sketch;
  readonly #rows: readonly number[];
  readonly #evaluator: Evaluator;
  /** The columns of each of those rows that has two. */
  readonly #pairs: readonly (readonly number[])[];
  /** The ratio of outlet to inlet pressure that each unit had when it was last solved, by its outlet. */
  readonly #ratios = new Map<StreamEstimate, number>();

  constructor(sketch: Sketch) {
    const { set, part, streams, columnOf, units } = sketch;
    const { rowStarts, columns } = set.system.pattern;
    const pressures = new Set(streams.map(({ stream }) => columnOf.get(stream.live.P)));
    const carried = new Set<unknown>(streams.flatMap(({ stream: { live } }) => [...Object.values(live.flows), live.H]));
    const own = new Set(columnOf.values());
    const columnsIn = (row: number): number[] =>
      [...columns.subarray(rowStarts[row], rowStarts[row + 1])].filter((column) => own.has(column));
    const isAmongPressures = (row: number, isSpecification: boolean): boolean => {
      const { difference } = set.equations[row];
      const read = columnsIn(row);
      if (difference.node.holds & holding.call || read.some((column) => carried.has(set.unknowns[column])))
        return false;
      // A unit's own unknown, such as a duty, is left to the estimate of the flows, which it may scale.
      const isFree = read.length === 1 && part.freed.some(({ column }) => column === read[0]);
      const isOutright = isFree || difference.dimension === "pressure";
      return read.some((column) => pressures.has(column)) || (isSpecification && isOutright);
    };
    this.#sketch = sketch;
    this.#rows = [
      ...units.flatMap(({ solver }) => solver.rows.filter((row) => isAmongPressures(row, false))),
      ...part.specifications.flatMap(({ row }) => (isAmongPressures(row, true) ? row : [])),
    ];
    this.#pairs = this.#rows.map(columnsIn).filter(({ length }) => length === 2);
    this.#evaluator = set.system.select(this.#rows);
    for (const column of new Set([...pressures, ...this.#rows.flatMap(columnsIn)]))
      this.places.set(column as number, this.places.size);
  }

  /** Remembers what a unit did to the pressure, where its equations say so only by way of its flow. */
  observe(inlet: StreamEstimate, outlet: StreamEstimate): void {
    this.#ratios.set(outlet, outlet.P / inlet.P);
  }

  forget(): void {
    this.#ratios.clear();
  }

  update({ guesses, margin }: Leaning): void {
    const { system, unknowns, lower, upper } = this.#sketch.set;
    const { values, slots } = system;
    const hints = [...this.#ratioHints(), ...saturationHints(this.#sketch, margin)];
    for (let iteration = 0, longest = 1; iteration < mostIterations && longest > settled; iteration++) {
      const rows = [...this.#equations(), ...hints.flatMap((hint) => this.#rowOf(hint))];
      for (const [column, place] of this.places) {
        const target = ((guesses.get(column) as number) - values[slots[column]]) / this.#sizeOf(column);
        if (guesses.has(column)) rows.push({ terms: [[place, 1]], target, weight: weights.implied });
      }
      const step = leastSquares(rows, this.places.size, weights.damping);
      longest = 0;
      for (const [column, place] of this.places) {
        const [value, size] = [values[slots[column]], this.#sizeOf(column)];
        const least = isPositive(unknowns[column] as Var) ? leastShare * value : lower[column];
        const next = clamp(value + size * step[place], least, upper[column]);
        if (!Number.isFinite(next)) continue;
        values[slots[column]] = next;
        longest = Math.max(longest, Math.abs(next - value) / size);
      }
    }
  }

  #sizeOf(column: number): number {
    const { system, unknowns, nominal } = this.#sketch.set;
    const value = Math.abs(system.values[system.slots[column]]);
    return isPositive(unknowns[column] as Var) ? value : Math.max(value, nominal[column]);
  }

  #equations(): WeightedRow[] {
    const { pattern, jacobian, residuals } = this.#sketch.set.system;
    this.#evaluator.linearize();
    return this.#rows.flatMap((row) => {
      const terms: [number, number][] = [];
      for (let p = pattern.rowStarts[row]; p < pattern.rowStarts[row + 1]; p++) {
        const place = this.places.get(pattern.columns[p]);
        if (place !== undefined) terms.push([place, jacobian[p] * this.#sizeOf(pattern.columns[p])]);
      }
      const size = Math.max(...terms.map(([, slope]) => Math.abs(slope)));
      if (!(size > 0 && Number.isFinite(size + residuals[row]))) return [];
      const scaled = terms.map(([place, slope]) => [place, slope / size] as const);
      return { terms: scaled, target: -residuals[row] / size, weight: weights.equation };
    });
  }

  #ratioHints(): PressureHint[] {
    return this.#sketch.units.flatMap(({ paths, freed, start: { pressureRatio } }) =>
      paths.flatMap(({ inlets, outlets }) =>
        outlets.flatMap((stream) =>
          inlets.flatMap((over): PressureHint | [] => {
            // Beside a given drop, a ratio near 1 could be had only at an endless pressure.
            if (this.#isTied(over, stream)) {
              const ample = (over.P - stream.P) / largeDrop;
              return !pressureRatio && ample > 0
                ? { stream: over, value: Math.max(ample, atmosphere), kind: "ample" }
                : [];
            }
            const observed = this.#ratios.get(stream);
            const kind = pressureRatio && !observed ? "typical" : "through";
            return {
              stream,
              over,
              value: observed ?? pressureRatio ?? (freed.some(this.#isLoss) ? typicalLossRatio : 1),
              kind,
            };
          }),
        ),
      ),
    );
  }

  /** Whether a free value is a pressure drop, or a pressure ratio of at most 1. */
  readonly #isLoss = ({ variable, column }: Part["freed"][number]): boolean =>
    this.places.has(column) &&
    (variable.upper === 1 || (variable.dimension === "pressure" && variable.traits.sense === "difference"));

  /** Whether an equation has these two pressures for its only unknowns. */
  #isTied(...streams: StreamEstimate[]): boolean {
    const pair = streams.map(({ stream }) => this.#sketch.columnOf.get(stream.live.P));
    return this.#pairs.some((columns) => columns.every((column) => pair.includes(column)));
  }

  /** A hint in the logarithms of the pressures. */
  #rowOf({ stream, over, value, kind }: PressureHint): WeightedRow | [] {
    const termOf = (of: StreamEstimate | undefined, sign: number): [number, number][] => {
      const place = this.places.get(this.#sketch.columnOf.get(of?.stream.live.P) as number);
      return place === undefined ? [] : [[place, sign]];
    };
    const target = Math.log((value * (over?.P ?? 1)) / stream.P);
    if (!Number.isFinite(target)) return [];
    return { terms: [...termOf(stream, 1), ...termOf(over, -1)], target, weight: weights[kind] };
  }
}

const isPositive = ({ traits }: Var): boolean => traits.above === 0;
