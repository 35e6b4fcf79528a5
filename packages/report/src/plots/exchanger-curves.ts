import { PropertyError, q, type Snapshot } from "@nomata/core";
import { type PlacedUnit, sumOf, temperatureAt } from "@nomata/core/internal";
import type { Measure, Measures } from "../measures.ts";
import type { Datum, Panel } from "./chart.ts";

const intervals = 40;
/** Enough halvings to place a bubble or dew point within a pixel. */
const halvings = 10;

/** Temperature against the share of a side's heat that it has passed, with its pressure falling in step. */
function heatingCurve(state: Snapshot<unknown>, { inlets, outlets }: PlacedUnit, side: number): Datum[] {
  const [inlet, outlet] = [inlets[side], outlets[side]].map((stream) => state.stateOf(stream));
  const { fluid } = outlets[side].live;
  const at = (share: number): { share: number; T: number; phases: number } => {
    const mix = (from: number, to: number): number => from + share * (to - from);
    const P = q(mix(inlet.P.si, outlet.P.si), "Pa");
    const enthalpy = q(mix(inlet.enthalpy.si, outlet.enthalpy.si), "J/mol");
    try {
      const { T, vaporFraction } = fluid.flash({ P, enthalpy, composition: outlet.composition });
      return { share, T: T.si, phases: Math.ceil(vaporFraction) + Math.floor(vaporFraction) };
    } catch (error) {
      if (error instanceof PropertyError) return { share, T: Number.NaN, phases: -1 };
      throw error;
    }
  };
  type Sample = ReturnType<typeof at>;
  const corners = (a: Sample, b: Sample, depth: number): Sample[] => {
    if (a.phases === b.phases || depth === 0) return [];
    const middle = at((a.share + b.share) / 2);
    return [...corners(a, middle, depth - 1), middle, ...corners(middle, b, depth - 1)];
  };
  const even = Array.from({ length: intervals + 1 }, (_, k) => at(k / intervals));
  return even
    .flatMap((sample, k) => [...(k ? corners(even[k - 1], sample, halvings) : []), sample])
    .map(({ share, T }) => [share, T]);
}

/** Both streams' temperatures against the heat passed, from the cold end of the hot stream. */
export function exchangerCurves(state: Snapshot<unknown>, placed: PlacedUnit, measures: Measures): Panel[] {
  const { inlets, outlets, unit } = placed;
  if ([...inlets, ...outlets].some((stream) => state.stateOf(stream).isEmpty)) return [];
  const [heat, temperature] = [measures.for("power"), measures.for("temperature")];
  const duty = state.value(Reflect.get(placed.handles, "duty")).si;
  const curves = ["cold", "hot"].map((name) => {
    const side = name === "hot" ? 0 : 1;
    const isForwards = name === "cold" && !unit.definition.construction?.isCocurrent;
    const points = heatingCurve(state, placed, side).map(
      ([share, T]): Datum => [heat.of({ si: duty * (isForwards ? share : 1 - share) }), temperature.of({ si: T })],
    );
    return { name: `${name}: ${inlets[side].name}`, points };
  });
  return [{ x: heat.label("Heat passed, from the hot outlet"), y: temperature.label("Temperature"), curves }];
}

/** In K: a boiling pure fluid's heat is spread over this range, so that each temperature has one heat below it. */
const leastRise = 1e-6;

/** Temperature against the heat that some streams exchange below it. */
function composite(state: Snapshot<unknown>, placed: PlacedUnit, paths: readonly number[]): Datum[] {
  const pieces = paths.flatMap((path) => {
    const [inlet, outlet] = [placed.inlets[path], placed.outlets[path]].map((stream) => state.stateOf(stream));
    const heat = Math.abs(outlet.H.si - inlet.H.si);
    const curve = inlet.isEmpty || heat === 0 ? [] : heatingCurve(state, placed, path).filter(([, T]) => T > 0);
    return curve.slice(1).map(([share, T], k) => {
      const low = Math.min(T, curve[k][1]);
      return { low, high: Math.max(T, curve[k][1], low + leastRise), heat: heat * (share - curve[k][0]) };
    });
  });
  const below = (T: number): number =>
    sumOf(pieces.map(({ low, high, heat }) => heat * Math.min(Math.max((T - low) / (high - low), 0), 1)));
  return [...new Set(pieces.flatMap(({ low, high }) => [low, high]))].sort((a, b) => a - b).map((T) => [below(T), T]);
}

/** A multi-stream exchanger's hot and cold composite curves, and the difference between them. */
export function compositeCurves(
  state: Snapshot<unknown>,
  placed: PlacedUnit,
  measures: Measures,
  hotPaths: number,
): Panel[] {
  const paths = placed.inlets.map((_, path) => path);
  const [hot, leaking] = [paths.slice(0, hotPaths), paths.slice(hotPaths)].map((side) =>
    composite(state, placed, side),
  );
  if (hot.length === 0 || leaking.length === 0) return [];
  // A heat leak is spread evenly over the duty.
  const cold = leaking.map(([Q, T]): Datum => [(Q * hot[hot.length - 1][0]) / leaking[leaking.length - 1][0], T]);
  const gaps = [
    ...hot.map(([Q, T]): Datum => [Q, T - temperatureAt(cold, Q)]),
    ...cold.map(([Q, T]): Datum => [Q, temperatureAt(hot, Q) - T]),
  ].sort(([a], [b]) => a - b);
  const [heat, level] = [measures.for("power"), measures.for("temperature")];
  const difference = measures.forValue(Reflect.get(placed.handles, "approach"));
  const shown = (points: readonly Datum[], measure: Measure): Datum[] =>
    points.map(([Q, T]) => [heat.of({ si: Q }), measure.of({ si: T })]);
  const x = heat.label("Heat passed, from the cold end");
  const curves = [
    { name: "cold composite", points: shown(cold, level) },
    { name: "hot composite", points: shown(hot, level) },
  ];
  return [
    { x, y: level.label("Temperature"), curves },
    { x, y: difference.label("Temperature difference"), curves: [{ name: "", points: shown(gaps, difference) }] },
  ];
}
