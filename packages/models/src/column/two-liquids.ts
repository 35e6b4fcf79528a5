/**
 * A stage's liquid, where it may split in two. Both liquids flow down together, so the stage's equations keep their
 * overall mole fractions, and take the two as one phase with their mean enthalpy and the fugacities that they share.
 */
import { type Expr, external, type Fluid, type PerComponent, type PhaseExpressions, select, sum } from "@nomata/core";
import { LiquidsProcedure, liquidsOutput } from "@nomata/core/internal";

type Plain = Expr<"dimensionless">;
type Conditions = Parameters<Fluid["phase"]>[2];

/** One of two liquids. If it is absent, it has no share and the properties of the other. */
export interface LiquidPart {
  /** Its fraction of all the liquid's moles. */
  readonly share: Plain;
  /** Its mole fractions over those of all the liquid. */
  readonly enrichment: PerComponent<string, Plain>;
  readonly enthalpy: Expr<"molar energy">;
  readonly density: Expr<"density">;
}

export interface StageLiquid {
  /** All of the liquid. Its entropy and transport properties are those of a single liquid with its mole fractions. */
  readonly liquid: PhaseExpressions<string>;
  /** Of three liquids, the two that float are together the light one. */
  readonly liquids?: readonly [light: LiquidPart, heavy: LiquidPart];
  /** The densest liquid, which is always a single phase. */
  readonly densest: PhaseExpressions<string>;
}

/** Only a liquid that `mayBeDecanted` must know whether it is the light or the heavy one when it is alone. */
export function liquidOf(
  fluid: Fluid,
  x: PerComponent<string, Plain>,
  at: Conditions,
  maySplit: boolean,
  mayBeDecanted = false,
): StageLiquid {
  const single = fluid.phase("liquid", x, at);
  if (!maySplit) return { liquid: single, densest: single };
  const outputs = splitLiquid(fluid, x, at, mayBeDecanted);
  const [light, heavy] = [0, 1].map((side) => {
    const share = outputs[liquidsOutput.light + side];
    const shares = outputs.slice(liquidsOutput.shares + side * fluid.components.length);
    const enrichment = fluid.map((c) => select(share, shares[fluid.components.indexOf(c)].div(share), 1));
    const extraEnthalpy = outputs[liquidsOutput.hLight + side].withUnit("J/mol");
    return { share, enrichment, extraEnthalpy, extraVolume: outputs[liquidsOutput.vLight + side].withUnit("m^3/mol") };
  });
  const amounts = fluid.map((c) => x[c].mul(heavy.enrichment[c]));
  const densest = fluid.phase("liquid", amounts, at);
  const enthalpy = densest.enthalpy.sub(heavy.extraEnthalpy);
  const molarVolume = densest.molarVolume.sub(heavy.extraVolume);
  // A component's fugacity is φ x P in the heavy liquid, and so φ times its enrichment there on the overall x.
  const logFugacityCoefficients = fluid.map((c) => densest.logFugacityCoefficients[c].add(heavy.enrichment[c].log()));
  const partOf = ({ share, enrichment, extraEnthalpy, extraVolume }: typeof light): LiquidPart => {
    const molarMass = sum(fluid.components.map((c) => x[c].mul(enrichment[c]).mul(fluid.molarMass(c))));
    const density = molarMass.div(molarVolume.add(extraVolume));
    return { share, enrichment, enthalpy: enthalpy.add(extraEnthalpy), density };
  };
  return {
    liquid: Object.assign(single, { enthalpy, molarVolume, logFugacityCoefficients }),
    liquids: [partOf(light), partOf(heavy)],
    densest,
  };
}

/**
 * The equilibrium of liquids alone, in SI and in the order of `liquidsOutput`. A stage is at its bubble point, where a
 * flash that allowed a vapour would have a kink.
 */
function splitLiquid(
  fluid: Fluid,
  x: PerComponent<string, Plain>,
  at: Conditions,
  needsSide: boolean,
): readonly Plain[] {
  const { components, propertyMethod: method } = fluid;
  const definition = {
    name: "liquids",
    outputs: Array<"dimensionless">(liquidsOutput.shares + 2 * components.length).fill("dimensionless"),
    fluid: method.definition,
    create: () => new LiquidsProcedure(method, "PT", method.createLiquidFlasher?.(), needsSide),
  };
  return external(definition, [...components.map((c) => x[c]), at.P, at.T]);
}
