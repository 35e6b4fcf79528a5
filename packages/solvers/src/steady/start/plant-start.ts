import { clamp } from "@nomata/autodiff/internal";
import type { Expr } from "@nomata/core";
import { type FreeValue, sumOf, type Var } from "@nomata/core/internal";
import { attempt, trySolve } from "../../errors.ts";
import type { Budget } from "../../nonlinear/budget.ts";
import { solveRoughly } from "../../recycles/relaxed-unit.ts";
import { clear, passThrough } from "../../recycles/streams.ts";
import { isTemperature } from "../specifications/free-steps.ts";
import { signalOf } from "../specifications/partition.ts";
import { Circuits } from "./circuits.ts";
import { FlowEstimate, hasProcedure, isFlow } from "./flows.ts";
import { estimateExchange } from "./heat-exchange.ts";
import { type Leaning, PressureEstimate } from "./pressures.ts";
import { isSource, type Sketch, type SketchedUnit } from "./sketch.ts";
import type { SolventSupply } from "./solvent-supply.ts";
import type { StreamEstimate } from "./stream-estimate.ts";
import { startAtTypicalValues } from "./typical-values.ts";

/** Each round estimates the pressures, then the flows. The next changes the estimate by little. */
const rounds = 3;
/** The share of its unit's inflow that a free flow starts at, and that a specified outlet with no flow is given. */
const modestShare = 0.3;
/** In J/(mol K). A free UA starts at one transfer unit for a stream that has this. */
const typicalHeatCapacity = 100;
/** The largest factor by which one pass moves a temperature for the sake of a specification downstream. */
const mostAim = 2;
/** In K: how far from saturation a stream is put that would reach a machine in the wrong phase. */
const saturationMargin = 1;
/** In K: what air or cooling water usually brings a gas down to, before it is compressed. */
const cooledT = 313.15;

/**
 * Estimates every unknown of a part of a plant from its specifications alone. Passes through the units put each
 * specified stream at its specified state, and alternate with estimates of all pressures and of all flows. What is left
 * for Newton's method is a plant in which each stream has about the right state, though its units do not quite balance.
 */
export class PlantStart {
  readonly #sketch: Sketch;
  readonly #circuits: Circuits;
  readonly #pressures: PressureEstimate;
  readonly #flows: FlowEstimate | undefined;
  /** The expression of each offer that has been needed. */
  readonly #offers = new Map<() => Expr, Expr>();
  #leaning: Leaning = { guesses: new Map(), margin: 0 };
  #supplies: readonly SolventSupply[] = [];
  /** The units that have been solved, and can start from there. */
  readonly #solved = new Set<SketchedUnit>();
  /** For a unit with a free temperature or duty: the temperature at which a specification downstream wants its outlet. */
  readonly #aims = new Map<SketchedUnit, number>();
  /** False until the flows have been estimated, before which a given duty may be absurd for them. */
  #isScaled = false;
  /**
   * A column is solved only in the last pass, since at wrong flows it is slow to find that it cannot work. Until then
   * its outlets are empty.
   */
  #isLastPass = false;

  constructor(sketch: Sketch) {
    const hasFreeFlow = sketch.units.some(({ freed, start }) =>
      freed.some(({ variable }) => isFlow(variable.dimension) || start.dividesFlow),
    );
    this.#sketch = sketch;
    this.#circuits = new Circuits(sketch);
    this.#pressures = new PressureEstimate(sketch);
    this.#flows = hasFreeFlow ? new FlowEstimate(sketch, this.#pressures.places) : undefined;
  }

  /** The loops of `supplies` are kept full of solvent. */
  estimate(budget: Budget, leaning: Leaning, supplies: readonly SolventSupply[] = []): void {
    this.#supplies = supplies;
    this.#leaning = leaning;
    this.#solved.clear();
    this.#aims.clear();
    this.#pressures.forget();
    const flows = leaning.isPlain ? undefined : this.#flows;
    if (leaning.isPlain) startAtTypicalValues(this.#sketch, leaning.guesses);
    this.#isScaled = !flows;
    this.#isLastPass = false;
    this.#seed(budget);
    for (let round = 0; round < rounds; round++) {
      this.#updatePressures();
      if (round === 0) this.#pass(budget, flows !== undefined);
      if (round === 0) this.#circuits.match();
      if (flows) {
        this.#pass(budget, true);
        flows.update(this.#isScaled);
        this.#isScaled = true;
      }
      this.#isLastPass = round === rounds - 1;
      this.#pass(budget, false);
    }
  }

  /** Gives each stream a composition and a state that its fluid has, from the feeds and the stated circulations. */
  #seed(budget: Budget): void {
    const { units, streams, set } = this.#sketch;
    for (const column of units.flatMap(({ solver }) => solver.columns))
      set.system.values[set.system.slots[column]] = set.unknowns[column].declared;
    const sources = units.filter(isSource);
    for (const { solver, unit } of sources) attempt(() => solver.solve(budget, true, unit.inlets));
    for (const stream of new Set([...units.flatMap(({ inlets }) => inlets), ...streams])) stream.state();
    for (let isGrowing = true; isGrowing; ) {
      isGrowing = false;
      for (const { inlets, outlets } of units.flatMap((unit) => (hasProcedure(unit) ? [] : unit.paths))) {
        const source = inlets.find(({ flow }) => flow > 0);
        for (const outlet of outlets.filter(({ flow }) => source && flow === 0)) {
          outlet.copy(source as StreamEstimate, 1 / outlets.length);
          outlet.P = (source as StreamEstimate).P;
          isGrowing ||= outlet.flow > 0;
        }
      }
    }
  }

  /** A stream keeps its enthalpy as its pressure changes or, if it then has no state, its temperature. */
  #updatePressures(): void {
    this.#pressures.update(this.#leaning);
    for (const stream of this.#sketch.streams) this.#settle(stream);
  }

  #settle(stream: StreamEstimate): void {
    if (!stream.take(stream.specifiedState()) && !stream.state()) stream.take(stream.flash("PT", stream.P, stream.T));
  }

