/** Checks that the heat between two units flows downhill. */
import { Expr } from "../../expressions/expr.ts";
import { topologicalOrder } from "../../expressions/node.ts";
import type { Problem } from "../../models/problem.ts";
import { Quantity } from "../../quantities/quantity.ts";
import { showValue } from "../../quantities/show-value.ts";
import type { PlacedUnit } from "../assemble.ts";
import type { Inspection, Ledger, ValueReader } from "../unit-model.ts";
import { handleOf, type PlacedTerminal } from "./placed.ts";
import type { HeatPoint, Terminals } from "./terminal.ts";

/** In K: a cross this small is what the solver's tolerance leaves of equal temperatures. */
const crossTolerance = 1e-4;
/** In W: a duty this small is the rounding of none. */
const leastDuty = 1e-6;

/** What is checked of a unit in a solved state. */
export interface Inspected extends Pick<Ledger, "requirements" | "warnings"> {
  readonly unit: PlacedUnit;
  /** The streams whose states are checked with it. */
  readonly outlets: PlacedUnit["outlets"];
}

/** Each unit's own checks, and then those of the heat that passes between units, which need the whole plant solved. */
export function inspectionsOf({ assembly, specifications }: Problem): Inspected[] {
  const units = assembly?.units ?? [];
  const between = specifications.flatMap(({ kind, connection, vary, target }): Inspected | [] => {
    if (connection?.kind === "heat") {
      const [[from], [to]] = [connection.from, connection.to];
      const reversal: Inspection = (value) =>
        value(to.rate).si < -leastDuty && `Heat flows from ${to.name} to ${from.name}, against their connection.`;
      const warnings = [{ code: "reversed-heat-flow", inspect: reversal }];
      return { unit: to.unit, outlets: [], requirements: [uphill(from, to, "heat")], warnings };
    }
    const terminals = kind === "wire" && vary?.dimension === "power" ? units.flatMap(heatTerminals) : [];
    const to = terminals.find(({ rate }) => rate === (vary as Expr));
    if (!to) return [];
    const inputs = new Set(topologicalOrder([target.node]));
    const sources = terminals.filter((from) => from !== to && inputs.has(from.rate.node));
    const warnings = sources.map((from) => ({ code: "uphill-heat", inspect: uphill(from, to, "Wired heat") }));
    return { unit: to.unit, outlets: [], requirements: [], warnings };
  });
  return [...units.map((unit) => ({ unit, outlets: unit.outlets, ...unit.model.ledger })), ...between];
}

function heatTerminals(unit: PlacedUnit): PlacedTerminal[] {
  return Object.entries(unit.unit.terminals as Terminals).flatMap(([key, terminal]) => {
    const rate = Reflect.get(unit.handles, terminal.rate);
    return terminal.kind === "heat" && rate instanceof Expr
      ? { name: `${unit.name}.${key}`, unit, terminal, rate }
      : [];
  });
}

function curveOf(placed: PlacedTerminal): readonly HeatPoint[] {
  const { unit, terminal } = placed;
  const inlets = unit.inlets.map(({ live }) => live);
  const uniform = (T: HeatPoint["T"]): HeatPoint[] => [0, 1].map((share) => ({ share: Expr.of(share), T }));
  return terminal.curve?.(unit.handles, inlets) ?? uniform(handleOf(placed, terminal.T, "temperature"));
}

type Curve = readonly (readonly [share: number, T: number])[];

/** By linear interpolation on a heating curve, whose heat rises from point to point. Beyond an end it is that of the end. */
export function temperatureAt(curve: Curve, share: number): number {
  const next = curve.findIndex(([at]) => at > share);
  if (next <= 0) return curve[next < 0 ? curve.length - 1 : 0][1];
  const [[a, atA], [b, atB]] = [curve[next - 1], curve[next]];
  return atA + ((atB - atA) * (share - a)) / (b - a);
}

/** Sets the two curves against each other in countercurrent, which is the best that any exchanger can do. */
function uphill(first: PlacedTerminal, second: PlacedTerminal, subject: string): Inspection {
  const curves = new Map([first, second].map((terminal) => [terminal, curveOf(terminal)]));
  const read = (value: ValueReader, terminal: PlacedTerminal): Curve =>
    (curves.get(terminal) as HeatPoint[])
      .map(({ share, T }) => [value(share).si, value(T).si] as const)
      .sort(([a], [b]) => a - b);
  return (value) => {
    const [source, sink] = value(first.rate).si < 0 ? [first, second] : [second, first];
    if (value(source.rate).si > -leastDuty || value(sink.rate).si < leastDuty) return false;
    const [hot, cold] = [read(value, source), read(value, sink)];
    const pairs = [
      ...hot.map(([share, T]) => [T, temperatureAt(cold, 1 - share)]),
      ...cold.map(([share, T]) => [temperatureAt(hot, 1 - share), T]),
    ];
    const worst = pairs.reduce((a, b) => (b[0] - b[1] < a[0] - a[1] ? b : a));
    if (worst[0] - worst[1] > -crossTolerance) return false;
    const written = [source, sink].map(({ unit, terminal }) => Reflect.get(unit.handles, terminal.T ?? "T"));
    const like = written.find((T) => T?.writtenUnit) ?? new Quantity(1, "temperature");
    const [from, to] = worst.map((T) => showValue(T, like, 5));
    return `${subject} would flow uphill, from ${source.name} at ${from} to ${sink.name} at ${to}.`;
  };
}
