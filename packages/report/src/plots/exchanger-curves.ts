import { PropertyError, q, type Snapshot } from "@nomata/core";
import type { PlacedUnit } from "@nomata/core/internal";
import type { Measures } from "../measures.ts";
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
