import type { Goal } from "./gauge.ts";
import type { Profile } from "./mesh.ts";
import type { Stepper } from "./stepper.ts";

/** A relative residual that is converged, a little inside what the plant's solver asks. */
const tolerance = 2e-13;
/** What is accepted where rounding stops the residual from falling further. */
const noiseTolerance = 1e-10;
/** Beyond this, a shorter step in time only makes the flows swing to restore equilibrium faster. */
const mostInertia = 2;
const firstInertia = 0.4;
const leastInertia = 1e-12;
/** A column whose shortest steps are cut this often is heading for a dry stage or a critical point. */
const mostSetbacks = 12;
/** A stage with less than this flow, per mole of feed, has run dry. */
export const dry = 1e-9;

export function isConverged(residual: number, previous: number): boolean {
  return residual < tolerance || (residual < noiseTolerance && residual > previous / 2);
}

/**
 * Lets a column run to its steady state, in implicit steps of time that lengthen until they are Newton's (pseudo-transient
 * continuation). A real column settles from any start, and so does this. Undefined if it has not, in so many steps.
 */
export function relax(stepper: Stepper, start: Profile, goals: readonly Goal[], steps: number): Profile | undefined {
  const { mesh } = stepper;
  if (!mesh.evaluate(start)) return undefined;
  let [profile, inertia, previous, setbacks] = [start, firstInertia, Infinity, 0];
  for (let count = 0; count < steps && setbacks < mostSetbacks; count++) {
    stepper.plan(profile, goals, inertia);
    const { stride, residual } = stepper;
    if (isConverged(residual, previous)) return profile;
    if (!(stride < 2) && inertia < mostInertia) {
      inertia = Math.min(Math.max(4 * inertia, leastInertia), mostInertia);
      continue;
    }
    let share = Math.min(1, 1.5 / stride);
    let next = stepper.take(profile, share, false);
    for (; !mesh.evaluate(next); next = stepper.take(profile, share, false)) {
      share /= 3;
      if (!(share > 1e-3)) return undefined;
    }
    if (next.some((value, n) => n % mesh.size > mesh.T && value < dry)) return undefined;
    [profile, previous] = [next, residual];
    if (share < 0.2) setbacks++;
    // The next step in time is as long as should give a stride of 0.8.
    inertia = Math.min(inertia * (share < 1 ? 2 : Math.max(stride / 0.8, stride < 0.02 ? 0.03 : 0.2)), mostInertia);
  }
  return undefined;
}
