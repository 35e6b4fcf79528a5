import { flashFeed } from "./feed-flash.ts";
import { Estimator } from "./first-profile.ts";
import { correct, follow } from "./follow.ts";
import { gaugeOf } from "./gauge.ts";
import { Mesh, type Profile } from "./mesh.ts";
import { imbalance, noTwoPhases, outOfReach } from "./objections.ts";
import { relax } from "./relax.ts";
import { type Goal, Stepper } from "./stepper.ts";
import { combinedFeed, type Target, type Task, total } from "./task.ts";

/** Less feed than this, in mol/s, is none. */
const noFlow = 1e-100;

/** The reflux ratios and shares of distillate to set out from, in turn, where the specifications leave them open. */
const departures: readonly (readonly [refluxRatio: number, distillateShare?: number])[] = [
  [2],
  [10],
  [0.4],
  [2, 0.5],
  [2, 0.15],
  [2, 0.85],
  [40],
];

export interface Found {
  /** Every stage's x, y, T, L and V in SI, and then the duties; or else why there are none. */
  readonly profile?: readonly number[];
  readonly objection?: string;
  /** For each outlet, its share of each component's feed, and then its enthalpy per mole. */
  readonly split: readonly (readonly number[])[];
}

/** Finds one column's steady states, each from the last where it can. */
export class ProfileSearch {
  #last: { readonly profile: Profile; readonly present: string } | undefined;