  #pass(budget: Budget, aimsAtPinch: boolean): void {
    budget.passes++;
    for (const supply of this.#supplies) {
      clear(supply.returning, [supply.returning], this.#sketch.set.system.values);
      supply.topUp(budget);
    }
    for (const unit of this.#sketch.units) {
      const { start, outlets, paths, freed } = unit;
      if (hasProcedure(unit) && !this.#isLastPass) continue;
      budget.check(unit.solver.name);
      const pressures = outlets.map(({ P }) => P);
      if (start.exchange)
        estimateExchange(this.#sketch, start.exchange, aimsAtPinch && this.#circuits.canDiffer(outlets[0], outlets[1]));
      else if (freed.length > 0) for (const path of paths) carryFlows(unit, path);
      if (!start.exchange && !this.#solved.has(unit)) this.#coolForCompression(unit);
      if (start.exchange || freed.length > 0) for (const outlet of outlets) this.#settleOutlet(outlet);
      const aim = this.#aims.get(unit);
      if (aim) outlets[0].take(outlets[0].flash("PT", outlets[0].P, aim));
      this.#offer(unit);
      if (start.shaft) {
        outlets[0].copy(unit.inlets[0]);
        outlets[0].h += this.#sketch.valueOf(start.shaft.work) || 0;
      } else if (!start.exchange) this.#solve(unit, budget);
      this.#aimUpstream(unit);
      for (const [k, outlet] of outlets.entries()) {
        if (outlet.isSpecified && outlet.flow === 0 && unit.inlets.length > 0) outlet.copy(unit.inlets[0], modestShare);
        outlet.P = pressures[k];
        this.#settle(outlet);
      }
    }
  }

  /**
   * If a unit with nothing free misses the temperature that is specified for its outlet, the nearest heater or feed
   * upstream that has a free temperature or duty makes up for it on the next pass.
   */
  #aimUpstream(unit: SketchedUnit): void {
    const isPassage = ({ inlets, outlets }: SketchedUnit): boolean => inlets.length <= 1 && outlets.length === 1;
    const wanted = isPassage(unit) && this.#solved.has(unit) ? unit.outlets[0].conditions.T?.() : undefined;
    if (!wanted) return;
    const passed = new Set<SketchedUnit>();
    let source: SketchedUnit | undefined = unit;
    while (source?.freed.length === 0 && !passed.has(source)) {
      passed.add(source);
      const [inlet]: SketchedUnit["inlets"] = source.inlets;
      source = this.#sketch.units.find((each) => each.outlets[0] === inlet && isPassage(each) && !inlet.isSpecified);
    }
    const isThermal = ({ variable }: FreeValue): boolean => ["temperature", "power"].includes(variable.dimension);
    if (!source || source === unit || source.start.pressureRatio || !source.freed.some(isThermal)) return;
    const [reached, given] = [unit, source].map(({ outlets }) => outlets[0].state()?.T);
    if (reached && given) this.#aims.set(source, given * clamp(wanted / reached, 1 / mostAim, mostAim));
  }

  /** A free temperature just upstream of a compressor is taken to be a cooler's. */
  #coolForCompression({ freed, outlets }: SketchedUnit): void {
    const [outlet] = outlets;
    if (outlets.length !== 1 || !freed.some(({ variable }) => isTemperature(variable))) return;
    const next = this.#sketch.units.find(({ inlets }) => inlets.includes(outlet))?.start;
    const isCompressed = next?.inletPhase === "vapor" && (next.pressureRatio ?? 1) > 1;
    if (isCompressed && (outlet.state()?.T ?? 0) > cooledT) outlet.take(outlet.flash("PT", outlet.P, cooledT));
  }

  /** For an outlet whose state is open: as it is specified, or else in the phase that the next unit needs. */
  #settleOutlet(outlet: StreamEstimate): void {
    if (outlet.take(outlet.specifiedState())) return;
    const phase = this.#sketch.units.find(({ inlets }) => inlets.includes(outlet))?.start.inletPhase;
    const sign = phase === "vapor" ? 1 : -1;
    const saturated = phase && outlet.flash("PV", outlet.P, Number(sign > 0));
    if (saturated && sign * (outlet.h - saturated.h) < 0)
      outlet.take(outlet.flash("PT", outlet.P, saturated.T + sign * saturationMargin));
  }

