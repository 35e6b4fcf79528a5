/** How a reaction with a rate is written, and its checks. */
import { DimensionError, type Expr, type Fluid, type PerComponent, type Quantity } from "@nomata/core";
import {
  type Checked,
  type Either,
  type ExpectedProblem,
  type IsOpen,
  Quantity as QuantityClass,
  quotient,
  raised,
  requireWithin,
} from "@nomata/core/internal";
import {
  type CustomField,
  choice,
  custom,
  type GroupField,
  group,
  list,
  number,
  type Options,
  perComponent,
  quantity,
  readOptions,
  required,
  type ValidOptions,
} from "@nomata/core/options";
import { requireBalanced, type Stoichiometry } from "../stoichiometry.ts";

/** What a rate may depend on, at one place in a reactor. */
export interface ReactionState<C extends string = string> {
  readonly T: Expr<"temperature">;
  readonly P: Expr<"pressure">;
  /** Mole fractions. */
  readonly composition: PerComponent<C, Expr<"dimensionless">>;
  readonly concentrations: PerComponent<C, Expr<"concentration">>;
  readonly partialPressures: PerComponent<C, Expr<"pressure">>;
  /** The reaction's own `parameters`. */
  readonly parameters: { readonly [name: string]: Expr };
}

/** Moles of reaction for each volume and time. It is called while the plant is built, not at each evaluation. */
export type RateFunction<C extends string = string> = (state: ReactionState<C>) => Expr;

type Value = Quantity | number;
const isValue = (value: unknown): value is Value =>
  Number.isFinite(value instanceof QuantityClass ? value.si : (value as number));
const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

export const quantityOrNumber = <const Expected extends string>(expected: Expected): CustomField<Value, Expected> =>
  custom(expected, isValue);

const arrhenius = {
  /** A quantity whose dimension fits the orders, or a plain number in SI. */
  k0: quantityOrNumber("a quantity, or a plain number in SI"),
  Ea: quantity("molar energy"),
  /** A component that is left out has order 0. */
  orders: perComponent(number()),
};
const oneWay = group(arrhenius, required("k0", "Ea", "orders"));
const powerLaw = group(
  {
    ...arrhenius,
    /** What the orders apply to: concentrations, unless this says otherwise. */
    basis: choice("concentration", "partial pressure"),
    /** The power law of the reverse reaction, or the one that stops the reaction at chemical equilibrium. */
    reverse: custom(
      'a power law or "equilibrium"',
      (value): value is Options<typeof oneWay> | "equilibrium" => value === "equilibrium" || isObject(value),
    ),
  },
  required("k0", "Ea", "orders"),
);

export type OneWay = Options<typeof oneWay>;
export type PowerLaw = Options<typeof powerLaw>;

const reaction = group(
  {
    /** Negative for a reactant. */
    stoichiometry: perComponent(number()),
    rate: custom(
      "a power law or a function",
      (value): value is PowerLaw | object => typeof value === "function" || isObject(value),
    ),
    /** Values for a rate function to use, which can then be set or fitted. */
    parameters: custom(
      "an object of quantities and plain numbers",
      (value): value is { readonly [name: string]: Value } =>
        isObject(value) && !Array.isArray(value) && Object.values(value).every(isValue),
    ),
  },
  required("stoichiometry", "rate"),
);

export const reactionsOption = list(reaction);

export interface Reaction {
  readonly stoichiometry: Stoichiometry;
  readonly rate: PowerLaw | RateFunction;
  readonly parameters: { readonly [name: string]: Value };
}

/** Finishes the check that the schema began: the balance of each reaction, and the inside of each power law. */
export function readReactions(kind: string, fluid: Fluid, given: Options<typeof reactionsOption>): Reaction[] {
  return given.map(({ stoichiometry, rate, parameters }, r) => {
    const path = `${kind}.reactions[${r}]`;
    requireBalanced(`${path}.stoichiometry`, fluid, stoichiometry);
    const checked = typeof rate === "function" ? (rate as RateFunction) : readPowerLaw(`${path}.rate`, fluid, rate);
    return { stoichiometry, rate: checked, parameters: { ...parameters } };
  });
}

