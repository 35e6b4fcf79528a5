import type { Profile } from "./mesh.ts";
import { dry, noiseTolerance, tolerance } from "./relax.ts";
import type { Goal, Stepper } from "./stepper.ts";

/** A point on the way need only be near the path. */
const pathTolerance = 1e-4;
const mostCorrections = 10;
/** An internal flow of this many times the feed is total reflux. */
const flooded = 1e7;

export interface Journey {
  /** The last steady state on the way. */
  readonly profile: Profile;
  readonly hasArrived: boolean;
}

/** Moves a steady column to its goals through steady states, each goal's reading in a straight line (continuation). */
export function follow(stepper: Stepper, start: Profile, goals: readonly Goal[], steps: number): Journey {
  const origins = stepper.read(
    start,
    goals.map(({ gauge }) => gauge),
  );
  const distance = Math.max(...goals.map(({ reading }, k) => Math.abs(reading - origins[k])));
  const goalsAt = (progress: number): Goal[] =>
    goals.map(({ gauge, reading }, k) => ({ gauge, reading: reading + (1 - progress) * (origins[k] - reading) }));

  const limit = stepper.work + steps;
  let [profile, progress, advance] = [start, 0, 1];
  while (stepper.work < limit) {
    advance = Math.min(advance, 1 - progress);
    stepper.mesh.evaluate(profile);
    stepper.plan(profile, goalsAt(progress + advance), 0);
    // The step is linear in the advance, so a share of it predicts the column at that share of the advance.
    const share = Math.min(1, 1 / stepper.stride);
    advance *= share;
    const isLast = progress + advance >= 1;
    const before = stepper.work;
    const next = correct(stepper, stepper.take(profile, share, true), goalsAt(progress + advance), isLast);
    if (next && isLast) return { profile: next, hasArrived: true };
    if (next) [profile, progress] = [next, progress + advance];
    advance *= !next ? 0.25 : stepper.work - before <= 3 ? 3 : 1.5;
    if (!(advance * distance > 1e-7)) break;
  }
  return { profile, hasArrived: false };
}

/** Newton's method, given up as soon as it strays. */
export function correct(
  stepper: Stepper,
  start: Profile,
  goals: readonly Goal[],
  isLast: boolean,
): Profile | undefined {
  const { mesh } = stepper;
  let [profile, previous] = [start, Infinity];
  for (let count = 0; count < mostCorrections * (isLast ? 2 : 1); count++) {
    const isSound = profile.every((value, n) => n % mesh.size <= mesh.T || (value > dry && value < flooded));
    if (!isSound || !mesh.evaluate(profile)) return undefined;
    stepper.plan(profile, goals, 0);
    const { residual, stride } = stepper;
    if (residual < tolerance || (residual < noiseTolerance && residual > previous / 2)) return profile;
    if (!(stride < 1.5)) return undefined;
    profile = stepper.take(profile, 1, stepper.error < 1);
    if (!isLast && stride < 100 * pathTolerance && residual < 100 * pathTolerance) return profile;
    previous = residual;
  }
  return undefined;
}
