import type { Profile } from "./mesh.ts";
import type { Goal, Stepper } from "./stepper.ts";

/** A relative residual that is converged, a little inside what the plant's solver asks. */
export const tolerance = 2e-13;
/** What is accepted where rounding stops the residual from falling further. */
export const noiseTolerance = 1e-10;
/** Beyond this, a shorter step in time only makes the flows swing to restore equilibrium faster. */
const mostInertia = 2;
/** A stage with less than this flow, per mole of feed, has run dry. */
export const dry = 1e-9;

/**
 * Lets a column run to its steady state, in implicit steps of time that lengthen until they are Newton's (pseudo-transient
 * continuation). A real column settles from any start, and so does this. Undefined if it has not, in so many steps.
 */
export function relax(
  stepper: Stepper,
  start: Profile,
  goals: readonly Goal[],
  firstInertia: number,
  steps: number,
): Profile | undefined {
  const { mesh } = stepper;
  if (!mesh.evaluate(start)) return undefined;
  let [profile, inertia, previous] = [start, firstInertia, Infinity];
  for (let count = 0; count < steps; count++) {
    stepper.plan(profile, goals, inertia);
    const { stride, residual } = stepper;
    if (residual < tolerance || (residual < noiseTolerance && residual > previous / 2)) return profile;
    if (!(stride < 2) && inertia < mostInertia) {
      inertia = Math.min(Math.max(4 * inertia, 1e-12), mostInertia);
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
    inertia = Math.min(inertia * (share < 1 ? 2 : Math.max(stride / 0.8, stride < 0.02 ? 0.03 : 0.2)), mostInertia);
  }
  return undefined;
}
