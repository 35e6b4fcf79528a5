import { type Expr, type Fluid, type Parameter, q, sum, Unit, type UnitModel, type Var } from "@nomata/core";
import {
  atMostOne,
  choice,
  described,
  exactly,
  type GivenKeys,
  group,
  list,
  type Options,
  required,
  type ValidOptions,
  type Written,
} from "@nomata/core/options";
import {
  type PressureHandles,
  pressureOptions,
  type RiseHandle,
  setOutletConditions,
  type ThermalHandles,
  temperatureRiseOption,
  thermalOptions,
} from "../parts/conditions.ts";
import { unknownTemperature } from "../parts/declarations.ts";
import type { Flow } from "../parts/holdup.ts";
import { optionParameter } from "../parts/option-parameter.ts";
import type { Inlet } from "../parts/ports.ts";
import { read } from "../parts/read.ts";
import { type HeatTerminal, vesselHeat } from "../parts/terminals.ts";
import {
  refuseImpossibleConversion,
  refuseOverdraft,
  warnOfAbsentPhase,
  warnOfIdleReaction,
  warnOfLimit,
} from "./conversion/guards.ts";
import { dependsOnT, ranksOf, reaction, requireFeasible } from "./conversion/reactions.ts";
import { inletAndEffluent, type Outlets, outletsOption, type Ports, reactorPorts } from "./outlets.ts";
import { coefficientsOf, generationOf } from "./stoichiometry.ts";
import { factorAt } from "./temperature-factor.ts";

const schema = group(
  {
    reactions: described(list(reaction), "Reactions", "The reactions, each with its conversion."),
    sequence: described(
      choice("parallel", "series"),
      "Sequence",
      "In parallel, unless given, each conversion refers to the inlet; in series, to what the reactions before it leave.",
    ),
    whenShort: described(
      choice("refuse", "limit"),
      "When a reactant is short",
      "Whether the solve fails, as it does unless given, or the reaction stops there with a warning.",
    ),
    conversionsAt: described(
      choice("outlet", "inlet"),
      "Temperature of conversions",
      "Whose temperature a conversion's polynomial or factor is given; the outlet's unless given.",
    ),
    outlets: outletsOption,
    ...thermalOptions,
    temperatureRise: temperatureRiseOption,
    ...pressureOptions,
  },
  required("reactions"),
  exactly(1, "T", "duty", "vaporFraction", "temperatureRise"),
  atMostOne("P", "pressureDrop"),
);

type Plain = Var<Parameter, "dimensionless">;

interface Handles extends ThermalHandles, PressureHandles {
  /** One for each reaction. */
  readonly conversions: readonly Plain[];
  readonly extents: readonly Expr<"molar flow">[];
  /** The parameters of each reaction, under the names of its options. */
  readonly reactions: readonly { readonly conversion: Plain; readonly polynomial: readonly Plain[] }[];
}

/**
 * Reactions that each convert a given share of a reactant. Enthalpies include formation, so there is no
 * heat of reaction to give.
 *
 * ```ts
 * const stoichiometry = { toluene: -1, hydrogen: -1, benzene: 1, methane: 1 };
 * new ConversionReactor(fluid, { reactions: [{ stoichiometry, key: "toluene", conversion: 0.75 }], duty: q(0, "W") });
 * ```
 */
export class ConversionReactor<C extends string, const O extends Written<typeof schema, C>> extends Unit<
  Inlet<C>,
  Outlets<C, O>,
  Handles & RiseHandle<O>,
  GivenKeys<O>
> {
  /** @internal */
  static readonly schema = schema;
  override readonly terminals: HeatTerminal = vesselHeat;

  constructor(fluid: Fluid<C>, options: ValidOptions<"ConversionReactor", typeof schema, NoInfer<C>, O>) {
    const given = read("ConversionReactor", schema, fluid, options);
    const ranks = ranksOf(given.reactions, given.sequence);
    requireFeasible(fluid, given, ranks);
    super({
      kind: "ConversionReactor",
      schema,
      options: given,
      ...reactorPorts<C, O>(fluid, given),
      equations: (model, ports) =>
        equations(model, inletAndEffluent(model, ports), given, ranks) as Handles & RiseHandle<O>,
    });
  }
}

