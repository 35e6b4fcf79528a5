import { clamp } from "@nomata/autodiff/internal";
import type { CompiledColumn, Profile } from "./compiled-column.ts";

/** A mole fraction below this share of its component's fraction in the feed is not converged, as it affects nothing. */
const negligible = 1e-25;
/** A mole fraction is kept above this share of its component's fraction in the feed, so that it has a logarithm. */
const leastFraction = 1e-40;
/** The trust region: a change in a mole fraction, and a relative change in the rest. Equations are linear in a duty and an extent. */
const trusted = { fraction: 0.2, temperature: 0.04, flow: 0.7, duty: Infinity, extent: Infinity };
/** The largest change in a mole fraction's logarithm in one step. */
const mostLogChange = 10;

/** A linear step leaves at least this share of an unknown. */
export const usualLeastFactor = 0.01;

/** How steps in a column's unknowns are measured and taken. A step is relative, except in a duty or an extent, which may be zero. */
export class StepRules {
  readonly #isRelative: readonly boolean[];
  /** For each mole fraction, its component's mole fraction in the feed. It is 0 for the other unknowns. */
  readonly #feedFractions: Float64Array;
  readonly #trusted: Float64Array;
  readonly #pivotScales: Float64Array;
  /** The places of each phase's mole fractions, and those of the flows. */
  readonly #compositions: readonly (readonly number[])[];
  readonly #flows: readonly number[];

  constructor({ unknowns, isRelative }: CompiledColumn, z: Readonly<Record<string, number>>) {
    const compositions = new Map<object, number[]>();
    for (const [n, { composition }] of unknowns.entries())
      if (composition) compositions.set(composition, [...(compositions.get(composition) ?? []), n]);
    this.#isRelative = isRelative;
    this.#feedFractions = Float64Array.from(unknowns, ({ component }) => (component === undefined ? 0 : z[component]));
    this.#trusted = Float64Array.from(unknowns, ({ kind }) => trusted[kind]);
    this.#pivotScales = new Float64Array(unknowns.length);
    this.#compositions = [...compositions.values()];
    this.#flows = unknowns.flatMap(({ kind }, n) => (kind === "flow" ? n : []));
  }

  isNegligible(profile: Profile, n: number): boolean {
    return profile[n] < negligible * this.#feedFractions[n];
  }

  hasFlowsWithin(profile: Profile, least: number, most: number): boolean {
    return this.#flows.every((n) => profile[n] > least && profile[n] < most);
  }

  /** The largest factor by which a flow is above or below the feed's. */
  spreadOfFlows(profile: Profile): number {
    return this.#flows.reduce((most, n) => Math.max(most, profile[n], 1 / profile[n]), 1);
  }

  /**
   * The sizes by which pivots are compared. A trace counts as the square root of its mole fraction: enough that it is
   * not found as a difference of large terms, and yet the pivots need not be chosen again as it falls by decades.
   */
  pivotScales(profile: Profile): Float64Array {
    const scales = this.#pivotScales;
    for (let n = 0; n < scales.length; n++) scales[n] = this.#feedFractions[n] > 0 ? 1 / Math.sqrt(profile[n]) : 1;
    return scales;
  }

  /** A step's largest part, as a multiple of the trust region. */
  sizeOf(step: Float64Array, profile: Profile): number {
    let size = 0;
    for (let n = 0; n < step.length; n++) size = Math.max(size, Math.abs(step[n]) * this.#weight(profile, n));
    return size;
  }

  /** The inner product of two steps, each part as a multiple of the trust region. */
  inner(a: Float64Array, b: Float64Array, profile: Profile): number {
    let total = 0;
    for (let n = 0; n < a.length; n++) total += a[n] * b[n] * this.#weight(profile, n) ** 2;
    return total;
  }

  /**
   * The profile after a share of a step. Mole fractions move linearly far from a steady state, as the balances are
   * linear in them. Between steady states they move in their logarithms, as a trace changes by a factor on each stage.
   */
  move(
    profile: Profile,
    step: Float64Array,
    share: number,
    inLogarithms: boolean,
    leastFactor = usualLeastFactor,
  ): Profile {
    const next = new Float64Array(profile.length);
    for (let n = 0; n < next.length; n++) {
      const change = share * step[n];
      const isLogarithmic = inLogarithms && this.#feedFractions[n] > 0;
      const factor = isLogarithmic
        ? Math.exp(clamp(change, -mostLogChange, mostLogChange))
        : positiveFactor(change, leastFactor);
      const least = leastFraction * this.#feedFractions[n];
      next[n] = this.#isRelative[n] ? Math.max(profile[n] * factor, least) : profile[n] + change;
    }
    for (const places of this.#compositions) {
      let total = 0;
      for (const n of places) total += next[n];
      for (const n of places) next[n] /= total;
    }
    return next;
  }

  /** The profile after a whole Newton step, which is taken in logarithms once it would not double or empty a trace. */
  correct(profile: Profile, step: Float64Array): Profile {
    const isSmall = step.every(
      (change, n) =>
        !this.#isRelative[n] || Math.abs(change) * profile[n] < profile[n] + negligible * this.#feedFractions[n],
    );
    return this.move(profile, step, 1, isSmall);
  }

  /** The profile after a last, tiny step. It is simply added, since normalising would round every fraction again. */
  refine(profile: Profile, step: Float64Array): Profile {
    return profile.map((value, n) => value + (this.#isRelative[n] ? value * Math.max(step[n], -0.5) : step[n]));
  }

  #weight(profile: Profile, n: number): number {
    return (this.#feedFractions[n] > 0 ? profile[n] : 1) / this.#trusted[n];
  }
}

/** 1 + change. To keep it positive, it falls only exponentially below ten times `least`, and stops at `least`. */
function positiveFactor(change: number, least: number): number {
  const margin = 10 * least;
  return 1 + change > margin ? 1 + change : Math.max(margin * Math.exp((1 + change) / margin - 1), least);
}
