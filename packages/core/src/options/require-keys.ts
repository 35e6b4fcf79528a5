import { SpecificationError } from "../errors.ts";
import { Quantity } from "../quantities/quantity.ts";

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Quantity);

/** Refuses all but an object whose options are known, so that a misspelt one is never passed over. */
export function requireKeys(owner: string, given: unknown, keys: readonly string[]): void {
  if (!isRecord(given)) throw new SpecificationError(`${owner} must be an object of options.`);
  for (const name of Object.keys(given)) {
    if (keys.includes(name) || given[name] === undefined) continue;
    const known = keys.length > 0 ? `Its options are ${keys.join(", ")}.` : "It takes no options.";
    throw new SpecificationError(`${owner} has no option ${name}. ${known}`);
  }
}
