import { clamp, type Evaluator } from "@nomata/autodiff/internal";
import type { Dimension, Expr } from "@nomata/core";
import { type Call, evaluate, holding, sumOf, type Var } from "@nomata/core/internal";
import { leastSquares, type WeightedRow } from "../../dense/least-squares.ts";
import { leavesIn } from "../../equations/guesses.ts";
import { attempt } from "../../errors.ts";
import type { Sketch, SketchedUnit } from "./sketch.ts";
import type { StreamEstimate } from "./stream-estimate.ts";

/** Each kind of knowledge about the flows gives way to those above it. */
const weights = {
  balance: 1e4,
  /** A stream keeps the state that is specified for it, and a specified ratio holds. */
  specified: 1e2,
  /** Any other stream keeps its estimated state. */
  estimated: 1,
  /** The streams of a unit keep their proportions, and an exchanger of known UA has a typical temperature difference. */
  typical: 1e-3,
  damping: 1e-8,
};
/** In J/mol: the change in enthalpy that counts as much as a doubled flow. */
export const typicalEnthalpy = 1e4;
/** In K. */
const typicalMeanDifference = 10;
/** One estimate leaves a flow at least this share of what the plant's change in scale alone would make it. */
const leastShare = 0.02;

/** An estimate that leaves less than this share of every flow has found no scale. A plant of one watt keeps more. */
const vanishingScale = 1e-6;

/** A unit that needs some least flow is given this many times as much. */
const ampleInflow = 1.5;

export const isFlow = (dimension: Dimension): boolean => ["molar flow", "mass flow", "volume flow"].includes(dimension);

/** Some of the plant's own equations, and the unit that they are from. */
interface Selection {
  readonly rows: readonly number[];
  readonly evaluator: Evaluator;
  readonly weight: number;
  readonly unit?: SketchedUnit;
}

type Terms = readonly (readonly [variable: unknown, coefficient: number])[];

/**
 * Estimates a part's flows from its balances, with every pressure held. At fixed states the balances are linear in the
 * flows, so one step of weighted least squares finds the plant's scale and its ratios, however far off they were.
 */
export class FlowEstimate {
  readonly #sketch: Sketch;
  /** The place of each variable that may change. */
  readonly #places = new Map<unknown, number>();
  readonly #equations: readonly Selection[];
  #sizes = new Float64Array();
  #rows: WeightedRow[] = [];
  /** The streams and the free flows that the last estimate would have had run backward. */
  #reversed = new Set<StreamEstimate | Var>();

  /** `held` are the columns that the estimate of the pressures has. */
  constructor(sketch: Sketch, held: ReadonlyMap<number, unknown>) {
    const { set, part, units, conditionRows } = sketch;
    const select = (rows: readonly number[], weight: number): Selection => ({
      rows,
      evaluator: set.system.select(rows),
      weight,
    });
    this.#sketch = sketch;
    for (const unit of units.filter((each) => !hasProcedure(each))) {
      const own = unit.solver.columns.map((column) => set.unknowns[column]);
      for (const variable of [...unit.freed.map((each) => each.variable), ...own])
        if (!held.has(sketch.columnOf.get(variable) as number)) this.#places.set(variable, this.#places.size);
    }
    const ofSpecifications = part.specifications.flatMap(({ row, measured, equation: { difference } }) => {
      // An effectiveness is written as a duty, but says nothing of the flows until it is known which stream limits it.
      if (difference.dimension === "power" && measured.dimension === "dimensionless") return [];
      if (isFlow(difference.dimension) || difference.dimension === "power") return select([row], weights.balance);
      const isRatio = !(difference.node.holds & holding.call) && !conditionRows.has(row);
      return isRatio ? select([row], weights.specified) : [];
    });
    const ofUnits = units.filter(usesOwnEquations).map((unit) => {
      const rows = unit.solver.rows.filter((row) => set.equations[row].difference.dimension !== "pressure");
      return { ...select(rows, weights.balance), unit };
    });
    this.#equations = [...ofUnits, ...ofSpecifications];
  }

