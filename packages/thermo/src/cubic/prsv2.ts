import type { Fluid } from "@nomata/core";
import { group, number, perComponent, required } from "@nomata/core/options";
import { type Compound, entryOf } from "../compounds/compound.ts";
import { criticalRoot, type ExtraAttraction, setSoaveRoot } from "./cubic.ts";
import { type CubicMethod, type CubicOptions, cubicFluid } from "./cubic-fluid.ts";
import { pengRobinsonForm } from "./peng-robinson.ts";
import { prsv2Constants } from "./prsv2-constants.ts";

export interface Prsv2Options<C extends string = string> extends CubicOptions<C> {
  /** A component's own constants, in place of the published ones. With `kappa1` alone, the equation is PRSV. */
  readonly kappa?: {
    readonly [Name in C]?: { readonly kappa1: number; readonly kappa2?: number; readonly kappa3?: number };
  };
}

const kappa0 = (omega: number): number => 0.378893 + omega * (1.4897153 + omega * (-0.17131848 + 0.0196554 * omega));

/**
 * √α = 1 + κ (1 - √Tr), with κ = κ0 + (κ1 + κ2 (κ3 - Tr)(1 - √Tr))(1 + √Tr)(0.7 - Tr). That polynomial runs away above
 * the critical temperature, so there κ keeps its critical value, which leaves enthalpy continuous.
 */
function stryjekVeraAlpha(compounds: readonly Compound[], constants: readonly (readonly number[])[]): ExtraAttraction {
  return {
    setTemperature(T, root, rootByT, rootByTT) {
      for (const [i, compound] of compounds.entries()) {
        const [k1 = 0, k2 = 0, k3 = 0] = constants[i];
        const { Tc, omega } = compound;
        const critical = criticalRoot(pengRobinsonForm, compound);
        const m = kappa0(omega) - (T < Tc ? 0 : 0.6 * k1);
        setSoaveRoot(critical * (1 + m), (critical * m) / Math.sqrt(Tc), T, i, root, rootByT, rootByTT);
        if (T >= Tc) continue;
        // The rest of √α is u w. Their derivatives are by Tr.
        const Tr = T / Tc;
        const s = Math.sqrt(Tr);
        const u = k1 + k2 * (k3 - Tr) * (1 - s);
        const du = k2 * (1.5 * s - 1 - k3 / (2 * s));
        const ddu = (k2 * (3 + k3 / Tr)) / (4 * s);
        const [w, dw] = [(1 - Tr) * (0.7 - Tr), 2 * Tr - 1.7];
        root[i] += critical * u * w;
        rootByT[i] += (critical * (du * w + u * dw)) / Tc;
        rootByTT[i] += (critical * (ddu * w + 2 * du * dw + 2 * u)) / (Tc * Tc);
      }
    },
    add: () => 0,
    addByT: () => 0,
    byTT: () => 0,
    addHessian() {},
  };
}

export function prsv2Method(options: Prsv2Options): CubicMethod {
  const constants = {
    kappa1: number({ min: -2, max: 2 }),
    kappa2: number({ min: -20, max: 20 }),
    kappa3: number({ min: 0, max: 2 }),
  };
  return {
    ...pengRobinsonForm,
    owner: "prsv2",
    name: "Peng-Robinson-Stryjek-Vera 2",
    m: kappa0,
    fields: { kappa: perComponent(group(constants, required("kappa1"))) },
    extend([names, compounds]) {
      const found = names.map((name, i) => {
        const given = entryOf(options.kappa, name);
        if (given) return { kappa: [given.kappa1, given.kappa2 ?? 0, given.kappa3 ?? 0], source: "are given" };
        const published = entryOf(prsv2Constants, compounds[i].id ?? "");
        if (published) return { kappa: published, source: "are Stryjek and Vera's" };
        return {
          kappa: [],
          source: "are not known, and are taken as 0: only the acentric factor sets the vapor pressure",
        };
      });
      const notes = [...new Set(found.map(({ source }) => source))].map(
        (source) =>
          `The kappa constants of ${names.filter((_, i) => found[i].source === source).join(", ")} ${source}.`,
      );
      return {
        attraction: stryjekVeraAlpha(
          compounds,
          found.map(({ kappa }) => kappa),
        ),
        notes,
      };
    },
  };
}

/**
 * Stryjek and Vera's second form of Peng-Robinson, with up to three constants fitted to each compound's vapor pressure.
 *
 * ```ts
 * const fluid = prsv2({ methanol, water }, { kij: { methanol: { water: -0.08 } } });
 * ```
 */
export function prsv2<C extends string>(
  compounds: Readonly<Record<C, Compound>>,
  options: Prsv2Options<NoInfer<C>> = {},
): Fluid<C> {
  return cubicFluid(prsv2Method(options), compounds, options);
}