  find(task: Task): Found {
    if (!(total(combinedFeed(task).flows) > noFlow)) return { split: flashSplit(task), objection: "It has no feed." };
    const objection = imbalance(task);
    const mesh = new Mesh(task);
    const stepper = new Stepper(mesh);
    const outcome = (!objection && this.#resume(stepper)) || setOut(stepper, !objection);
    if (outcome.profile) {
      this.#last = { profile: outcome.profile, present: `${mesh.present}` };
      return { profile: inFull(stepper, outcome.profile), split: splitOf(mesh, outcome.profile) };
    }
    const { running, nearest } = outcome;
    return {
      split: running ? splitOf(mesh, running) : flashSplit(task),
      objection: objection ?? (nearest ? describe(stepper, nearest) : noTwoPhases(task)),
    };
  }

  #resume(stepper: Stepper): Outcome | undefined {
    const { mesh } = stepper;
    if (this.#last?.present !== `${mesh.present}`) return undefined;
    const goals = goalsOf(mesh, mesh.task.targets);
    const profile = correct(stepper, this.#last.profile, goals, true);
    return profile && { profile };
  }
}

interface Outcome {
  readonly profile?: Profile;
  /** Failing that: some steady state of the column, and the one nearest to its specifications. */
  readonly running?: Profile;
  readonly nearest?: Profile;
}

function goalsOf(mesh: Mesh, targets: readonly Target[]): Goal[] {
  return targets.map((target) => {
    const gauge = gaugeOf(mesh, target);
    return { gauge, reading: gauge.readingOf(target.value) };
  });
}

/** The ratios of the ends that a column has. Whatever their values, they ask for no negative flow. */
function ratiosOf({ task: { layout }, stages, size, L, V }: Mesh, profile: Profile): Target[] {
  const last = (stages - 1) * size;
  return [
    ...(layout.hasCondenser ? [{ name: "refluxRatio", value: profile[L] / profile[V] } as const] : []),
    ...(layout.hasReboiler ? [{ name: "boilupRatio", value: profile[last + V] / profile[last + L] } as const] : []),
  ];
}

/** From cold: runs the column to a steady state at estimated flows, and then follows it to its specifications. */
function setOut(stepper: Stepper, isPossible: boolean): Outcome {
  const { mesh } = stepper;
  const { targets } = mesh.task;
  const estimator = new Estimator(mesh);
  if (!(estimator.available > 0)) return {};
  const goals = isPossible ? goalsOf(mesh, targets) : [];
  const steps = 150 + 2 * mesh.stages;
  const tried = new Set<string>();
  let [running, nearest, shortfall]: [Profile?, Profile?, number?] = [];

  for (const departure of departures) {
    const operation = estimator.operation(...departure);
    const key = JSON.stringify(operation);
    const filled = tried.has(key) ? undefined : estimator.profile(operation);
    tried.add(key);
    if (!filled) continue;
    const ratios = ratiosOf(mesh, filled);
    const distillate: Target = { name: "distillateFlow", value: operation.distillate * mesh.flow };
    const isDirect = isPossible && targets.every(({ component }) => component === undefined);
    const bases = [
      ...(isDirect ? [targets] : []),
      ...(ratios.length > 0 ? [[...ratios.slice(0, -1), distillate], ratios] : []),
    ];
    for (const base of bases) {
      const settled = relax(stepper, filled, goalsOf(mesh, base), 0.1, steps);
      if (!settled) continue;
      if (base === targets) return { profile: settled };
      running ??= settled;
      if (!isPossible) return { running };
      const { profile, hasArrived } = follow(stepper, settled, goals, steps);
      if (hasArrived) return { profile };
      const readings = stepper.read(
        profile,
        goals.map(({ gauge }) => gauge),
      );
      const miss = Math.hypot(...goals.map(({ reading }, k) => reading - readings[k]));
      if (shortfall === undefined || miss < shortfall) [nearest, shortfall] = [profile, miss];
      break;
    }
  }
  return { running, nearest };
}

function describe(stepper: Stepper, nearest: Profile): string {
  const { mesh } = stepper;
  const gauges = mesh.task.targets.map((target) => gaugeOf(mesh, target));
  const values = stepper.read(nearest, gauges).map((reading, k) => gauges[k].valueOf(reading));
  return outOfReach(mesh.task, { values, ratios: ratiosOf(mesh, nearest) });
}

/** Puts a profile into SI and all of the fluid's components, and adds the duties. */
function inFull(stepper: Stepper, profile: Profile): number[] {
  const { mesh } = stepper;
  const { task, present, size, flow, T, L, V } = mesh;
  const { fluid, layout } = task;
  const places = fluid.components.map((_, c) => present.indexOf(c));
  const stages = layout.stages.flatMap((_, j) => [
    ...[0, mesh.count].flatMap((offset) => places.map((i) => (i < 0 ? 0 : profile[j * size + offset + i]))),
    ...[profile[j * size + T], flow * profile[j * size + L], flow * profile[j * size + V]],
  ]);
  const gauges = [
    ...(layout.hasCondenser ? [gaugeOf(mesh, { name: "condenserDuty" })] : []),
    ...(layout.hasReboiler ? [gaugeOf(mesh, { name: "reboilerDuty" })] : []),
  ];
  return [...stages, ...stepper.read(profile, gauges).map((reading, k) => gauges[k].valueOf(reading))];
}

/** How a steady column shares out its feed. */
function splitOf(mesh: Mesh, profile: Profile): number[][] {
  const { task, present, z, flow, stages, size, L, V } = mesh;
  const flows = [profile[V], profile[(stages - 1) * size + L], ...task.drawFlows.map((drawn) => drawn / flow)];
  mesh.evaluate(profile);
  return task.layout.outlets.map(({ stage, phase }, k) => {
    const shares = task.fluid.components.map((_, c) => {
      const i = present.indexOf(c);
      return i < 0 ? flows[k] : (flows[k] * profile[mesh.fractionsAt(stage, phase) + i]) / z[i];
    });
    return [...shares, mesh.phases[phase][stage].h];
  });
}

/** How a drum would: vapour to the top, and the rest to the bottom. */
function flashSplit(task: Task): number[][] {
  const feed = combinedFeed(task);
  const state = flashFeed(task, feed, task.pressures[0]);
  const all = (share: number, h: number): number[] => [...feed.flows.map(() => share), h];
  const [top, bottom] = state
    ? [
        [...state.inVapor, state.hVapor],
        [...state.inLiquid, state.hLiquid],
      ]
    : [all(0, 0), all(1, feed.H / total(feed.flows) || 0)];
  return [top, bottom, ...task.layout.draws.map(() => all(0, 0))];
}
