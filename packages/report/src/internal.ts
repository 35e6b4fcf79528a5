/** For Nomata's own packages. Nothing here is promised to stay. */
import type { arrange } from "./diagram/arrange.ts";
import type { chart } from "./plots/chart.ts";
import type { panelsOf } from "./plots/profile-plot.ts";

export { type Figure, figureOf } from "./diagram/figure.ts";
export * from "./diagram/geometry.ts";
export { pathOf as svgPathOf } from "./diagram/geometry.ts";
export { energiesOf, phaseFills, phaseOf, sizeOf } from "./diagram/labels.ts";
export { markReturnLines } from "./diagram/return-lines.ts";
export { type End, type Item, Pipe } from "./diagram/sheet.ts";
export { type Obstacle, routeSignal } from "./diagram/signal-router.ts";
export { circle, type Draw, fills, type Note, noteBox } from "./diagram/symbols/glyph.ts";
export { fitsSymbol, symbolFor } from "./diagram/symbols/index.ts";
export { handlesIn, pathOf } from "./handles.ts";
export { Measure, Measures } from "./measures.ts";
export { networksOf } from "./networks/members.ts";
export { Table } from "./tables/table.ts";
export { valueRows } from "./tables/unit-table.ts";
export { escapeMarkup, printable } from "./text/escape.ts";
export { sourceOf } from "./text/markup.ts";
export { counted, formatBriefly, formatNumber } from "./text/numbers.ts";
export { ink } from "./text/svg.ts";
export { shorten } from "./text/width.ts";
export { compoundNames, kindInWords, labelerOf } from "./words.ts";

/** The layout engine and the plotting library are large, so each is loaded when it is first needed. */
export const loadArrange = (): Promise<{ arrange: typeof arrange }> => import("./diagram/arrange.ts");
export const loadPlots = (): Promise<[{ panelsOf: typeof panelsOf }, { chart: typeof chart }]> =>
  Promise.all([import("./plots/profile-plot.ts"), import("./plots/chart.ts")]);
