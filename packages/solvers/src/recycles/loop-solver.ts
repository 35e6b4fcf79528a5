import { StructureError, type Warning } from "@nomata/core";
import type { PlacedStream, PlacedUnit, Var } from "@nomata/core/internal";
import { attempt } from "../errors.ts";
import type { Budget } from "../nonlinear/budget.ts";
import { type Acceleration, Broyden, Wegstein } from "./acceleration.ts";
import { approachFromCold, convergeFromCold } from "./cold-loop.ts";
import { advance, converge } from "./converge.ts";
import { inventoryWarnings, withInventoryAdvice } from "./inventory.ts";
import type { Loop, Priming } from "./loop.ts";
import { RecycleNewton } from "./recycle-newton.ts";
import { isEmpty } from "./streams.ts";
import { closedLoop, guessesInlet, makesUp } from "./tearing.ts";
import type { UnitSolver } from "./unit-solver.ts";

export type RecycleMethod = "newton" | "wegstein" | "broyden";

/** More steps than these would let a loop that has no steady state, such as one with too much make-up, run far away. */
const approachSteps = 3;
/** A loop that has its solvent from the start gains little from more passes than these. */
const primingPasses = 3;

/** Converges one recycle loop, and makes sure that the answer is the only one that its feeds allow. */
export class LoopSolver {
  /** Those of the last solve. */
  warnings: readonly Required<Warning>[] = [];
  readonly #loop: Loop<UnitSolver>;
  readonly #newton: RecycleNewton;

  constructor(loop: Loop<UnitSolver>) {
    this.#loop = loop;
    this.#newton = new RecycleNewton(loop);
  }

  solve(budget: Budget, isCold: boolean, method: RecycleMethod): void {
    const loop = this.#loop;
    const wasDetermined = this.warnings.length === 0;
    this.warnings = [];
    // What a loop leaves free, such as a pressure that nothing in it raises, would keep its last value. Only a cold
    // start gives it the one that the feeds imply, and only Newton's method can tell whether that is needed.
    if (!isCold && method === "newton" && wasDetermined) {
      converge(loop, () => this.#newton.restart(false), budget, false);
      if (this.#newton.determines(() => true)) return;
    }
    const accelerate = (isFar: boolean): Acceleration =>
      method === "newton"
        ? this.#newton.restart(isFar)
        : method === "wegstein"
          ? new Wegstein(loop)
          : new Broyden(loop);
    const error = attempt(() => convergeFromCold(loop, accelerate, budget));
    if (error) throw withInventoryAdvice(loop, error);
    this.#requireDetermined(budget, method);
    if (method === "newton") this.warnings = inventoryWarnings(loop, this.#newton);
  }

  prime(budget: Budget, priming: Priming): void {
    this.#loop.fill(budget, primingPasses, priming);
  }

  /** Fills the loop, and takes a few steps toward its steady state. */
  approach(budget: Budget, fillingPasses?: number): void {
    const loop = this.#loop;
    approachFromCold(loop, budget, () => {
      loop.fill(budget, fillingPasses);
      const { last, domainError } = advance(loop, this.#newton.restart(true), budget, approachSteps);
      if (domainError) loop.pass(last.given, budget, false);
    });
  }

  /** A circuit that no feed enters converges on any flow, pressure or temperature that nothing in it sets. */
  #requireDetermined(budget: Budget, method: RecycleMethod): void {
    const loop = this.#loop;
    const { values } = loop.set.system;
    const hasNoFlow = (stream: PlacedStream): boolean => isEmpty(stream, values);
    const isSource = (unit: PlacedUnit): boolean => guessesInlet(unit) || (loop.feeds.length === 0 && makesUp(unit));
    const unfed = loop.tears.filter((stream) => hasNoFlow(stream) || isSource(stream.target?.unit as PlacedUnit));
    if (unfed.length === 0) return;
    if (method !== "newton") this.#newton.restart(false).accept(loop.start(budget, true));

    const isFree = (variables: readonly Var[]): boolean =>
      !this.#newton.determines((tear) => variables.some(({ index }) => index === loop.slots[tear]));
    for (const stream of unfed) {
      if (hasNoFlow(stream)) {
        const circuit = loop.units.filter(({ outlets }) => outlets.some(hasNoFlow));
        if (Object.values(stream.live.flows).every((flow) => isFree([flow]))) throw closedLoop(circuit);
        continue;
      }
      const free = isFree([stream.live.P]) ? "pressure" : isFree([stream.live.H]) ? "temperature" : undefined;
      if (free) throw new StructureError(`Nothing in ${loop.name} sets its ${free}: specify it at one of its units.`);
    }
  }
}
