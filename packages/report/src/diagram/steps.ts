import {
  type Box,
  boxAround,
  contains,
  grow,
  overlaps,
  type Point,
  segmentsOf,
  shiftBox,
  straighten,
} from "./geometry.ts";
import type { Layout, Route } from "./layout.ts";
import { noteBox } from "./symbols/glyph.ts";

/** How near a pipe may pass to anything else, and the least that it rises from a nozzle: room for an arrowhead. */
const berth = 7;
const leastRise = 14;

/** Symbols and their captions. */
export function solidsOf({ figures }: Layout): Box[] {
  return [...figures.values()].flatMap(({ body, notes, at }) =>
    [body, ...notes.map(noteBox)].map((box) => shiftBox(box, at)),
  );
}

/** The route with its level run from point k moved to the height y, label and all; undefined if that is in the way. */
function slide(route: Route, k: number, y: number, solids: readonly Box[], pipes: readonly Box[]): Route | undefined {
  const { points, label, labelBox } = route;
  const [from, to] = [points[k], points[k + 1]];
  const nozzles = [k === 1 && points[0], k === points.length - 3 && points[k + 2]];
  if (nozzles.some((nozzle) => nozzle && (y - nozzle[1]) * Math.sign(from[1] - nozzle[1]) < leastRise))
    return undefined;
  const moved: Point[] = [
    [from[0], y],
    [to[0], y],
  ];
  const result = straighten(points.toSpliced(k, 2, ...moved));
  const holdsLabel = contains(grow(boxAround([from, to]), 1), label);
  const place: Point = holdsLabel ? [label[0], y] : label;
  const room = shiftBox(labelBox, place);

  const hits = (line: readonly Point[], others: readonly Box[]): number =>
    segmentsOf(line).reduce(
      (count, ends) => count + others.filter((other) => overlaps(other, grow(boxAround(ends), berth))).length,
      0,
    );
  const levels = pipes.filter(([, top, , bottom]) => top === bottom);
  const risers = pipes.filter(([, top, , bottom]) => top !== bottom);
  const isWorse = [solids, pipes, [room]].some(
    (others, which) => hits(result, others) > (which < 2 ? hits(points, others) : 1),
  );
  const stretched = [
    [from, moved[0]],
    [to, moved[1]],
  ].filter((_, end) => (y - from[1]) * (from[1] - points[k - 1 + 3 * end][1]) > 0);
  const isBlocked =
    hits(moved, [...solids, ...levels]) > 0 || stretched.some((line) => hits(line, [...solids, ...risers]) > 0);
  const isCrowded = holdsLabel && [...solids, ...pipes].some((other) => overlaps(other, grow(room, 4)));
  return isWorse || isBlocked || isCrowded ? undefined : { points: result, label: place, labelBox };
}

/**
 * A layered layout leads every pipe from the side of a box, so one may climb in steps. Where nothing is in the way, this
 * takes it straight to its height.
 */
export function removeSteps(layout: Layout): Layout {
  const equipment = solidsOf(layout);
  const routes = new Map(layout.routes);
  for (const pipe of routes.keys()) {
    const others = [...routes].flatMap(([other, route]) => (other === pipe ? [] : route));
    const solids = [...equipment, ...others.map(({ label, labelBox }) => shiftBox(labelBox, label))];
    const pipes = others.flatMap(({ points }) => segmentsOf(points).map(boxAround));
    const improve = (route: Route): Route => {
      const { points } = route;
      for (let k = 1; k < points.length - 2; k++) {
        if (points[k][1] !== points[k + 1][1]) continue;
        for (const neighbor of [points[k + 3] && points[k + 2], points[k - 2]]) {
          const better = neighbor && slide(route, k, neighbor[1], solids, pipes);
          if (better && better.points.length < points.length) return improve(better);
        }
      }
      return route;
    };
    routes.set(pipe, improve(routes.get(pipe) as Route));
  }
  return { ...layout, routes };
}
