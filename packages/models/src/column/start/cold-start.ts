import { sumOf } from "@nomata/core/internal";
import { isOfComposition, isOfProduct, isOfVent, measureOf } from "../specifications.ts";
import type { Profile } from "./compiled-column.ts";
import { continueToGoals } from "./continuation.ts";
import { Estimator } from "./first-profile.ts";
import { runToSteadyState } from "./pseudo-transient.ts";
import type { Goal, Stepper } from "./stepper.ts";
import type { Target } from "./task.ts";

/** The reflux ratios to start from, in turn. Where a share of distillate is given, it replaces the specified flows. */
const firstEstimates: readonly (readonly [refluxRatio: number, distillateShare?: number])[] = [
  [2],
  [2, 0.5],
  [10],
  [0.4],
  [2, 0.15],
  [2, 0.85],
  [40],
];
/**
 * With a decanter these come first, as multiples of its overhead's own reflux ratio and of the most distillate that the
 * overhead allows. A feed that dilutes the decanter needs the high reflux to keep two liquids there.
 */
const decantedEstimates = [
  [1, 0.8],
  [1, 0.3],
  [30, 0.8],
];
/** A search ends after this many times the steps that one attempt is allowed. */
const mostAttempts = 12;
/** How many times more a missed flow counts than a missed fraction. */
const flowWeight = 10;
/** Scaled goals that differ by less than this lead the same way. */
const sameGoal = 0.01;

interface Outcome {
  readonly solution?: Profile;
  /** Failing that: the first converged column, and the one that came closest to the specifications. */
  readonly first?: Profile;
  readonly closest?: Profile;
}

interface Effort {
  /** The steady states of a search that failed with nearly the same feed. One attempt is made from each. */
  readonly earlier?: readonly Profile[] | undefined;
  /** Whether to try only the first steady state that is found. */
  readonly isBrief?: boolean;
  /** Is given the first steady state after each start from which no path leads to the specifications. */
  readonly onSetback?: (first: Profile) => void;
}

/**
 * Runs a column to a steady state at estimated flows, and moves that to its specifications by continuation. If those
 * are known to be infeasible, it stops at the first steady state.
 */
export function coldStart(
  stepper: Stepper,
  isFeasible: boolean,
  { earlier, isBrief, onSetback }: Effort = {},
): Outcome {
  const { targets, layout } = stepper.task;
  const goals = isFeasible ? stepper.goalsOf(targets) : [];
  // A front between two compositions moves by about a stage in a step.
  const steps = 150 + 2 * layout.stages.length;
  const isOfFlows = isFeasible && !targets.some(isOfComposition);
  let [first, closest, leastMiss]: [Profile?, Profile?, number?] = [];
  // Once every path from one start has led to a limit of operation, a single path from the next confirms that.
  let wasLimited = false;

  const hasDecanter = stepper.column.cascade.condensate.otherLiquid !== undefined;
  const estimates = earlier?.map((estimate) => ({ estimate, isDecanted: hasDecanter })) ?? estimatedProfiles(stepper);
  for (const { estimate, isDecanted } of estimates) {
    const isDirect = isOfFlows && !first && !isDecanted && !targets.some(({ kind }) => kind === "decanted");
    const direct = isDirect && runToSteadyState(stepper, estimate, goals, steps);
    if (direct) return { solution: direct };
    const steady = steadyAtOwnFlows(stepper, estimate, isDecanted, steps);
    if (!steady) continue;
    first ??= steady;
    if (!isFeasible) break;

    const isPlain = earlier || wasLimited || (isBrief && !targets.every(isOfComposition));
    let isLimited = true;
    for (const via of [undefined, ...(isPlain ? [] : intermediateTargets(stepper, steady))]) {
      const viaGoals = via && stepper.goalsOf(via);
      if (viaGoals && isLimited && liesOnStraightPath(stepper, steady, viaGoals, goals)) continue;
      const from = viaGoals ? continueToGoals(stepper, steady, viaGoals, steps) : { profile: steady, isSolved: true };
      // In a sharp split one specification may imply the other. Newton's method is then singular, but is not needed.
      if (from.isSolved && stepper.meetsTargets(from.profile)) return { solution: from.profile };
      const { profile, isSolved, isAtLimit } = continueToGoals(stepper, from.profile, goals, steps);
      if (isSolved) return { solution: profile };
      isLimited &&= isAtLimit === true;
      const miss = sumOf(stepper.missesAt(profile, goals).map((each, k) => weightedMiss(targets[k], each)));
      if (leastMiss === undefined || miss < leastMiss) [closest, leastMiss] = [profile, miss];
      if (stepper.iterations > mostAttempts * steps) return { first, closest };
    }
    onSetback?.(first);
    if (isBrief || (isLimited && wasLimited)) break;
    wasLimited = isLimited && !hasDecanter;
  }
  return { first, closest };
}

