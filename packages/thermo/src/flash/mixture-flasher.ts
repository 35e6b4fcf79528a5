import { PropertyError } from "@nomata/core";
import type { Flasher, FlashPair, FlashReport, FlashStart, Species } from "@nomata/core/internal";
import type { Compound } from "../compounds/compound.ts";
import { stateWording } from "../state-wording.ts";
import { differentiateLiquids, differentiateSinglePhase, differentiateSplit, specified } from "./derivatives.ts";
import { flashIsobaric, solveSinglePhase } from "./isobaric.ts";
import type { IsothermalFlash } from "./isothermal.ts";
import { liquidsByDensity, writeLiquids } from "./liquids.ts";
import { type PhaseModel, requireTemperature } from "./phase-model.ts";
import { reportOf, writeOutputs } from "./report.ts";
import { SaturationFlash } from "./saturation.ts";
import { type Conditions, conditionsOf, fugacityChange, type StablePhases } from "./stable-phases.ts";
import type { SavedState } from "./state.ts";

/** Whether a phase smaller than this exists may depend on rounding, so a warm start never decides it. */
const leastWarmFraction = 1e-7;

/** What all flashers of one fluid share. Their arrays are slow to allocate, and only one flasher runs at a time. */
interface Workspace {
  readonly name: string;
  readonly components: readonly string[];
  readonly species: readonly Species[];
  readonly compounds: readonly Compound[] | undefined;
  readonly warnings?: PhaseModel["warnings"];
  readonly flash: IsothermalFlash;
  readonly stablePhases: StablePhases;
  /** The flasher whose answer the state holds. */
  user?: MixtureFlasher;
}

/** Every flash of a phase model. Each first tries the phases of the last one, and keeps them if they are stable. */
export class MixtureFlasher implements Flasher {
  readonly #workspace: Workspace;
  #pair: FlashPair = "PT";
  #last: SavedState | undefined;
  readonly #z: number[] = [];
  /** The last state that was tested for stability, and the margin that it had. */
  #tested: Conditions = [];
  #margin = 0;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  solve(
    pair: FlashPair,
    first: number,
    second: number,
    z: Float64Array,
    outputs: Float64Array,
    start?: FlashStart,
  ): void {
    const workspace = this.#workspace;
    const { state } = workspace.flash;
    const last = this.#last;
    if (pair === "PT" || pair === "TV") requireTemperature(workspace.name, state.model, pair === "PT" ? second : first);
    this.#last = workspace.user = undefined;
    this.#pair = pair;
    for (let i = 0; i < z.length; i++) state.z[i] = this.#z[i] = z[i];

    const isPossible = first > 0 && (pair[1] !== "V" || (second >= 0 && second <= 1));
    const isFound =
      isPossible &&
      ((last && !start && this.#warmStart(last, first, second)) || this.#coldStart(first, second, last?.[0], start));
    if (!(isFound && Number.isFinite(state.mixed("s")))) {
      const hint =
        pair[1] === "V"
          ? "The fluid may not have two phases there."
          : `Its range is ${state.model.temperatures.join(" to ")} K.`;
      throw new PropertyError(`${workspace.name} found no state at ${stateWording(pair, first, second)}. ${hint}`);
    }
    this.#last = state.save();
    workspace.user = this;
    writeOutputs(state, outputs);
  }

  differentiate(jacobian: Float64Array): void {
    const { state, equations } = this.#restoreLast();
    if (state.phases.length === 1) differentiateSinglePhase(this.#pair, state.phases[0].values, jacobian);
    else if (!differentiateSplit(this.#pair, state, equations.matrix, jacobian)) throw this.#noDerivatives();
  }

  writeLiquids(outputs: Float64Array, needsSide = true): void {
    writeLiquids(this.#restoreLast(), this.#workspace.species, outputs, needsSide);
  }

  differentiateLiquids(jacobian: Float64Array): void {
    const { state, equations } = this.#restoreLast();
    const liquids = liquidsByDensity(state, this.#workspace.species);
    if (liquids.length < 2) return;
    if (!differentiateLiquids(this.#pair, state, equations.matrix, liquids, jacobian)) throw this.#noDerivatives();
  }

  #noDerivatives(): PropertyError {
    const { name, flash } = this.#workspace;
    return new PropertyError(`${name} has no derivatives at ${flash.state.P} Pa and ${flash.state.T} K.`);
  }

  report(): FlashReport {
    return reportOf(this.#restoreLast().state, this.#workspace);
  }

  #restoreLast(): IsothermalFlash {
    const workspace = this.#workspace;
    if (!this.#last) throw new PropertyError(`${workspace.name} has no state, since its last flash failed.`);
    if (workspace.user !== this) {
      workspace.flash.state.z.set(this.#z);
      workspace.flash.state.restore(this.#last);
      workspace.user = this;
    }
    return workspace.flash;
  }

  #coldStart(first: number, second: number, lastT = 300, near?: FlashStart): boolean {
    const { flash } = this.#workspace;
    const pair = this.#pair;
    let isFound: boolean;
    if (pair === "PT") isFound = flash.solve(second, first);
    else if (pair === "PV") isFound = new SaturationFlash(flash, "P", second).solve(first, near?.T);
    else if (pair === "TV") isFound = new SaturationFlash(flash, "T", second).solve(first, near?.P);
    else isFound = flashIsobaric(flash, first, pair === "PH" ? "h" : "s", second, near?.T ?? lastT);
    if (isFound) this.#recordStabilityTest();
    return isFound;
  }

  #warmStart(last: SavedState, first: number, second: number): boolean {
    const { flash, stablePhases } = this.#workspace;
    const { state, stability } = flash;
    const [fixed, name] = specified[this.#pair];
    state.load(last);
    if (state.phases.length > 1) {
      if (!flash.converge(fixed, first, name, second)) return false;
      if (name !== "beta" && state.phases.some(({ beta }) => beta < leastWarmFraction)) return false;
    } else if (name === "T") {
      state.P = first;
      state.T = second;
      state.evaluateSingle("stable");
    } else {
      state.P = first;
      if (name !== "h" && name !== "s") return false;
      if (!solveSinglePhase(state, state.phases[0].values.root, name, second, state.T)) return false;
    }
    const isKnownStable = state.phases.length === 1 && stablePhases.has(state);
    if (isKnownStable || fugacityChange(state, this.#tested) < this.#margin) {
      if (!stability.hasStableRoots()) return false;
    } else if (stability.isStable()) this.#recordStabilityTest();
    else return false;
    if (state.phases.length > 1) stablePhases.remember(state);
    return true;
  }

  #recordStabilityTest(): void {
    const { state, stability } = this.#workspace.flash;
    this.#margin = stability.margin;
    this.#tested = conditionsOf(state);
  }
}
