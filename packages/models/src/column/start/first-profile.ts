/** Estimates of a column by constant molar overflow and sharp splits. Flows are per mole of feed. */
import { flashFeed, type Split } from "./feed-flash.ts";
import { typicalHeat } from "./gauge.ts";
import type { Mesh, Profile } from "./mesh.ts";
import { combinedFeed, type Target, total } from "./task.ts";

/** The reflux and the distillate, which fix the other flows. */
export interface Operation {
  readonly reflux: number;
  readonly distillate: number;
}

/** a reflux + b distillate = c. */
type Line = readonly [a: number, b: number, c: number];

const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

export class Estimator {
  /** What is left for the distillate and the bottoms. */
  readonly available: number;
  readonly #mesh: Mesh;
  /** What feeds and draws add to each stage's vapour, and to its liquid. */
  readonly #vaporAdded: number[];
  readonly #liquidAdded: number[];
  readonly #halfBoiled: Split | undefined;
  readonly #heat: number;

  constructor(mesh: Mesh) {
    const { task, flow } = mesh;
    this.#mesh = mesh;
    this.#halfBoiled = this.#boil(0.5);
    this.#heat = this.#heatOfVaporization();
    this.#vaporAdded = task.pressures.map(() => 0);
    this.#liquidAdded = task.pressures.map(() => 0);
    for (const feed of task.feeds) {
      const P = task.pressures[feed.stage];
      const state = flashFeed(task, feed, P);
      let vapor = state?.vaporFraction ?? 0;
      const isDistilled = task.layout.hasCondenser && task.layout.hasReboiler;
      const saturated = isDistilled && (vapor === 0 || vapor === 1) && flashFeed(task, feed, P, vapor);
      if (state && saturated) vapor += clamp((state.h - saturated.h) / this.#heat, -1, 1);
      this.#vaporAdded[feed.stage] += (vapor * total(feed.flows)) / flow;
      this.#liquidAdded[feed.stage] += ((1 - vapor) * total(feed.flows)) / flow;
    }
    for (const [k, { stage, phase }] of task.layout.draws.entries())
      (phase === "vapor" ? this.#vaporAdded : this.#liquidAdded)[stage] -= task.drawFlows[k] / flow;
    this.available = 1 - total(task.drawFlows) / flow;
  }

  /** The flows that the targets suggest, kept to those of a column that runs. `refluxRatio` is used if they leave it open. */
  operation(refluxRatio: number, distillateShare?: number): Operation {
    const { layout, targets } = this.#mesh.task;
    const vaporFed = total(this.#vaporAdded);
    const lines = distillateShare === undefined ? targets.flatMap((target) => this.#lineOf(target)) : [];
    if (!layout.hasCondenser) lines.push([1, 0, 0]);
    if (!layout.hasReboiler) lines.push([1, 1, vaporFed]);
    const sharp = targets.flatMap((target) => this.#sharpDistillate(target));
    const suggested = sharp.length > 0 ? total(sharp) / sharp.length : this.available / 2;
    if (lines.length < 2 && lines.every(([a]) => a !== 0))
      lines.push([0, 1, distillateShare === undefined ? suggested : distillateShare * this.available]);
    if (lines.length < 2) lines.push([1, -refluxRatio, Math.max(vaporFed - lines[0][2] / lines[0][1], 0)]);

    const [[a, b, e], [c, d, f]] = lines;
    const solved = (a * f - e * c) / (a * d - b * c);
    const margin = solved > 0 && solved < this.available ? 1e-6 : 0.05;
    const distillate = clamp(
      Number.isFinite(solved) ? solved : suggested,
      margin * this.available,
      (1 - margin) * this.available,
    );
    const reflux = a !== 0 ? (e - b * distillate) / a : (f - d * distillate) / c;
    return { reflux: layout.hasCondenser ? Math.max(reflux || 0, 1e-3 * distillate) : 0, distillate };
  }

  /** A column just filled: every stage holds the whole feed, boiled as far as the distillate asks. */
  profile({ reflux, distillate }: Operation): Profile | undefined {
    const { task, size, stages, L, V } = this.#mesh;
    const { hasCondenser, hasReboiler } = task.layout;
    const mixed = hasCondenser || hasReboiler ? undefined : this.#boil();
    const isSplit = mixed && mixed.vaporFraction > 0 && mixed.vaporFraction < 1;
    const state = isSplit ? mixed : (this.#boil(clamp(distillate, 0.02, 0.98)) ?? this.#halfBoiled);
    if (!state) return undefined;

    const profile = this.#fill(state);
    const smallest = 0.02 * Math.min(reflux + distillate, 1);
    let [liquid, vapor] = [reflux, distillate];
    for (let j = 0; j < stages; j++) {
      if (j > 0 || !hasCondenser) liquid += this.#liquidAdded[j];
      profile[j * size + L] = j === 0 && hasCondenser ? reflux : Math.max(liquid, smallest);
      profile[j * size + V] = j === 0 ? distillate : Math.max(vapor, smallest);
      vapor += j === 0 && hasCondenser ? reflux - this.#liquidAdded[0] : -this.#vaporAdded[j];
    }
    profile[(stages - 1) * size + L] = this.available - distillate;
    return profile;
  }

  #boil(vaporFraction?: number): Split | undefined {
    const { task, stages } = this.#mesh;
    return flashFeed(task, combinedFeed(task), task.pressures[stages >> 1], vaporFraction);
  }

  /** Of the half-boiled feed's liquid, from its components' partial enthalpies in the vapour. */
  #heatOfVaporization(): number {
    const mesh = this.#mesh;
    const state = this.#halfBoiled;
    if (!state || !mesh.evaluate(this.#fill(state))) return typicalHeat;
    const [vapor, liquid] = [mesh.phases.vapor[0], mesh.phases.liquid[0]];
    const shifts = mesh.present.map((c, i) => (vapor.hSlopes[i] * state.x[c]) / state.y[c] || 0);
    const heat = vapor.h + total(shifts) - liquid.h;
    return heat > 0 && heat < Infinity ? heat : typicalHeat;
  }

  #fill({ x, y, T }: Split): Profile {
    const { present, z, size, stages } = this.#mesh;
    const stage = [...[x, y].flatMap((phase) => present.map((c, i) => Math.max(phase[c], 1e-30 * z[i]))), T];
    const profile = new Float64Array(stages * size);
    for (let j = 0; j < stages; j++) profile.set(stage, j * size);
    return profile;
  }

  #lineOf(target: Target): Line[] {
    const { flow, task, z, present } = this.#mesh;
    const { name, value, byMass } = target;
    const { available } = this;
    // The boil-up is reflux + distillate - vaporFed.
    const vaporFed = total(this.#vaporAdded) + this.#liquidAdded[0] * Number(task.layout.hasCondenser);
    const boiled = value / (flow * this.#heat);
    const moles = (): number => {
      let [left, taken] = [value / flow, 0];
      for (const i of byMass ? this.#order(name === "distillateFlow") : []) {
        const { molarMass } = task.fluid.propertyMethod.species[present[i]];
        const amount = Math.min(z[i], left / molarMass);
        [left, taken] = [left - amount * molarMass, taken + amount];
      }
      return byMass ? taken : left;
    };
    const lines: Partial<Record<Target["name"], () => Line>> = {
      refluxRatio: () => [1, -value, 0],
      refluxFlow: () => [1, 0, value / flow],
      condenserDuty: () => [1, Number(task.layout.condenser === "total"), -boiled],
      boilupRatio: () => [1, 1 + value, vaporFed + value * available],
      boilupFlow: () => [1, 1, vaporFed + value / flow],
      reboilerDuty: () => [1, 1, vaporFed + boiled],
      distillateFlow: () => [0, 1, moles()],
      bottomsFlow: () => [0, 1, available - moles()],
    };
    const line = lines[name]?.();
    return line ? [line] : [];
  }

  /** The components, in the order in which they reach the top or the bottom. */
  #order(isTop: boolean): number[] {
    const { present } = this.#mesh;
    const volatility = present.map((c) => (this.#halfBoiled ? this.#halfBoiled.y[c] / this.#halfBoiled.x[c] : 1));
    return present.map((_, i) => i).sort((a, b) => (volatility[b] - volatility[a]) * (isTop ? 1 : -1));
  }

  /** The distillate that meets a purity or a recovery if components leave strictly in the order of their volatility. */
  #sharpDistillate({ name, component, value }: Target): number[] {
    if (component === undefined) return [];
    const { task, present, z } = this.#mesh;
    const isTop = name.startsWith("distillate");
    const key = present.indexOf(task.fluid.components.indexOf(component));
    if (key < 0) return [];
    const order = this.#order(isTop);
    const before = total(order.slice(0, order.indexOf(key)).map((i) => z[i]));
    const isMain = value > 0.5 * (z[key] / (before + z[key])) && value > z[key];
    const product = name.endsWith("Recovery")
      ? before + value * z[key]
      : isMain
        ? Math.min(z[key] / value, before + z[key] * 1.1)
        : before > 0
          ? before / (1 - value)
          : z[key] / value;
    const share = clamp(product, 1e-4, 0.99 * this.available);
    return [isTop ? share : this.available - share];
  }
}
