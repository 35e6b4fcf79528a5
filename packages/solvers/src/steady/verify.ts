import { PropertyError, type ValueReader, type Warning } from "@nomata/core";
import {
  type Findings,
  type Inspected,
  inspectionsOf,
  type PlacedStream,
  type Problem,
  type Snapshot,
} from "@nomata/core/internal";
import type { EquationSet } from "../equations/equation-set.ts";
import { ConvergenceError, infeasibleUnits } from "../errors.ts";
import { residualTolerance } from "../nonlinear/iterate.ts";
import { show } from "../show.ts";
import { closeBalances, networksOf } from "./balances.ts";
import { expectsTwoLiquids } from "./second-liquid.ts";

/** In W: what rounding may leave in a stream with no flow. */
const negligibleEnthalpyFlow = 1e-6;

const inspections = new WeakMap<Problem, readonly Inspected[]>();

/** Evaluates every equation again at the final values, and checks the bounds. */
export function verifyEquations(set: EquationSet, name: string): void {
  set.system.all.linearize();
  verifyRows(set, name, set.rows);
}

/** Judges some equations as they were last linearized, and checks every bound. */
export function verifyRows(set: EquationSet, name: string, rows: ArrayLike<number>): void {
  const { system, unknowns, lower, upper } = set;
  if (set.unsatisfied(rows, residualTolerance).length > 0) throw set.failure(`${name} did not converge.`, rows);
  for (let column = 0; column < unknowns.length; column++) {
    const value = system.values[system.slots[column]];
    if (value >= lower[column] && value <= upper[column]) continue;
    const unknown = unknowns[column];
    throw new ConvergenceError(`${unknown.name} is ${show(value, unknown)}, outside its bounds.`);
  }
}

/** Flashes every stream, checks every unit's requirements, gathers the warnings, and closes the balances. */
export function inspect(
  problem: Problem,
  state: Snapshot<unknown>,
  ofSolver: readonly Required<Warning>[] = [],
): Findings {
  const { assembly } = problem;
  if (!inspections.has(problem)) inspections.set(problem, inspectionsOf(problem));
  const warnings = [...ofSolver];
  const value: ValueReader = state.reader();
  for (const { unit, outlets, requirements, warnings: own } of inspections.get(problem) as Inspected[]) {
    for (const stream of outlets) warnings.push(...streamWarnings(stream, state));
    for (const requirement of requirements) {
      const reason = requirement(value);
      if (reason) throw infeasibleUnits([unit], reason);
    }
    for (const { code, inspect } of own) {
      const message = inspect(value);
      if (message) warnings.push({ at: unit.name, code, message });
    }
    for (const { code, message } of unit.model.ledger.propertyWarnings.flatMap((find) => find(value)))
      warnings.push({ at: unit.name, code, message });
  }
  for (const network of networksOf(assembly))
    for (const warning of network.steadyWarnings(value)) warnings.push(warning);
  return { warnings, balances: closeBalances(assembly, state) };
}

function streamWarnings(stream: PlacedStream, state: Snapshot<unknown>): Required<Warning>[] {
  const { label: name, source, port, target } = stream;
  try {
    const { isEmpty, H, report } = state.flashOf(stream);
    if (isEmpty && Math.abs(H) > negligibleEnthalpyFlow)
      throw infeasibleUnits([source], `${name} has no flow, so it cannot carry ${show(H, "power")}.`);
    const found = report.warnings
      .filter(({ code }) => !(code === "second-liquid" && expectsTwoLiquids(stream, state)))
      .map(({ code, message }) => ({ at: name, code, message }));
    const [from, to] = [port.fluid.method, (target?.port ?? port).fluid.method];
    if (from === to) return found;
    const message = `The property method changes here from ${from} to ${to}: enthalpy is kept, so T may jump.`;
    return [...found, { at: name, code: "method-change", message }];
  } catch (error) {
    if (!(error instanceof PropertyError)) throw error;
    throw infeasibleUnits([source], `${name} has no state. ${error.message}`, error);
  }
}
