import type { Expr, Result } from "@nomata/core";
import { type Assembly, flagOption, Snapshot, textOption } from "@nomata/core/internal";
import { custom } from "@nomata/core/options";
import { readMeasures, recordOption, refuse } from "./arguments.ts";
import { type DiagramOptions, drawSheets } from "./diagram/draw-sheets.ts";
import { energiesOf } from "./diagram/labels.ts";
import { svgOf } from "./diagram/paint.ts";
import { modulesOf } from "./diagram/sheet.ts";
import { fluidsOf } from "./fluids.ts";
import { groupBy } from "./group-by.ts";
import { fluidDescriptions } from "./html/fluids.ts";
import { inLargeNetworks, networkSize, networkTables } from "./html/networks.ts";
import { page } from "./html/page.ts";
import { balances, eventTable, framed, note, specificationTable, streamTables, unitCards } from "./html/tables.ts";
import { chart } from "./plots/chart.ts";
import { panelsOf } from "./plots/profiles.ts";
import { trajectoryPlot } from "./plots/trajectory-plot.ts";
import type { Run } from "./run.ts";
import { compositionOption, type StreamTableOptions } from "./tables/stream-table.ts";
import { digitsOption } from "./tables/table.ts";
import { variableTable } from "./tables/unit-table.ts";
import { warningTable } from "./tables/warning-table.ts";
import { type Content, element, Markup } from "./text/markup.ts";
import { counted } from "./text/numbers.ts";
import { capitalized, kindInWords } from "./words.ts";

export interface ReportOptions extends Omit<StreamTableOptions, "streams">, Pick<DiagramOptions, "symbols"> {
  readonly title?: string;
  readonly description?: string;
  /** For a run: the expressions to plot against time, by their labels. */
  readonly watch?: Readonly<Record<string, Expr>>;
  /** More pictures, as SVG: a fit, say, or a phase envelope. */
  readonly figures?: readonly string[];
}

/** In a diagram's pixels. Shrunk from this size to landscape A4, its conditions print at over 5 points. */
const pageSize = { width: 1400, height: 820 };

const panelsOnPage = 4;

const section = (title: string, ...content: readonly Content[]): Content =>
  content.flat().some(Boolean) && element("section", {}, element("h2", {}, title), content);
const figure = (svg: string): Content => element("figure", {}, new Markup(svg));
/** As an image, a caller's SVG can run nothing and restyle nothing. */
const image = (svg: string): Content =>
  element(
    "figure",
    {},
    new Markup(`<img alt="Figure" style="max-width:100%" src="data:image/svg+xml,${encodeURIComponent(svg)}">`),
  );

async function diagrams(
  state: Snapshot<unknown>,
  assembly: Assembly,
  { units, symbols }: ReportOptions,
): Promise<Content> {
  const { wiring, units: placed } = assembly;
  const undrawn = new Set([...inLargeNetworks(assembly)].map((name) => name.slice(0, name.lastIndexOf("/") + 1)));
  const sheets: Content[] = [];
  const hasDuties = placed.some(({ handles }) => energiesOf(state, handles).length > 0);
  for (const inside of [undefined, ...modulesOf(wiring).map(([name]) => name)]) {
    if (undrawn.has(inside === undefined ? "" : `${inside}/`)) {
      sheets.push(note(`${inside ?? "The network"} has too many nodes and links to draw here.`));
      continue;
    }
    const drawings = await drawSheets(state, { units, symbols, inside }, pageSize);
    // The sheets of one diagram have one scale.
    const widest = Math.ceil(Math.max(...drawings.map(({ width }) => width)));
    for (const [k, drawing] of drawings.entries()) {
      const style = `--width:${Math.ceil(drawing.width)};--widest:${widest}`;
      const titles = [
        inside !== undefined && `Inside ${inside}`,
        drawings.length > 1 && `sheet ${k + 1} of ${drawings.length}`,
      ];
      const title = capitalized(titles.filter(Boolean).join(", "));
      sheets.push(
        element("figure", { class: "diagram", style }, title && element("h3", {}, title), new Markup(svgOf(drawing))),
      );
    }
  }
  return [
    hasDuties && note("Heat (Q) and work (W) are positive into the process. An exchanger's Q goes from hot to cold."),
    sheets,
  ];
}

