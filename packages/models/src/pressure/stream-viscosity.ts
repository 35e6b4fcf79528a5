/** The viscosity of a mixture at equilibrium, and the properties of its phases that two-phase flow needs. */
import {
  type Equilibrium,
  type Expr,
  type Fluid,
  leastFlow,
  type PerComponent,
  type Phase,
  q,
  SpecificationError,
  select,
  sum,
} from "@nomata/core";
import { homogeneousFlow } from "@nomata/core/internal";
import type { MolarStream } from "../parts/conditions.ts";

/** What an empty stream's viscosity comes to. */
const nominal = q(1, "cP");

/** Some amounts, of which only the proportions count, and their equilibrium. */
export interface Flashed {
  readonly fluid: Fluid;
  readonly flows: PerComponent<string, Expr>;
  readonly P: Expr<"pressure">;
  /** The enthalpy of those amounts, if that is what they were flashed at. */
  readonly H?: Expr | undefined;
  readonly equilibrium: Equilibrium<string>;
}

/** Some of a state's phases, each with its share of every component. */
type Parts = readonly (readonly [Phase, PerComponent<string, Expr<"dimensionless">>])[];

interface Portion {
  readonly mass: Expr<"dimensionless">;
  readonly viscosity: Expr<"viscosity">;
}

export const vaporOf = ({ equilibrium }: Flashed): Parts => [["vapor", equilibrium.vapor.shares]];
export const liquidsOf = ({ equilibrium }: Flashed): Parts =>
  equilibrium.liquids.map(({ shares }) => ["liquid", shares]);

export const needsFriction = (owner: string): string => `${owner} needs a viscosity or a frictionFactor`;

/** `remedy` starts the error for a fluid that has no viscosity. */
export function requireViscosity(
  remedy: string,
  fluid: Fluid,
  { viscosity }: { readonly viscosity: Expr<"viscosity"> | undefined },
): Expr<"viscosity"> {
  if (viscosity) return viscosity;
  throw new SpecificationError(`${remedy}, since ${fluid.method} gives equations no viscosity.`);
}

/** The viscosity of phases that move as one, which are all of them unless given: McAdams's rule, in which 1/μ mixes by mass. */
export function mixedViscosity(remedy: string, state: Flashed, phases?: Parts): Expr<"viscosity"> {
  const { fluid, flows, P, H, equilibrium } = state;
  const massOf = (amounts: Flashed["flows"]): Expr<"dimensionless"> =>
    sum(fluid.components.map((name) => amounts[name].mul(fluid.molarMass(name)).si));
  const ofPhase = ([phase, shares]: Parts[number]): Portion => {
    const amounts = fluid.map((name) => flows[name].mul(shares[name]));
    const viscosity = requireViscosity(remedy, fluid, fluid.phase(phase, amounts, { T: equilibrium.T, P }));
    return { mass: massOf(amounts), viscosity };
  };
  // One procedure gives the same for all of the phases together, and spends nothing on those that are absent.
  const inputs = H && !phases ? [...fluid.components.map((c) => flows[c]), P, H] : undefined;
  const whole = inputs && homogeneousFlow(fluid.propertyMethod, "PH", inputs);
  const portions: Portion[] = whole
    ? [{ mass: massOf(flows), viscosity: select(massOf(flows), whole.viscosity, nominal) }]
    : (phases ?? [...vaporOf(state), ...liquidsOf(state)]).map(ofPhase);
  const mass = sum(portions.map((portion) => portion.mass));
  const fluidity = sum(portions.map((portion) => portion.mass.div(portion.viscosity)));
  return mass.add(leastFlow.si).div(fluidity.add(nominal.pow(-1).mul(leastFlow.si)));
}

export const streamViscosity = (owner: string, stream: MolarStream): Expr<"viscosity"> =>
  mixedViscosity(needsFriction(owner), stream);
