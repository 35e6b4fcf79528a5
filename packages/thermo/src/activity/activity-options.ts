import type { Quantity } from "@nomata/core";
import { type Field, readSettings } from "@nomata/core/internal";
import {
  choice,
  component,
  custom,
  difference,
  excludes,
  group,
  list,
  number,
  quantity,
  required,
} from "@nomata/core/options";
import type { Compound } from "../compounds/compound.ts";
import type { PhaseModel } from "../flash/phase-model.ts";

/** ln(H/Pa) = a + b/T + c ln T + d T + e/T², with T in K. H is the solute's fugacity over its mole fraction. */
export interface HenryConstant<C extends string = string> {
  readonly solute: C;
  readonly solvent: C;
  readonly a: number;
  readonly b?: Quantity<"temperature">;
  readonly c?: number;
  readonly d?: number;
  readonly e?: number;
  /** The two temperatures between which it holds. Beyond them it levels off, and the state warns. */
  readonly range?: readonly Quantity<"temperature">[];
  /** The solute's partial molar volume at infinite dilution. It is estimated unless it is given. */
  readonly volume?: Quantity<"molar volume">;
}

/** ln(K bar) = a + b/T, where K is the dimer's partial pressure over the square of the monomer's. */
export interface DimerConstant<C extends string = string> {
  readonly component: C;
  readonly a: number;
  readonly b: Quantity<"temperature">;
}

/** Gives both phases' enthalpy and entropy in place of an activity model's own, as `leeKesler` does. */
export interface EnthalpyMethod {
  readonly name: string;
  /** @internal */
  appliedTo(model: PhaseModel, compounds: readonly Compound[]): PhaseModel;
  /** The expression that a program has for it. */
  toJSON(): string;
}

/** The options of every activity model: its vapour, and each component's reference state in the liquid. */
export interface SharedOptions<C extends string = string> {
  /** Components that stay in the vapour, such as nitrogen over water where what dissolves does not matter. */
  readonly nonCondensable?: readonly C[];
  /** Components that dissolve by Henry's law. */
  readonly henry?: readonly C[];
  /** Each replaces the table's or the estimated constant of one solute in one solvent. */
  readonly henryConstants?: readonly HenryConstant<C>[];
  /** An ideal gas (the default), or the Soave-Redlich-Kwong equation. */
  readonly vapor?: "ideal" | "srk";
  /** Whether the liquid's fugacities and enthalpy rise with pressure. */
  readonly poynting?: boolean;
  /** Whether carboxylic acids form dimers in the vapour. */
  readonly dimers?: boolean;
  /** Each makes a component form dimers, or replaces the databank's constant. */
  readonly dimerConstants?: readonly DimerConstant<C>[];
  /** The measured property that a pure liquid's enthalpy follows. The default is its heat of vaporization. */
  readonly liquidEnthalpy?: "heatOfVaporization" | "heatCapacity";
  /** Whether water and other solvents contract when they mix, by an estimate. Otherwise liquid volumes add. */
  readonly excessVolume?: boolean;
  /** Whether the liquid has the heat of mixing that its activity coefficients imply. It has, unless this is false. */
  readonly excessEnthalpy?: boolean;
  /** `leeKesler` gives the enthalpy and entropy of both phases by corresponding states. Equilibrium is unchanged. */
  readonly enthalpy?: EnthalpyMethod;
}

export type Fields = Readonly<Record<string, Field>>;

export const flag = () => custom("true or false", (value): value is boolean => typeof value === "boolean");

/** Checks the shared options, and a method's own `fields`. */
export function readActivityOptions(
  owner: string,
  fields: Fields,
  options: unknown,
  names: readonly string[],
): SharedOptions {
  const [plain, kelvins] = [number(), difference("temperature")];
  const henryConstant = group(
    {
      ...{ solute: component(), solvent: component(), a: plain, b: kelvins, c: plain, d: plain, e: plain },
      range: list(quantity("temperature", { above: 0 })),
      volume: quantity("molar volume", { above: 0 }),
    },
    required("solute", "solvent", "a"),
  );
  const schema = group(
    {
      nonCondensable: list(component()),
      ...fields,
      henry: list(component()),
      henryConstants: list(henryConstant),
      vapor: choice("ideal", "srk"),
      poynting: flag(),
      dimers: flag(),
      dimerConstants: list(group({ component: component(), a: plain, b: kelvins }, required("component", "a", "b"))),
      liquidEnthalpy: choice("heatOfVaporization", "heatCapacity"),
      excessVolume: flag(),
      excessEnthalpy: flag(),
      enthalpy: custom(
        "leeKesler",
        (value): value is EnthalpyMethod => typeof (value as EnthalpyMethod | null)?.appliedTo === "function",
      ),
    },
    excludes("enthalpy", "liquidEnthalpy", "excessEnthalpy"),
  );
  // An empty list is as good as none.
  const isEmpty = (value: unknown): boolean => Array.isArray(value) && value.length === 0;
  const given =
    options?.constructor === Object
      ? Object.fromEntries(Object.entries(options).map(([key, value]) => [key, isEmpty(value) ? undefined : value]))
      : options;
  return readSettings(owner, schema, given, names) as SharedOptions;
}
