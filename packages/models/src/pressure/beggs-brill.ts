/**
 * Beggs and Brill's correlation (1973) for gas and liquid in an inclined pipe, with the revised map of flow patterns that
 * has a transition region. It gives the liquid's holdup, and the factor by which slip raises the friction.
 */
import { Expr, select } from "@nomata/core";
import { gravity } from "../parts/conditions.ts";

type Plain = Expr<"dimensionless">;

/** Keep the logarithms finite with no liquid, and with no flow. */
const least = { liquid: 1e-12, froude: 1e-12 };

/** What stands for a holdup of zero or less. */
export const leastHoldup = least.liquid;
/** The correlation jumps where the flow becomes distributed. Here it changes over this range of ln Fr, so that it can be solved. */
const boundaryWidth = 0.04;
/** The correlation does not tend to a dry gas's friction. Below this fraction of liquid by volume, it is taken there linearly. */
const dryLimit = 1e-4;
/** The friction exponent has a pole at ln y = -8.2, far outside its data. */
const leastLogRatio = -6;

/** The holdup in a level pipe is a λ^b / Fr^c. */
const level = {
  segregated: [0.98, 0.4846, 0.0868],
  intermittent: [0.845, 0.5351, 0.0173],
  distributed: [1.065, 0.5824, 0.0609],
} as const;
/** The correction for slope has C = (1 - λ) ln(d λ^e N^f Fr^g). Distributed flow uphill has none. */
const uphill = {
  segregated: [0.011, -3.768, 3.539, -1.614],
  intermittent: [2.96, 0.305, -0.4473, 0.0978],
  distributed: [1, 0, 0, 0],
} as const;
const downhill = [4.7, -0.3692, 0.1244, -0.5056] as const;

export interface TwoPhaseFlow {
  /** λ: the liquid's share of the volume flow. */
  readonly liquidFraction: Plain;
  /** The volume flow of both phases over the area. */
  readonly velocity: Expr<"velocity">;
  readonly liquidDensity: Expr<"density">;
  readonly surfaceTension: Expr<"surface tension">;
  readonly diameter: Expr<"length">;
  /** The sine of the angle above the horizontal. */
  readonly slope: Plain;
}

export function beggsBrill(flow: TwoPhaseFlow): { readonly holdup: Plain; readonly frictionRatio: Plain } {
  const { liquidFraction, velocity, liquidDensity, surfaceTension, diameter, slope } = flow;
  const lambda = liquidFraction.max(least.liquid).min(1);
  const Fr = velocity.pow(2).div(diameter.mul(gravity)).max(least.froude);
  // The liquid velocity number, N = λ v (ρ / g σ)^¼, with v² = Fr g D.
  const bond = liquidDensity.mul(gravity).mul(diameter.pow(2)).div(surfaceTension);
  const logN = lambda.log().add(Fr.log().div(2)).add(bond.log().div(4));
  const sine = slope
    .max(-1 + 1e-12)
    .min(1 - 1e-12)
    .asin()
    .mul(1.8)
    .sin();

  const holdupIf = (pattern: keyof typeof level): Plain => {
    const [a, b, c] = level[pattern];
    const C = ([d, e, f, g]: readonly number[]): Plain =>
      lambda.log().mul(e).add(logN.mul(f)).add(Fr.log().mul(g)).add(Math.log(d)).mul(lambda.neg().add(1)).max(0);
    const correction = select(slope, C(uphill[pattern]), C(downhill)).mul(sine.sub(sine.pow(3).div(3)));
    return lambda.pow(b).mul(Fr.pow(-c)).mul(a).max(lambda).mul(correction.add(1));
  };

  const [L1, L2] = [lambda.pow(0.302).mul(316), lambda.pow(-2.4684).mul(0.0009252)];
  const [L3, L4] = [lambda.pow(-1.4516).mul(0.1), lambda.pow(-6.738).mul(0.5)];
  const segregated = share(L3.sub(Fr).div(L3.sub(L2).max(L3.mul(boundaryWidth))));
  const distributed = share(Fr.div(L1.min(L4)).log().div(boundaryWidth).add(0.5));
  const slower = mix(holdupIf("intermittent"), holdupIf("segregated"), segregated);
  const holdup = mix(slower, holdupIf("distributed"), distributed).max(leastHoldup).min(1);
  const S = frictionExponent(lambda.div(holdup.pow(2))).mul(share(liquidFraction.div(dryLimit)));
  return { holdup: select(liquidFraction, holdup, 0), frictionRatio: S.exp() };
}

const share = (x: Plain): Plain => x.max(0).min(1);
const mix = (a: Plain, b: Plain, shareOfB: Plain): Plain => a.add(b.sub(a).mul(shareOfB));

/** S, from y = λ / holdup². The general formula has a pole between 1 and 1.2, where a logarithm replaces it. */
function frictionExponent(y: Plain): Plain {
  const x = y.log().max(leastLogRatio);
  const general = x.div(x.pow(4).mul(0.01853).sub(x.pow(2).mul(0.8725)).add(x.mul(3.182)).sub(0.0523));
  return select(y.sub(1).min(Expr.of(1.2).sub(y)), y.mul(2.2).sub(1.2).log(), general);
}
