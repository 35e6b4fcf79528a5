import type { Fluid } from "@nomata/core";
import { type Compound, readCompounds, speciesOf } from "../compounds/compound.ts";
import { mixtureFluid } from "../flash/mixture-fluid.ts";
import { IdealGas } from "../pure/ideal-gas.ts";
import { describeActivityFluid } from "./activity-description.ts";
import { ActivityModel } from "./activity-model.ts";
import { readActivityOptions, type SharedOptions } from "./activity-options.ts";
import { activityWarnings } from "./activity-warnings.ts";
import { excessVolumeOf } from "./excess-volume.ts";
import { HenryMixing } from "./henry/henry-mixing.ts";
import { dissolvedGasesOf, solventWeights } from "./henry/solubilities.ts";
import { type ActivityMethod, rolesOf } from "./mixture.ts";
import { pureLiquidsOf } from "./pure-liquids.ts";
import { cubicVapor } from "./vapor/cubic-vapor.ts";
import type { Departure } from "./vapor/departure.ts";
import { dimerizationsOf, dimers } from "./vapor/dimers.ts";

/** Joins the three parts of an activity fluid: its vapour, each component's reference state, and how the liquid mixes. */
export function activityFluid<C extends string, Options extends SharedOptions>(
  method: ActivityMethod<Options>,
  given: Readonly<Record<C, Compound>>,
  written: object,
): Fluid<C> {
  const { owner, name, fields = {} } = method;
  const [names, compounds] = readCompounds(owner, given);
  const options = readActivityOptions(owner, fields, written, names) as Options;
  const mixture = { owner, names, compounds, options, roles: rolesOf(owner, names, options) };

  const dimerizations = dimerizationsOf(mixture);
  const vaporOf = (indices: readonly number[]): Departure[] => [
    ...(options.vapor === "srk" ? [cubicVapor(indices.map((i) => compounds[i]))] : []),
    ...(indices.some((i) => dimerizations[i]) ? [dimers(indices.map((i) => dimerizations[i]))] : []),
  ];
  const poynting = options.poynting === true;
  const gas = new IdealGas(compounds);
  const pure = pureLiquidsOf(mixture, (i) => vaporOf([i]));
  const dissolved = dissolvedGasesOf(mixture);
  const solution = method.solution(mixture);

  const model = new ActivityModel(names.length, {
    ...{ gas, pure, poynting },
    departures: vaporOf([...names.keys()]),
    henry:
      dissolved.length > 0
        ? new HenryMixing(dissolved, solventWeights(mixture), poynting ? pure.pressure : undefined)
        : undefined,
    excess: solution.excess,
    excessEnthalpy: options.excessEnthalpy !== false,
    excessVolume: excessVolumeOf(mixture, pure),
    warnings: activityWarnings(mixture, { gas, pure, solution, dissolved, dimerizations }),
  });
  const phases = options.enthalpy?.appliedTo(model, compounds) ?? model;
  return mixtureFluid({ kind: owner, compounds: given, options: written }, name, compounds.map(speciesOf), phases, {
    ...(method.canSplit === false && { createLiquidFlasher: undefined }),
    logActivityCoefficients: (T, x) => model.logActivityCoefficients(T, x),
    describe: () => describeActivityFluid(mixture, solution, dissolved, dimerizations),
  });
}

/**
 * Raoult's law: an ideal liquid, under an ideal gas unless the options say otherwise.
 *
 * ```ts
 * const fluid = ideal({ hydrogen, benzene, toluene }, { nonCondensable: ["hydrogen"] });
 * ```
 */
export function ideal<C extends string>(
  compounds: Readonly<Record<C, Compound>>,
  options: SharedOptions<NoInfer<C>> = {},
): Fluid<C> {
  return activityFluid(
    { owner: "ideal", name: "Raoult's law", canSplit: false, solution: () => ({ pairs: [] }) },
    compounds,
    options,
  );
}