const none = q(0, "mol/s");

function equations(
  model: UnitModel,
  { in: inlet, out }: Ports,
  given: Options<typeof schema>,
  ranks: readonly number[][],
): Handles {
  const { fluid } = out;
  const { reactions } = given;
  const isLimited = given.whenShort === "limit";
  const outletT =
    reactions.some(dependsOnT) && given.conversionsAt !== "inlet" && unknownTemperature(model, "conversionT");
  if (outletT) model.guess(outletT, inlet.T);
  const declared = reactions.map((_, r) => conversionOf(model, inlet, given, r, outletT || inlet.T));
  const extents = reactions.map((_, r) => model.algebraic(`extents.${r}`, q(1, "mol/s")));

  const done: number[] = [];
  const left = (): Flow["flows"] => {
    const made = generationOf(
      fluid,
      done.map((r) => reactions[r]),
      done.map((r) => extents[r]),
    );
    return fluid.map((c) => inlet.flows[c].add(made[c] ?? none));
  };
  for (const rank of ranks) {
    const available = left();
    if (done.length > 0) refuseOverdraft(model, inlet, done[done.length - 1], available);
    const phases = done.length > 0 ? fluid.equilibrium(available, { T: inlet.T, P: inlet.P }) : inlet.equilibrium;
    for (const r of rank) {
      const { stoichiometry, key, phase } = reactions[r];
      const offered = available[key].mul(phase ? phases[phase].shares[key] : 1);
      const wanted = offered.mul(declared[r].atT).div(-(stoichiometry[key] as number));
      const supplies = isLimited ? coefficientsOf(stoichiometry).filter(([, nu]) => nu < 0) : [];
      const extent = supplies.reduce((least, [c, nu]) => least.min(left()[c].div(-nu).max(none)), wanted);
      model.equation(`conversion ${r}`, extents[r], extent);
      if (outletT) model.guess(extents[r], extent);
      if (phase) warnOfAbsentPhase(model, r, phase, phases[phase].share, available[key]);
      if (isLimited) warnOfLimit(model, r, wanted, extent);
      done.push(r);
    }
  }
  const leaving = left();
  for (const c of fluid.components) {
    // What a limited reaction leaves of a reactant is 0 but for rounding.
    model.equation(`${c} balance`, out.flows[c], isLimited ? leaving[c].max(none) : leaving[c]);
    if (outletT) model.guess(out.flows[c], leaving[c].max(none));
  }
  if (ranks.length === 1) warnOfIdleReaction(model, inlet, out, reactions);
  model.generates(generationOf(fluid, reactions, extents));

  const conditions = setOutletConditions(model, inlet, out, given);
  if (outletT) model.equation("conversion temperature", outletT, conditions.T);
  const conversions = declared.map(({ conversion }) => conversion);
  return { conversions, reactions: declared.map(({ atT: _, ...handles }) => handles), extents, ...conditions };
}

/** Declares the parameters of one reaction. `atT` is the fraction of its key that it converts at `T`. */
function conversionOf(
  model: UnitModel,
  inlet: Ports["in"],
  { reactions }: Options<typeof schema>,
  r: number,
  T: Expr<"temperature">,
): Handles["reactions"][number] & { readonly atT: Expr<"dimensionless"> } {
  const given = reactions[r];
  const conversion = optionParameter(model, reaction.fields.conversion, `conversions.${r}`, given.conversion, 1);
  model.optionParameters.set(`reactions.${r}.conversion`, conversion);
  const polynomial = (given.polynomial ?? []).map((a, k) => model.parameter(`reactions.${r}.polynomial.${k}`, a));
  if (!dependsOnT(given)) return { conversion, polynomial, atT: conversion };
  const factor = given.factor
    ? factorAt(`${model.name}.reactions.${r}.factor`, given.factor, T)
    : sum(polynomial.map((a, k) => a.mul(T.si.pow(k))));
  refuseImpossibleConversion(model, inlet, r, conversion.mul(factor), T);
  return { conversion, polynomial, atT: conversion.mul(factor).max(0).min(1) };
}
