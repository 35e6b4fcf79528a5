import { type Fluid, type FluidState, q } from "@nomata/core";
import { nrtl } from "@nomata/thermo";
import * as databank from "@nomata/thermo/compounds";
import { unifac } from "@nomata/thermo/unifac";
import { type Measurement, median, once, type Task } from "../timing.ts";

const { acetone, acetonitrile, benzene, chloroform, cyclohexane, ethanol, ethylAcetate } = databank;
const { methanol, nHexane, toluene, water } = databank;
/** Many different groups, which is UNIFAC's worst case. A fluid of N components has the first N. */
const miscible = {
  ethanol,
  acetone,
  benzene,
  chloroform,
  ethylAcetate,
  methanol,
  toluene,
  acetonitrile,
  nHexane,
  cyclohexane,
};

const count = 30;
/** Node takes a second or two to optimise these flashes, so only the later half of the rounds counts. */
const seconds = 5;
const P = q(1, "atm");

type Composition = Record<string, number>;
type Flashes = Record<"TP" | "PH" | "bubble", (() => FluidState)[]>;

/** Evenly spread numbers from 0 to 1, a different sequence for each k. */
const spread = (i: number, k: number): number => ((i + 1) * Math.sqrt([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31][k])) % 1;

/** Cold flashes of mixtures within a third of `amounts`, at the states that `stateOf` gives. */
function flashesOf(
  fluid: Fluid,
  amounts: readonly number[],
  stateOf: (composition: Composition, along: number) => FluidState,
): Flashes {
  const states = Array.from({ length: count }, (_, i) => {
    const varied = amounts.map((amount, k) => amount * (2 + 2 * spread(i, k + 1)));
    const total = varied.reduce((a, b) => a + b);
    return stateOf(Object.fromEntries(fluid.components.map((name, k) => [name, varied[k] / total])), spread(i, 0));
  });
  return {
    TP: states.map(
      ({ T, composition }) =>
        () =>
          fluid.flash({ T, P, composition }),
    ),
    PH: states.map(
      ({ enthalpy, composition }) =>
        () =>
          fluid.flash({ P, enthalpy, composition }),
    ),
    bubble: states.map(
      ({ composition }) =>
        () =>
          fluid.flash({ P, vaporFraction: 0, composition }),
    ),
  };
}

/** The cases take turns, so that a slow spell of the machine falls on all. The task's own time is the first case's TP. */
function inTurns(cases: Record<string, Flashes>): Measurement {
  const tasks = Object.entries(cases).flatMap(([name, kinds]) =>
    Object.entries(kinds).map(([kind, flashes]) => ({ task: `${name}-${kind}`, flashes, times: [] as number[] })),
  );
  for (const end = performance.now() + 1000 * seconds; performance.now() < end; )
    for (const { flashes, times } of tasks)
      times.push(once(() => flashes.reduce((total, flash) => total + flash().T.si, 0)).seconds / count);
  const later = Object.fromEntries(
    tasks.map(({ task, times }) => [task, { seconds: median(times.slice(times.length >> 1)) }]),
  );
  return { ...later[tasks[0].task], later };
}

/** Boiling mixtures of some number of components, by NRTL and by each UNIFAC. */
export const unifacTasks = (size: number): Record<string, Task> => ({
  "nrtl-TP"() {
    const compounds = Object.fromEntries(Object.entries(miscible).slice(0, size));
    const boiling = (fluid: Fluid): Flashes =>
      flashesOf(fluid, Array(size).fill(1), (composition, vaporFraction) =>
        fluid.flash({ P, vaporFraction, composition }),
      );
    return inTurns({
      nrtl: boiling(nrtl(compounds, { missingPairs: unifac })),
      original: boiling(unifac(compounds, { variant: "original" })),
      dortmund: boiling(unifac(compounds)),
    });
  },
});

/** Water, ethanol and cyclohexane at 290 to 330 K, with so much ethanol that they mix, and with so little that they split. */
export const liquidsTasks = (method: string): Record<string, Task> => ({
  "one-TP"() {
    const compounds = { water, ethanol, cyclohexane };
    const fluid: Fluid = method === "nrtl" ? nrtl(compounds, { missingPairs: unifac }) : unifac(compounds);
    const liquids = (expected: number, amounts: readonly number[]): Flashes =>
      flashesOf(fluid, amounts, (composition, along) => {
        const state = fluid.flash({ T: q(290 + 40 * along, "K"), P, composition });
        if (state.liquids.length !== expected)
          throw new Error(`A state has ${state.liquids.length} liquids, not ${expected}.`);
        return state;
      });
    return inTurns({ one: liquids(1, [0.1, 0.85, 0.05]), two: liquids(2, [0.4, 0.2, 0.4]) });
  },
});
