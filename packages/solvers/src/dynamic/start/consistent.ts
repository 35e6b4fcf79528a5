import { StructureError } from "@nomata/core";
import type { Var } from "@nomata/core/internal";
import { ConvergenceError } from "../../errors.ts";
import type { Budget } from "../../nonlinear/budget.ts";
import { isOutOfDomain } from "../../nonlinear/iterate.ts";
import { Dae } from "../structure/dae.ts";
import type { DynamicSystem } from "../structure/dynamic-system.ts";
import { noWork, Residual } from "../structure/residual.ts";
import { StateSelector } from "../structure/state-selector.ts";
import { requireConditions, unmetConstraint } from "./conflicts.ts";
import { ImplicitEuler } from "./implicit-euler.ts";

/** What holding a variable at its bound may leave of a residual, relative to the nominal size of its terms. */
const boundTolerance = 1e-6;
/** The step that finds coupled derivatives, as a fraction of the shortest time in the equations. */
const instant = 1e-6;

/** How strongly each unknown should stay a state: a condition before a hinted value, and that before a guess. */
export function reluctanceOf({ problem }: DynamicSystem, conditions?: ReadonlyMap<Var, number>): (j: number) => number {
  return (j) => (conditions?.has(problem.unknowns[j]) ? 1e7 : problem.unknowns[j].role === "differential" ? 1e3 : 1);
}

/**
 * Makes the system's values satisfy its equations, hidden constraints included, while it keeps as many differential
 * variables as it can. Those in `conditions` must keep their values, or it throws.
 */
export function makeConsistent(
  system: DynamicSystem,
  conditions: ReadonlyMap<Var, number>,
  budget: Budget,
  choice?: Int32Array,
): Dae {
  const { state, problem } = system;
  for (const { index, lower, upper } of problem.unknowns) state[index] = Math.min(Math.max(state[index], lower), upper);
  let dae = Dae.of(system, choice ?? chooseStates(system, conditions));
  const given = state.slice();
  try {
    complete(dae, budget);
  } catch (error) {
    const isSingular = error instanceof StructureError;
    if (!isSingular && !isOutOfDomain(error)) throw error;
    state.set(given);
    dae = Dae.of(system, dae.choice, false);
    if (!((isSingular || hasCoupledDerivatives(system)) && startCoupled(dae))) {
      throw unmetConstraint(dae, conditions, error as Error) ?? error;
    }
  }
  requireConditions(dae, conditions);
  return dae;
}

export function chooseStates(system: DynamicSystem, conditions: ReadonlyMap<Var, number>): Int32Array | undefined {
  if (!system.isConstrained) return undefined;
  try {
    return new StateSelector(system).choose(reluctanceOf(system, conditions));
  } catch (cause) {
    if (!isOutOfDomain(cause)) throw cause;
    throw new ConvergenceError(`${system.problem.name} cannot be evaluated at its start. ${cause.message}`, { cause });
  }
}

/** Solves for the derivatives and the algebraic variables, with the states as they stand. */
export function complete({ sequence, system: { set, problem } }: Dae, budget: Budget): void {
  sequence.solve(budget);
  if (sequence.violations.length === 0) return;
  const { pattern, jacobian, residuals } = set.system;
  set.system.all.linearize();
  const isOff = (residual: number, row: number): boolean => {
    let size = set.sizeOf(row);
    for (let p = pattern.rowStarts[row]; p < pattern.rowStarts[row + 1]; p++) {
      size += Math.abs(jacobian[p]) * set.unknowns[pattern.columns[p]].nominal;
    }
    return Math.abs(residual) > boundTolerance * size;
  };
  if (!residuals.some(isOff)) return;
  throw new ConvergenceError([`${problem.name} has no state within its bounds.`, ...sequence.violations].join("\n"));
}

function hasCoupledDerivatives({ set, problem }: DynamicSystem): boolean {
  const { rowStarts, columns } = set.system.pattern;
  const isRate = (column: number): boolean => column >= problem.unknowns.length;
  return problem.equations.some(
    (_, row) => columns.subarray(rowStarts[row], rowStarts[row + 1]).filter(isRate).length > 1,
  );
}

/**
 * For derivatives that appear only in combination, as the two ends of a capacitor do. One short step takes up any
 * jump, and a second measures y'; the third comes back along the tangent, and ends at the time of the start.
 */
function startCoupled(dae: Dae): boolean {
  const euler = new ImplicitEuler(new Residual(dae, noWork()));
  const { y, rates, residual } = euler;
  const h = instant * euler.timeScales().shortest;
  if (!euler.step(h, h) || !euler.step(2 * h, h)) return false;
  for (let i = 0; i < y.length; i++) y[i] -= 3 * h * rates[i];
  if (!euler.step(0, h)) return false;
  residual.write(dae.system.state, 0, y, rates);
  return true;
}
