import { checkLimits } from "@nomata/core";
import { R } from "../constants.ts";
import type { IsothermalFlash } from "./isothermal.ts";
import { fractionOf } from "./liquids.ts";
import { splitLiquid } from "./split-liquid.ts";
import type { SavedState } from "./state.ts";

const mostIterations = 120;

/** An isothermal flash at one value of the free T or P. `excess` has the sign of the value reached less the target. */
export interface Probe {
  readonly at: number;
  readonly excess: number;
  /** The value reached less the target. Unlike `excess`, it is 0 all over a liquid whose bubble point is sought. */
  readonly miss: number;
  /** Where the target would be met if no phase changed, if that is known. */
  readonly next: number;
  readonly saved: SavedState;
}

/**
 * The fallback of every flash but the isothermal one. It brackets the unknown T or P with isothermal flashes, which
 * always find the right phases, and from each tries Newton's method on the true specifications.
 */
export class Bracket {
  readonly #flash: IsothermalFlash;
  readonly #fixed: "P" | "T";
  readonly #value: number;
  readonly #name: "h" | "s" | "beta";
  readonly #target: number;

  constructor(flash: IsothermalFlash, fixed: "P" | "T", value: number, name: "h" | "s" | "beta", target: number) {
    this.#flash = flash;
    this.#fixed = fixed;
    this.#value = value;
    this.#name = name;
    this.#target = target;
  }

  /** The free T or P of the state. */
  get free(): number {
    return this.#flash.state[this.#fixed === "P" ? "T" : "P"];
  }

  /** Flashes at `at`. Returns true if that led to an answer between the limits, and false if the flash failed. */
  probe(at: number, low: number, high: number): Probe | boolean {
    const flash = this.#flash;
    const { state } = flash;
    const [name, target] = [this.#name, this.#target];
    if (!(this.#fixed === "P" ? flash.solve(at, this.#value) : flash.solve(this.#value, at))) return false;
    if (Number.isNaN(state.mixed("h"))) return false; // the model has no such phase, so this is no guide
    let [excess, next] = [0, Number.NaN];
    if (name === "beta") {
      const { vapor } = state;
      const liquidFraction = fractionOf(state.liquids);
      excess = !vapor ? -1 : liquidFraction === 0 ? 1 : vapor.beta * (1 - target) - liquidFraction * target;
    } else {
      excess = state.mixed(name) - target;
      if (Math.abs(excess) < 1e-13 * (name === "h" ? R * at : R)) return true;
      next = at - excess / state.frozenSlope(name);
    }
    const miss = name === "beta" ? (state.vapor?.beta ?? 0) - target : excess;
    const saved = state.save();
    return this.#converge(low, high) || { at, excess, miss, next, saved };
  }

  /** Finds the answer between two probes of opposite signs. */
  close(a: Probe, b: Probe): boolean {
    let [low, high] = a.at < b.at ? [a, b] : [b, a];
    let [last, bias] = [b, 0.5];
    for (let iteration = 0; iteration < mostIterations; iteration++) {
      checkLimits();
      const width = high.at / low.at - 1;
      if (this.#applyLeverRule(low, high) && this.#converge(low.at, high.at, true)) return true;
      if (width < 4 * Number.EPSILON) return this.#name !== "beta" && this.#acceptLeverRule(low, high);

      const isInside = last.next > low.at && last.next < high.at && iteration % 3 < 2 && bias === 0.5;
      const probe = this.probe(isInside ? last.next : low.at * (1 + width) ** bias, low.at, high.at);
      if (probe === true) return true;
      bias = probe ? 0.5 : (bias + 0.37) % 1;
      if (!probe) continue;
      if (Math.abs(probe.next - probe.at) < 1e-14 * probe.at && probe.saved.length === last.saved.length) {
        this.#flash.state.restore(probe.saved);
        return true;
      }
      last = probe;
      if (probe.excess > 0 === high.excess > 0) high = probe;
      else low = probe;
    }
    return false;
  }

  #converge(low: number, high: number, isFromLeverRule = false): boolean {
    const flash = this.#flash;
    const { state } = flash;
    if (isFromLeverRule) {
      if (this.#name === "beta") state.vapor = state.findVapor();
      state.substitute();
    }
    if (!flash.converge(this.#fixed, this.#value, this.#name, this.#target)) return false;
    // An enthalpy has one answer. A vapour fraction may have two, and so may an activity model's entropy.
    const isWanted = this.#name === "h" || (this.free > low * (1 - 1e-7) && this.free < high * (1 + 1e-7));
    if (!isWanted) return false;
    if (flash.stability.isStable()) return true;
    const isSplit = this.#name === "h" && splitLiquid(flash) && flash.converge("P", this.#value, "h", this.#target);
    return isSplit && flash.stability.isStable();
  }

  /**
   * Where the phases change at a single T, as when a pure fluid boils, no isothermal flash has them all. This sets the
   * state to the phases of both ends, by the lever rule, and returns whether it has more than either end.
   */
  #applyLeverRule(low: Probe, high: Probe): boolean {
    const { state } = this.#flash;
    const weight = low.miss / (low.miss - high.miss);
    const alike = Math.min(0.2, 3 * Math.sqrt(high.at / low.at - 1) + 1e-5);
    const phasesOf = ({ saved }: Probe, share: number) => {
      state.restore(saved, "fugacity");
      return state.phases.map((phase) => ({
        root: phase.values.root,
        beta: share * phase.beta,
        x: [...phase.x],
        logK: Array.from(phase.x, (_, i) => state.logRatio(phase, i)),
      }));
    };
    const [phases, others] = [phasesOf(low, 1 - weight), phasesOf(high, weight)];
    const own = [...phases];
    for (const other of others) {
      const apart = own.map(({ root, x }) =>
        root === other.root ? x.reduce((total, xi, i) => total + Math.abs(xi - other.x[i]), 0) : Infinity,
      );
      const nearest = Math.min(...apart);
      if (nearest < alike) own[apart.indexOf(nearest)].beta += other.beta;
      else phases.push(other);
    }
    if (phases.length <= Math.max(own.length, others.length) || phases.length > own.length + 1) return false;
    state.clear();
    state[this.#fixed === "P" ? "T" : "P"] = low.at + weight * (high.at - low.at);
    for (const { root, beta, logK } of phases) state.add(root, beta).logK.set(logK);
    state.restore(state.save());
    return true;
  }

  /** Between two neighbouring floating-point temperatures, the lever rule is the answer. */
  #acceptLeverRule(low: Probe, high: Probe): boolean {
    const { state, stability } = this.#flash;
    const name = this.#name as "h" | "s";
    if (this.#applyLeverRule(low, high)) {
      state.setAbsentK();
      state.vapor = state.findVapor();
    } else state.restore((-low.excess < high.excess ? low : high).saved);
    stability.margin = 0;
    // At a critical point h changes as the cube root of T, so one rounding error in T moves it this much.
    return Math.abs(state.mixed(name) - this.#target) < 1e-4 * (name === "h" ? R * state.T : R);
  }
}
