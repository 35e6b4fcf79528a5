import { dot } from "@nomata/autodiff/internal";
import { Bracket, type Probe } from "./bracket.ts";
import type { IsothermalFlash } from "./isothermal.ts";
import { splitLiquid } from "./split-liquid.ts";

/** The range searched, in Pa. */
const pressures = [1e-30, 1e10] as const;
/** In ln T: an answer this close to where it was sought is the one that was meant. */
const sameAnswer = 1e-6;
/** In ln T: estimated K-values are rough, so their saturation point is found only this closely. */
const estimateTolerance = 1e-3;
/** In ln T: the furthest that splitting a liquid is expected to move its saturation point. */
const mostSplitShift = 0.2;
/** The most flashes spent on finding two answers that lie between the same two steps of a search. */
const mostRefinements = 60;
/** The ratio of neighbouring temperatures in a scan of the estimated K-values. */
const scanRatio = 1.1;
/** A liquid's mean ln K is below this only at about a tenth of its boiling point. */
const leastMeanLogK = -100;

/** The flash at a given vapour fraction and P or T. */
export class SaturationFlash {
  readonly #flash: IsothermalFlash;
  readonly #fixed: "P" | "T";
  readonly #free: "P" | "T";
  readonly #beta: number;
  readonly #limits: readonly [number, number];
  /** Converts tolerances in ln T to the unknown: along a saturation line ln P changes about ten times as fast. */
  readonly #scale: number;

  constructor(flash: IsothermalFlash, fixed: "P" | "T", beta: number) {
    this.#flash = flash;
    this.#fixed = fixed;
    this.#free = fixed === "P" ? "T" : "P";
    this.#beta = beta;
    this.#limits = fixed === "P" ? flash.state.model.temperatures : pressures;
    this.#scale = fixed === "P" ? 1 : 10;
  }

