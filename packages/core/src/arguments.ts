import { SpecificationError } from "./errors.ts";

/**
 * Refuses an argument too many, which plain JavaScript would drop: `x.add(a, b)` is not x + a + b. The key and the
 * collection that `map` and `forEach` pass to a callback are let through.
 */
export function refuseExtra(name: string, most: number, given: ArrayLike<unknown>): void {
  if (given.length > most) refuseUnlessHarmless(name, most, given);
}

function refuseUnlessHarmless(name: string, most: number, given: ArrayLike<unknown>): void {
  if (isCallback(given) || Array.from(given).every((argument, i) => i < most || argument === undefined)) return;
  const count = most === 0 ? "no arguments" : most === 1 ? "1 argument" : `${most} arguments`;
  throw new SpecificationError(`${name} takes ${count}, but was given ${given.length}.`);
}

/**
 * The same for a function of one argument that `Array.from(list, f)` may call, which adds the index alone. Arithmetic
 * cannot allow that, since the index looks like an operand.
 */
export function refuseExtraButIndex(name: string, given: ArrayLike<unknown>): void {
  if (given.length !== 2 || !Number.isInteger(given[1])) refuseExtra(name, 1, given);
}

function isCallback(given: ArrayLike<unknown>): boolean {
  if (given.length !== 3) return false;
  const [item, key, collection] = Array.from(given);
  if (collection instanceof Map || collection instanceof Set) return collection.has(key);
  return (collection as unknown[] | undefined)?.[key as number] === item;
}
