/** A shorter stretch is copied faster one number at a time. */
const leastStretch = 100;

/** target[places[i]] = source[i], for the same places again and again. Stretches of neighbors are copied whole. */
export class Scattering {
  /** Each is its first index, its end, and its first place. */
  readonly #stretches: (readonly [number, number, number])[] = [];
  /** The rest, as pairs of an index and its place. */
  readonly #singles: Int32Array;

  constructor(places: Int32Array) {
    const singles: number[] = [];
    for (let first = 0, end = 1; first < places.length; end++) {
      if (end < places.length && places[end] === places[end - 1] + 1) continue;
      if (end - first >= leastStretch) this.#stretches.push([first, end, places[first]]);
      else for (let i = first; i < end; i++) singles.push(i, places[i]);
      first = end;
    }
    this.#singles = new Int32Array(singles);
  }

  apply(source: Float64Array, target: Float64Array): void {
    const singles = this.#singles;
    for (const [first, end, place] of this.#stretches) target.set(source.subarray(first, end), place);
    for (let k = 0; k < singles.length; k += 2) target[singles[k + 1]] = source[singles[k]];
  }
}
