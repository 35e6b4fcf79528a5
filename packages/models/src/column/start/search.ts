import { type RelaxedAims, sumOf } from "@nomata/core/internal";
import { typicalHeat } from "../measures.ts";
import { coldStart } from "./cold-start.ts";
import { CompiledColumn, type Profile } from "./compiled-column.ts";
import { solveByNewton } from "./continuation.ts";
import { flashFeed } from "./feed-flash.ts";
import { balanceViolation, type Closest, limitOf, noTwoPhases, outOfReach } from "./infeasibility.ts";
import { type Running, solveRelaxed } from "./relaxed.ts";
import { flashSplit, primingSplit, type Split, splitOf } from "./splits.ts";
import { Stepper } from "./stepper.ts";
import { combinedFeed, type Feed, noFlow, type SteadyColumn, type Task, valuesOf } from "./task.ts";

/** A decanter whose smaller liquid is less than this share of the condensate has only one. */
const leastSecondLiquid = 1e-6;
/** Feeds that differ by less than this share of their total flow, or of the heat that would boil it, are nearly the same. */
const sameFeed = 0.02;
/** The mole fraction at which a component joins a profile, as a share of its fraction in the feed. */
const newTrace = 1e-3;

interface Found {
  /** The SI values of the cascade's unknowns, or else a sentence that says why there are none. */
  readonly unknowns?: readonly number[];
  readonly failure?: string;
  readonly split: Split;
}

/** Finds one column's steady states, each from the last where it can. */
export class ProfileSearch {
  /** Is called when the way from a search's first steady state does not lead to the specifications. It may throw. */
  onSetback: (() => void) | undefined;
  readonly #steady: SteadyColumn;
  #stepper: Stepper | undefined;
  #last: { readonly column: CompiledColumn; readonly solution: Profile } | undefined;
  /**
   * The last full search, if it failed, with its first and closest steady states. A recycle that fills slowly asks nearly
   * the same again at every pass.
   */
  #failed: { readonly column: CompiledColumn; readonly task: Task; readonly states: Profile[] } | undefined;
  /** The least feed of the searches that have primed a recycle, since the last that did not. More is a later pass. */
  #primedFeed: number | undefined;
  /** The flowsheet's values at a steady state that another search found. */
  #suggested: Float64Array | undefined;

  /** The last steady state that was found. */
  #running: Running | undefined;

  constructor(steady: SteadyColumn) {
    this.#steady = steady;
  }

  /** Makes the next search begin at the profile among these values. */
  startFrom(values: Float64Array): void {
    this.#suggested = values.slice();
  }

