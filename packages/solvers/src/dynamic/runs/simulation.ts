import { NomataError } from "@nomata/core";
import { evaluate, Quantity, type Var } from "@nomata/core/internal";
import { ConvergenceError, LimitError } from "../../errors.ts";
import { Budget } from "../../nonlinear/budget.ts";
import type { Trigger } from "../events.ts";
import type { Change } from "../inputs.ts";
import { Bdf } from "../methods/bdf.ts";
import { Impasse, type Integrator, type StepSettings } from "../methods/integrator.ts";
import { Radau } from "../methods/radau.ts";
import { RungeKutta } from "../methods/runge-kutta.ts";
import { tableaus } from "../methods/tableaus.ts";
import { reluctanceOf } from "../start/consistent.ts";
import { followJump } from "../start/impulse.ts";
import { initialize, resume, type Start } from "../start/initial-state.ts";
import type { Dae } from "../structure/dae.ts";
import type { DynamicSystem } from "../structure/dynamic-system.ts";
import { noWork, Residual, type Work } from "../structure/residual.ts";
import { StateSelector } from "../structure/state-selector.ts";
import { Crossings, leavesOfState } from "./crossings.ts";
import { Segment, sameTime } from "./segment.ts";
import { Watchdog } from "./watchdog.ts";

/** All that decides a run. The same plan gives the same run. */
export interface Plan {
  readonly start: Start;
  readonly method: "bdf" | "radau" | keyof typeof tableaus;
  readonly settings: StepSettings;
  readonly triggers: readonly Trigger[];
  /** In order of time. */
  readonly changes: readonly Change[];
  readonly limits: { readonly steps: number; readonly seconds: number };
  readonly escort?: Escort;
}

/** Works on the system's state on both sides of a state event. `settle` makes that state consistent again. */
export interface Escort {
  before(trigger: Trigger, settle: () => void): void;
  /** It is not called for an event that stops the run. */
  after(settle: () => void): void;
}

/** An event that happened. */
export interface Occurrence {
  readonly name: string;
  readonly time: Quantity<"time">;
}

/**
 * Radau's stages share one Jacobian, which cannot serve them all where a slope passes through zero. Where it fails, BDF
 * stands in for this many steps.
 */
const stepsToStandIn = 50;

/** A run in progress: it steps from one jump to the next, and starts afresh at each. It keeps only its last step. */
export class Simulation {
  readonly system: DynamicSystem;
  readonly work: Work = noWork();
  readonly occurrences: Occurrence[] = [];
  readonly watchdog: Watchdog;
  /** The name of the event that stopped the last advance. */
  stoppedBy: string | undefined;
  segment: Segment;
  readonly #plan: Plan;
  readonly #crossings: Crossings;
  readonly #selector: StateSelector | undefined;
  /** What is yet to come, soonest last. */
  readonly #changes: Change[];
  readonly #alarms: Trigger[];
  #integrator: Integrator | undefined;
  /** The count of steps up to which BDF stands in for Radau. */
  #standInUntil = -1;