  /** `isScaled` says that the flows have been estimated before, so that none should fall much further. */
  update(isScaled: boolean): void {
    const { units, streams } = this.#sketch;
    this.#chooseSizes();
    this.#rows = [];
    if (!isScaled) this.#reversed.clear();
    for (const { rows, evaluator, weight, unit } of this.#equations) {
      if (unit && this.#addLeastInflow(unit)) continue;
      const per = unit && !this.#sketch.isGivenEnergy(unit) ? unit.outlets.find(({ flow }) => flow > 0) : undefined;
      if (!attempt(() => evaluator.linearize())) for (const row of rows) this.#addEquation(row, weight, per);
    }
    for (const unit of units.filter((each) => !hasProcedure(each))) {
      if (!usesOwnEquations(unit)) this.#addBalances(unit);
      const { typicalFlow } = unit.start;
      if (typicalFlow)
        this.#addLinear(flowTerms(unit.inlets[0], 1), this.#sketch.valueOf(typicalFlow), weights.typical);
      const [first, ...others] = [...unit.inlets, ...unit.outlets].filter(({ flow }) => flow > 0);
      for (const other of others)
        this.#add([...flowTerms(other, 1 / other.flow), ...flowTerms(first, -1 / first.flow)], 0, weights.typical);
    }
    for (const stream of streams.filter(({ flow }) => flow > 0)) {
      const weight = stream.isSpecified ? weights.specified : weights.estimated;
      this.#add(this.#stateTerms(stream), 0, weight, stream.flow * typicalEnthalpy);
    }
    this.#move(leastSquares(this.#rows, this.#places.size, weights.damping), isScaled ? leastShare : 0);
  }

  /** A unit that gets too little has no solution, so its equations say nothing. Returns whether that is so. */
  #addLeastInflow({ start: { leastInflow }, inlets }: SketchedUnit): boolean {
    if (!leastInflow) return false;
    const least = this.#sketch.valueOf(leastInflow);
    const massFlows = inlets.map(({ stream }) => this.#sketch.valueOf(stream.live.massFlow));
    if (!(sumOf(massFlows) < least)) return false;
    const terms = inlets.flatMap((inlet, k) => (inlet.flow > 0 ? flowTerms(inlet, massFlows[k] / inlet.flow) : []));
    this.#addLinear(terms, ampleInflow * least, weights.specified);
    return true;
  }

  #chooseSizes(): void {
    const { set, units, streams } = this.#sketch;
    const { values } = set.system;
    const least = leastShare * Math.min(...streams.map(({ flow }) => flow || Infinity));
    this.#sizes = Float64Array.from(
      [...this.#places.keys()] as Var[],
      ({ index, nominal }) => Math.abs(values[index]) || nominal,
    );
    const resize = (variable: unknown, size: number): void => {
      const place = this.#places.get(variable);
      if (place !== undefined && size < Infinity) this.#sizes[place] = size;
    };
    for (const { solver, freed, inlets, outlets } of units) {
      const heat = typicalEnthalpy * Math.max(least, ...[...inlets, ...outlets].map(({ flow }) => flow));
      for (const variable of [...solver.columns, ...freed.map(({ column }) => column)].map((j) => set.unknowns[j]))
        if (variable.dimension === "power") resize(variable, heat);
      for (const { flow, molarTerms, stream } of outlets) {
        for (const [variable, moles] of molarTerms) resize(variable, (flow || least) / moles);
        resize(stream.live.H, (flow || least) * typicalEnthalpy);
      }
    }
  }

