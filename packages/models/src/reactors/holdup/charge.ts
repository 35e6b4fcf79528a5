/** What a batch starts with: how it is written, its checks, and the amounts that it comes to. */
import {
  type Expr,
  type Fluid,
  gasConstant,
  type PerComponent,
  type Phase,
  type Quantity,
  q,
  SpecificationError,
  type UnitModel,
} from "@nomata/core";
import { exactly, group, number, type Options, perComponent, quantity } from "@nomata/core/options";
import {
  fractionParameter,
  pressureOptions,
  pressureParameter,
  temperatureParameter,
  thermalOptions,
} from "../../parts/conditions.ts";
import { type Amounts, totalOf, vesselOptions } from "../../parts/vessel.ts";
import { mixtureOf } from "../kinetics/rates.ts";
import type { HandleFor } from "../kinetics/reactions.ts";

export const chargeOption = group(
  {
    /** Of each component, by moles or by mass. */
    amounts: perComponent(quantity(["amount", "mass"], { min: 0 })),
    /** Mole fractions. With them goes whichever of `volume` and `P` the reactor does not hold. */
    composition: perComponent(number({ min: 0 }), { sumsToOne: true }),
    volume: vesselOptions.volume,
    P: pressureOptions.P,
    T: thermalOptions.T,
  },
  exactly(1, "amounts", "composition"),
  exactly(1, "amounts", "volume", "P"),
);

interface Batch {
  readonly phase: Phase;
  readonly T?: Quantity<"temperature">;
  readonly P?: Quantity<"pressure">;
  readonly volume?: Quantity<"volume">;
  readonly initial: Options<typeof chargeOption>;
}

const rigidLiquid = "A BatchReactor of liquid takes P, not volume: give the liquid's volume as initial.volume.";
const noTemperature = "BatchReactor needs T or initial.T.";
const twice = <Key extends string>(key: Key) =>
  `BatchReactor holds its ${key}, so it takes no initial.${key}.` as const;

type Has<Key extends string> = { readonly [Name in Key]: object };
type Twice<O, Key extends string> = O extends Has<Key> & { readonly initial: Has<Key> }
  ? ReturnType<typeof twice<Key>>
  : never;

export type ChargeProblem<O> = O extends { readonly phase: "liquid" } & Has<"volume">
  ? typeof rigidLiquid
  : O extends Has<"T"> | { readonly initial: Has<"T"> }
    ? Twice<O, "T"> | Twice<O, "P"> | Twice<O, "volume">
    : typeof noTemperature;

export function requireCharge(given: Batch): void {
  const { initial } = given;
  if (given.phase === "liquid" && given.volume) throw new SpecificationError(rigidLiquid);
  if (!given.T && !initial.T) throw new SpecificationError(noTemperature);
  for (const key of ["T", "P", "volume"] as const)
    if (given[key] && initial[key]) throw new SpecificationError(twice(key));
  if (initial.amounts && !Object.values(initial.amounts).some((amount) => amount?.si)) {
    throw new SpecificationError("BatchReactor.initial.amounts are all 0, so it has no state to start from.");
  }
}

/** A component that was left out has the dimension of the others. */
type ByComponent<C extends string, Given> = {
  readonly [Name in C]: HandleFor<Given[Name extends keyof Given ? Name : keyof Given]>;
};

export type ChargeHandles<C extends string, O> = O extends { readonly initial: infer Given }
  ? {
      readonly [Key in keyof Given]: Key extends "amounts" | "composition"
        ? ByComponent<C, Given[Key]>
        : HandleFor<Given[Key]>;
    }
  : never;

/** Holdups below this share of the charge are judged absolutely: in a liquid, about 10 mol/m^3. */
const nominalShare = 2e-4;

interface Charge {
  readonly amounts: Amounts;
  readonly T: Expr<"temperature">;
  /** In a rigid vessel that is charged by amounts, only an estimate. */
  readonly P: Expr<"pressure">;
  readonly size: Quantity<"amount">;
  readonly handles: object;
}

/** Declares the charge as parameters. `held` has what the reactor keeps fixed. */
export function chargeOf(
  model: UnitModel,
  fluid: Fluid,
  { phase, initial }: Batch,
  held: { readonly T?: Expr<"temperature">; readonly P?: Expr<"pressure">; readonly volume?: Expr<"volume"> },
): Charge {
  const own = {
    ...(initial.T && { T: temperatureParameter(model, initial.T, "initial.T") }),
    ...(initial.P && { P: pressureParameter(model, initial.P, "initial.P") }),
    ...(initial.volume && { volume: model.parameter("initial.volume", initial.volume, { above: q(0, "m^3") }) }),
  };
  const { T, P, volume } = { ...held, ...own } as Required<typeof held>;
  const finish = (amounts: Amounts, pressure: Expr<"pressure">, given: object): Charge => ({
    ...{ amounts, T, P: pressure, handles: { ...own, ...given } },
    size: totalOf(amounts).get().mul(nominalShare),
  });

  if (initial.amounts) {
    const given = new Map(Object.entries(initial.amounts));
    const none = ([...given.values()].find(Boolean) as Quantity).mul(0);
    const handles: PerComponent<string, Expr> = fluid.map((c) => {
      const amount: Quantity = given.get(c) ?? none;
      return model.parameter(`initial.amounts.${c}`, amount, { min: amount.mul(0) });
    });
    const amounts = fluid.map((c) =>
      handles[c].dimension === "mass" ? handles[c].div(fluid.molarMass(c)) : handles[c],
    ) as Amounts;
    return finish(amounts, P ?? totalOf(amounts).mul(gasConstant).mul(T).div(volume), { amounts: handles });
  }
  const given = new Map(Object.entries(initial.composition ?? {}));
  const fractions = fluid.map((c) =>
    fractionParameter(model, `initial.composition.${c}`, Math.min(given.get(c) ?? 0, 1)),
  );
  const { composition, molarVolume } = mixtureOf(fluid, phase, fractions, { T, P });
  return finish(
    fluid.map((c) => composition[c].mul(volume.div(molarVolume))),
    P,
    { composition: fractions },
  );
}
