/** Says why a plant's specifications have no answer, or more than one. */
import type { Warning } from "@nomata/core";
import { evaluate, holding, listNames, type Specification, showDifference, sumOf } from "@nomata/core/internal";
import { leavesIn } from "../../equations/guesses.ts";
import { attempt, ConvergenceError } from "../../errors.ts";
import type { Iterate } from "../../nonlinear/iterate.ts";
import type { Dependence } from "../../nonlinear/singularity.ts";
import { show } from "../../show.ts";
import { range } from "../../sparse/submatrix.ts";
import { isFlow } from "../start/flows.ts";
import { labelOf, listLabels, showFreeValues, shownLike } from "./labels.ts";
import { limitTolerance } from "./move-targets.ts";
import type { PartSystem } from "./part-system.ts";
import type { Part } from "./partition.ts";

/** In mol/s: far below any real stream, and far above what is left of one that a search has taken away. */
const vanishingFlow = 1e-12;
const mostListed = 5;

/** For a search that ended at `at.x`: the target that stalled, and the nearest value that it reached. */
export function stalled(part: Part, system: PartSystem, at: Iterate): ConvergenceError {
  const { set, first, lower, upper, rows, columns, slots } = system;
  const { values } = set.system;
  const { domainError } = at;
  const isLinearized = at.linearize();
  const places = range(part.freed.length, first);
  const limited = places.filter((j) => {
    const limit = [lower[j], upper[j]].find((each) => Math.abs(at.x[j] - each) <= 2 * limitTolerance * at.scales[j]);
    if (limit !== undefined) values[slots[j]] = limit;
    return limit !== undefined;
  });
  const culprit = isLinearized ? part.specifications[stalledRow(at, places, limited) - first] : undefined;
  const [value, target] =
    (culprit && sidesOf(culprit, values)?.map((each) => show(each, shownLike(part, culprit)))) ?? [];
  const nearest =
    culprit &&
    value !== target &&
    ` The one that stalls is ${labelOf(culprit)}: it came no nearer to ${target} than ${value}.`;
  const headline = `The design specifications cannot be met: the search ended at ${showFreeValues(part, values)}.`;
  if (!nearest)
    return set.failure(
      headline,
      isLinearized ? rows : [],
      columns.slice(first),
      isLinearized ? undefined : domainError,
    );

  const unmet = set.unsatisfied(rows.subarray(first)).slice(0, mostListed);
  const lines = unmet.flatMap(({ row }) => {
    const specification = part.specifications[rows.indexOf(row) - first];
    const [measured, wanted] = sidesOf(specification, values) ?? [];
    const name = specification.equation.name.replace(specification.name, () =>
      specification.vary ? specification.name : labelOf(specification),
    );
    return measured === undefined
      ? []
      : `  ${name} is off by ${showDifference(measured - wanted, shownLike(part, specification))}`;
  });
  const { message } = set.failure([headline + nearest, ...lines].join("\n"), [], columns.slice(first));
  return new ConvergenceError(message, { equations: unmet.map(({ row, ...rest }) => rest) });
}

/** The value that a specification measures, and its target. */
function sidesOf({ measured, target }: Specification, values: Float64Array): number[] | undefined {
  const sides = attempt(() => evaluate([measured.node, target.node], leavesIn(values)));
  return sides instanceof Error ? undefined : sides;
}

/** The row whose residual does most to drive a free value to its limit, or else the one that Newton's step moves most. */
function stalledRow(at: Iterate, places: readonly number[], limited: readonly number[]): number {
  const { residuals, scales, weights, lu, jacobian } = at;
  const largest = (among: readonly number[], size: (j: number) => number): number =>
    among.reduce((best, j) => (Math.abs(size(j)) > Math.abs(size(best)) ? j : best));
  const all = range(residuals.length);
  if (!at.hasFiniteJacobian || !lu.factor(jacobian, scales)) return largest(all, (i) => residuals[i] * weights[i]);
  const step = residuals.slice();
  lu.solve(step);
  const influence = new Float64Array(residuals.length);
  influence[largest(limited.length > 0 ? limited : places, (j) => step[j] / scales[j])] = 1;
  lu.solveTransposed(influence);
  return largest(all, (i) => influence[i] * residuals[i]);
}

/** For specifications that hold, but would at other values too. */
export function notUnique(part: Part, system: PartSystem, dependence: Dependence): ConvergenceError {
  const where = showFreeValues(part, system.set.system.values);
  return explained(`The design specifications hold at ${where}, but at other values too.`, part, system, dependence);
}

/** For specifications that hold at the values `other` as well. */
export function severalSolutions(part: Part, found: Float64Array, other: Float64Array): Required<Warning> {
  const [here, there] = [found, other].map((values) => showFreeValues(part, values));
  const message =
    `The design specifications hold at ${here}, as in this result, and also at ${there}. ` +
    "To choose, set a free value near the one that you want.";
  return { at: part.freed[0].variable.unit ?? part.freed[0].variable.name, code: "several-solutions", message };
}

/** For specifications that do not hold, and that no change in the free values brings nearer. */
export function notDetermined(part: Part, system: PartSystem, dependence: Dependence): ConvergenceError {
  const where = showFreeValues(part, system.set.system.values);
  return explained(`The design specifications cannot be met: the search ended at ${where}.`, part, system, dependence);
}

/** States that contradict each other seem to hold as the flow vanishes, since every balance then does. */
export function onlyWithNoFlow({ specifications }: Part, { set }: PartSystem): ConvergenceError | undefined {
  const { values } = set.system;
  const vanished = specifications.filter(({ subject, measured }) => {
    if (!subject || !("stream" in subject) || !(measured.node.holds & holding.call) || isFlow(measured.dimension))
      return false;
    return sumOf(Object.values(subject.stream.live.flows).map(({ index }) => values[index])) < vanishingFlow;
  });
  if (vanished.length === 0) return undefined;
  const cause = vanished.length > 1 ? "repeat or contradict each other" : "contradicts the others";
  return new ConvergenceError(
    `The design specifications cannot be met with any flow.\n${listLabels(vanished)} ${cause}.`,
  );
}

function explained(headline: string, part: Part, system: PartSystem, { rows, columns }: Dependence): ConvergenceError {
  const { set, first } = system;
  const specifications = rows.flatMap((i) => part.specifications[i - first] ?? []);
  const units = [...new Set(rows.flatMap((i) => (i < first && set.equations[system.rows[i]].unit) || []))];
  const freed = columns.flatMap((j) => part.freed[j - first]?.variable ?? []);
  const open = listNames(freed.length > 0 ? freed : columns.map((j) => set.unknowns[system.columns[j]]));
  const [names, options] = [listLabels(specifications), `options of ${listNames(units.map((name) => ({ name })))}`];
  const cause =
    specifications.length > 1
      ? `${names} repeat or contradict each other there`
      : specifications.length === 0
        ? `The ${options} repeat or contradict each other there`
        : `${names} does not respond there${units.length > 0 ? `, or follows from the ${options}` : ""}`;
  const equations = specifications.map(({ equation, row }) => ({
    equation: equation.name,
    unit: equation.unit,
    residual: set.system.residuals[row],
    relative: set.residualTest.relative(row) || 0,
  }));
  const cure = `So nothing determines ${open}: specify something else in the place of one.`;
  return new ConvergenceError(`${headline}\n${cause}. ${cure}`, { equations, units });
}
