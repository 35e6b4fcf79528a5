import { type OwnSearch, startModelOf, sumOf, type Var } from "@nomata/core/internal";
import type { EquationSet } from "../../equations/equation-set.ts";
import { Subsystem } from "../../equations/subsystem.ts";
import { sectionsOf } from "../../recycles/tearing.ts";
import { isFlow, typicalEnthalpy } from "../start/flows.ts";
import { isTemperature } from "./free-steps.ts";
import type { Part } from "./partition.ts";

/** One of Newton's steps may leave this share of a pressure, of a stream's flow, or of a free value's distance to its limit. */
const leastShare = 0.2;
/** It may multiply a pressure, or a free value other than a flow or a duty, by this. */
const mostGrowth = 3;
/** It may change a free temperature by this share. */
const mostTemperatureChange = 0.3;
/** A stream with less than this share of the largest flow is measured as if it had that much. */
const leastFlowShare = 1e-6;
/** In kg/mol, to give a stream by mass a typical enthalpy. */
const typicalMolarMass = 0.03;
/** In Pa: a search that gets this far has run away. No process has such a pressure, and flashes are slow there. */
const mostPressure = 2e9;
/** Pressures that differ by less than this share are equal but for rounding. */
const samePressure = 1e-10;
/** A start's pressures may be out by this share. */
const estimatedPressure = 1e-2;
/** A specification holds by itself if it would still do so, to this share of its terms, with any unknown doubled. */
const cancelledSlope = 1e-7;

interface StreamPlaces {
  readonly flows: readonly number[];
  readonly P: number;
  readonly H: number;
  /** For each unit of flow. */
  readonly enthalpy: number;
}

/** All of the equations of a part of a plant: those of its units, then its specifications. Its free values come last. */
export class PartSystem extends Subsystem {
  /** Newton's method gives way early to continuation, which is slower and surer. */
  readonly effort = { iterations: 20, trials: 4 };
  /** The place of the first free value, and that of the first specification. */
  readonly first: number;
  readonly freed: readonly Var[];
  /** Those of its units, which it leaves out. */
  readonly searches: readonly OwnSearch[];
  readonly #streams: readonly StreamPlaces[];
  /** For each unit: its outlets, and the places of its duties and powers. */
  readonly #energies: readonly { readonly streams: readonly StreamPlaces[]; readonly places: readonly number[] }[];
  /** For each torn stream: the place of its pressure, and where those of the inlets beside it lie among all values. */
  readonly #returns: readonly { readonly place: number; readonly others: readonly number[] }[];
  /** Of each specification, as last measured. Measuring walks its expression, which is too slow for every iteration. */
  readonly #termSizes = new Map<number, number>();

  constructor(set: EquationSet, { solvers, specifications, freed }: Part) {
    const searches = solvers
      .flatMap(({ units }) => units)
      .flatMap(({ model }) => startModelOf(model, () => undefined).search ?? []);
    const isSuccess = (column: number): boolean => searches.some(({ success }) => success === set.unknowns[column]);
    const { rowStarts, columns: read } = set.system.pattern;
    const isKept = (row: number): boolean =>
      searches.length === 0 || !read.subarray(rowStarts[row], rowStarts[row + 1]).some(isSuccess);
    const rows = [...solvers.flatMap(({ rows }) => rows.filter(isKept)), ...specifications.map(({ row }) => row)];
    const columns = [...solvers.flatMap((solver) => solver.columns), ...freed.map(({ column }) => column)].filter(
      (column) => !isSuccess(column),
    );
    super(set, rows, columns, "the design specifications");
    this.searches = searches;
    this.freed = freed.map(({ variable }) => variable);
    this.first = columns.length - freed.length;
    const places = new Map<unknown, number>(columns.map((column, j) => [set.unknowns[column], j]));
    const placeOf = (variable: Var): number => places.get(variable) as number;
    this.#energies = solvers
      .flatMap(({ units }) => units)
      .map(({ outlets, model }) => ({
        streams: outlets.map(({ live: { flows, P, H, basis } }) => ({
          flows: Object.values(flows).map(placeOf),
          P: placeOf(P),
          H: placeOf(H),
          enthalpy: basis === "molar flow" ? typicalEnthalpy : typicalEnthalpy / typicalMolarMass,
        })),
        places: model.variables.filter((each) => each.dimension === "power" && places.has(each)).map(placeOf),
      }));
    this.#streams = this.#energies.flatMap(({ streams }) => streams);
    for (const [j, column] of columns.entries())
      if (set.unknowns[column].dimension === "pressure") this.upper[j] = Math.min(this.upper[j], mostPressure);
    this.#returns = sectionsOf(solvers)
      .flatMap(({ tears }) => tears)
      .map((tear) => ({
        place: placeOf(tear.live.P),
        others: (tear.target?.unit.inlets ?? []).flatMap((inlet) => (inlet === tear ? [] : inlet.live.P.index)),
      }));
  }

