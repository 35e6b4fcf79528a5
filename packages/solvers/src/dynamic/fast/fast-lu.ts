import { SparseLU } from "../../sparse/sparse-lu.ts";
import { FastSubstitution } from "./fast-substitution.ts";

/** Setting up costs about as much as this many solves, and as solves of this many entries in all. */
const setup = { solves: 10, entries: 2e5 };
/** With fewer entries, the copying costs what is gained. */
const leastEntries = 400;

/** A sparse LU for thousands of solves. It changes to WebAssembly once that pays, with no change in any result. */
export class FastLU extends SparseLU {
  #fast: FastSubstitution | undefined;
  #solvesLeft = 0;

  override factor(values: Float64Array, scales?: Float64Array): boolean {
    const before = this.factors;
    if (!super.factor(values, scales)) return false;
    if (this.factors === before) this.#fast?.refresh();
    else {
      this.#fast = undefined;
      this.#solvesLeft = this.size < leastEntries ? Infinity : setup.solves + Math.ceil(setup.entries / this.size);
    }
    return true;
  }

  override solve(b: Float64Array): void {
    if (--this.#solvesLeft === 0 && this.factors) this.#fast = FastSubstitution.of(this.factors);
    if (this.#fast) this.#fast.solve(b);
    else super.solve(b);
  }
}