  /**
   * Starts from `near`, or else from estimated K-values. Near the critical point, where those lead to the trivial
   * solution, it follows the line of that vapour fraction up from an easier state. A liquid that proves unstable is
   * split in two. Last, it searches.
   */
  solve(value: number, near?: number): boolean {
    const { state, stability } = this.#flash;
    if (near !== undefined && near >= this.#limits[0] && near <= this.#limits[1]) {
      if (this.startAt(value, near) && this.#isNear(near, sameAnswer) && stability.isStable()) return true;
      if (this.#search(value, near)) return true;
    }
    const estimate = this.estimate(value);
    const isFound = this.startAt(value, estimate) || this.#continueFromBelow(value);
    if (!isFound) return this.#search(value, estimate);
    if (stability.isStable()) return true;
    const reached = state[this.#free];
    return this.#splitsNear(value, reached) || this.#search(value, reached);
  }

  /**
   * After a stability test that failed: whether the state with a second liquid is stable, and near the one `reached`.
   * A dissolved gas can give other answers far away, or where all is frozen, and the search chooses between those.
   */
  #splitsNear(value: number, reached: number): boolean {
    const flash = this.#flash;
    const { state } = flash;
    if (!splitLiquid(flash) || !flash.converge(this.#fixed, value, "beta", this.#beta)) return false;
    return this.#isNear(reached, mostSplitShift) && !this.#isFrozen(state.P, state.T) && flash.stability.isStable();
  }

  #isNear(free: number, inLogT: number): boolean {
    return Math.abs(Math.log(this.#flash.state[this.#free] / free)) < inLogT * this.#scale;
  }

  /** The T or P at which the estimated K-values give the vapour fraction. */
  estimate(value: number): number {
    let [low, high] = this.#limits;
    while (high / low > 1 + estimateTolerance * this.#scale) {
      const middle = Math.sqrt(low * high);
      this.#initialize(value, middle);
      const [liquid, vapor] = this.#flash.state.phases;
      if (vapor.sum > liquid.sum === (this.#free === "T")) high = middle;
      else low = middle;
    }
    return this.#free === "T" && low === this.#limits[0] ? this.#nearestApproach(value) : low;
  }

  /**
   * A dissolved gas may be no more soluble in the cold, so by its estimated K-values a liquid can boil at any T. This
   * is the highest T at which it does not, or else comes close to boiling least.
   */
  #nearestApproach(P: number): number {
    const trials: { T: number; excess: number }[] = [];
    for (let T = this.#limits[1]; T > this.#limits[0]; T /= scanRatio) {
      this.#initialize(P, T);
      const [liquid, vapor] = this.#flash.state.phases;
      trials.push({ T, excess: vapor.sum / liquid.sum - 1 });
    }
    const least = Math.min(...trials.map(({ excess }) => excess));
    return trials.find(({ excess }) => excess <= Math.max(0, scanRatio * least))?.T ?? this.#limits[0];
  }

  /** Whether T is so low that the mixture's K-values pass what a flash can hold, and any phases found mean nothing. */
  #isFrozen(P: number, T: number): boolean {
    const { model, z } = this.#flash.state;
    const logK = new Float64Array(z.length);
    model.estimateLogK(T, P, logK);
    return dot(z, logK) < leastMeanLogK;
  }

  /** Substitution at the starting T and P finds the compositions, and Newton's method the rest. */
  startAt(value: number, free: number): boolean {
    const { state } = this.#flash;
    this.#initialize(value, free);
    for (let iteration = 0; iteration < 20; iteration++) {
      state.evaluate("fugacity");
      if (state.findDuplicate() > 0) return false;
      const change = state.substitute();
      state.updateK();
      if (!state.distribute()) return false;
      if (change < 1e-2) break;
    }
    return this.#flash.converge(this.#fixed, value, "beta", this.#beta);
  }

  #initialize(value: number, free: number): void {
    const { state } = this.#flash;
    state[this.#fixed] = value;
    state[this.#free] = free;
    state.clear();
    state.add("liquid", 1 - this.#beta).logK.fill(0);
    state.vapor = state.add("vapor", this.#beta);
    state.model.estimateLogK(state.T, state.P, state.vapor.logK);
    state.updateK();
    state.distribute();
  }

  #continueFromBelow(value: number): boolean {
    const reduction = this.#fixed === "P" ? 0.4 : 0.85;
    for (let easier = value * reduction, tries = 0; tries < 6; tries++, easier *= reduction) {
      if (this.#fixed === "T" && easier < this.#flash.state.model.temperatures[0]) break;
      if (this.startAt(easier, this.estimate(easier))) return this.#follow(easier, value);
    }
    return false;
  }

  #follow(from: number, to: number): boolean {
    const flash = this.#flash;
    const { state } = flash;
    const position = (): number[] => {
      const [a, b] = state.phases[0] === state.vapor ? state.phases : state.phases.toReversed();
      return [Math.log(state[this.#free]), ...a.logK.map((logK, i) => logK - b.logK[i])];
    };
    let [reached, point] = [Math.log(from), position()];
    let slope = point.map(() => 0);
    for (let stepSize = (Math.log(to) - reached) / 8, tries = 0; tries < 200 && stepSize > 1e-9; tries++) {
      const isLast = reached + stepSize >= Math.log(to);
      const step = isLast ? Math.log(to) - reached : stepSize;
      const value = isLast ? to : Math.exp(reached + step);
      const [logFree, ...logK] = point.map((at, i) => at + step * slope[i]);
      this.#initialize(from, Math.exp(point[0]));
      state[this.#free] = Math.exp(logFree);
      state.phases[1].logK.set(logK);
      if (!flash.converge(this.#fixed, value, "beta", this.#beta)) {
        stepSize = step / 2;
        continue;
      }
      if (isLast) return true;
      const before = point;
      [reached, point, stepSize] = [reached + step, position(), step * 1.5];
      slope = point.map((at, i) => (at - before[i]) / step);
    }
    return false;
  }

  /** Isothermal flashes outwards from `start`, on both sides, until the vapour fraction is passed. */
  #search(value: number, start: number): boolean {
    const bracket = new Bracket(this.#flash, this.#fixed, value, "beta", this.#beta);
    const [least, most] = this.#limits;
    const reach = Math.exp(sameAnswer * this.#scale);
    const middle = bracket.probe(start, start / reach, start * reach);
    if (middle === true) return true;
    const ends: (Probe | false)[] = [middle, middle];
    const probes = middle ? [middle] : [];
    for (let offset = sameAnswer; offset < 7; offset *= offset < estimateTolerance ? 5 : 1.4) {
      const factor = Math.exp(offset * this.#scale);
      for (const [side, at] of [start * factor, start / factor].entries()) {
        if (at < least || at > most || (this.#free === "T" && this.#isFrozen(value, at))) continue;
        const probe = bracket.probe(at, start / factor, start * factor);
        if (probe === true) return true;
        if (!probe) continue;
        const before = ends[side];
        if (before && before.excess > 0 !== probe.excess > 0 && bracket.close(before, probe)) return true;
        ends[side] = probe;
        probes.push(probe);
      }
    }
    return refine(bracket, probes);
  }
}

/**
 * In a retrograde region the vapour fraction turns back, and may pass its target twice between two probes. This halves
 * the intervals that are wide and whose ends come close to the target.
 */
function refine(bracket: Bracket, unsorted: readonly Probe[]): boolean {
  const probes = unsorted.toSorted((a, b) => a.at - b.at);
  for (let tries = 0; tries < mostRefinements; tries++) {
    const priority = probes.slice(1).map((high, k) => {
      const miss = Math.min(Math.abs(probes[k].excess), Math.abs(high.excess));
      return Math.log(high.at / probes[k].at) / miss ** 2;
    });
    const k = priority.indexOf(Math.max(...priority));
    if (k < 0) break;
    const [low, high] = [probes[k], probes[k + 1]];
    const probe = bracket.probe(Math.sqrt(low.at * high.at), 0, Infinity);
    if (typeof probe === "boolean") return probe;
    // A sign that changed between the ends has been followed already.
    const isNew = low.excess > 0 === high.excess > 0 && probe.excess > 0 !== low.excess > 0;
    if (isNew && (bracket.close(low, probe) || bracket.close(probe, high))) return true;
    probes.splice(k + 1, 0, probe);
  }
  return false;
}
