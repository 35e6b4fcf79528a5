import { Estimator } from "./first-profile.ts";
import { follow } from "./follow.ts";
import { goalsOf, ratiosOf } from "./gauge.ts";
import type { Mesh, Profile } from "./mesh.ts";
import { relax } from "./relax.ts";
import type { Stepper } from "./stepper.ts";
import { type Target, total } from "./task.ts";

/** The reflux ratios to set out from, in turn. With a share of distillate, the specifications' own flows are set aside. */
const departures: readonly (readonly [refluxRatio: number, distillateShare?: number])[] = [
  [2],
  [2, 0.5],
  [10],
  [0.4],
  [2, 0.15],
  [2, 0.85],
  [40],
];
/** A search ends after this many times the steps allowed for one leg of it. */
const mostLegs = 12;
/** How many times more a missed flow counts than a missed fraction. */
const flowWeight = 10;

export interface Outcome {
  readonly profile?: Profile;
  /** Failing that: some steady state of the column, and the one nearest to its specifications. */
  readonly running?: Profile;
  readonly nearest?: Profile;
}

/**
 * Runs a column to a steady state at estimated flows, and then follows that to its specifications. If those are not
 * `possible`, any steady state will do.
 */
export function coldStart(stepper: Stepper, isPossible: boolean): Outcome {
  const { mesh } = stepper;
  const { targets } = mesh.task;
  const goals = isPossible ? goalsOf(mesh, targets) : [];
  const gauges = goals.map(({ gauge }) => gauge);
  // A front between two compositions moves by about a stage in a step.
  const steps = 150 + 2 * mesh.stages;
  const isOfFlows = isPossible && targets.every(({ component }) => component === undefined);
  let [running, nearest, shortfall]: [Profile?, Profile?, number?] = [];

  for (const filled of fillings(mesh)) {
    const direct = isOfFlows && !running && relax(stepper, filled, goals, steps);
    if (direct) return { profile: direct };
    const settled = settle(stepper, filled, steps);
    running ??= settled;
    if (settled && !isPossible) break;

    for (const waypoint of settled ? waypoints(mesh, settled) : []) {
      const from = waypoint ? follow(stepper, settled as Profile, goalsOf(mesh, waypoint), steps).profile : settled;
      const { profile, hasArrived } = follow(stepper, from as Profile, goals, steps);
      if (hasArrived) return { profile };
      const readings = stepper.read(profile, gauges);
      const miss = total(goals.map(({ reading }, k) => missOf(targets[k], reading - readings[k])));
      if (shortfall === undefined || miss < shortfall) [nearest, shortfall] = [profile, miss];
      if (stepper.work > mostLegs * steps) return { running, nearest };
    }
  }
  return { running, nearest };
}

/**
 * A user learns most from a column that meets one specification exactly, which the root favours; and of a flow and a
 * fraction, from the best fraction at that flow.
 */
function missOf({ component }: Target, difference: number): number {
  return Math.sqrt(Math.abs(difference)) * (component === undefined ? flowWeight : 1);
}

/** Columns just filled, at each different estimate of the flows. */
function* fillings(mesh: Mesh): Generator<Profile> {
  const estimator = new Estimator(mesh);
  const tried = new Set<string>();
  for (const departure of estimator.available > 0 ? departures : []) {
    const operation = estimator.operation(...departure);
    const key = JSON.stringify(operation);
    const filled = tried.has(key) ? undefined : estimator.profile(operation);
    tried.add(key);
    if (filled) yield filled;
  }
}

function distillateOf({ V, flow }: Mesh, profile: Profile): Target {
  return { name: "distillateFlow", value: profile[V] * flow };
}

/** The steady state at a filled column's own reflux and distillate, or else at its own two ratios. */
function settle(stepper: Stepper, filled: Profile, steps: number): Profile | undefined {
  const { mesh } = stepper;
  const ratios = ratiosOf(mesh, filled);
  if (ratios.length === 0) return undefined;
  const run = (targets: readonly Target[]): Profile | undefined =>
    relax(stepper, filled, goalsOf(mesh, targets), steps);
  return run([...ratios.slice(0, -1), distillateOf(mesh, filled)]) ?? run(ratios);
}

/**
 * The straight way to two specifications may cross values that no column has. Then they are met one at a time, as an
 * operator would: the split at a steady reflux, or the reflux at a steady split.
 */
function waypoints(mesh: Mesh, from: Profile): (readonly Target[] | undefined)[] {
  const { targets } = mesh.task;
  const held = ({ name }: Target): Target =>
    /^(distillate|bottoms)/.test(name) ? ratiosOf(mesh, from)[0] : distillateOf(mesh, from);
  return [undefined, ...(targets.length === 2 ? targets.map((target) => [target, held(target)]) : [])];
}
