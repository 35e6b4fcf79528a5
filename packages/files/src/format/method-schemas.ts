/** The JSON Schemas of the property methods' options. A test holds their names to those that each method accepts. */
import { predictors } from "../library/methods.ts";
import type { Named } from "./format.ts";

type Schema = Record<string, unknown>;

const about = (description: string, schema: Schema): Schema => ({ description, ...schema });
const listOf = (items: Schema): Schema => ({ type: "array", items });
const byComponent = (values: Schema): Schema => ({ type: "object", additionalProperties: values });
const objectOf = (properties: Named<Schema>, ...required: string[]): Schema => ({
  type: "object",
  properties,
  required,
  additionalProperties: false,
});
const quantityLike = (example: string): Schema => ({ type: "string", examples: [example] });
const flag = (description: string): Schema => about(description, { type: "boolean" });

const [component, kelvins] = [{ type: "string" }, quantityLike("100 K")];
/** A number may be written as text, with or without a unit. */
const number = { type: ["number", "string"] };
const predictor = { enum: Object.keys(predictors) };

const kij = about(
  'Binary parameters that replace the method\'s own, as in { "methane": { "water": 0.5 } }.',
  byComponent(byComponent(number)),
);
const cubic = {
  kij,
  volumeShift: about("Corrects densities: true fits a volume to each compound, and an object gives them.", {
    anyOf: [{ type: "boolean" }, byComponent(quantityLike("5 cm^3/mol"))],
  }),
};
const kappa = about(
  "Stryjek and Vera's constants of each component, in place of the published ones.",
  byComponent(objectOf({ kappa1: number, kappa2: number, kappa3: number }, "kappa1")),
);

const henryConstants = about(
  "Each gives ln(H/Pa) = a + b/T + c ln T + d T + e/T² for one solute in one solvent.",
  listOf(
    objectOf(
      {
        ...{ solute: component, solvent: component, a: number, b: kelvins, c: number, d: number, e: number },
        ...{ range: listOf(kelvins), volume: quantityLike("32 cm^3/mol") },
      },
      ...["solute", "solvent", "a"],
    ),
  ),
);
const activity = {
  nonCondensable: about("Components that stay in the vapor.", listOf(component)),
  henry: about("Components that dissolve by Henry's law.", listOf(component)),
  henryConstants,
  vapor: about("An ideal gas, unless it is given.", { enum: ["ideal", "srk"] }),
  poynting: flag("Whether the liquid's fugacities and enthalpy rise with pressure."),
  dimers: flag("Whether carboxylic acids form dimers in the vapor."),
  dimerConstants: about(
    "Each gives ln(K bar) = a + b/T for one component's dimer.",
    listOf(objectOf({ component, a: number, b: kelvins }, "component", "a", "b")),
  ),
  liquidEnthalpy: about("What a pure liquid's enthalpy follows.", { enum: ["heatOfVaporization", "heatCapacity"] }),
  excessVolume: flag("Whether water and other solvents contract when they mix."),
  excessEnthalpy: flag("Whether the liquid has a heat of mixing. It has, unless this is false."),
  enthalpy: about("Gives the enthalpy and entropy of both phases by corresponding states.", { enum: ["leeKesler"] }),
};

/** `letters` name the terms after a and b. */
function pairsWith(letters: string, more: Named<Schema> = {}): Schema {
  const terms = [..."a", ...letters].flatMap((letter) => [`${letter}ij`, `${letter}ji`]).map((key) => [key, number]);
  const pair = { i: component, j: component, bij: kelvins, bji: kelvins, ...Object.fromEntries(terms), ...more };
  return about(
    "Each replaces all that the databank has for i with j. A parameter left out is 0.",
    listOf(objectOf({ ...pair, from: about("Predicts the pair.", predictor) }, "i", "j")),
  );
}
const missingPairs = about("Predicts every pair that is neither given nor in the databank.", predictor);
const nrtlPairs = pairsWith("ef", { alpha: number, alphaSlope: number });
const wilson = { ...activity, pairs: pairsWith("cde"), missingPairs };

export const methodSchemas: Named<Named<Schema>> = {
  fluidFor: {
    P: about("The highest pressure that the fluid will meet.", quantityLike("1 atm")),
    pairs: nrtlPairs,
    henryConstants,
    kij,
  },
  pengRobinson: cubic,
  pengRobinson78: cubic,
  prsv2: { ...cubic, kappa },
  srk: cubic,
  kabadiDanner: cubic,
  leeKeslerPlocker: { kij },
  leeKeslerEnthalpy: {
    ...cubic,
    equation: about("For equilibrium and density.", { enum: ["pengRobinson", "pengRobinson78", "prsv2", "srk"] }),
    kappa,
  },
  chaoSeader: {},
  graysonStreed: {},
  ideal: activity,
  nrtl: { ...activity, pairs: nrtlPairs, missingPairs },
  uniquac: { ...wilson, qPrime: flag("Whether the residual part uses q'.") },
  wilson,
  unifac: {
    ...activity,
    variant: about("The table of groups; Dortmund's unless it is given.", { enum: ["dortmund", "original", "lle"] }),
    withoutGroups: about("Components whose activity coefficient is 1.", listOf(component)),
  },
  steam: { component: about("The name of its one component; water unless it is given.", component) },
  helmholtz: {
    referenceState: about("The zero of enthalpy and entropy.", { enum: ["CoolProp", "elements"] }),
    missingPairs: about("The rule for pairs that have no parameters.", { enum: ["linear", "lorentz-berthelot"] }),
  },
  incompressible: {
    massFraction: about("Of the solute in a solution.", number),
    volumeFraction: about("Of the concentrate in a solution.", number),
  },
};
