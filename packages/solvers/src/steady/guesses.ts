import { type Call, evaluate, type Guess, type Leaves } from "@nomata/core/internal";
import { isOutOfDomain } from "../nonlinear/iterate.ts";

/** Moves variables to their hints, in order. A hint that cannot be evaluated is passed over. */
export function applyGuesses(guesses: readonly Guess[], values: Float64Array): void {
  const leaves: Leaves = (leaf) => (leaf.kind === "variable" ? values[leaf.value] : 0);
  // A call is evaluated once, when first needed, so a procedure that guesses a whole profile runs once.
  const calls = new Map<Call, Float64Array>();
  for (const { variable, value } of guesses) {
    try {
      const [guess] = evaluate([value.node], leaves, calls);
      if (Number.isFinite(guess)) values[variable.index] = Math.min(Math.max(guess, variable.lower), variable.upper);
    } catch (error) {
      if (!isOutOfDomain(error)) throw error;
    }
  }
}
