import { sumOf } from "@nomata/core/internal";
import { radau, type Step } from "./collocation.ts";

/** The weights of the values at `nodes` in the polynomial through them, at t. */
function lagrangeWeights(nodes: readonly number[], t: number): number[] {
  return nodes.map((own) => nodes.reduce((w, other) => (other === own ? w : (w * (t - other)) / (own - other)), 1));
}

/** The cubic through four points, in Newton's form, which is quick to evaluate. */
function cubicThrough(nodes: readonly number[], values: readonly number[]): (t: number) => number {
  const c = [...values];
  for (let order = 1; order < 4; order++)
    for (let i = 3; i >= order; i--) c[i] = (c[i] - c[i - 1]) / (nodes[i] - nodes[i - order]);
  return (t) => c[0] + (t - nodes[0]) * (c[1] + (t - nodes[1]) * (c[2] + (t - nodes[2]) * c[3]));
}

/** A step's start and its three stages, as fractions of its length. */
export const radauNodes = (): number[] => [0, ...radau().map((row) => sumOf(row))];

interface Peak {
  readonly value: number;
  /** The index of the step that holds it. */
  readonly step: number;
  /** Interpolates to the same place in other stages, such as derivatives: those of the step before, and its own. */
  read(before: Float64Array | undefined, stages: Float64Array): number;
}

/** Each search keeps two thirds of its interval. A peak is flat, so this many give its value to rounding. */
const searches = 45;

/** The highest value of one state variable over Radau steps, between their ends too. The first step has no length. */
export function peakOf(steps: readonly Step[], variable: number): Peak {
  const size = steps[0].y.length;
  const nodes = radauNodes();
  const at = (step: number, t: number): Peak => {
    const weights = lagrangeWeights(nodes, t);
    const read: Peak["read"] = (before, stages) =>
      weights.reduce((total, w, i) => {
        const value = i === 0 ? (before ?? stages)[2 * size + variable] : stages[(i - 1) * size + variable];
        return total + w * value;
      }, 0);
    return { step, read, value: read(steps[step - 1]?.stages, steps[step].stages) };
  };

  const highest = steps.reduce((best, { y }, k) => (y[variable] > steps[best].y[variable] ? k : best), 0);
  let peak = at(highest, 1);
  for (const step of [highest, highest + 1]) {
    if (step === 0 || step === steps.length) continue;
    const valueAt = cubicThrough(
      nodes,
      nodes.map((t) => at(step, t).value),
    );
    let [low, high] = [0, 1];
    for (let k = 0; k < searches; k++) {
      const third = (high - low) / 3;
      if (valueAt(low + third) < valueAt(high - third)) low += third;
      else high -= third;
    }
    const candidate = at(step, low);
    if (candidate.value > peak.value) peak = candidate;
  }
  return peak;
}