  /** A brief search gives up early, for a caller that has other specifications to try. */
  find(task: Task, isBrief = false): Found {
    const fed = sumOf(combinedFeed(task).flows);
    if (!(fed > noFlow)) return { split: flashSplit(task), failure: "It has no feed." };
    const violation = balanceViolation(task);
    const primed = primingSplit(task, this.#primedFeed !== undefined && fed > this.#primedFeed);
    this.#primedFeed = primed && Math.min(fed, this.#primedFeed ?? fed);
    if (primed) return { split: primed, failure: violation };

    const column = this.#compile(task);
    const stepper = new Stepper(column, task, this.#stepper);
    this.#stepper = stepper;
    const values = this.#suggested;
    this.#suggested = undefined;
    const suggested = values && column.units.map((unit, n) => values[column.unknowns[n].variable.index] / unit);
    const last = !violation && (suggested ?? (this.#last && carriedOver(stepper, this.#last)));
    const resumed = last && solveByNewton(stepper, last, stepper.goalsOf(task.targets));
    const failed = this.#failed;
    const earlier = failed?.column === column && isNearlySame(task, failed.task) ? failed.states : undefined;
    const onSetback = (steady: Profile): void => {
      this.#keepRunning(stepper, steady, true);
      this.onSetback?.();
    };
    const { solution, first, closest } = resumed
      ? { solution: resumed }
      : coldStart(stepper, !violation, { earlier, isBrief, onSetback });
    this.#keepRunning(stepper, solution ?? first, !solution);
    if (!solution) {
      const nearest = closest && describe(stepper, closest);
      const running = nearest && !limitOf(task, nearest) ? closest : undefined;
      if (first && !earlier && !violation)
        this.#failed = { column, task, states: running ? [first, running] : [first] };
      // A recycle that goes on filling round this column should fill as it will once the specifications are met.
      const standIn = (failed && running) ?? first;
      const split = standIn ? splitOf(stepper, standIn) : flashSplit(task);
      return { split, failure: violation ?? explainFailure(task, nearest) };
    }
    this.#failed = undefined;
    this.#last = { column, solution };
    return foundAt(stepper, solution);
  }

  /** A steady state at some aims in place of the specifications, or else at the last ratios. Undefined if it finds none. */
  findRelaxed(task: Task, aims?: RelaxedAims): Found | undefined {
    if (!(sumOf(combinedFeed(task).flows) > noFlow)) return undefined;
    const column = this.#compile(task);
    const stepper = new Stepper(column, task, this.#stepper);
    this.#stepper = stepper;
    const profile = solveRelaxed(stepper, this.#running, aims);
    this.#keepRunning(stepper, profile);
    return profile && foundAt(stepper, profile);
  }

  #keepRunning(stepper: Stepper, profile: Profile | undefined, isEstimate = false): void {
    const { column } = stepper;
    if (profile)
      this.#running = { column, profile, ratios: stepper.measure(profile, column.relaxedRatios), isEstimate };
  }

  /** The equations for the components that are fed or made. They are compiled again only when those change. */
  #compile({ reacted: { components, reactions } }: Task): CompiledColumn {
    const isSame = (column?: CompiledColumn): boolean =>
      JSON.stringify([column?.components, column?.reactions]) === JSON.stringify([components, reactions]);
    const known = [this.#last?.column, this.#stepper?.column].find(isSame);
    return known ?? new CompiledColumn(this.#steady, components, reactions);
  }
}

/** A solution as a profile of the stepper's column, which may have gained or lost components. One that is new is a trace. */
function carriedOver({ column, z }: Stepper, last: { column: CompiledColumn; solution: Profile }): Profile | undefined {
  if (last.column === column) return last.solution;
  if (column.reactions.length > 0) return undefined;
  return Float64Array.from(
    column.unknowns,
    ({ variable, component }) => last.solution[last.column.placeOf(variable)] ?? newTrace * z[component as string],
  );
}

function foundAt(stepper: Stepper, profile: Profile): Found {
  const { column } = stepper;
  column.evaluate(profile);
  const unknowns = column.cascade.unknowns.map(({ variable }) => column.system.values[variable.index]);
  return { unknowns, split: splitOf(stepper, profile) };
}

function isNearlySame(task: Task, other: Task): boolean {
  const margin = sameFeed * sumOf(combinedFeed(task).flows);
  const isNear = ({ flows, H }: Feed, k: number): boolean =>
    Math.abs(H - other.feeds[k].H) < margin * typicalHeat &&
    flows.every((flow, i) => Math.abs(flow - other.feeds[k].flows[i]) < margin);
  return task.parameters.every((value, i) => value === other.parameters[i]) && task.feeds.every(isNear);
}

function describe(stepper: Stepper, closest: Profile): Closest {
  const { task, column } = stepper;
  const { secondLiquid } = column.cascade.condensate;
  return {
    hasOneLiquid:
      secondLiquid && column.evaluate(closest) && valuesOf([secondLiquid], column.system.values)[0] < leastSecondLiquid,
    values: stepper.measure(closest, task.targets).map(({ value }) => value),
    ratios: stepper.measure(closest, column.ratios),
    flows: column.cascade.stages.map(({ L, V }) => [closest[column.placeOf(L)], closest[column.placeOf(V)]] as const),
  };
}

function explainFailure(task: Task, nearest: Closest | undefined): string {
  // A failure has no result to carry the fluid's warnings about the boiling feed, and they may be its cause.
  const warnings = flashFeed(task, combinedFeed(task), task.pressures[0], 0.5)?.warnings() ?? [];
  return [nearest ? outOfReach(task, nearest) : noTwoPhases(task), ...warnings].join(" ");
}
