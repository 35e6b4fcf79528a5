/** What the starts of a cold solve have come to so far: when to give up, and what to say. */
import { largest } from "../../dense/vectors.ts";
import { ConvergenceError } from "../../errors.ts";
import { type Descent, isRegular } from "./descent.ts";
import type { ReducedSpace } from "./reduced-space.ts";

/** Searches whose free values or whose distances end within this share of each other's have met the same obstacle. */
const sameEnd = 0.02;
/** A miss below this share of the largest is only what a compromise with that one leaves. */
const minorMiss = 0.25;

/** Why a start led to no answer. Of several, the one that comes first here is reported. */
const outcomes = [
  "met over a range",
  "refused by a unit",
  "met with no flow",
  "stalled from a plant",
  "no start",
  "singular",
  "stalled from an estimate",
] as const;

/** How many searches must end at the same obstacle to show that there is no way past it. */
const endsNeeded = {
  /** A free value has reached its limit, as one of at most two or by continuation too. Or every step toward a lone target came nearer until it all but stopped responding. */
  "end of its range": 1,
  /** Every specification but one can be met there, or one of many free values has reached its limit. */
  "one target": 2,
  /** The specifications hold where a unit cannot work. */
  "a unit": 4,
  /** Several targets pull against each other, as they often do far from the answer. */
  "several targets": 6,
  /** A target does not respond there, as that of a drum's liquid does not once it is dry. */
  "a plateau": 10,
};

export type Obstacle = keyof typeof endsNeeded;

/** What stopped a descent at a plant whose units all work. `followed` is where continuation ended, if that came first. */
export function obstacleOf(
  { places, variables }: ReducedSpace,
  { end, isMonotone, wasBlocked }: Descent,
  followed?: Float64Array,
): Obstacle {
  const { x, misses } = end;
  if (!isRegular(end)) return "a plateau";
  const limited = places.filter((j, k) => x[j] === variables[k].upper || x[j] === variables[k].lower);
  const isAtLimit = limited.length > 0;
  const isConfirmed =
    places.length <= 2 || limited.some((j) => followed && Math.abs(followed[j] - x[j]) <= sameEnd * x[j]);
  if (isAtLimit ? isConfirmed : isMonotone && !wasBlocked && places.length === 1) return "end of its range";
  const major = misses.filter((miss) => Math.abs(miss) > minorMiss * largest(misses));
  return major.length === 1 || isAtLimit ? "one target" : "several targets";
}

/** Where a search ended, if that says anything: a start on a plateau does not. */
export interface End {
  readonly freeValues: Float64Array;
  readonly obstacle: Obstacle;
  /** The free values at which a descent or continuation began. */
  readonly from?: Float64Array;
}

export interface Failure {
  readonly outcome: (typeof outcomes)[number];
  readonly error: Error;
  readonly end?: End | undefined;
  /** How far from the specifications it ended, if its units were solved there. */
  readonly distance?: number | undefined;
}

/** Whether enough searches have ended where the one that came nearest did. `mostNeeded` is finite where a few always are. */
export function isConclusive(failures: readonly Failure[], mostNeeded: number): boolean {
  const ended = failures.filter(({ end }) => end).sort(byDistance);
  const alike = ended.filter((each) => endedAlike(each, ended[0]));
  // Among many free values there are many places to stall, and a second search from the same values only repeats the first.
  const isRepeat = ({ end }: Failure, k: number): boolean =>
    mostNeeded === Infinity && alike.slice(0, k).some((other) => areNear(end?.from, other.end?.from));
  const same = alike.filter((each, k) => !isRepeat(each, k));
  return same.some(({ end }) => end && same.length >= Math.min(endsNeeded[end.obstacle], mostNeeded));
}

export const endedAlike = (a: Pick<Failure, "end" | "distance">, b: Pick<Failure, "end" | "distance">): boolean =>
  areNear(a.end?.freeValues, b.end?.freeValues) || Math.abs(Number(a.distance) / Number(b.distance) - 1) <= sameEnd;

/** A unit that fails at the plant's own estimate may only show that a target is out of reach, so then both are told. */
export function errorOf(failures: readonly Failure[]): Error {
  const [first] = failures;
  const rank = ({ outcome }: Failure): number => outcomes.indexOf(outcome);
  const [best] = failures.toSorted((a, b) => rank(a) - rank(b) || (endedAlike(a, b) ? 0 : byDistance(a, b)));
  const singular = failures.find(({ outcome }) => outcome === "singular");
  if (singular && (failures.every(({ end }) => !end) || (best.outcome === "no start" && singular === first)))
    return singular.error;
  if (best.outcome !== "no start" || first.outcome !== "stalled from an estimate") return best.error;
  const { message } = best.error.cause as Error;
  const details = { ...(first.error as ConvergenceError), cause: best.error.cause };
  return new ConvergenceError(`${first.error.message}\nAt the plant's own start, ${message}`, details);
}

const byDistance = ({ distance: a = Infinity }: Failure, { distance: b = Infinity }: Failure): number => a - b || 0;

export function areNear(a: Float64Array | undefined, b: Float64Array | undefined): boolean {
  return !!a && !!b && a.every((value, j) => Math.abs(value - b[j]) <= sameEnd * Math.abs(value));
}
