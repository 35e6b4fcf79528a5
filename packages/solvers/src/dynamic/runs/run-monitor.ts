import type { Expr, Quantity, Warning } from "@nomata/core";
import { type Inspected, type Inspection, inspectionsOf, tableLookups, tableWarnings } from "@nomata/core/internal";
import { show } from "../../show.ts";
import { IntegrationFailure } from "../methods/integration-failure.ts";
import type { Segment } from "../methods/segment.ts";
import type { Dae } from "../structure/dae.ts";
import type { DynamicSystem } from "../structure/dynamic-system.ts";
import { type Move, mayFold, variablesPastFold } from "../structure/folds.ts";
import type { IntegrationStatistics } from "../structure/statistics.ts";
import { Instant, type Layout } from "./instant.ts";
import { isInSealedCircuit } from "./sealed-circuit.ts";

/** A run has stalled if this many steps, many of them retried, have added less than this fraction to its time. */
const stall = { steps: 2000, retried: 0.2, progress: 1e-3 };
/** An event that recurs within this fraction of the time is chattering, as the last bounces of a ball do. */
const leastInterval = 1e-8;

/** Checks a run after each step: for its units' requirements and warnings, folds, stalled steps and chattering events. */
export class RunMonitor {
  /** Each warning, as it stood when it first applied. */
  readonly warnings: Required<Warning>[] = [];
  readonly #system: Layout;
  readonly #units: readonly Inspected[];
  readonly #waived: ReadonlySet<Inspection>;
  readonly #reported = new Set<object>();
  readonly #lastFired = new Map<object, number>();
  #checked: { readonly segment: Segment; readonly state: Float64Array } | undefined;
  #mark = { time: 0, steps: 0, rejectedSteps: 0 };

  constructor(system: DynamicSystem) {
    const { problem } = system.original ?? system;
    this.#system = { problem, variableCount: system.variableCount };
    this.#units = inspectionsOf(problem).filter(
      ({ requirements, warnings }) => requirements.length + warnings.length > 0,
    );
    this.#waived = new Set(
      this.#units.flatMap(({ unit }) => {
        const { closure } = unit.model.ledger;
        return closure && isInSealedCircuit(unit) ? closure : [];
      }),
    );
  }

  inspect(segment: Segment, time: number): void {
    const { problem } = this.#system;
    if (this.#units.length === 0 && tableLookups.in(problem.equations).length === 0) return;
    const instant = new Instant(this.#system, segment.stateAt(time));
    const value = <D extends string>(expression: Expr<D>): Quantity<D> => instant.value(expression);
    for (const { at, code, message } of tableWarnings(problem, value)) {
      if (this.warnings.some((warning) => warning.code === code && warning.at === at)) continue;
      this.warnings.push({ at, code, message: `At ${show(time, "time")}: ${message}` });
    }
    for (const { unit, requirements, warnings } of this.#units) {
      const { name } = unit;
      for (const requirement of requirements) {
        const reason = !this.#waived.has(requirement) && requirement(value);
        if (reason) throw new IntegrationFailure(`${name} cannot meet its specifications: ${reason}`);
      }
      for (const { code, inspect } of warnings) {
        const message = !this.#reported.has(inspect) && inspect(value);
        if (!message) continue;
        this.#reported.add(inspect);
        this.warnings.push({ at: name, code, message: `At ${show(time, "time")}: ${message}` });
      }
    }
  }

  /** Looks for a fold that smooth steps went through, as w² = h allows when a tank is empty. */
  inspectPath(segment: Segment, time: number): void {
    const { dae, origin } = segment.residual;
    const { problem, isConstrained, original } = dae.system;
    // An empty stream, and a choice of states that has become poor, make a Jacobian singular with no fold.
    if (problem.assembly || isConstrained || original || !mayFold(dae)) return;
    const state = segment.stateAt(time);
    this.inspectMove(dae, this.#checked?.segment === segment ? this.#checked.state : origin, state, "path");
    this.#checked = { segment, state };
  }

  /** Warns, once for each group of variables, of a move from one state to another that passes a fold. */
  inspectMove(dae: Dae, before: Float64Array, after: Float64Array, move: Move = "jump"): void {
    const at = variablesPastFold(dae, before, after, move).join(", ");
    if (!at || this.warnings.some((warning) => warning.code === "fold" && warning.at === at)) return;
    const message =
      `${move === "jump" ? "At" : "By"} ${show(after[after.length - 1], "time")}: ${at} passed a fold of the equations, and went on from another ` +
      "solution. Give it a holdup or a lag, so that the model decides where it goes.";
    this.warnings.push({ at, code: "fold", message });
  }

  requireProgress(
    time: number,
    { steps, rejectedSteps }: IntegrationStatistics,
    limitingVariables: () => string[],
  ): void {
    const mark = this.#mark;
    if (steps - mark.steps < stall.steps) return;
    this.#mark = { time, steps, rejectedSteps };
    const isStruggling = rejectedSteps - mark.rejectedSteps > stall.retried * stall.steps;
    if (!isStruggling || time - mark.time > stall.progress * time) return;
    const variables = limitingVariables();
    const advice =
      "An equation may be switching back and forth: smooth it, or give it two events with a gap between them.";
    const reason = `the steps have become too short to get anywhere, held back by ${variables.join(", ")}.`;
    throw new IntegrationFailure(`${reason} ${advice}`, variables);
  }

  requireInterval(event: { readonly name: string }, time: number): void {
    const last = this.#lastFired.get(event) ?? -Infinity;
    this.#lastFired.set(event, time);
    if (time - last <= leastInterval * time)
      throw new IntegrationFailure(`${event.name} happens again and again with no time between.`);
  }
}