  #solve(unit: SketchedUnit, budget: Budget): void {
    const { solver, inlets, outlets, freed } = unit;
    const isSolved =
      (this.#isScaled || !this.#sketch.isGivenEnergy(unit)) &&
      !(trySolve(() => solveRoughly(this.#sketch.set, solver, budget, !this.#solved.has(unit))) instanceof Error);
    if (isSolved) {
      // What a unit was offered while it was empty says nothing, so it starts afresh once material has reached it.
      if (inlets.length === 0 || inlets.some(({ flow }) => flow > 0)) this.#solved.add(unit);
      const isOwnDrop = this.#isScaled && freed.length === 0 && inlets.length === 1 && outlets[0]?.P > 0;
      if (isOwnDrop) for (const outlet of outlets) this.#pressures.observe(inlets[0], outlet);
      return;
    }
    this.#solved.delete(unit);
    for (const each of solver.units)
      if (each.inlets.length > 0) passThrough(each, this.#sketch.set.system.values, false);
  }

  /** Moves a unit's free options to the values at which it would give about the estimated outlets. */
  #offer(unit: SketchedUnit): void {
    const sketch = this.#sketch;
    const { values } = sketch.set.system;
    const offered = new Set<unknown>();
    const offer = (variable: Var, value: () => number | undefined): void => {
      const column = sketch.columnOf.get(variable);
      if (column === undefined || offered.has(variable)) return;
      if (this.#pressures.places.has(column) || (this.#leaning.guesses.has(column) && !this.#solved.has(unit))) return;
      const next = value() ?? Number.NaN;
      if (!Number.isFinite(next) || next === variable.traits.above) return;
      offered.add(variable);
      values[variable.index] = clamp(next, variable.lower, variable.upper);
    };
    for (const { variable, value } of sketch.part.specifications.flatMap((each) => signalOf(each) ?? [])) {
      const isReady = this.#isScaled || variable.dimension !== "power";
      if (isReady && unit.freed.some((each) => each.variable === variable))
        offer(variable, () => sketch.valueOf(value));
    }
    for (const [handle, expression] of unit.start.offers ?? []) {
      offer(handle as Var, () => {
        if (!this.#offers.has(expression)) this.#offers.set(expression, expression());
        return sketch.valueOf(this.#offers.get(expression) as Expr);
      });
    }
    for (const { variable, start } of unit.freed) {
      const isFirst = !this.#solved.has(unit);
      offer(variable, () =>
        start ? (isFirst ? sketch.valueOf(start) : undefined) : modestValue(unit, variable, isFirst),
      );
    }
  }
}

/** An outlet of a plain passage takes its inlet's flows, and keeps its own state unless it was empty, as after a column. */
function carryFlows({ unit }: SketchedUnit, { inlets, outlets }: SketchedUnit["paths"][number]): void {
  if (inlets.length !== 1 || outlets.length !== 1 || unit.model.ledger.generation.length > 0) return;
  const [outlet] = outlets;
  const { h, T, flow } = outlet;
  outlet.copy(inlets[0]);
  if (flow > 0) outlet.take(outlet.isPure ? outlet.flash("PH", outlet.P, h) : outlet.flash("PT", outlet.P, T));
}

/** For a free option that its unit makes no offer for: the outlet's temperature, the heat that it took, part of the inflow. */
function modestValue({ inlets, outlets }: SketchedUnit, variable: Var, isFirst: boolean): number | undefined {
  const { dimension, traits } = variable;
  const H = (streams: readonly StreamEstimate[]): number => sumOf(streams.map(({ flow, h }) => flow * h || 0));
  if (dimension === "temperature" && traits.sense === "level") {
    const known = outlets.find(({ isSpecified }) => isSpecified) ?? outlets.find(({ flow }) => flow > 0) ?? inlets[0];
    return known?.T;
  }
  if (inlets.length === 0) return undefined;
  if (dimension === "power" && outlets.length === 1) return H(outlets) - H(inlets);
  if (dimension === "thermal conductance") return typicalHeatCapacity * Math.max(...inlets.map(({ flow }) => flow));
  if (dimension === "molar flow" && isFirst && outlets.length > 1)
    return modestShare * sumOf(inlets.map(({ flow }) => flow));
  return undefined;
}
