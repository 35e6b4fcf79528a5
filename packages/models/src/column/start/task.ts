import type { Fluid } from "@nomata/core";
import type { Layout } from "../layout.ts";
import type { Measure } from "../settings.ts";

export interface Target extends Measure {
  readonly value: number;
}

export interface Feed {
  readonly stage: number;
  readonly flows: readonly number[];
  readonly H: number;
}

/** A column in plain SI numbers. */
export interface Task {
  readonly fluid: Fluid;
  readonly layout: Layout;
  readonly feeds: readonly Feed[];
  /** For each stage. */
  readonly pressures: readonly number[];
  readonly efficiencies: readonly number[];
  readonly drawFlows: readonly number[];
  readonly targets: readonly Target[];
}

/** Less feed than this, in mol/s, is none. */
export const noFlow = 1e-100;

export const total = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

/** Some of a task's feeds as one: all of them, or those of one stage. */
export function combinedFeed({ fluid, feeds }: Task, stage?: number): Omit<Feed, "stage"> {
  const chosen = feeds.filter((feed) => stage === undefined || feed.stage === stage);
  return {
    flows: fluid.components.map((_, i) => total(chosen.map(({ flows }) => flows[i]))),
    H: total(chosen.map(({ H }) => H)),
  };
}

/** Each component's feed, by mass or by moles as a target is. */
export function fedFor(task: Task, { byMass }: Target): number[] {
  const { species } = task.fluid.propertyMethod;
  return combinedFeed(task).flows.map((flow, i) => (byMass ? flow * species[i].molarMass : flow));
}
