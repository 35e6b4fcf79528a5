import type { Fluid } from "@nomata/core";
import { type Compound, entryOf, isWater } from "../compounds/compound.ts";
import { type CubicMethod, type CubicOptions, cubicFluid, type Kij } from "./cubic-fluid.ts";
import { isHydrocarbon } from "./cubic-warnings.ts";
import { pengRobinsonForm } from "./peng-robinson.ts";
import { temperaturePolynomial } from "./temperature-polynomial.ts";
import { WaterAttraction } from "./water-attraction.ts";
import { fittedWaterPairs, paraffins, predictedWaterPairs, waterShift } from "./water-pairs.generated.ts";

/** In kg/mol: a paraffin is CH2 groups and two more hydrogens. */
const [methylene, hydrogens] = [0.014027, 0.002016];

/** A compound's kij with water, and the coefficients of its c. */
export function pairWithWater(compound: Compound): (Kij & { readonly c: readonly number[] }) | undefined {
  const pair = (row: readonly number[] | undefined, source: Kij["source"], origin: string) =>
    row && { value: row[0], c: row.slice(1), source, origin };
  const id = compound.id ?? "";
  const tabled =
    pair(entryOf(fittedWaterPairs, id), "fitted", "and a term fitted to its solubility in water") ??
    pair(
      entryOf(predictedWaterPairs, id),
      "predicted",
      "and a term for its solubility from its carbons, rings and bonds",
    );
  if (tabled || !isHydrocarbon(compound)) return tabled;
  const carbons = (compound.molarMass - hydrogens) / methylene;
  const [count, like] = paraffins.reduce((a, b) => (Math.abs(b[0] - carbons) < Math.abs(a[0] - carbons) ? b : a));
  return pair(fittedWaterPairs[like] ?? predictedWaterPairs[like], "predicted", `as the paraffin C${count}`);
}

const shiftCoefficients = /* @__PURE__ */ waterShift.map((cm3) => 1e-6 * cm3);

function kabadiDannerMethod(): CubicMethod {
  return {
    ...pengRobinsonForm,
    owner: "kabadiDanner",
    name: "Peng-Robinson with Kabadi-Danner mixing",
    water: { kij: pairWithWater },
    shift: (compound) => (isWater(compound) ? (T) => temperaturePolynomial(shiftCoefficients, T) : undefined),
    extend([, compounds], pairs) {
      const water = compounds.findIndex(isWater);
      if (water < 0) return {};
      const terms = compounds.map((compound, i) =>
        isWater(compound) || pairs[water][i].source === "given" ? [] : (pairWithWater(compound)?.c ?? []),
      );
      return {
        attraction: new WaterAttraction(pengRobinsonForm, compounds, compounds[water], terms),
        notes: ["Water has its own alpha function, and each solute a term for its solubility in water."],
      };
    },
  };
}

/**
 * Peng-Robinson for water with hydrocarbons and gases, by Kabadi and Danner's mixing rule. It gives both the water
 * content of gas or oil and their solubility in water. `volumeShift` is true unless it is given, and a pair with a
 * given `kij` has van der Waals mixing alone.
 *
 * ```ts
 * const fluid = kabadiDanner({ methane, carbonDioxide, nHexane, water });
 * ```
 */
export function kabadiDanner<C extends string>(
  compounds: Readonly<Record<C, Compound>>,
  options: CubicOptions<NoInfer<C>> = {},
): Fluid<C> {
  return cubicFluid(kabadiDannerMethod(), compounds, options);
}