/**
 * One page that needs no other file: the diagram, warnings, streams, units, property methods, balances and profiles of a
 * steady result, or the same for the end of a run, with its trajectories.
 *
 * ```ts
 * writeFileSync("report.html", await htmlReport(solve(plant), { title: "Toluene loop" }));
 * ```
 */
export async function htmlReport(outcome: Result<unknown> | Run, options: ReportOptions = {}): Promise<string> {
  const [result, run] = outcome instanceof Snapshot ? [outcome, undefined] : [undefined, outcome];
  const state = result ?? run?.final;
  if (!(state instanceof Snapshot) || !outcome.warnings)
    refuse("htmlReport", "a result of solve, or a run of simulate", outcome);
  const isPictures = (given: unknown): given is string[] =>
    Array.isArray(given) && given.every((svg) => /^\s*<(svg|\?xml)/.test(svg));
  const measures = readMeasures("htmlReport", options, {
    ...{ title: textOption, description: textOption, digits: digitsOption, composition: compositionOption },
    ...{
      transport: flagOption,
      symbols: recordOption,
      watch: recordOption,
      figures: custom("a list of SVG texts", isPictures),
    },
  });
  const { title = "Process report", description, units, digits, watch, figures = [] } = options;
  if (watch && !run) refuse("htmlReport.watch", "a run of simulate", outcome);
  const { assembly } = state.problem;
  const end = run && measures.forSpan(run.final.time.si).show(run.final.time);
  const when = end ? ` at ${end}` : "";

  const methods = new Set(assembly && fluidsOf(assembly).map(({ fluid }) => fluid.method));
  const network = assembly && networkSize(assembly);
  const facts = Object.entries({
    State: end ? `simulated for ${end}` : "steady",
    Flowsheet:
      assembly &&
      (assembly.streams.length > 0 || !network) &&
      `${counted(assembly.units.length, "unit")}, ${counted(assembly.streams.length, "stream")}`,
    Network: network,
    Properties: [...methods].join(", "),
    Warnings: `${new Set(outcome.warnings.map(({ message }) => message)).size || "none"}`,
  }).map(([name, fact]) => fact && element("div", {}, element("dt", {}, name), element("dd", {}, fact)));
  const profiles = assembly?.units.map((placed) => {
    const panels = panelsOf(state, placed, measures);
    const title = `${placed.name}: ${kindInWords(placed.unit.kind)}`;
    const pages = groupBy([...panels.entries()], ([k]) => Math.floor(k / panelsOnPage));
    return (
      pages.size > 0 &&
      [...pages.values()].map((some) =>
        figure(
          chart(
            title,
            some.map(([, panel]) => panel),
          ),
        ),
      )
    );
  });

  return page(
    title,
    element(
      "header",
      {},
      element("h1", {}, title),
      description && element("p", {}, description),
      element("dl", { class: "facts" }, facts),
    ),
    assembly && section(`Flow diagram${when}`, await diagrams(state, assembly, options)),
    section("Warnings", outcome.warnings.length > 0 && framed(warningTable(outcome), "warnings")),
    section("Trajectories", run && watch && figure(trajectoryPlot(run, watch, { units, title: "" }))),
    section("Events", run && eventTable(run, measures, digits)),
    assembly
      ? [
          section(`Specifications${when}`, specificationTable(state, measures, digits)),
          section(`Streams${when}`, streamTables(state, assembly, options)),
          section(`Nodes and links${when}`, networkTables(state, assembly, options)),
          section(`Units${when}`, unitCards(state, assembly, inLargeNetworks(assembly), measures, digits)),
        ]
      : section(`Variables${when}`, framed(variableTable(state, measures, digits))),
    assembly && section("Property methods", fluidDescriptions(assembly)),
    assembly && section("Balances", balances(outcome, options)),
    section(`Profiles${when}`, profiles),
    section("Figures", figures.map(image)),
  );
}
