/** Ways to share a column's feed among its outlets. While a recycle fills, they stand in for a column that cannot run yet. */
import { flashFeed } from "./feed-flash.ts";
import type { Mesh, Profile } from "./mesh.ts";
import { combinedFeed, fedFor, type Task, total } from "./task.ts";

/** For each outlet, its share of each component's feed, and then its enthalpy per mole. */
export type Shares = readonly (readonly number[])[];

/** How a steady column shares out its feed. */
export function splitOf(mesh: Mesh, profile: Profile): Shares {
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
export function flashSplit(task: Task): Shares {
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

/** A product that is specified as more than the feed gets its flow all the same, which primes its recycle at once. */
export function primingSplit(task: Task): Shares | undefined {
  const { flows, H } = combinedFeed(task);
  const product = task.targets.find(({ name }) => name === "distillateFlow" || name === "bottomsFlow");
  const share = product ? product.value / total(fedFor(task, product)) : 0;
  if (!product || share < 1) return undefined;
  return task.layout.outlets.map(({ port }) => [
    ...flows.map(() => (product.name.startsWith(port) ? share : 0)),
    H / total(flows),
  ]);
}
