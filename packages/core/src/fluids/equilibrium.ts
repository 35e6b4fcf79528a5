import type { ExternalFunction } from "../expressions/call.ts";
import { Expr, type Operand } from "../expressions/expr.ts";
import { external } from "../expressions/external.ts";
import type { Node } from "../expressions/node.ts";
import { FlashProcedure, LiquidsProcedure } from "./flash-procedure.ts";
import { type PerComponent, perComponent } from "./per-component.ts";
import type { Mixture } from "./phase-state.ts";
import { type FlashPair, flashOutput, liquidsOutput } from "./property-method.ts";

/** A phase of an equilibrium. One that is absent has no share, and the enthalpy and volume of what is there. */
export interface EquilibriumPhase<C extends string> {
  /** Its fraction of all the moles. */
  readonly share: Expr<"dimensionless">;
  /** The fraction of each component's amount that is in it. */
  readonly shares: PerComponent<C, Expr<"dimensionless">>;
  readonly enthalpy: Expr<"molar energy">;
  readonly molarVolume: Expr<"molar volume">;
}

/** A state at equilibrium, as expressions. Enthalpies, entropy and volumes are per mole. */
export interface Equilibrium<C extends string> {
  readonly T: Expr<"temperature">;
  readonly P: Expr<"pressure">;
  readonly enthalpy: Expr<"molar energy">;
  readonly entropy: Expr<"molar entropy">;
  readonly molarVolume: Expr<"molar volume">;
  readonly vaporFraction: Expr<"dimensionless">;
  readonly vapor: EquilibriumPhase<C>;
  /** All of the liquids together. */
  readonly liquid: EquilibriumPhase<C>;
  /**
   * The light and the heavy liquid, which add up to `liquid`. A liquid that is alone is the heavy one if the second
   * liquid that is nearest to forming would float on it, and otherwise the light one. Where none could form, it is
   * the heavy one if the fluid has water. Of three or more liquids, all but
   * the densest count as the light one.
   */
  readonly liquids: readonly [light: EquilibriumPhase<C>, heavy: EquilibriumPhase<C>];
}

const namesOf = (layout: object, parts: readonly string[], components: readonly string[]): string[] => [
  ...Object.keys(layout).slice(0, -1),
  ...parts.flatMap((part) => components.map((name) => `${part}Share.${name}`)),
];

const fractions = (count: number): "dimensionless"[] => Array<"dimensionless">(count).fill("dimensionless");

const ofPhases = ["molar energy", "molar energy", "molar volume", "molar volume"] as const;

/** A flash whose vapour fraction is computed, with the bubble point (0) and the dew point (1) at its pressure. */
export interface Boiling {
  readonly state: Pick<Equilibrium<string>, "T" | "enthalpy" | "vaporFraction">;
  readonly isPure: boolean;
  saturated(vaporFraction: 0 | 1): Equilibrium<string>;
}

/** By the node of the vapour fraction, for a specification of it. */
export const boilingOf: WeakMap<Node, Boiling> = /* @__PURE__ */ new WeakMap();

function defineFlash({ components, propertyMethod }: Mixture<string>, pair: FlashPair) {
  return {
    name: `flash${pair}`,
    outputs: [
      ...(["temperature", "pressure", "molar energy", "molar entropy", "molar volume", "dimensionless"] as const),
      ...ofPhases,
      ...fractions(2 * components.length),
    ],
    outputNames: namesOf(flashOutput, ["vapor", "liquid"], components),
    fluid: propertyMethod.definition,
    create: () => new FlashProcedure(propertyMethod, pair),
  } as const satisfies ExternalFunction;
}

/** An exchanger alone writes some fifty flashes, so each fluid's are defined once. */
const flashesOf = /* @__PURE__ */ new WeakMap<object, { [Pair in FlashPair]?: ReturnType<typeof defineFlash> }>();

/** A flash in equations. Its inputs are each component's amount, and then the two values of `pair`. */
export function equilibriumOf<C extends string>(
  mixture: Mixture<C>,
  pair: FlashPair,
  inputs: readonly Operand[],
): Equilibrium<C> {
  const { components } = mixture;
  const flashes = flashesOf.get(mixture) ?? {};
  flashesOf.set(mixture, flashes);
  flashes[pair] ??= defineFlash(mixture, pair);
  const [T, P, enthalpy, entropy, molarVolume, vaporFraction, hVapor, hLiquid, vVapor, vLiquid, ...shares] = external(
    flashes[pair],
    inputs,
  );
  const sharesFrom = (first: number): EquilibriumPhase<C>["shares"] =>
    perComponent(components, (i) => shares[first + i]);
  const liquid = {
    share: Expr.of(1).sub(vaporFraction),
    shares: sharesFrom(components.length),
    enthalpy: hLiquid,
    molarVolume: vLiquid,
  };
  if (pair !== "PV" && pair !== "TV") {
    boilingOf.set(vaporFraction.node, {
      state: { T, enthalpy, vaporFraction },
      isPure: components.length === 1,
      saturated: (end) => equilibriumOf(mixture, "PV", inputs.with(-1, end)),
    });
  }
  let liquids: Equilibrium<C>["liquids"] | undefined;
  return {
    T: T.asLevel(),
    P: P.asLevel(),
    enthalpy,
    entropy,
    molarVolume,
    vaporFraction,
    liquid,
    vapor: { share: vaporFraction, shares: sharesFrom(0), enthalpy: hVapor, molarVolume: vVapor },
    get liquids() {
      liquids ??= divideLiquid(mixture, pair, inputs, liquid);
      return liquids;
    },
  };
}

/** The division is a procedure apart from the flash, so that only the equations that use it pay for it. */
function divideLiquid<C extends string>(
  { components, propertyMethod }: Mixture<C>,
  pair: FlashPair,
  inputs: readonly Operand[],
  liquid: EquilibriumPhase<C>,
): Equilibrium<C>["liquids"] {
  const definition = {
    name: `liquids${pair}`,
    outputs: ["dimensionless", "dimensionless", ...ofPhases, ...fractions(2 * components.length)],
    outputNames: namesOf(liquidsOutput, ["light", "heavy"], components),
    fluid: propertyMethod.definition,
    create: () => new LiquidsProcedure(propertyMethod, pair),
  } as const satisfies ExternalFunction;
  const [light, heavy, hLight, hHeavy, vLight, vHeavy, ...shares] = external(definition, inputs);
  const part = (
    fraction: Expr<"dimensionless">,
    h: Expr<"molar energy">,
    v: Expr<"molar volume">,
    first: number,
  ): EquilibriumPhase<C> => ({
    share: liquid.share.mul(fraction),
    shares: perComponent(components, (i, name) => liquid.shares[name].mul(shares[first + i])),
    enthalpy: liquid.enthalpy.add(h),
    molarVolume: liquid.molarVolume.add(v),
  });
  return [part(light, hLight, vLight, 0), part(heavy, hHeavy, vHeavy, components.length)];
}
