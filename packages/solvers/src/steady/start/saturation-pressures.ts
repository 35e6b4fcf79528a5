/** The pressures that follow from where a fluid boils or condenses. */
import type { HeatExchange } from "@nomata/core/internal";
import type { Sketch } from "./sketch.ts";
import type { StreamEstimate } from "./stream-estimate.ts";

/** That a stream's pressure, or its ratio to that of `over`, is about `value`. */
export interface PressureHint {
  readonly stream: StreamEstimate;
  readonly over?: StreamEstimate;
  readonly value: number;
  readonly kind: "exact" | "implied" | "through" | "plausible" | "typical" | "ambient" | "ample";
}

/** In K: the approach of an exchanger for which none is specified. */
export const typicalApproach = 5;
/** The change in T of a stream that boils or condenses another: a share of its distance from ambient, and at least in K. */
const typicalChange = { share: 1 / 3, least: 10 };
/** In K. */
const ambientT = 290;
/** A temperature at which a fluid cannot boil is lowered by this factor until it can, at most so many times. */
const lowering = { factor: 0.96, times: 12 };

/** `margin` widens each temperature difference, in K. */
export function saturationHints(sketch: Sketch, margin: number): PressureHint[] {
  const own = sketch.streams.flatMap((stream) => {
    const { saturation, conditions } = stream;
    if (!saturation) return [];
    const { followingT, T = followingT } = conditions;
    return T ? boilingAt(stream, T() - saturation.excess, "exact") : boilingAt(stream, ambientT, "ambient");
  });
  return [
    ...own,
    ...sketch.units.flatMap(({ start }) => (start.exchange ? exchangeHints(sketch, start.exchange, margin) : [])),
  ];
}

function boilingAt(stream: StreamEstimate, T: number, kind: PressureHint["kind"]): PressureHint[] {
  const vaporFraction = stream.saturation?.vaporFraction ?? 1;
  for (let count = 0; count < (kind === "implied" || kind === "plausible" ? lowering.times : 1); count++) {
    const state = stream.flash("TV", T * lowering.factor ** count, vaporFraction);
    if (state) return [{ stream, value: state.P, kind: count === 0 ? kind : "plausible" }];
  }
  return [];
}

/** A side condenses a little above the other's outlet temperature, or boils a little below it. */
function exchangeHints(sketch: Sketch, { hot, cold, difference, UA }: HeatExchange, margin: number): PressureHint[] {
  const [hotIn, hotOut, coldIn, coldOut] = [...hot, ...cold].map((stream) => sketch.estimateOf(stream));
  const approach = margin + (difference ? sketch.valueOf(difference) : typicalApproach);
  const kind = (difference ?? UA) ? "implied" : "plausible";
  const [condensing, boiling] = [hotOut.saturation, coldOut.saturation];
  const condenses = condensing !== undefined && condensing.vaporFraction < 1;
  const boils = boiling !== undefined && boiling.vaporFraction > 0;
  const TOf = (stream: StreamEstimate): number => stream.conditions.T?.() || stream.T;
  // An outlet that only follows the boiling point says nothing of where that is.
  const leaving = (inlet: StreamEstimate, out: StreamEstimate, sign: number): number =>
    out.conditions.followingT && !out.conditions.T
      ? TOf(inlet) + sign * Math.max(typicalChange.least, typicalChange.share * Math.abs(TOf(inlet) - ambientT))
      : TOf(out);

  if (condenses && boils) {
    // Either pressure may be the one that is open, so only their ratio is hinted at.
    const T = coldOut.flash("PV", coldOut.P, 1)?.T;
    const needed = approach + Math.max(boiling.excess, -condensing.excess);
    const hints = T === undefined ? [] : boilingAt(hotOut, T + needed, kind);
    return hints.map((hint) => ({ ...hint, over: coldOut, value: hint.value / coldOut.P }));
  }
  if (condenses)
    return boilingAt(hotOut, Math.max(leaving(coldIn, coldOut, 1), TOf(coldIn) - condensing.excess) + approach, kind);
  if (boils)
    return boilingAt(coldOut, Math.min(leaving(hotIn, hotOut, -1), TOf(hotIn) - boiling.excess) - approach, kind);
  return [];
}
