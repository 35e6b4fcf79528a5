import { type Expr, type Fluid, gasConstant, type PerComponent } from "@nomata/core";

interface PhaseConditions {
  readonly T: Expr<"temperature">;
  readonly P: Expr<"pressure">;
  readonly logFugacityCoefficients: PerComponent<string, Expr<"dimensionless">>;
}

/** Each component's chemical potential over RT, less the logarithm of its mole fraction. */
export function potentialsOf(
  fluid: Fluid,
  { T, P, logFugacityCoefficients }: PhaseConditions,
): PerComponent<string, Expr<"dimensionless">> {
  const gibbs = fluid.standardGibbs(T);
  const RT = T.mul(gasConstant);
  const logP = P.in("bar").log();
  return fluid.map((c) => gibbs[c].div(RT).add(logFugacityCoefficients[c]).add(logP));
}
