import { SparseLU } from "@nomata/autodiff/internal";
import { StructureError } from "@nomata/core";
import type { Pattern } from "@nomata/core/internal";
import type { Unknown } from "../../equations/equation-set.ts";
import { Sequence } from "../../equations/sequence.ts";
import { compose, gather, range } from "../../sparse/submatrix.ts";
import { BlockScatter } from "./block-scatter.ts";
import { arrange, type Bounded, boundsOf, integralsOf, jacobianLayout, type Links, statesOf } from "./dae-layout.ts";
import type { DynamicSystem } from "./dynamic-system.ts";

const known = new WeakMap<DynamicSystem, Map<string, Dae>>();
/** The most layouts that are cached. A run may use very many choices of states, but seldom returns to an old one. */
const mostKept = 32;

/**
 * A differential-algebraic system F(t, y, y') = 0 of index 1, for one choice of states. The states come first in y. It
 * is only a layout, which all runs share.
 *
 * A derivative that several equations use gets its own place in y, and an extra row links it to its state. Left as y',
 * it would carry the iteration's error in that state, divided by the step, into the algebraic variables.
 */
export class Dae {
  readonly system: DynamicSystem;
  readonly choice: Int32Array;
  /** False where the equations determine only combinations of the derivatives. */
  readonly determinesRates: boolean;
  readonly size: number;
  readonly stateCount: number;
  /** The system's column for each place in y. */
  readonly columns: Int32Array;
  /** Where each y, and the derivative of each state, is among the system's values. */
  readonly slots: Int32Array;
  readonly rateSlots: Int32Array;
  readonly toSlots: BlockScatter;
  readonly toRateSlots: BlockScatter;
  readonly links: Links;
  /** Derivatives that are not states come last in y. For each, the place of the variable whose derivative it is. */
  readonly integrals: Int32Array;
  readonly nominal: Float64Array;
  readonly bounded: readonly Bounded[];
  /** The pattern of dF/dy and dF/dy' together. */
  readonly pattern: Pattern;
  /** For each entry of the system's Jacobian, its entry in `pattern`; those by y' count on from the pattern's end. */
  readonly targets: Int32Array;
  /** The rows that hold some y'. */
  readonly rateRows: Int32Array;
  #sequence: Sequence | undefined;
  #spare: SparseLU | undefined;

  private constructor(system: DynamicSystem, choice: Int32Array, determinesRates: boolean) {
    const { slots, pattern } = system.set.system;
    const states = statesOf(system.next, choice);
    const rates = compose(system.next, states);
    const { columns, placeOf, isRate, links } = arrange(pattern, states, rates, determinesRates);
    this.system = system;
    this.choice = choice;
    this.determinesRates = determinesRates;
    this.size = columns.length;
    this.stateCount = states.length;
    this.columns = columns;
    this.slots = compose(slots, columns);
    this.rateSlots = compose(slots, rates);
    this.toSlots = new BlockScatter(this.slots);
    this.toRateSlots = new BlockScatter(this.rateSlots);
    this.links = links;
    if (this.size !== pattern.rowCount + links.length) throw dependentConstraints(system);
    this.integrals = integralsOf(system.next, placeOf, columns.subarray(states.length));
    this.nominal = gather(system.set.nominal, columns);
    this.bounded = boundsOf(system.set, columns);

    const layout = jacobianLayout(pattern, placeOf, isRate, links);
    [this.pattern, this.targets, this.rateRows] = [layout.pattern, layout.targets, layout.rateRows];
  }

  /** `choice` is a `StateSelector`'s; with no constraints there is only one. */
  static of(system: DynamicSystem, choice = system.offsets.variables, determinesRates = true): Dae {
    const daes = known.get(system) ?? new Map<string, Dae>();
    const key = `${determinesRates} ${system.isConstrained ? choice.join("") : ""}`;
    const dae = daes.get(key) ?? new Dae(system, choice, determinesRates);
    if (daes.size >= mostKept) daes.clear();
    known.set(system, daes.set(key, dae));
    return dae;
  }

  unknown(place: number): Unknown {
    return this.system.set.unknowns[this.columns[place]];
  }

  /** For each place in y, the place of the same column in `other`'s. Undefined unless they hold the same columns. */
  placesIn(other: Dae): Int32Array | undefined {
    const placeOf = new Int32Array(this.system.next.length).fill(-1);
    for (const [place, column] of other.columns.entries()) placeOf[column] = place;
    const places = this.columns.map((column) => placeOf[column]);
    return places.includes(-1) ? undefined : places;
  }

  /** The system's columns that are not states: the equations determine them from the states and the time. */
  get dependentColumns(): number[] {
    const states = new Set(this.columns.subarray(0, this.stateCount));
    return range(this.system.next.length).filter((column) => !states.has(column));
  }

  /** Solves for the dependent columns, block by block. */
  get sequence(): Sequence {
    const { set, problem, pairing } = this.system;
    this.#sequence ??= pairing
      ? Sequence.ofPairing(set, pairing, problem.name)
      : Sequence.of(set, range(set.equations.length), this.dependentColumns, problem.name);
    if (!this.#sequence) throw dependentConstraints(this.system);
    return this.#sequence;
  }

  /** A solver for matrices of `pattern`, already analysed if an earlier run gave one back. */
  borrowLU(): SparseLU {
    const lu = this.#spare ?? new SparseLU(this.pattern);
    this.#spare = undefined;
    return lu;
  }

  /** Keeps a solver for reuse only if it still has its first pivots, so that a repeated run rounds as the first did. */
  returnLU(lu: SparseLU): void {
    if (lu.counts.factorizations === 1) this.#spare = lu;
  }
}

function dependentConstraints({ problem }: DynamicSystem): StructureError {
  return new StructureError(`${problem.name} has constraints on its differential variables that depend on each other.`);
}
