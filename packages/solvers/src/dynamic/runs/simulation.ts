import { checkLimits, NomataError } from "@nomata/core";
import { Quantity, type Var } from "@nomata/core/internal";
import { ConvergenceError, LimitError, succeeds } from "../../errors.ts";
import { Budget } from "../../nonlinear/budget.ts";
import { EventLocator } from "../events/event-locator.ts";
import type { Trigger } from "../events/events.ts";
import type { Change } from "../events/inputs.ts";
import { Bdf } from "../methods/bdf.ts";
import { IntegrationFailure } from "../methods/integration-failure.ts";
import type { Integrator } from "../methods/integrator.ts";
import { Radau } from "../methods/radau.ts";
import { RungeKutta } from "../methods/runge-kutta.ts";
import { Segment, sameTime } from "../methods/segment.ts";
import { tableaus } from "../methods/tableaus.ts";
import { statePriorityOf } from "../start/consistent.ts";
import { startNetworksAfresh } from "../start/fill-plant.ts";
import { followJump } from "../start/impulse.ts";
import { initialize, resume } from "../start/initial-state.ts";
import type { Dae } from "../structure/dae.ts";
import type { DynamicSystem } from "../structure/dynamic-system.ts";
import { Residual } from "../structure/residual.ts";
import { evaluateAt } from "../structure/state.ts";
import { StateSelector } from "../structure/state-selector.ts";
import { type IntegrationStatistics, zeroStatistics } from "../structure/statistics.ts";
import type { Plan } from "./plan.ts";
import { RunMonitor } from "./run-monitor.ts";

/** An event that happened. */
export interface EventOccurrence {
  readonly name: string;
  readonly time: Quantity<"time">;
}

/**
 * Radau's stages share one Jacobian, which cannot suit them all where a slope passes through zero. Where Radau fails,
 * BDF takes this many steps in its place.
 */
const fallbackSteps = 50;
/** A run that has added less than this fraction to its time is still where it was. */
const leastProgress = 1e-6;

/** Up to this tolerance, a jump to another solution of the algebraic equations fails the error test. */
const foldRtol = 1e-4;
/** Smooth steps are checked for a fold this seldom, which keeps the cost small beside theirs. */
const stepsPerFoldCheck = 25;

/** A run in progress. It restarts at each discontinuity, and stores only its last step. */
export class Simulation {
  readonly system: DynamicSystem;
  readonly work: IntegrationStatistics = zeroStatistics();
  readonly occurrences: EventOccurrence[] = [];
  readonly monitor: RunMonitor;
  /** The name of the event that stopped the last advance. */
  stoppedBy: string | undefined;
  segment: Segment;
  readonly #plan: Plan;
  readonly #locator: EventLocator;
  readonly #selector: StateSelector | undefined;
  /** The pending changes of inputs and time events, soonest last. */
  readonly #changes: Change[];
  readonly #timeEvents: Trigger[];
  #integrator: Integrator | undefined;
  /** The step count up to which BDF replaces Radau. */
  #fallbackUntil = -1;
  #lastNetworkStart = -Infinity;

  /** If `given` has hidden constraints, `system` is the version in which they are written out. */
  constructor(given: DynamicSystem, plan: Plan) {
    const dae = initialize(given, plan.start, new Budget());
    const { system } = dae;
    this.system = system;
    this.monitor = new RunMonitor(system);
    this.#plan = plan;
    this.#locator = new EventLocator(plan.triggers, plan.settings.rtol);
    this.#selector = system.isConstrained ? new StateSelector(system) : undefined;
    this.#changes = plan.changes.toReversed();
    this.#timeEvents = plan.triggers
      .filter(({ time }) => time !== undefined)
      .sort((a, b) => (a.time as number) - (b.time as number))
      .reverse();
    this.segment = this.#open(dae);
    if (plan.start.earlier) {
      const before = system.state.slice();
      before.set(plan.start.earlier);
      this.monitor.inspectMove(dae, before, this.segment.residual.origin);
    }
    this.#locator.afterJump(system.state, []);
  }

  get time(): number {
    return this.segment.end;
  }

  /** A copy of the present state. */
  get state(): Float64Array {
    return this.segment.stateAt(this.time);
  }