  /** Its own `system` is another than the one given, if that hides constraints. */
  constructor(given: DynamicSystem, plan: Plan) {
    const dae = initialize(given, plan.start, new Budget());
    const { system } = dae;
    this.system = system;
    this.watchdog = new Watchdog(system);
    this.#plan = plan;
    this.#crossings = new Crossings(plan.triggers, plan.settings.rtol);
    this.#selector = system.isConstrained ? new StateSelector(system) : undefined;
    this.#changes = plan.changes.toReversed();
    this.#alarms = plan.triggers
      .filter(({ time }) => time !== undefined)
      .sort((a, b) => (a.time as number) - (b.time as number))
      .reverse();
    this.segment = this.#open(dae);
    this.#crossings.afterJump(system.state, []);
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
   * may end the advance by returning true. Whatever keeps the run from going on is thrown as an `Impasse`.
   */
  advanceTo(until: number, afterStep?: (segment: Segment) => boolean | undefined): void {
    const { steps, seconds } = this.#plan.limits;
    const [clock, before] = [new Budget(), this.work.steps];
    this.stoppedBy = undefined;
    this.system.state.set(this.segment.residual.origin);
    guarded(this.system, () => {
      if (this.#nextStop <= this.time) this.#jump([]);
      if (this.work.steps === 0) this.watchdog.inspect(this.segment, this.time);
      while (this.time < until && this.stoppedBy === undefined) {
        const isLate = seconds < Infinity && clock.seconds > seconds;
        if (isLate || this.work.steps - before >= steps)
          throw this.#overLimit(isLate ? `${seconds} s` : `${steps} steps`);
        if (this.#step(Math.min(until, this.#nextStop), afterStep)) return;
      }
    });
  }

  /** Gives parameters or differential variables new values, now. */
  assign(values: ReadonlyMap<Var, number>): void {
    this.stoppedBy = undefined;
    guarded(this.system, () => this.#jump([], values));
  }

  /** Gives back what a later run can use. */
  release(): void {
    this.#integrator?.release();
    this.#integrator = undefined;
  }

  get #nextStop(): number {
    return Math.min(this.#changes.at(-1)?.time ?? Infinity, this.#alarms.at(-1)?.time ?? Infinity);
  }

  #overLimit(limit: string): Impasse {
    const { method } = this.#plan;
    const variables = method === "rk4" || method === "euler" ? [] : (this.#integrator?.culprits ?? []);
    const blame = variables.length > 0 ? `, with its steps held back by ${variables.join(", ")}` : "";
    const advice = method === "dormandPrince" ? " If the model is stiff, use bdf." : "";
    const reason = `it has reached its limit of ${limit}${blame}.${advice}`;
    return new Impasse(reason, variables, new LimitError(reason));
  }

  #step(limit: number, afterStep?: (segment: Segment) => boolean | undefined): boolean {
    const { segment, time: from, watchdog } = this;
    const integrator = this.#integrator ?? this.#startIntegrator();
    const span = limit - segment.start;
    // A step as short as the rounding of time would be all noise, so the last one is stretched over it.
    const isThere = limit - from <= sameTime * limit;
    try {
      if (integrator.t < span && !isThere) integrator.step(span);
    } catch (error) {
      const touched = error instanceof Impasse ? this.#crossings.touching(this.state) : [];
      if (touched.some(acts)) this.#cross(touched);
      else if (error instanceof Impasse && integrator instanceof Radau && !integrator.isAtEdge) {
        this.#standInUntil = this.work.steps + stepsToStandIn;
        this.#reopen();
      } else throw error;
      return false;
    }
    const to = isThere || integrator.t >= span ? limit : Math.min(segment.start + integrator.t, limit);
    const crossing = this.#crossings.find(segment, from, to);
    watchdog.inspect(segment, crossing?.time ?? to);
    segment.end = crossing?.time ?? to;
    if (afterStep?.(segment)) return true;
    watchdog.requireProgress(this.time, this.work, () => integrator.culprits);

    if (crossing) this.#cross(crossing.fired);
    else if (integrator.hasJumped || this.#nextStop <= this.time) this.#jump([]);
    else if (this.work.steps === this.#standInUntil) this.#reopen();
    else if (this.#selector) {
      const { choice } = segment.residual.dae;
      segment.write(this.time, this.system.state);
      const better = this.#selector.choose(reluctanceOf(this.system), choice);
      if (better !== choice) this.#changeStates(better, integrator);
    }
    return false;
  }

  #startIntegrator(): Integrator {
    const { method, settings } = this.#plan;
    this.#integrator =
      method === "bdf" || this.work.steps < this.#standInUntil
        ? new Bdf(this.segment, settings)
        : method === "radau"
          ? new Radau(this.segment, settings)
          : new RungeKutta(this.segment, settings, tableaus[method]);
    return this.#integrator;
  }

  /** Nothing jumps here, so the method keeps its step and its past. */
  #changeStates(choice: Int32Array, previous: Integrator): void {
    const { dae } = this.segment.residual;
    this.#restart(new Map(), choice);
    const places = this.segment.residual.dae.placesIn(dae);
    if (places) this.#startIntegrator().inherit(previous, places);
  }

  #cross(crossed: readonly Trigger[]): void {
    const cause = crossed.find(acts);
    const settle = (): void => this.#restart(new Map(), this.segment.residual.dae.choice);
    this.system.state.set(this.state);
    if (cause) this.#plan.escort?.before(cause, settle);
    this.#jump(crossed);
    if (cause && this.stoppedBy === undefined) this.#plan.escort?.after(settle);
  }

  /** Applies all that is due now, starts afresh, and does so again for any event that the jump sets off. */
  #jump(crossed: readonly Trigger[], assigned?: ReadonlyMap<Var, number>): void {
    const { time, system } = this;
    const { state, variableCount } = system;
    let fired = [...crossed];
    while ((this.#alarms.at(-1)?.time as number) <= time) fired.push(this.#alarms.pop() as Trigger);
    let given = assigned;
    do {
      state.set(this.state);
      const values = new Map(given);
      for (const trigger of fired) {
        this.watchdog.requireInterval(trigger, time);
        this.occurrences.push({ name: trigger.name, time: new Quantity(time, "time") });
        if (trigger.stops) this.stoppedBy ??= trigger.name;
        for (const { variable, to } of trigger.assignments) {
          values.set(
            variable,
            variable.accept(new Quantity(evaluate([to], leavesOfState(state))[0], variable.dimension)),
          );
        }
      }
      // A run that only stops may have reached the very edge of its equations' domain, where it could not start.
      if (this.stoppedBy !== undefined && values.size === 0 && this.#nextStop > time && crossed.length > 0) {
        this.#crossings.afterJump(state, fired);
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
      this.#restart(conditions);
      fired = this.#crossings.afterJump(state, fired);
      given = undefined;
    } while (fired.length > 0);
  }

  #restart(conditions: ReadonlyMap<Var, number>, choice?: Int32Array): void {
    const dae = resume(this.system, conditions, new Budget(), choice);
    this.release();
    this.work.restarts++;
    this.segment = this.#open(dae);
  }

  /** Starts afresh from the present state as it stands, with nothing solved again. */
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

function guarded(system: DynamicSystem, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof NomataError)) throw error;
    const failed = new Set(error instanceof ConvergenceError ? error.equations.map(({ equation }) => equation) : []);
    const rows = system.set.equations.flatMap(({ name }, row) => (failed.has(name) ? row : []));
    throw new Impasse(error.message, system.namesIn(rows), error);
  }
}
