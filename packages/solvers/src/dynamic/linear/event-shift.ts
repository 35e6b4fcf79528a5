import { evaluate, type Node } from "@nomata/core/internal";
import type { Trigger } from "../events.ts";
import { Impasse } from "../methods/integrator.ts";
import { leavesOfState } from "../runs/crossings.ts";
import type { Escort } from "../runs/simulation.ts";
import type { TangentSystem } from "./tangent-system.ts";

/**
 * Carries tangents through a state event, whose time moves by some delay d along each. If s solves a tangent's
 * equations, so does s + d y' with time changed by d: that is the change in y at the moving event, and it goes through
 * the event's assignments like any value. Afterwards d y' is taken off again, with the new y'.
 */
export class EventShift implements Escort {
  readonly #extended: TangentSystem;
  #delays: readonly number[] = [];

  constructor(extended: TangentSystem) {
    this.#extended = extended;
  }

  before({ name, margin }: Trigger, settle: () => void): void {
    const { system, tangents } = this.#extended;
    const changes = tangents.map(({ along }) => along.of(margin as Node));
    const margins = (): number[] => {
      settle();
      return evaluate(changes, leavesOfState(system.state));
    };
    // The margin's change is linear in the delay, so one trial finds the delay that leaves it at zero.
    const trial = system.state[system.state.length - 1];
    const unshifted = margins();
    this.#shift(tangents.map(() => trial));
    this.#delays = margins().map((shifted, k) => unshifted[k] && (trial * unshifted[k]) / (unshifted[k] - shifted));
    if (!this.#delays.every(Number.isFinite)) {
      throw new Impasse(`${name} only touches its level, so its time has no derivative.`, []);
    }
    this.#shift(this.#delays.map((delay) => delay - trial));
    settle();
  }

  after(settle: () => void): void {
    this.#shift(this.#delays.map((delay) => -delay));
    settle();
  }

  #shift(delays: readonly number[]): void {
    const { system, tangents } = this.#extended;
    const { state, next, variableCount, problem } = system;
    const { slots } = system.set.system;
    const count = problem.unknowns.length / (1 + tangents.length);
    for (const [k, { changeOf, delay }] of tangents.entries()) {
      state[delay.index] += delays[k];
      for (const [index, change] of changeOf) {
        if (change.role === "parameter") state[change.index] += delays[k] * state[variableCount + index];
      }
      for (let j = 0; j < count; j++) {
        for (let own = j, change = j + (k + 1) * count; next[own] >= 0 && change >= 0; ) {
          state[slots[change]] += delays[k] * state[slots[next[own]]];
          [own, change] = [next[own], next[change]];
        }
      }
    }
  }
}
