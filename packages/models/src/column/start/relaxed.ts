/** Runs a column at its reflux and boil-up ratios, in place of specifications that its recycle does not allow yet. */
import { clamp } from "@nomata/autodiff/internal";
import type { RelaxedAims } from "@nomata/core/internal";
import { fromScale, scaleAtMiss, weightOf } from "../measures.ts";
import { measureOf } from "../specifications.ts";
import { coldStart } from "./cold-start.ts";
import type { CompiledColumn, Profile } from "./compiled-column.ts";
import { fitGoals, solveByNewton } from "./continuation.ts";
import { runToSteadyState } from "./pseudo-transient.ts";
import { type Goal, Stepper } from "./stepper.ts";
import type { Target } from "./task.ts";

/** The steps in which a column is to settle after a change in its feed. */
const settlingSteps = 60;
/** The usual range of a reflux or a boil-up ratio, and the least usual share of either product. */
const usual = { leastRatio: 0.2, mostRatio: 20, leastShare: 0.02 };

/** A steady state, whether or not it meets the specifications. */
export interface Running {
  readonly column: CompiledColumn;
  readonly profile: Profile;
  readonly ratios: readonly Target[];
  /** True of the first steady state of a search that failed. */
  readonly isEstimate: boolean;
}

/** From the `last` steady state if there is one. With no aims it keeps that one's ratios, or takes a first estimate's. */
export function solveRelaxed(stepper: Stepper, last: Running | undefined, aims?: RelaxedAims): Profile | undefined {
  const { column, task, feedFlow } = stepper;
  const from = last?.column === column ? last.profile : undefined;
  const targets = aims
    ? column.relaxedRatios.map((each, k) => ({ ...each, value: fromScale(each, aims.ratios[k], feedFlow) }))
    : last && (last.isEstimate ? modestTargets(stepper, last) : last.ratios);
  if (!targets) return coldStart(stepper, false).first;
  const goals = stepper.goalsOf(targets);
  const resumed =
    from &&
    ((aims?.misses
      ? fitGoals(stepper, from, [...goals, ...goalsAtMisses(stepper, aims.misses)])
      : solveByNewton(stepper, from, goals)) ??
      runToSteadyState(stepper, from, goals, settlingSteps));
  // A search that has aims takes a shorter step, which costs less than a cold start.
  if (resumed || (from && aims?.misses)) return resumed;
  return coldStart(new Stepper(column, { ...task, targets }, stepper), true, { isBrief: true }).solution;
}

/**
 * An estimate for specifications that cannot be met may be at a limit of operation, where nothing responds to a ratio. So
 * the ratios that are not specified are kept to the usual range and, if one product had next to nothing, the feed is halved.
 */
function modestTargets({ task, feedFlow }: Stepper, { column, profile, ratios }: Running): Target[] {
  const targets = ratios.map((ratio) => {
    const value = ratio.kind === "ratio" ? clamp(ratio.value, usual.leastRatio, usual.mostRatio) : ratio.value;
    return task.targets.find(({ name }) => name === ratio.name) ?? { ...ratio, value };
  });
  const { stages } = column.cascade;
  const [D, B] = [stages[0].V, stages[stages.length - 1].L].map((flow) => profile[column.placeOf(flow)]);
  const open = targets.findLastIndex((each) => each.kind === "ratio" && !task.targets.includes(each));
  if (open < 0 || Math.min(D, B) > usual.leastShare * (D + B)) return targets;
  return targets.with(open, { ...measureOf("distillateFlow"), value: (feedFlow * (D + B)) / 2 });
}

/** The goals at which the column misses its targets by some amounts of `scaledMiss`, less any that no column could meet. */
function goalsAtMisses({ column, task, feedFlow }: Stepper, misses: ArrayLike<number>): Goal[] {
  return task.targets.flatMap((target, k) => {
    const value = scaleAtMiss(target, misses[k], feedFlow);
    return Number.isFinite(value) ? { row: column.rowOf(target), value, weight: weightOf(target) } : [];
  });
}
