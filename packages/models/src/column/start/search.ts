import { coldStart, type Outcome } from "./cold-start.ts";
import { flashFeed } from "./feed-flash.ts";
import { correct } from "./follow.ts";
import { gaugeOf, goalsOf, ratiosOf } from "./gauge.ts";
import { Mesh, type Profile } from "./mesh.ts";
import { imbalance, noTwoPhases, outOfReach } from "./objections.ts";
import { flashSplit, primingSplit, type Shares, splitOf } from "./splits.ts";
import { Stepper } from "./stepper.ts";
import { combinedFeed, noFlow, type Task, total } from "./task.ts";

export interface Found {
  /** Every stage's x, y, T, L and V in SI, and then the duties; or else why there are none. */
  readonly profile?: readonly number[];
  readonly objection?: string;
  readonly split: Shares;
}

/** Finds one column's steady states, each from the last where it can. */
export class ProfileSearch {
  #last: { readonly profile: Profile; readonly present: string } | undefined;

  find(task: Task): Found {
    if (!(total(combinedFeed(task).flows) > noFlow)) return { split: flashSplit(task), objection: "It has no feed." };
    const objection = imbalance(task);
    const primed = primingSplit(task);
    if (primed) return { split: primed, objection };
    const mesh = new Mesh(task);
    const stepper = new Stepper(mesh);
    const outcome = (!objection && this.#resume(stepper)) || coldStart(stepper, !objection);
    if (outcome.profile) {
      this.#last = { profile: outcome.profile, present: `${mesh.present}` };
      return { profile: inFull(stepper, outcome.profile), split: splitOf(mesh, outcome.profile) };
    }
    const { running, nearest } = outcome;
    return {
      split: running ? splitOf(mesh, running) : flashSplit(task),
      objection: objection ?? [nearest ? describe(stepper, nearest) : noTwoPhases(task), ...cautions(task)].join(" "),
    };
  }

  #resume(stepper: Stepper): Outcome | undefined {
    const { mesh } = stepper;
    if (this.#last?.present !== `${mesh.present}`) return undefined;
    const goals = goalsOf(mesh, mesh.task.targets);
    const profile = correct(stepper, this.#last.profile, goals);
    return profile && { profile };
  }
}

function describe(stepper: Stepper, nearest: Profile): string {
  const { mesh } = stepper;
  const gauges = mesh.task.targets.map((target) => gaugeOf(mesh, target));
  const values = stepper.read(nearest, gauges).map((reading, k) => gauges[k].valueOf(reading));
  const { size, L, V } = mesh;
  const flows = mesh.task.layout.stages.map((_, j) => [nearest[j * size + L], nearest[j * size + V]] as const);
  return outOfReach(mesh.task, { values, ratios: ratiosOf(mesh, nearest), flows });
}

/** What the fluid warns of in the boiling feed. A failure has no result to carry that, and it may be the cause. */
function cautions(task: Task): readonly string[] {
  return flashFeed(task, combinedFeed(task), task.pressures[0], 0.5)?.warnings() ?? [];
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