  /** Puts each recycle that an estimate has left just below the pressure of the stream that it joins at that pressure. */
  raiseRecycles(): void {
    const { values } = this.set.system;
    for (const { place, others } of this.#returns) {
      const [slot, lowest] = [this.slots[place], Math.min(...others.map((other) => values[other]))];
      if (values[slot] < lowest && values[slot] > lowest * (1 - estimatedPressure)) values[slot] = lowest;
    }
  }

  /**
   * A mixer takes the lowest of its inlets' pressures. Where a recycle has lost none, that may be the recycle's own by
   * rounding, and nothing then seems to set the loop's pressure. So the slopes are taken with the recycle just above.
   */
  override linearize(x: Float64Array, residuals: Float64Array, jacobian: Float64Array, sizes: Float64Array): void {
    super.linearize(x, residuals, jacobian, sizes);
    const { values } = this.set.system;
    const tied = this.#returns.filter(({ place, others }) =>
      others.some((slot) => x[place] <= values[slot] && x[place] * (1 + samePressure) > values[slot]),
    );
    if (tied.length > 0) {
      const raised = x.slice();
      for (const { place } of tied) raised[place] *= 1 + samePressure;
      super.linearize(raised, residuals, jacobian, sizes);
      super.linearize(x, residuals, new Float64Array(jacobian.length), sizes);
    }
    this.#dropCancelledSlopes(x, residuals, jacobian);
  }

  /**
   * Where a specification only repeats a unit's own option, its slopes cancel. What rounding leaves of them is set to zero,
   * since the scaling of rows would otherwise enlarge it until the Jacobian looked regular. A specification that is not yet
   * met keeps its slopes, however small.
   */
  #dropCancelledSlopes(x: Float64Array, residuals: Float64Array, jacobian: Float64Array): void {
    const { rowStarts, columns } = this.pattern;
    for (let row = this.first; row < x.length; row++) {
      let largest = Math.abs(residuals[row]);
      for (let p = rowStarts[row]; p < rowStarts[row + 1]; p++) {
        const j = columns[p];
        largest = Math.max(largest, Math.abs(jacobian[p]) * Math.max(Math.abs(x[j]), this.nominal[j]));
      }
      if (largest >= cancelledSlope * (this.#termSizes.get(row) ?? Infinity)) continue;
      const terms = this.termSize(row);
      this.#termSizes.set(row, terms);
      if (largest < cancelledSlope * terms) jacobian.fill(0, rowStarts[row], rowStarts[row + 1]);
    }
  }

  /** Sizes the unknowns by the plant's own flows, whether it is one of watts or of gigawatts. */
  resize(x: Float64Array): void {
    const { nominal, set, columns } = this;
    const least = leastFlowShare * this.#streams.reduce((most, stream) => Math.max(most, totalOf(stream, x)), 0);
    for (let j = this.first; j < x.length; j++) {
      const { nominal: declared, lower } = set.unknowns[columns[j]];
      nominal[j] = lower >= 0 && x[j] > 0 ? Math.min(declared, x[j]) : declared;
    }
    if (!(least > 0)) return;
    for (const { streams, places } of this.#energies) {
      let heat = 0;
      for (const stream of streams) {
        const flow = Math.max(totalOf(stream, x), least);
        for (const j of stream.flows) nominal[j] = flow;
        nominal[stream.P] = x[stream.P];
        nominal[stream.H] = flow * stream.enthalpy;
        heat += nominal[stream.H];
      }
      for (const j of heat > 0 ? places : []) nominal[j] = heat / 10;
    }
  }

  /** The whole step is shortened, so that each stream keeps its composition and its enthalpy in step with its flow. */
  safeShare(x: Float64Array, step: Float64Array): number {
    let share = 1;
    const limit = (room: number, change: number): void => {
      if (room > 0 && change > room) share = Math.min(share, room / change);
    };
    for (const stream of this.#streams) {
      const total = totalOf(stream, x);
      // A flow that is to vanish must be able to get there.
      const fall = -totalOf(stream, step);
      if (fall > (1 + leastFlowShare) * total && total >= this.nominal[stream.flows[0]] * leastShare ** 4)
        limit((1 - leastShare) * total, fall);
      limit((1 - leastShare) * x[stream.P], -step[stream.P]);
      limit(mostGrowth * x[stream.P], step[stream.P]);
    }
    for (let j = this.first; j < x.length; j++) {
      const variable = this.freed[j - this.first];
      const { dimension, traits } = variable;
      if (traits.above !== undefined) limit((1 - leastShare) * (x[j] - traits.above), -step[j]);
      if (isTemperature(variable)) limit(mostTemperatureChange * x[j], Math.abs(step[j]));
      if (!isFlow(dimension) && dimension !== "power" && traits.above === 0) limit(mostGrowth * x[j], step[j]);
    }
    return share;
  }
}

const totalOf = ({ flows }: StreamPlaces, x: Float64Array): number => sumOf(flows.map((j) => x[j]));