/** Whether some intermediate goals are those at which the straight path starts, or those at which it ends. */
function liesOnStraightPath(stepper: Stepper, start: Profile, via: readonly Goal[], goals: readonly Goal[]): boolean {
  const isMet = (miss: number): boolean => Math.abs(miss) < sameGoal;
  const isFinal = ({ row, value }: Goal): boolean =>
    goals.some((goal) => goal.row === row && isMet(goal.value - value));
  return via.every(isFinal) || stepper.missesAt(start, via).every(isMet);
}

/**
 * Ranks columns for an error message. The square root favours one that meets a specification exactly, and the weight
 * one that meets a flow: the best purity at the flow that was asked for tells a user most.
 */
function weightedMiss(target: Target, difference: number): number {
  return Math.sqrt(Math.abs(difference)) * (isOfComposition(target) ? 1 : flowWeight);
}

/** A first profile for each different estimate of the flows, and whether it is of a column whose decanter has two liquids. */
function* estimatedProfiles(stepper: Stepper): Generator<{ readonly estimate: Profile; readonly isDecanted: boolean }> {
  const estimator = new Estimator(stepper);
  if (!(estimator.available > 0)) return;
  const overhead = estimator.overhead();
  const decanted: typeof firstEstimates = overhead
    ? decantedEstimates.map(([a, b]) => [a * overhead.refluxRatio, (b * overhead.distillate) / estimator.available])
    : [];
  // Then the flows that the specifications suggest.
  const withDecanter: typeof firstEstimates = overhead ? [...decanted, [overhead.refluxRatio]] : [];
  const tried = new Set<string>();
  for (const [k, flows] of [...withDecanter, ...firstEstimates].entries()) {
    const operation = estimator.operation(...flows);
    const key = JSON.stringify(operation);
    const estimate = tried.has(key) ? undefined : estimator.profile(operation, overhead?.state);
    tried.add(key);
    if (estimate) yield { estimate, isDecanted: k < withDecanter.length };
  }
}

/** A profile's distillate flow, and then its vent fraction and its reflux and boil-up ratios. */
function operationOf(stepper: Stepper, profile: Profile): Target[] {
  return stepper.measure(profile, [measureOf("distillateFlow"), ...stepper.column.ratios]);
}

/** The steady state at an estimate's own reflux ratio and distillate, or else at its own two ratios. */
function steadyAtOwnFlows(
  stepper: Stepper,
  estimate: Profile,
  isDecanted: boolean,
  steps: number,
): Profile | undefined {
  const [distillate, ...ratios] = operationOf(stepper, estimate);
  if (ratios.length === 0) return undefined;
  const run = (targets: readonly Target[]): Profile | undefined =>
    runToSteadyState(stepper, estimate, stepper.goalsOf(targets), steps);
  if (!isDecanted) return run([...ratios.slice(0, -1), distillate]) ?? run(ratios);
  // A fixed reflux ratio would let the entrainer drain away with the distillate, where the decanter keeps it in.
  const decanting = [...ratios.filter(isOfVent), { ...measureOf("otherLiquidReflux"), value: 0 }];
  return run([...decanting, ...ratios.filter(({ end }) => end === "bottom")]);
}

/**
 * The straight way to two specifications may cross values that no column has. Then they are met one at a time, as an
 * operator would: a product's at a constant reflux ratio, or a reflux or boil-up at a constant distillate.
 */
function intermediateTargets(stepper: Stepper, from: Profile): (readonly Target[])[] {
  const [distillate, ...ratios] = operationOf(stepper, from);
  const [vent, targets] = [
    stepper.task.targets.filter(isOfVent),
    stepper.task.targets.filter((each) => !isOfVent(each)),
  ];
  const ratio = ratios[vent.length];
  if (targets.length < 2) return [];
  return targets.map((target) => [...vent, target, isOfProduct(target) ? ratio : distillate]);
}
