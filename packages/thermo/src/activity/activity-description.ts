import type { FluidDescription } from "@nomata/core/internal";
import type { DissolvedGas } from "./henry/solubilities.ts";
import { indicesOf, type Mixture, type Solution } from "./mixture.ts";
import type { Dimerization } from "./vapor/dimers.ts";

/** The options that are in force, and where each pair's parameters come from. */
export function describeActivityFluid(
  { names, roles, options }: Mixture,
  solution: Solution,
  dissolved: readonly DissolvedGas[],
  dimerizations: readonly (Dimerization | undefined)[],
): Omit<FluidDescription, "method"> {
  const listed = (label: string, indices: readonly number[]): string[] =>
    indices.length > 0 ? [`${label}: ${indices.map((i) => names[i]).join(", ")}.`] : [];
  const acids = dimerizations.flatMap((constant, i) => (constant ? i : []));
  const notes = [
    ...(solution.notes ?? []),
    options.vapor === "srk" ? "The vapor follows the Soave-Redlich-Kwong equation." : "The vapor is an ideal gas.",
    ...listed("Dimers in the vapor", acids),
    `The liquid has ${options.poynting ? "the" : "no"} Poynting factor.`,
    options.enthalpy
      ? `Enthalpy, entropy and heat capacity are by ${options.enthalpy.name}.`
      : `Liquid enthalpies follow the ${options.liquidEnthalpy === "heatCapacity" ? "heat capacities" : "heats of vaporization"}.`,
    ...(options.excessEnthalpy === false ? ["The liquid has no heat of mixing."] : []),
    ...(options.excessVolume ? ["Water contracts as it mixes with other solvents, by an estimate."] : []),
    ...listed("Dissolved by Henry's law", indicesOf(roles, "henry")),
    ...listed("Only in the vapor", indicesOf(roles, "nonCondensable")),
  ];
  const gases = dissolved.map(({ gas, solvent, source, origin }) => ({
    ...{ i: gas, j: solvent, source },
    detail: origin ? `Henry's law, ${origin}` : "Henry's law",
  }));
  const pairs = [...solution.pairs, ...gases].map(({ i, j, source, detail }) => ({
    components: [names[i], names[j]] as const,
    source,
    detail,
  }));
  return { notes, pairs };
}
