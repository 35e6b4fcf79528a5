/** Which of a block's streams is which of its ChemSep case's. The connectors' order does not say: their flows do. */
import { flowOf, type Stream } from "../file/simulation.ts";
import type { Section } from "./case.ts";

/** Far more than any column has; pairing them takes the square of this. */
export const mostStreams = 100;

/** In mol/s, in the case's order of components. Undefined if the case does not have them. */
export type Flows = readonly number[] | undefined;

/** The flows of a product among the results. */
export function flowsIn(product: Section | undefined, count: number): Flows {
  const total = product?.number(/^Flow rate/);
  const fractions = product?.numbers(/^Mole fraction of/).slice(0, count);
  return total === undefined ? undefined : fractions?.map((x = 0) => 1000 * total * x);
}

/** The stream for each of `wanted`. The most alike are paired first, and any left over in their order. */
export function matchStreams(
  wanted: readonly Flows[],
  streams: readonly Stream[],
  names: readonly string[],
): (Stream | undefined)[] {
  function distance(flows: Flows, stream: Stream): number {
    if (!flows) return Number.MAX_VALUE;
    const total = flows.reduce((sum, flow) => sum + flow, 0);
    const apart = (scale: number): number =>
      flows.reduce((sum, flow, i) => sum + Math.abs(flow * scale - flowOf(stream, names[i])), 0);
    const { flow } = stream.stored;
    return total > 0 && flow > 0 ? apart(flow / total) / flow + apart(1) / (flow + total) : Math.sign(total + flow) * 3;
  }
  const pairs = wanted.flatMap((flows, k) => streams.map((stream) => ({ k, stream, gap: distance(flows, stream) })));
  const matched: (Stream | undefined)[] = wanted.map(() => undefined);
  for (const { k, stream } of pairs.sort((a, b) => a.gap - b.gap))
    if (!matched[k] && !matched.includes(stream)) matched[k] = stream;
  return matched;
}

/** In K: a product whose stored temperature is this near to ChemSep's was not flashed to another. */
const sameT = 0.5;
/** In K: further than this from its boiling point, a product keeps its phase when the column's answer moves a little. */
const clearOfBoiling = 3;

/**
 * DWSIM flashes each product again, by the stream's own package: at ChemSep's vapour fraction or, where that flash
 * fails, at its temperature. This gives what it kept, or undefined if the product stayed as it was.
 * `boilingT` is by the stream's package: undefined if it has none, and NaN if the stream was never calculated.
 */
export function keptBy(
  { stored }: Stream,
  product: Section | undefined,
  isSaturated: boolean,
  boilingT: (vaporFraction: number) => number | undefined,
): "T" | "vaporFraction" | undefined {
  const [T, vaporFraction = 0] = [product?.number(/^Temperature/), product?.number(/^Vapour fraction/)];
  if (T === undefined || Math.abs(T - stored.T) > sameT)
    return isSaturated && boilingT(Math.round(vaporFraction)) !== undefined ? "vaporFraction" : undefined;
  // At the stream's own boiling point, T does not fix the phase.
  const isBoiling = !(Math.abs((boilingT(Math.round(vaporFraction)) ?? T) - T) > clearOfBoiling);
  return !isBoiling || Math.abs(vaporFraction - stored.vaporFraction) > 0.5 ? "T" : undefined;
}
