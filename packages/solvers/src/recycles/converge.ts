import type { Budget } from "../nonlinear/budget.ts";
import { isOutOfDomain, noiseTolerance, tolerance } from "../nonlinear/iterate.ts";
import type { Acceleration } from "./acceleration.ts";
import type { Loop, Pass } from "./loop.ts";
import { loopFailure } from "./loop-failure.ts";

const mostPasses = { withJacobian: 150, without: 3000 };
/** What a loop may gain or lose, relative to what enters it. */
const closure = 1e-10;
/** Passes within the noise that bring no new best end the iteration. */
const patience = 3;

/** Passes round a loop until its torn streams come back as they were given. */
export function converge(loop: Loop, acceleration: Acceleration, budget: Budget, isCold: boolean): void {
  if (isCold) loop.fill(budget);
  // A front in a cascade moves by about one stage in a pass.
  const most = mostPasses[acceleration.linearizes ? "withJacobian" : "without"] + 2 * loop.tears.length;
  const { isConverged, last, obstacle } = advance(loop, acceleration, budget, most);
  if (!isConverged) throw loopFailure(loop, last, obstacle, acceleration.linearizes);
}

interface Outcome {
  readonly isConverged: boolean;
  /** The last pass that was accepted, and the last error that kept one from being made. */
  readonly last: Pass;
  readonly obstacle?: Error;
}

/** Takes up to `most` steps from the torn streams as they stand. */
export function advance(loop: Loop, acceleration: Acceleration, budget: Budget, most: number): Outcome {
  const { linearizes } = acceleration;
  let last = loop.start(budget, linearizes);
  acceleration.accept(last);
  let best = Infinity;
  let idle = 0;
  let obstacle: Error | undefined;
  let current: Pass | undefined = last; // the pass whose values stand in the system
  for (let count = 0; count < most; count++) {
    if (current === last) {
      idle = last.error < best ? 0 : idle + 1;
      best = Math.min(best, last.error);
      const isNoise = idle >= patience && last.error <= noiseTolerance && last.merit <= 100 * closure;
      if (isNoise || (last.error <= tolerance && last.merit <= closure)) return { isConverged: true, last };
    }
    budget.spend(loop.name, last.error);
    try {
      current = loop.pass(acceleration.propose(last), budget, linearizes);
    } catch (error) {
      if (!isOutOfDomain(error)) throw error;
      [current, obstacle] = [undefined, error];
    }
    if (current && acceleration.accept(current)) last = current;
    else if (!acceleration.retreat()) break;
  }
  return { isConverged: false, last, obstacle };
}
