/** Runs a column at its reflux and boil-up ratios, in place of specifications that its recycle does not allow yet. */
import { clamp } from "@nomata/autodiff/internal";
import type { RelaxedAims } from "@nomata/core/internal";
import { fromScale, scaleAtMiss } from "../measures.ts";
import { isOfVent } from "../specifications.ts";
import { coldStart } from "./cold-start.ts";
import type { Profile } from "./compiled-column.ts";
import { fitGoals, solveByNewton } from "./continuation.ts";
import { runToSteadyState } from "./pseudo-transient.ts";
import { type Goal, Stepper } from "./stepper.ts";
import type { Target, Task } from "./task.ts";

/** The steps in which a column is to settle after a change in its feed. */
const settlingSteps = 60;

/** An estimate for specifications that cannot be met may be at a limit of operation, where nothing responds to a ratio. */
const modest = { least: 0.2, most: 20 };

/** An estimate's ratios, within the usual range unless they are specified. */
export function modestRatios({ targets }: Task, ratios: readonly Target[]): Target[] {
  return ratios.map((ratio) => {
    const specified = targets.find(({ name }) => name === ratio.name);
    return specified ?? (isOfVent(ratio) ? ratio : { ...ratio, value: clamp(ratio.value, modest.least, modest.most) });
  });
}

/** From the `last` steady state if there is one. With neither aims nor `lastRatios`, the ratios are a first estimate's. */
export function solveRelaxed(
  stepper: Stepper,
  last: Profile | undefined,
  aims: RelaxedAims | undefined,
  lastRatios: readonly Target[] | undefined,
): Profile | undefined {
  const { column, task, feedFlow } = stepper;
  const ratios = aims
    ? column.ratios.map((each, k) => ({ ...each, value: fromScale(each, aims.ratios[k], feedFlow) }))
    : lastRatios;
  if (!ratios) return coldStart(stepper, false).first;
  const goals = stepper.goalsOf(ratios);
  if (last && aims?.misses) {
    const fitted = fitGoals(stepper, last, [...goals, ...goalsAtMisses(stepper, aims.misses)]);
    return fitted ?? runToSteadyState(stepper, last, goals, settlingSteps);
  }
  const resumed =
    last && (solveByNewton(stepper, last, goals) ?? runToSteadyState(stepper, last, goals, settlingSteps));
  return (
    resumed ?? coldStart(new Stepper(column, { ...task, targets: ratios }, stepper), true, { isBrief: true }).solution
  );
}

/** The goals at which the column misses its targets by some amounts of `scaledMiss`, less any that no column could meet. */
function goalsAtMisses({ column, task, feedFlow }: Stepper, misses: ArrayLike<number>): Goal[] {
  return task.targets.flatMap((target, k) => {
    const value = scaleAtMiss(target, misses[k], feedFlow);
    return Number.isFinite(value) ? { row: column.rowOf(target), value } : [];
  });
}
