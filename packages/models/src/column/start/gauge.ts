import type { Measure } from "../settings.ts";
import type { Mesh, Profile } from "./mesh.ts";
import type { Target } from "./task.ts";

/** A heat of vaporisation, in J/mol, that puts duties on the scale of flows. */
export const typicalHeat = 3e4;

/** A constant times some of a profile's variables. */
type Term = readonly [coefficient: number, ...places: number[]];

/**
 * A specification on the scale on which it is most nearly linear: the logarithm of a flow or a ratio, and the log-odds
 * of a fraction, so that each nine of a purity is the same distance.
 */
export interface Gauge {
  /** The reading that an SI value stands for, and the reverse. */
  readingOf(value: number): number;
  valueOf(reading: number): number;
  /** The reading at a profile that was just linearised. It adds its slopes, by the profile's logarithms, to `slopes`. */
  read(profile: Profile, slopes: Float64Array): number;
}

/** A specification, and the reading that it should have. */
export interface Goal {
  readonly gauge: Gauge;
  readonly reading: number;
}

export function goalsOf(mesh: Mesh, targets: readonly Target[]): Goal[] {
  return targets.map((target) => {
    const gauge = gaugeOf(mesh, target);
    return { gauge, reading: gauge.readingOf(target.value) };
  });
}

/** The ratios of the ends that a column has. Whatever their values, they ask for no negative flow. */
export function ratiosOf({ task: { layout }, stages, size, L, V }: Mesh, profile: Profile): Target[] {
  const last = (stages - 1) * size;
  return [
    ...(layout.hasCondenser ? [{ name: "refluxRatio", value: profile[L] / profile[V] } as const] : []),
    ...(layout.hasReboiler ? [{ name: "boilupRatio", value: profile[last + V] / profile[last + L] } as const] : []),
  ];
}

export function gaugeOf(mesh: Mesh, { name, component = "", byMass }: Measure): Gauge {
  const { task, size, flow, present } = mesh;
  const { layout, fluid } = task;
  const last = (mesh.stages - 1) * size;
  const [reflux, distillate, bottoms, boilup] = [mesh.L, mesh.V, last + mesh.L, last + mesh.V];
  const outlet = name.startsWith("distillate") ? 0 : 1;
  const key = present.indexOf(fluid.components.indexOf(component));
  const fractionsOf = (k: number): number => mesh.fractionsAt(layout.outlets[k].stage, layout.outlets[k].phase);
  const flowOf = (k: number, i: number): Term =>
    k < 2
      ? [1, k === 0 ? distillate : bottoms, fractionsOf(k) + i]
      : [task.drawFlows[k - 2] / flow, fractionsOf(k) + i];
  const amounts = present.map(
    (c, i): Term => [byMass ? fluid.propertyMethod.species[c].molarMass : 1, fractionsOf(outlet) + i],
  );

  switch (name) {
    case "refluxRatio":
      return ratio([[1, reflux]], [[1, distillate]]);
    case "boilupRatio":
      return ratio([[1, boilup]], [[1, bottoms]]);
    case "refluxFlow":
      return ratio([[flow, reflux]], [[1]]);
    case "boilupFlow":
      return ratio([[flow, boilup]], [[1]]);
    case "distillateFlow":
    case "bottomsFlow": {
      const product = outlet === 0 ? distillate : bottoms;
      return ratio(byMass ? amounts.map(([M, place]) => [M * flow, place, product]) : [[flow, product]], [[1]]);
    }
    case "distillatePurity":
    case "bottomsPurity":
      return odds(
        [amounts[key]],
        amounts.filter((_, i) => i !== key),
      );
    case "distillateRecovery":
    case "bottomsRecovery":
      return odds(
        [flowOf(outlet, key)],
        layout.outlets.flatMap((_, k) => (k === outlet ? [] : [flowOf(k, key)])),
      );
    case "condenserDuty":
      return duty(mesh, 0);
    case "reboilerDuty":
      return duty(mesh, mesh.stages - 1);
  }
}

function logOfSum(terms: readonly Term[], profile: Profile, slopes: Float64Array, sign: number): number {
  const values = terms.map(([coefficient, ...places]) => places.reduce((all, at) => all * profile[at], coefficient));
  const whole = values.reduce((a, b) => a + b, 0);
  for (const [k, [, ...places]] of terms.entries()) for (const at of places) slopes[at] += (sign * values[k]) / whole;
  return sign * Math.log(whole);
}

function ratio(over: readonly Term[], under: readonly Term[]): Gauge {
  return {
    readingOf: Math.log,
    valueOf: Math.exp,
    read: (profile, slopes) => logOfSum(over, profile, slopes, 1) + logOfSum(under, profile, slopes, -1),
  };
}

function odds(part: readonly Term[], rest: readonly Term[]): Gauge {
  return {
    ...ratio(part, rest),
    readingOf: (fraction) => Math.log(fraction / (1 - fraction)),
    valueOf: (reading) => 1 / (1 + Math.exp(-reading)),
  };
}

/** A duty is what the energy balance of its stage lacks. */
function duty({ matrix: { values, width }, size, T, flow }: Mesh, stage: number): Gauge {
  const row = (stage * size + T) * width;
  return {
    readingOf: (value) => value / (flow * typicalHeat),
    valueOf: (reading) => reading * flow * typicalHeat,
    read(_, slopes) {
      const first = (stage - 1) * size;
      for (let n = Math.max(0, -first); n < Math.min(3 * size, slopes.length - first); n++)
        slopes[first + n] += values[row + n] / typicalHeat;
      return -values[row + 3 * size] / typicalHeat;
    },
  };
}
