import type { Goal } from "./gauge.ts";
import type { Profile } from "./mesh.ts";
import { dry, isConverged } from "./relax.ts";
import type { Stepper } from "./stepper.ts";

/** A point on the way need only be near the path: one more step from a residual this small. */
const pathTolerance = 1e-3;
const mostCorrections = { onTheWay: 8, atTheEnd: 20 };
/** The most that a reading changes in one step. */
const longestAdvance = 3;
/** A step shorter than this share of what is trusted makes no headway. */
const shortestStep = 1e-4;
/** An internal flow of this many times the feed is total reflux. */
const flooded = 1e7;

export interface Journey {
  /** The steady state on the way that came nearest to the goals. */
  readonly profile: Profile;
  readonly hasArrived: boolean;
}

/** Goals on a straight line, from a profile's own readings at a progress of 0 to the real ones at 1. */
class Course {
  readonly spans: readonly number[];
  readonly distance: number;
  readonly #goals: readonly Goal[];

  constructor(stepper: Stepper, start: Profile, goals: readonly Goal[]) {
    const gauges = goals.map(({ gauge }) => gauge);
    this.spans = stepper.read(start, gauges).map((origin, k) => goals[k].reading - origin);
    this.distance = Math.hypot(...this.spans);
    this.#goals = goals;
  }

  at(progress: number): Goal[] {
    return this.#goals.map(({ gauge, reading }, k) => ({ gauge, reading: reading - (1 - progress) * this.spans[k] }));
  }
}

/**
 * Moves a steady column to its goals through steady states, by arclength continuation (Allgower and Georg, Numerical
 * Continuation Methods). Progress is one more unknown, so the path is kept where a purity hardly answers to the reflux,
 * where it answers violently, and where it turns back.
 */
export function follow(stepper: Stepper, start: Profile, goals: readonly Goal[], steps: number): Journey {
  const course = new Course(stepper, start, goals);
  const limit = stepper.work + steps;
  let here = { profile: start, progress: 0 };
  let best = here;
  let heading: { readonly tangent: Float64Array; readonly sign: number } | undefined;
  for (let length = 1; stepper.work < limit && length > shortestStep; ) {
    const { profile, progress } = here;
    if (!stepper.mesh.evaluate(profile)) break;
    stepper.plan(profile, course.at(progress), 0);
    const tangent = stepper.response(course.spans);
    const agreement = heading ? stepper.inner(tangent, heading.tangent, profile) + course.distance ** 2 : 1;
    const sign = (heading?.sign ?? 1) * Math.sign(agreement);
    stepper.step.fill(0);
    stepper.shift(tangent, 1, profile);
    const reach = length * Math.min(1 / stepper.stride, longestAdvance / course.distance);
    const isLast = sign * (1 - progress) >= 0 && reach >= Math.abs(1 - progress);
    const advance = isLast ? 1 - progress : sign * reach;
    const predicted = stepper.take(profile, advance, true);

    const before = stepper.work;
    const arrived = isLast && correct(stepper, predicted, goals);
    if (arrived) return { profile: arrived, hasArrived: true };
    const next = isLast ? undefined : regain(stepper, course, predicted, progress + advance);
    if (!next) {
      length *= 0.3 * Math.abs(advance / reach);
      continue;
    }
    // A correction that passes the goals turns the path round.
    heading = { tangent, sign: (next.progress - 1) * (progress - 1) < 0 ? -sign : sign };
    here = next;
    if (Math.abs(1 - here.progress) < Math.abs(1 - best.progress)) best = here;
    length = Math.min(length * (stepper.work - before <= 3 ? 2 : 1), 1);
  }
  // Goals that the column meets whatever its reflux leave no path to follow.
  const arrived = correct(stepper, best.profile, goals);
  return { profile: arrived ?? best.profile, hasArrived: arrived !== undefined };
}

/** Returns to the path by the shortest steps, which are at right angles to it. */
function regain(stepper: Stepper, course: Course, start: Profile, from: number) {
  let [profile, progress] = [start, from];
  for (let count = 0; count < mostCorrections.onTheWay && isSound(stepper, profile); count++) {
    stepper.plan(profile, course.at(progress), 0);
    const tangent = stepper.response(course.spans);
    const along = stepper.inner(tangent, stepper.step, profile);
    const advance = -along / (stepper.inner(tangent, tangent, profile) + course.distance ** 2);
    stepper.shift(tangent, advance, profile);
    if (!(stepper.stride < 1)) return undefined;
    [profile, progress] = [stepper.take(profile, 1, stepper.error < 1), progress + advance];
    if (stepper.stride < 10 * pathTolerance && stepper.residual < pathTolerance) return { profile, progress };
  }
  return undefined;
}

/** Newton's method, given up as soon as it strays. */
export function correct(stepper: Stepper, start: Profile, goals: readonly Goal[]): Profile | undefined {
  let [profile, previous] = [start, Infinity];
  for (let count = 0; count < mostCorrections.atTheEnd && isSound(stepper, profile); count++) {
    stepper.plan(profile, goals, 0);
    const strays = !(stepper.stride < 1.5);
    if (isConverged(stepper.residual, strays ? 0 : previous)) return profile;
    if (strays) return undefined;
    [profile, previous] = [stepper.take(profile, 1, stepper.error < 1), stepper.residual];
  }
  return undefined;
}

/** Evaluates a profile, unless it is dry or flooded. */
function isSound({ mesh }: Stepper, profile: Profile): boolean {
  const flows = profile.every((value, n) => n % mesh.size <= mesh.T || (value > dry && value < flooded));
  return flows && mesh.evaluate(profile);
}
