/**
 * The weights of the values at `nodes[first .. first + degree]` that give their polynomial at t, and its slope there.
 */
export function lagrange(
  nodes: readonly number[],
  first: number,
  degree: number,
  t: number,
  weights: Float64Array,
  slopes: Float64Array,
): void {
  for (let j = 0; j <= degree; j++) {
    let weight = 1;
    let slope = 0;
    for (let m = 0; m <= degree; m++) {
      if (m === j) continue;
      const span = nodes[first + j] - nodes[first + m];
      slope = (slope * (t - nodes[first + m]) + weight) / span;
      weight *= (t - nodes[first + m]) / span;
    }
    weights[j] = weight;
    slopes[j] = slope;
  }
}
