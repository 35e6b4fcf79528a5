/** The property methods that a document can name. */
import * as thermo from "@nomata/thermo";
import { helmholtz } from "@nomata/thermo/helmholtz";
import { incompressible } from "@nomata/thermo/incompressible";
import { fluidFor } from "@nomata/thermo/select";
import { unifac } from "@nomata/thermo/unifac";
import type { Named } from "../format/format.ts";
import { type Import, importsFrom, member, type Term } from "../program/term.ts";
import type { TableName } from "./substances.ts";

export interface Method {
  readonly maker: Import;
  /** A sentence for lists and forms. */
  readonly help: string;
  /** Where the names of its components are looked up, in order. With none, it takes no components. */
  readonly tables: readonly TableName[];
}

const makers = {
  ...importsFrom("thermo", { ...thermo }),
  ...importsFrom("thermo/helmholtz", { helmholtz }),
  ...importsFrom("thermo/incompressible", { incompressible }),
  ...importsFrom("thermo/select", { fluidFor }),
  ...importsFrom("thermo/unifac", { unifac }),
};

const helps = {
  fluidFor: "Chooses the method that suits the compounds.",
  pengRobinson: "The Peng-Robinson equation, for hydrocarbons and gases.",
  pengRobinson78: "The Peng-Robinson equation of 1978, for heavy hydrocarbons.",
  prsv2: "The Peng-Robinson equation with Stryjek and Vera's vapor pressures.",
  srk: "The Soave-Redlich-Kwong equation, for hydrocarbons and gases.",
  kabadiDanner: "A cubic equation for water with hydrocarbons.",
  leeKeslerPlocker: "The Lee-Kesler-Plöcker equation, for light hydrocarbons and hydrogen.",
  leeKeslerEnthalpy: "A cubic equation with Lee and Kesler's enthalpy.",
  chaoSeader: "The Chao-Seader method, for refinery streams.",
  graysonStreed: "The Grayson-Streed method, for heavy oils with hydrogen.",
  ideal: "Raoult's law, for similar liquids at low pressure.",
  nrtl: "The NRTL activity model, for polar liquids, which may split.",
  uniquac: "The UNIQUAC activity model, for polar liquids, which may split.",
  wilson: "Wilson's activity model, for polar liquids that mix.",
  unifac: "UNIFAC, which predicts activity coefficients from the molecules' groups.",
  steam: "Water and steam by IAPWS-95.",
  helmholtz: "Reference equations of state, for refrigerants and other pure fluids and their mixtures.",
  incompressible: "A brine, a glycol solution or a heat-transfer oil.",
} satisfies { readonly [Name in keyof typeof makers]?: string };

const tables: Named<readonly TableName[]> = {
  fluidFor: ["compound", "referenceFluid"],
  steam: [],
  helmholtz: ["referenceFluid"],
  incompressible: ["liquid"],
};

export const methods: Named<Method> = Object.fromEntries(
  Object.entries(helps).map(([name, help]) => [
    name,
    { maker: makers[name as keyof typeof helps], help, tables: tables[name] ?? ["compound"] },
  ]),
);

/** What predicts an activity model's pairs, by the text that stands for it. */
export const predictors: Named<Term> = {
  unifac: makers.unifac,
  ...Object.fromEntries(["dortmund", "original", "lle"].map((key) => [`unifac.${key}`, member(makers.unifac, key)])),
};

/** The values of options that are not data, by the text that stands for each. */
export const methodWords: Named<Term> = { ...predictors, leeKesler: makers.leeKesler };

export const { defineCompound, modifyCompound } = makers;
