import { attempt } from "../errors.ts";
import type { Budget } from "../nonlinear/budget.ts";
import { noiseTolerance, tolerance } from "../nonlinear/iterate.ts";
import type { Acceleration } from "./acceleration.ts";
import { fillFurther } from "./filling.ts";
import type { Loop, Pass } from "./loop.ts";
import { loopFailure } from "./loop-failure.ts";

const mostPasses = { withJacobian: 150, without: 3000 };
/** What a loop may gain or lose, relative to what enters it. */
const balanceTolerance = 1e-10;
/** Within the noise tolerance, this many passes in a row with no improvement end the iteration. */
const mostStalledPasses = 3;
/** A loop runs away if it holds this many times what enters it, and twice the contents leave its gain within this share. */
const runaway = { contents: 1e3, sameGain: 1e-3 };

/**
 * Passes round a loop until its torn streams come back as they were given. From cold, a unit that cannot be solved on
 * the way does not end the iteration: the loop is filled further, and the iteration starts once more from there.
 */
export function converge(loop: Loop, accelerate: () => Acceleration, budget: Budget, isCold: boolean): void {
  // A front in a cascade moves by about one stage in a pass.
  const most = mostPasses[accelerate().linearizes ? "withJacobian" : "without"] + 2 * loop.tears.length;
  const iterate = (): Outcome => advance(loop, accelerate(), budget, most);
  const first = attempt(() => {
    if (isCold) loop.fill(budget);
    return iterate();
  });
  const isRefusal = first instanceof Error;
  if (!isRefusal && first.isConverged) return;
  const error = isRefusal ? first : loopFailure(loop, first.last, first.domainError, accelerate().linearizes);
  if (!isCold || !(isRefusal || first.isBlocked)) throw error;

  const { isSolvable, refusal } = fillFurther(loop, budget);
  const second = isSolvable ? attempt(iterate) : undefined;
  if (second && !(second instanceof Error) && second.isConverged) return;
  throw (isRefusal && refusal) || error;
}

interface Outcome {
  readonly isConverged: boolean;
  /** Whether it ended because a unit could not be solved, even after the most cautious step. */
  readonly isBlocked?: boolean;
  /** The last pass that was accepted, and the last error that kept one from being made. */
  readonly last: Pass;
  readonly domainError?: Error;
}

/** Takes up to `most` steps from the torn streams at their current values. A start needs only a merit of `enough`. */
export function advance(loop: Loop, acceleration: Acceleration, budget: Budget, most: number, enough = 0): Outcome {
  const { linearizes } = acceleration;
  let last = loop.start(budget, linearizes);
  acceleration.accept(last);
  let before = last;
  let best = Infinity;
  let stalled = 0;
  let domainError: Error | undefined;
  let current: Pass | undefined = last; // the pass whose values the system holds
  for (let count = 0; count < most; count++) {
    if (current === last) {
      stalled = last.error < best ? 0 : stalled + 1;
      best = Math.min(best, last.error);
      const isNoise =
        stalled >= mostStalledPasses && last.error <= noiseTolerance && last.merit <= 100 * balanceTolerance;
      if (isNoise || last.merit < enough || (last.error <= tolerance && last.merit <= balanceTolerance))
        return { isConverged: true, last };
    }
    budget.spend(loop.name, last.error);
    const pass = attempt(() => loop.pass(acceleration.propose(last), budget, linearizes));
    if (pass instanceof Error) [current, domainError] = [undefined, pass];
    else current = pass;
    if (!current && isRunningAway(loop, before, last)) break;
    if (current && acceleration.accept(current)) [before, last] = [last, current];
    else if (!acceleration.retreat()) return { isConverged: false, isBlocked: !current, last, domainError };
  }
  return { isConverged: false, last, domainError };
}

/** Whether a loop gains the same on each pass however much it holds. Shorter steps would then only fill it more slowly. */
function isRunningAway(loop: Loop, before: Pass, last: Pass): boolean {
  const least = Math.max(runaway.contents * loop.tears.length, 2 * loop.flowOf(before.given));
  const [gained, gains] = [before, last].map(({ given, returned }) => loop.flowOf(returned) - loop.flowOf(given));
  return loop.flowOf(last.given) > least && Math.abs(gains - gained) < runaway.sameGain * gains;
}
