/**
 * An immutable map that only grows. Versions share one store, so adding to the newest costs O(1), which keeps a
 * flowsheet that is built in a loop linear in its size; adding to an older one copies.
 */
export class GrowingMap<Value> {
  readonly #store: Map<string, readonly [position: number, value: Value]>;
  readonly size: number;

  constructor(store = new Map<string, readonly [number, Value]>()) {
    this.#store = store;
    this.size = store.size;
  }

  get(key: string): Value | undefined {
    const entry = this.#store.get(key);
    return entry && entry[0] < this.size ? entry[1] : undefined;
  }

  /** `key` must be new. */
  with(key: string, value: Value): GrowingMap<Value> {
    const store = this.#store.size === this.size ? this.#store : new Map([...this.#store].slice(0, this.size));
    return new GrowingMap(store.set(key, [this.size, value]));
  }

  entries(): [string, Value][] {
    return [...this.#store].slice(0, this.size).map(([key, [, value]]) => [key, value]);
  }
}