  /** Σ coefficient · (the change in a variable) = `change`, over `size` or else over its largest term. */
  #add(terms: Terms, change: number, weight: number, size?: number): void {
    const scaled = terms.flatMap(([variable, coefficient]) => {
      const place = this.#places.get(variable);
      return place === undefined ? [] : [[place, coefficient * this.#sizes[place]] as const];
    });
    const largest = Math.max(...scaled.map(([, term]) => Math.abs(term)));
    if (!(largest > 0 && Number.isFinite(largest + change))) return;
    const over = size ?? largest;
    this.#rows.push({ terms: scaled.map(([place, term]) => [place, term / over]), target: change / over, weight });
  }

  /** Σ coefficient · variable = `total`. */
  #addLinear(terms: Terms, total: number, weight: number): void {
    const { values } = this.#sketch.set.system;
    this.#add(
      terms,
      total - sumOf(terms.map(([variable, factor]) => factor * values[(variable as Var).index])),
      weight,
    );
  }

  /** Taken `per` unit of a stream's flow, a residual cannot be made smaller by shrinking the plant. */
  #addEquation(row: number, weight: number, per?: StreamEstimate): void {
    const { system, unknowns } = this.#sketch.set;
    const { rowStarts, columns } = system.pattern;
    const terms = Array.from(columns.subarray(rowStarts[row], rowStarts[row + 1]), (column, k) => {
      return [unknowns[column], system.jacobian[rowStarts[row] + k]] as const;
    });
    const residual = system.residuals[row];
    this.#add([...terms, ...(per && residual ? flowTerms(per, -residual / per.flow) : [])], -residual, weight);
  }

  /** Overall balances, in place of equations that say nothing of the flows while those are far from the right ones. */
  #addBalances({ paths, inlets, outlets, start: { exchange, shaft, heat } }: SketchedUnit): void {
    const sketch = this.#sketch;
    const net = (
      to: readonly StreamEstimate[],
      from: readonly StreamEstimate[],
      pick: (of: StreamEstimate) => unknown,
    ): Terms =>
      [...to.map((each) => [pick(each), 1] as const), ...from.map((each) => [pick(each), -1] as const)].filter(
        ([found]) => found,
      );
    const H = ({ stream }: StreamEstimate): Var => stream.live.H;
    const equate = (terms: Terms, value: Expr, weight: number): void => {
      if (this.#places.has(value)) this.#addLinear([...terms, [value, -1]], 0, weight);
      else this.#addLinear(terms, sketch.valueOf(value), weight);
    };
    for (const path of paths) {
      for (const c of path.outlets[0]?.stream.live.fluid.components ?? [])
        this.#addLinear(
          net(path.outlets, path.inlets, ({ stream }) => stream.live.flows[c]),
          0,
          weights.balance,
        );
    }
    const gain = net(outlets, inlets, H);
    if (heat) equate(gain, heat, weights.balance);
    if (shaft) {
      this.#addLinear([...gain, ...flowTerms(inlets[0], -sketch.valueOf(shaft.work))], 0, weights.balance);
      equate(gain, shaft.power, weights.estimated);
    }
    if (!exchange) return;
    const duty: Terms = [
      [exchange.cold[1].H, 1],
      [exchange.cold[0].H, -1],
    ];
    this.#addLinear(gain, 0, weights.balance);
    if (exchange.duty) this.#addLinear(duty, sketch.valueOf(exchange.duty), weights.balance);
    else if (this.#places.has(exchange.heat)) equate(duty, exchange.heat, weights.balance);
    if (exchange.UA) this.#addLinear(duty, sketch.valueOf(exchange.UA) * typicalMeanDifference, weights.typical);
  }

  /** The heat that a stream gains beyond what keeps a pure fluid's state, or a mixture's temperature. */
  #stateTerms(estimate: StreamEstimate): Terms {
    const { live } = estimate.stream;
    const terms = estimate.molarTerms;
    const call = live.T.node.source as Call;
    const slopes =
      !estimate.isPure &&
      attempt(() => {
        call.evaluate(evaluate(call.inputs, leavesIn(this.#sketch.set.system.values)));
        return call.differentiate(); // its first row is that of T, by each flow, by P and by H
      });
    if (!(slopes instanceof Float64Array && slopes[terms.length + 1] > 0))
      return [[live.H, 1], ...flowTerms(estimate, -estimate.h)];
    return [
      [live.H, 1],
      ...terms.map(([flow, moles], i) => [flow, (moles * slopes[i]) / slopes[terms.length + 1]] as const),
    ];
  }

  /** Takes the new total of each stream and the new free flows. The next pass through the units gives the rest. */
  #move(step: Float64Array, leastFactor: number): void {
    const { set, streams, part } = this.#sketch;
    const { values } = set.system;
    const changeOf = (variable: Var): number => {
      const place = this.#places.get(variable);
      return place === undefined ? 0 : step[place] * this.#sizes[place];
    };
    const flowing = streams.filter(({ flow }) => flow > 0);
    const factors = flowing.map(
      ({ flow, molarTerms }) => 1 + sumOf(molarTerms.map(([each, moles]) => moles * changeOf(each))) / flow,
    );
    // Where nothing sets the plant's scale, no flow at all meets every balance.
    if (factors.every((factor) => Math.abs(factor) < vanishingScale)) return;
    if (!factors.every(Number.isFinite)) return;
    const positive = factors.filter((factor) => factor > 0).sort((a, b) => a - b);
    const wereReversed = this.#reversed;
    this.#reversed = new Set();
    // A flow that runs backward is made small, in case the next states set it right. If it does so again, or if all do,
    // some duty or power has the wrong sign at these states, and only its size says anything of the flow.
    const forward = (flow: StreamEstimate | Var, factor: number): number => {
      if (factor > 0) return Math.max(factor, leastFactor);
      // One component's flow may be negative in a stream that runs forward, which only says that there is too much of it.
      const isWhole = factors.some((each) => each <= 0);
      if (isWhole) this.#reversed.add(flow);
      const small = leastShare * (positive[positive.length >> 1] ?? 1);
      return Math.max((isWhole && wereReversed.has(flow)) || positive.length === 0 ? -factor : 0, small, leastFactor);
    };
    for (const [k, stream] of flowing.entries()) {
      const { H } = stream.stream.live;
      const h = (values[H.index] + changeOf(H)) / (factors[k] * stream.flow);
      stream.scale(forward(stream, factors[k]));
      if (factors[k] > 0 && stream.isPure && !stream.isSpecified) stream.take(stream.flash("PH", stream.P, h));
    }
    for (const { variable } of part.freed.filter((each) => isFlow(each.variable.dimension))) {
      const { index, lower, upper } = variable;
      const next =
        values[index] > 0
          ? values[index] * forward(variable, 1 + changeOf(variable) / values[index])
          : changeOf(variable);
      values[index] = clamp(next, lower, upper);
    }
  }
}

const flowTerms = ({ molarTerms }: StreamEstimate, factor: number): Terms =>
  molarTerms.map(([flow, moles]) => [flow, factor * moles]);

/** Whether a procedure finds its unknowns, as a column's does. It is left out, and so are its outlets. */
export const hasProcedure = ({ solver }: Pick<SketchedUnit, "solver">): boolean =>
  solver.units.some(({ model }) => model.guesses.some(({ always }) => always));

const usesOwnEquations = (unit: SketchedUnit): boolean =>
  !(unit.start.exchange ?? unit.start.shaft ?? unit.start.heat) && !hasProcedure(unit);
