/** DWSIM's rate laws, which are for the base reactant and in the units that the reaction names. */
import type { Json, JsonObject } from "../../format/format.ts";
import type { Draft } from "../draft.ts";
import { formulaOf } from "../file/expression.ts";
import { measure, rounded, siFactor } from "../file/measures.ts";
import { attached, type Block, isOlderThan } from "../file/simulation.ts";
import { refuse } from "../notes.ts";
import type { Reaction } from "./reactions.ts";
import { bases, inKelvins } from "./reactors.ts";

/** Each basis as a power law names it, and as a formula does, with its unit in SI. */
const basisNames = {
  Activity: ["activity", "activities", ""],
  Fugacity: ["fugacity", "fugacities", "Pa"],
  MolarConc: ["concentration", "concentrations", "mol/m^3"],
  MassConc: ["mass concentration", "massConcentrations", "kg/m^3"],
  MolarFrac: ["mole fraction", "composition", ""],
  MassFrac: ["mass fraction", "massFractions", ""],
  PartialPress: ["partial pressure", "partialPressures", "Pa"],
} as const;

/** In K: the upper end of a reaction's range, unless it is changed. */
const usualTmax = 2000;

/** In the rate's own unit. It keeps a formula finite where a compound that it divides by is absent. */
const leastAmount = 1e-20;

/** The rate of a reaction, times `scale`, for each volume or each mass of catalyst. */
export function rateOf(draft: Draft, block: Block, reaction: Reaction, scale: number, per: "m^3" | "kg"): Json {
  const { name, data, terms, base } = reaction;
  if (data.text("ReactionKinetics") === "PythonScript")
    refuse(`The rate of ${name} is a script, and no script is run.`);
  const baseCoefficient = terms.find((term) => term.name === base)?.nu || refuse(`${name} has no base reactant.`);
  const factor = (scale * siFactor(data.text("VelUnit"))) / Math.abs(baseCoefficient);
  const [basis, member, unit] = basisNames[data.choice("ReactionBasis", bases)];
  const one = amountUnitOf(draft, reaction);
  const { components } = draft.fluids.mixtureOf(draft.inlet(block));
  const amountOf = (compound: string): string => {
    const key = components.get(compound)?.key;
    const amount = `${member}['${key}']${unit || one !== 1 ? ` / ${unit ? `q(${one}, '${unit}')` : one}` : ""}`;
    return key === undefined ? "0" : `max(${amount}, ${leastAmount})`;
  };
  const [low = 0, high = 0] = [data.number("Tmin"), data.number("Tmax")];
  if (high > low && (low > 0 || high < usualTmax) && inRange(block, reaction, "") === "")
    draft.notes.add(
      "left-out",
      name,
      `DWSIM stops it outside ${low} to ${high} K. Here it goes on at any temperature.`,
    );
  const withUnit = (text: string): string =>
    `q(${rounded(factor)}, 'mol/(${per}*s)') * ${inRange(block, reaction, text)}`;

  if (reaction.type !== "Kinetic") {
    const names = new Map(inKelvins);
    for (const [letter, sign] of [
      ["R", -1],
      ["P", 1],
      ["N", 0],
    ] as const)
      for (const [k, term] of terms.filter(({ nu }) => Math.sign(nu) === sign).entries())
        names.set(letter + (k + 1), amountOf(term.name));
    const [above, below] = ["Numerator", "Denominator"].map((part) =>
      formulaOf(data.text(`RateEquation${part}`) || "1", names),
    );
    return withUnit(`((${above}) / (${below}))`);
  }
  const directions = (
    [
      ["Forward", "Fwd", "@DirectOrder"],
      ["Reverse", "Rev", "@ReverseOrder"],
    ] as const
  ).map(([long, short, field]) => ({
    A: data.number(`A_${long}`) ?? 0,
    Ea: (data.number(`E_${long}`) ?? 0) * siFactor(data.text(`E_${long}_Unit`)),
    expression:
      data.text(`ReactionKin${short}Type`) === "UserDefined"
        ? data.text(`ReactionKin${short}Expression`) || "0"
        : undefined,
    orders: terms.flatMap((term) => (term.data.number(field) ? [[term.name, term.data.needed(field)] as const] : [])),
  }));
  if (directions.every(({ expression }) => !expression) && inRange(block, reaction, "") === "") {
    const [forward, reverse] = directions.map(
      ({ A, Ea, orders }): JsonObject => ({
        k0: rounded((factor * A) / one ** orders.reduce((sum, [, order]) => sum + order, 0)),
        Ea: measure(Ea, "J/mol"),
        orders: Object.fromEntries(
          orders.map(([compound, order]) => [draft.fluids.compounds.get(compound).key, order]),
        ),
      }),
    );
    return { ...forward, basis, reverse: reverse.k0 ? reverse : undefined };
  }
  const [forward, reverse] = directions.map(({ A, Ea, expression, orders }) =>
    [
      `(${formulaOf(expression ?? `${A} * exp(${-Ea / 8.314} / T)`, inKelvins)})`,
      ...orders.map(([compound, order]) => `${amountOf(compound)}^(${order})`),
    ].join(" * "),
  );
  return withUnit(`(${forward} - ${reverse})`);
}

/** In SI: the unit in which a rate takes each compound's amount. Older versions of DWSIM get two kinds wrong. */
function amountUnitOf({ simulation, notes }: Draft, { name, data, phase }: Reaction): number {
  const [unit, basis] = [data.text("ConcUnit"), data.choice("ReactionBasis", bases)];
  // These divide a concentration in mol/m3 by a molar density in kmol/m3.
  const isByDensity = basis === "Activity" || (phase !== "vapor" && (basis === "MolarFrac" || basis === "Fugacity"));
  const faults = [
    isByDensity &&
      isOlderThan(simulation, "7.1.2") &&
      `7.1.2 takes each ${basisNames[basis][0]} as 1000 times its value`,
    unit === "kmol/m3" && isOlderThan(simulation, "6.4") && "6.4 takes kmol/m3 for mol/m3",
  ].filter(Boolean);
  for (const fault of faults)
    notes.add("approximated", name, `DWSIM before ${fault}, and its rate is written so here.`);
  return siFactor(unit) / 1000 ** faults.length;
}

/** DWSIM stops a reaction outside its range of temperature. That is written out only if the reactor's streams leave it. */
function inRange({ inlets, outlets }: Block, { data }: Reaction, rate: string): string {
  const [low = 0, high = 0] = [data.number("Tmin"), data.number("Tmax")];
  const isWithin = attached([...inlets, ...outlets]).every(({ stored }) => stored.T >= low && stored.T <= high);
  return isWithin || high <= low ? rate : `select(min((T in K) - ${low}, ${high} - (T in K)), 1, 0) * ${rate}`;
}
