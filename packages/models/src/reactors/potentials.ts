import { type Expr, type Fluid, gasConstant, type PerComponent, q } from "@nomata/core";

interface PhaseConditions {
  readonly T: Expr<"temperature">;
  readonly P: Expr<"pressure">;
  readonly logFugacityCoefficients: PerComponent<string, Expr<"dimensionless">>;
}

/** Each component's chemical potential over RT, less the logarithm of its mole fraction. */
export function potentialsOf(
  fluid: Fluid,
  { T, P, logFugacityCoefficients }: PhaseConditions,
): (component: string) => Expr<"dimensionless"> {
  const gibbs = fluid.standardGibbs(T);
  const RT = T.mul(gasConstant);
  const logP = P.in("bar").log();
  return (c) => gibbs[c].div(RT).add(logFugacityCoefficients[c]).add(logP);
}

/** Refuses components that have no Gibbs energy, before a plant is built on them. */
export function requireGibbsEnergies(fluid: Fluid, reacting: readonly string[]): void {
  const gibbs = fluid.standardGibbs(q(298.15, "K"));
  for (const c of reacting) gibbs[c].get();
}
