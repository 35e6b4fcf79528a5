import { coordinate } from "../text/markup.ts";

/** In pixels, with y downwards. */
export type Point = readonly [x: number, y: number];
export type Box = readonly [left: number, top: number, right: number, bottom: number];
type Segment = readonly [Point, Point];

/** Lengths below this are rounding. */
const hair = 0.01;

export function boxAround(points: readonly Point[]): Box {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  const [least, most] = [(a: number, b: number) => Math.min(a, b), (a: number, b: number) => Math.max(a, b)];
  return [xs.reduce(least), ys.reduce(least), xs.reduce(most), ys.reduce(most)];
}

export const cornersOf = ([left, top, right, bottom]: Box): Point[] => [
  [left, top],
  [right, bottom],
];
export const union = (boxes: readonly Box[]): Box => boxAround(boxes.flatMap(cornersOf));
export const centerOf = ([left, top, right, bottom]: Box): Point => [(left + right) / 2, (top + bottom) / 2];
export const grow = ([left, top, right, bottom]: Box, by: number): Box => [
  left - by,
  top - by,
  right + by,
  bottom + by,
];
export const shift = ([x, y]: Point, [dx, dy]: Point): Point => [x + dx, y + dy];
export const shiftBox = (box: Box, by: Point): Box => boxAround(cornersOf(box).map((corner) => shift(corner, by)));
export const distance = (a: Point, b: Point): number => Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]);
export const segmentsOf = (points: readonly Point[]): Segment[] => points.slice(1).map((to, k) => [points[k], to]);
export const pathOf = (points: readonly Point[]): string => `M${points.map((p) => p.map(coordinate)).join("L")}`;

export function overlaps(a: Box, b: Box): boolean {
  return a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
}

export function contains([left, top, right, bottom]: Box, [x, y]: Point): boolean {
  return x >= left && x <= right && y >= top && y <= bottom;
}

/** An orthogonal line with only its ends and its corners: a spur that doubles back is cut off too. */
export function straighten(points: readonly Point[]): Point[] {
  const kept: Point[] = [];
  for (const point of points) {
    const isInLine = (axis: 0 | 1): boolean => kept.slice(-2).every((p) => Math.abs(p[axis] - point[axis]) < hair);
    while (kept.length > 1 && (isInLine(0) || isInLine(1))) kept.pop();
    if (kept.length === 0 || distance(kept[kept.length - 1], point) > hair) kept.push(point);
  }
  return kept;
}