  /**
   * Goes on to `until`, or to an event that stops it. `afterStep` is called while the segment still has the step, and
   * may end the advance by returning true. Whatever keeps the run from going on is thrown as an `IntegrationFailure`.
   * The limits of `budget` may interrupt a step, after which the run cannot be resumed.
   */
  advanceTo(until: number, afterStep?: (segment: Segment) => boolean | undefined, budget: Budget = new Budget()): void {
    const { steps, seconds } = this.#plan.limits;
    const before = this.work.steps;
    this.stoppedBy = undefined;
    this.system.state.set(this.segment.residual.origin);
    const advance = (): void => {
      if (this.#nextStop <= this.time) this.#jump([]);
      if (this.work.steps === 0) this.monitor.inspect(this.segment, this.time);
      while (this.time < until && this.stoppedBy === undefined) {
        const isLate = seconds < Infinity && budget.seconds > seconds;
        if (isLate || this.work.steps - before >= steps)
          throw this.#overLimit(isLate ? `${seconds} s` : `${steps} steps`);
        checkLimits();
        if (this.#step(Math.min(until, this.#nextStop), afterStep)) return;
      }
    };
    reportingFailure(this.system, () => budget.enforce(advance));
  }

  /** Gives parameters or differential variables new values, now. */
  assign(values: ReadonlyMap<Var, number>): void {
    this.stoppedBy = undefined;
    reportingFailure(this.system, () => this.#jump([], values));
  }

  /** Frees the integrator, whose sparse LU later runs can reuse. */
  release(): void {
    this.#integrator?.release();
    this.#integrator = undefined;
  }

  get #nextStop(): number {
    return Math.min(this.#changes.at(-1)?.time ?? Infinity, this.#timeEvents.at(-1)?.time ?? Infinity);
  }

  get #canStepOverFold(): boolean {
    const { method, settings } = this.#plan;
    return method === "rk4" || method === "euler" || settings.rtol > foldRtol;
  }

  #overLimit(limit: string): IntegrationFailure {
    const { method } = this.#plan;
    const variables = method === "rk4" || method === "euler" ? [] : (this.#integrator?.limitingVariables ?? []);
    const detail = variables.length > 0 ? `, with its steps held back by ${variables.join(", ")}` : "";
    const advice = method === "dormandPrince" ? " If the model is stiff, use bdf." : "";
    const reason = `it has reached its limit of ${limit}${detail}.${advice}`;
    return new IntegrationFailure(reason, variables, new LimitError(reason));
  }

  #step(limit: number, afterStep?: (segment: Segment) => boolean | undefined): boolean {
    const { segment, time: from, monitor } = this;
    const integrator = this.#integrator ?? this.#startIntegrator();
    const span = limit - segment.start;
    // An interval as short as the rounding of time is not integrated: the last step is extrapolated over it.
    const isAtLimit = limit - from <= sameTime * limit;
    try {
      if (integrator.t < span && !isAtLimit) integrator.step(span);
    } catch (error) {
      const reached = error instanceof IntegrationFailure ? this.#locator.atZero(this.state) : [];
      if (reached.some(acts)) this.#cross(reached);
      else if (error instanceof IntegrationFailure && integrator instanceof Radau && !integrator.isAtDomainEdge) {
        this.#fallbackUntil = this.work.steps + fallbackSteps;
        this.#reopen();
      } else if (!(error instanceof IntegrationFailure && this.#startsNetworksAgain(error))) throw error;
      return false;
    }
    const to = isAtLimit || integrator.t >= span ? limit : Math.min(segment.start + integrator.t, limit);
    const crossing = this.#locator.find(segment, from, to);
    if (integrator.isUncontrolled || this.#canStepOverFold) {
      monitor.inspectMove(segment.residual.dae, segment.stateAt(from), segment.stateAt(crossing?.time ?? to));
    } else if (crossing || to === limit || this.work.steps % stepsPerFoldCheck === 0) {
      monitor.inspectPath(segment, crossing?.time ?? to);
    }
    monitor.inspect(segment, crossing?.time ?? to);
    segment.end = crossing?.time ?? to;
    if (afterStep?.(segment)) return true;
    monitor.requireProgress(this.time, this.work, () => integrator.limitingVariables);

    if (crossing) this.#cross(crossing.fired);
    else if (integrator.hasJumped || this.#nextStop <= this.time) this.#jump([]);
    else if (this.work.steps === this.#fallbackUntil || integrator.outrunsClock) this.#reopen();
    else if (this.#selector) {
      const { choice } = segment.residual.dae;
      segment.write(this.time, this.system.state);
      const better = this.#selector.choose(statePriorityOf(this.system), choice);
      if (better !== choice) this.#changeStates(better, integrator);
    }
    return false;
  }

  /**
   * A network's flows have no inertia, so they may have to jump, as where a heavier fluid above starts to sink through a
   * pipe. No step finds the solution beyond, so it is sought afresh, once at any one time.
   */
  #startsNetworksAgain(failure: IntegrationFailure): boolean {
    const { system, time, state: before } = this;
    const hasNetwork = system.problem.assembly?.units.some(({ network }) => network);
    if (!hasNetwork || system.original || time <= this.#lastNetworkStart * (1 + leastProgress)) return false;
    this.#lastNetworkStart = time;
    system.state.set(before);
    const isStarted = succeeds(() => {
      startNetworksAfresh(system, failure.variables);
      this.#restart(new Map());
    });
    if (isStarted) this.monitor.inspectMove(this.segment.residual.dae, before, this.segment.residual.origin);
    return isStarted;
  }

  #startIntegrator(): Integrator {
    const { method, settings } = this.#plan;
    this.#integrator =
      method === "bdf" || this.work.steps < this.#fallbackUntil
        ? new Bdf(this.segment, settings)
        : method === "radau"
          ? new Radau(this.segment, settings)
          : new RungeKutta(this.segment, settings, tableaus[method]);
    return this.#integrator;
  }

  /** Switches to another choice of states. The solution is continuous, so the method keeps its step and history. */
  #changeStates(choice: Int32Array, previous: Integrator): void {
    const { dae } = this.segment.residual;
    // The previous integrator keeps its vectors until its history has been copied.
    this.#integrator = undefined;
    this.#restart(new Map(), choice);
    const places = this.segment.residual.dae.placesIn(dae);
    if (places) this.#startIntegrator().inherit(previous, places);
    previous.release();
  }

  #cross(crossed: readonly Trigger[]): void {
    const cause = crossed.find(acts);
    const reinitialize = (): void => this.#restart(new Map(), this.segment.residual.dae.choice);
    this.system.state.set(this.state);
    if (cause) this.#plan.eventHook?.before(cause, reinitialize);
    this.#jump(crossed);
    if (cause && this.stoppedBy === undefined) this.#plan.eventHook?.after(reinitialize);
  }

  /** Applies the events and changes of inputs that are due, restarts, and repeats for any event that this sets off. */
  #jump(crossed: readonly Trigger[], assigned?: ReadonlyMap<Var, number>): void {
    const { time, system } = this;
    const { state, variableCount } = system;
    let fired = [...crossed];
    while ((this.#timeEvents.at(-1)?.time as number) <= time) fired.push(this.#timeEvents.pop() as Trigger);
    let given = assigned;
    do {
      state.set(this.state);
      const values = new Map(given);
      for (const trigger of fired) {
        this.monitor.requireInterval(trigger, time);
        this.occurrences.push({ name: trigger.name, time: new Quantity(time, "time") });
        if (trigger.stops) this.stoppedBy ??= trigger.name;
        for (const { variable, to } of trigger.assignments) {
          const [value] = evaluateAt([to], state);
          values.set(variable, variable.accept(new Quantity(value, variable.dimension)));
        }
      }
      // An event that only stops the run needs no new solve, which could fail at the edge of the equations' domain.
      if (this.stoppedBy !== undefined && values.size === 0 && this.#nextStop > time && crossed.length > 0) {
        this.#locator.afterJump(state, fired);
        this.#reopen();
        return;
      }
      const conditions = new Map([...values].filter(([{ role }]) => role === "differential"));
      for (const [{ index, role }, value] of values) {
        if (role !== "differential") [state[index], state[variableCount + index]] = [value, 0];
      }
      while ((this.#changes.at(-1)?.time as number) <= time) {
        const { parameter, value, toward } = this.#changes.pop() as Change;
        const { index } = parameter;
        state[index] = value ?? state[index];
        state[variableCount + index] = toward ? (toward.value - state[index]) / (toward.time - time) : 0;
      }
      if (system.isConstrained) followJump(system, this.state, true);
      for (const [{ index }, value] of conditions) [state[index], state[variableCount + index]] = [value, 0];
      const before = this.state;
      this.#restart(conditions);
      this.monitor.inspectMove(this.segment.residual.dae, before, this.segment.residual.origin);
      fired = this.#locator.afterJump(state, fired);
      given = undefined;
    } while (fired.length > 0);
  }

  #restart(conditions: ReadonlyMap<Var, number>, choice?: Int32Array): void {
    const dae = resume(this.system, conditions, new Budget(), choice);
    this.release();
    this.work.restarts++;
    this.segment = this.#open(dae);
  }

  /** Restarts the integrator from the present state, without solving for consistent values. */
  #reopen(): void {
    this.system.state.set(this.state);
    this.release();
    this.segment = this.#open(this.segment.residual.dae);
  }

  #open(dae: Dae): Segment {
    const { state, variableCount } = this.system;
    const driven = new Set(this.#changes.map(({ parameter }) => parameter.index));
    const ramping = [...driven].filter((index) => state[variableCount + index] !== 0);
    return new Segment(new Residual(dae, this.work, ramping));
  }
}

const acts = ({ stops, assignments }: Trigger): boolean => stops || assignments.length > 0;

function reportingFailure(system: DynamicSystem, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof NomataError)) throw error;
    const failed = new Set(error instanceof ConvergenceError ? error.equations.map(({ equation }) => equation) : []);
    const rows = system.set.equations.flatMap(({ name }, row) => (failed.has(name) ? row : []));
    throw new IntegrationFailure(error.message, system.namesIn(rows), error);
  }
}
