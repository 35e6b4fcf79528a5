/** Places instruments on a finished layout, and draws them with their signals. */
import { type Content, element } from "../text/markup.ts";
import { text, textWidth } from "../text/svg.ts";
import { boundsOf } from "./arrange.ts";
import {
  type Box,
  boxAround,
  centerOf,
  distance,
  grow,
  overlaps,
  type Point,
  pathOf,
  segmentsOf,
  shiftBox,
} from "./geometry.ts";
import type { Layout } from "./layout.ts";
import { type Item, Pipe } from "./sheet.ts";
import { type Obstacle, routeSignal } from "./signal-router.ts";
import type { Instrument, Signal, Station } from "./signals.ts";
import { solidsOf } from "./steps.ts";
import { arrowhead, fills, rectangle } from "./symbols/glyph.ts";

export const signalColor = "#9a3412";
export const signalStyle = { fill: "none", stroke: signalColor, "stroke-width": 1.1, "stroke-dasharray": "5 3" };
const radius = 15;
/** Tolls for a pixel, against 1 in the open. */
const tolls = { solid: 60, along: 12, across: 4 };

const solid = (box: Box): Obstacle => ({ box: grow(box, 4), horizontal: tolls.solid, vertical: tolls.solid });

function lineObstacles(points: readonly Point[]): Obstacle[] {
  return segmentsOf(points).map((ends) => {
    const [horizontal, vertical] =
      ends[0][1] === ends[1][1] ? [tolls.along, tolls.across] : [tolls.across, tolls.along];
    return { box: grow(boxAround(ends), 7), horizontal, vertical };
  });
}

/** The free place nearest to a point, straight above it if that can be. */
function placeNear([x, y]: Point, size: Box, obstacles: readonly Obstacle[]): Box {
  for (let reach = 40; ; reach += 8) {
    const aside = Array.from({ length: Math.floor(reach / 32) }, (_, k) => 16 * (k + 1));
    const offsets = [0, ...aside, ...aside.map((dx) => -dx)].flatMap((dx): Point[] => {
      const rise = reach - 1.5 * Math.abs(dx);
      return [
        [dx, -rise],
        [dx, rise - 24],
      ];
    });
    const boxes = offsets.map(([dx, dy]) => shiftBox(size, [x + dx, y + dy]));
    const free = boxes.find((box) => !obstacles.some((obstacle) => overlaps(obstacle.box, grow(box, 13))));
    if (free) return free;
  }
}

/** The lines go under the equipment, and the rest over it. */
export function drawInstrumentation(
  layout: Layout,
  instruments: readonly Instrument[],
  signals: readonly Signal[],
): { lines: Content; bubbles: Content; boxes: Box[] } {
  const obstacles = [
    ...solidsOf(layout).map(solid),
    ...[...layout.routes.values()].flatMap(({ points, label, labelBox }) => [
      ...lineObstacles(points),
      solid(shiftBox(labelBox, label)),
    ]),
  ];
  const bubbles = new Map<Station, Box>();
  const boxOf = (station: Station, part: "core" | "actuator"): Box | undefined => {
    const route = station instanceof Pipe ? layout.routes.get(station) : undefined;
    // A stream is tapped just before its label.
    if (route)
      return shiftBox(
        [0, 0, 0, 0],
        [route.label[0] + route.labelBox[(station as Pipe).isReturn ? 2 : 0] * 1.16, route.label[1]],
      );
    const figure = layout.figures.get(station as Item);
    return figure ? shiftBox(figure[part], figure.at) : bubbles.get(station);
  };

  // An instrument stands by what it moves, or else by what it reads; so the inner loop of a cascade comes first.
  const waiting = new Set(instruments);
  const [left, top] = layout.figures.size > 0 ? boundsOf(layout) : [0, 0];
  while (waiting.size > 0) {
    const anchored = (own: keyof Signal, other: keyof Signal): [Instrument, Box][] =>
      signals.flatMap((signal): [Instrument, Box][] => {
        const box =
          waiting.has(signal[own] as Instrument) && boxOf(signal[other], other === "to" ? "actuator" : "core");
        return box ? [[signal[own] as Instrument, box]] : [];
      });
    const [instrument, near] = anchored("from", "to")[0] ??
      anchored("to", "from")[0] ?? [[...waiting][0], [left, top, left, top]];
    const w = Math.max(radius, textWidth(instrument.tag, 10.6) / 2 + 5);
    const box = placeNear(centerOf(near), [-w, -radius, w, radius], obstacles);
    bubbles.set(instrument, box);
    obstacles.push(solid(box));
    waiting.delete(instrument);
  }

  // The shortest go first, and so go straight.
  const ends = signals.map(({ from, to }) => ({
    from: boxOf(from, "core") as Box,
    to: boxOf(to, "actuator") as Box,
    isTap: from instanceof Pipe,
  }));
  const span = ({ from, to }: (typeof ends)[number]): number => distance(centerOf(from), centerOf(to));
  const routed = ends
    .toSorted((a, b) => span(a) - span(b))
    .map(({ from, to, isTap }) => {
      const points = routeSignal(from, to, obstacles);
      obstacles.push(...lineObstacles(points));
      return { points, isTap };
    });

  return {
    boxes: [...bubbles.values(), ...routed.map(({ points }) => boxAround(points))],
    lines: routed.map(({ points }) => element("path", { class: "signal", d: pathOf(points), ...signalStyle })),
    bubbles: [
      routed.map(({ points, isTap }) => [
        arrowhead(points[points.length - 2], points[points.length - 1], signalColor, 7),
        isTap && element("circle", { cx: points[0][0], cy: points[0][1], r: 2.5, fill: signalColor }),
      ]),
      instruments.map((instrument) => {
        const box = bubbles.get(instrument) as Box;
        const [x, y] = centerOf(box);
        const ring = element("g", { stroke: signalColor, "stroke-width": 1.2 }, rectangle(box, radius, fills.paper));
        const tag = text(x, y + 3.5, instrument.tag, {
          "text-anchor": "middle",
          "font-size": 10,
          "font-weight": "bold",
          fill: signalColor,
        });
        return element("g", { class: "instrument" }, element("title", {}, instrument.title), ring, tag);
      }),
    ],
  };
}