function readPowerLaw(path: string, { components }: Fluid, given: unknown): PowerLaw {
  const law = readOptions(path, powerLaw, given, components);
  requireFittingConstant(path, law, law);
  if (typeof law.reverse !== "object") return law;
  const reverse = readOptions(`${path}.reverse`, oneWay, law.reverse, components);
  requireFittingConstant(`${path}.reverse`, reverse, law);
  return { ...law, reverse };
}

function requireFittingConstant(path: string, { k0, orders }: OneWay, { basis }: PowerLaw): void {
  const isPlain = typeof k0 === "number";
  requireWithin(`${path}.k0`, isPlain ? new QuantityClass(k0, "dimensionless") : k0, { min: 0 });
  const order = Object.values(orders).reduce((total: number, each) => total + (each ?? 0), 0);
  const wanted = quotient("reaction rate", raised(basis === "partial pressure" ? "pressure" : "concentration", order));
  if (!isPlain && k0.dimension !== wanted) {
    throw new DimensionError(
      `${path}.k0 must be ${wanted} for orders that sum to ${+order.toPrecision(9)}, but is ${k0.dimension}.`,
    );
  }
}

/** Gives the argument of a rate function its type. */
export interface WithRates<C extends string> {
  readonly reactions?: readonly { readonly rate?: RateFunction<C> | object; readonly [name: string]: unknown }[];
}

type ReactionsOf<O> = O extends { readonly reactions: infer List extends readonly unknown[] } ? List : never;
type RatesOf<O> = Extract<ReactionsOf<O>[number], { readonly rate: object }>["rate"];
type LawsOf<O> = Exclude<RatesOf<O>, (state: never) => unknown>;
type ReversesOf<O> = Extract<LawsOf<O>, { readonly reverse: object }>["reverse"];
type ProblemIn<Path extends string, Schema, C extends string, Given> = Given extends unknown
  ? Extract<ValidOptions<Path, Schema, C, Given>, string>
  : never;
type ResultProblem<Kind extends string, Rate> = Rate extends (state: never) => Expr<infer D>
  ? ExpectedProblem<`${Kind}.reactions.rate`, "reaction rate", D>
  : never;
type RateProblem<Kind extends string, C extends string, O> =
  | ResultProblem<Kind, RatesOf<O>>
  | ProblemIn<`${Kind}.reactions.rate`, typeof powerLaw, C, LawsOf<O>>
  | ProblemIn<`${Kind}.reactions.rate.reverse`, typeof oneWay, C, ReversesOf<O>>;

/** Leaves each rate to `RateProblem`, whose sentences say more. */
type AnyRates<Schema> =
  Schema extends GroupField<infer Fields, infer Rules>
    ? GroupField<Omit<Fields, "reactions"> & { reactions: ReturnType<typeof list<AnyRate>> }, Rules>
    : never;
type AnyRate = GroupField<
  Omit<(typeof reaction)["fields"], "rate"> & { rate: CustomField<object, "a power law or a function"> },
  (typeof reaction)["rules"]
>;

/** `ValidOptions` for a reactor with rates. */
export type ValidKinetics<Kind extends string, Schema, C extends string, O, OtherProblem = never> = Checked<
  O,
  IsOpen<O> extends true
    ? never
    : Either<ProblemIn<Kind, AnyRates<Schema>, C, O> | RateProblem<Kind, C, O>, OtherProblem>
>;

export type HandleFor<Given> = Expr<Given extends Quantity<infer D> ? D : "dimensionless">;
type LawHandles<Law> = Law extends { readonly k0: infer K }
  ? { readonly k0: HandleFor<K>; readonly Ea: Expr<"molar energy"> } & (Law extends { readonly reverse: object }
      ? { readonly reverse: LawHandles<Law["reverse"]> }
      : unknown)
  : unknown;
type ConstantHandles<K> = { readonly [Name in Exclude<keyof K, "basis">]: HandleFor<K[Name]> };
type HandlesOfReaction<R> = (R extends { readonly K: infer K } ? { readonly K: ConstantHandles<K> } : unknown) &
  (R extends { readonly rate: infer Law } ? LawHandles<Law> : unknown) &
  (R extends { readonly parameters: infer Given }
    ? { readonly parameters: { readonly [Name in keyof Given]: HandleFor<Given[Name]> } }
    : unknown);
type EachReaction<List> = { readonly [Index in keyof List]: HandlesOfReaction<List[Index]> };

/** The parameters of each reaction in some options. */
export type ReactionHandles<O> = EachReaction<ReactionsOf<O>>;
