/** The liquid that leaves a column's top stage: at its bubble point or subcooled, and mixed or decanted. */
import { Expr, type Fluid, leastFlow, select, sum, type UnitModel } from "@nomata/core";
import type { Flow } from "../parts/holdup.ts";
import type { Stage } from "./cascade.ts";
import { inMoles, isByMass, meanMolarMass } from "./molar-mass.ts";
import type { Description, Settings } from "./settings.ts";
import { type LiquidPart, liquidOf } from "./two-liquids.ts";

type MolarFlow = Expr<"molar flow">;
type Plain = Expr<"dimensionless">;

export interface Condensate {
  /** Its temperature, and how far that is below its bubble point. */
  readonly T: Expr<"temperature">;
  readonly subcooling: Expr<"temperature">;
  /** A flow with the composition and the enthalpy of the reflux. */
  reflux(flow: MolarFlow): Flow;
  readonly refluxMolarMass: Expr<"molar mass">;
  /** What the distillate is, if it is a liquid. */
  readonly distillate: Flow;
  /** In a decanter: the flow of the liquid that is not the reflux liquid. */
  readonly otherLiquid?: MolarFlow;
  /** In a decanter: the share of the smaller liquid. */
  readonly secondLiquid?: Plain;
}

/** In K: a reflux that is this little above its bubble point is at it. */
const saturationTolerance = 1e-6;
/** Densities are predicted to about this share, so liquids that differ by less may lie either way up. */
const leastDensityDifference = 0.02;

export function condensateOf(model: UnitModel, column: Description, settings: Settings, stage: Stage): Condensate {
  const { fluid, layout, given } = column;
  const { x, P, L, V } = stage;
  const cooled = settings.refluxT ?? (settings.subcooling && stage.T.sub(settings.subcooling));
  const T = cooled ?? stage.T;
  const subcooling = stage.T.sub(T).asDifference();
  const { liquid, liquids } = cooled ? liquidOf(fluid, x, { T, P }, layout.maySplit[0], true) : stage;
  if (settings.refluxT) {
    model.refuse((value) => {
      const [wanted, bubble] = [T, stage.T].map((each) => value(each).si);
      const sentence = `refluxT = ${+wanted.toPrecision(5)} K is above the condensate's bubble point, ${+bubble.toPrecision(5)} K.`;
      return wanted > bubble + saturationTolerance && sentence;
    });
  }
  if (!given.decanter || !liquids) {
    const mixed = (flow: MolarFlow): Flow => ({
      flows: fluid.map((c) => flow.mul(x[c])),
      H: flow.mul(liquid.enthalpy),
    });
    return { T, subcooling, reflux: mixed, refluxMolarMass: meanMolarMass(fluid, x), distillate: mixed(V) };
  }

  const [light, heavy] = liquids;
  const { reflux, refluxRichIn: key } = given.decanter;
  const isLightReturned = key === undefined ? Expr.of(Number(reflux === "light")) : isRicherIn(key, light, heavy);
  const drawn = layout.draws.flatMap((draw, k) => (draw.stage === 0 ? settings.drawFlows[k] : []));
  const refluxMolarMass = decantedMolarMass(fluid, stage, liquids, isLightReturned, drawn);
  const kept = sum([L, ...drawn.map((flow) => inMoles(flow, refluxMolarMass))]);
  const [lightFlow, heavyFlow] = liquids.map(({ share }) => share.mul(kept.add(V)));
  // The distillate is drawn from the other liquid, and takes of the reflux liquid only what that cannot supply.
  const otherLiquid = select(isLightReturned, heavyFlow, lightFlow);
  const ofOther = V.min(otherLiquid);
  const ofLight = select(isLightReturned, V.sub(ofOther), ofOther);
  const ofHeavy = select(isLightReturned, ofOther, V.sub(ofOther));
  const blend = (fromLight: MolarFlow, fromHeavy: MolarFlow): Flow => ({
    flows: fluid.map((c) => x[c].mul(fromLight.mul(light.enrichment[c]).add(fromHeavy.mul(heavy.enrichment[c])))),
    H: fromLight.mul(light.enthalpy).add(fromHeavy.mul(heavy.enthalpy)),
  });
  const secondLiquid = light.share.min(heavy.share);
  model.warn(
    "one-liquid",
    (value) =>
      value(secondLiquid).si === 0 &&
      "The condensate does not split into two liquids, so the decanter separates nothing.",
  );
  model.warn("density-inversion", (value) => {
    const [lighter, heavier] = liquids.map(({ density }) => value(density).si);
    return (
      value(secondLiquid).si > 0 &&
      heavier - lighter < leastDensityDifference * heavier &&
      `The decanter's liquids have nearly the same density, ${lighter.toFixed(0)} and ${heavier.toFixed(0)} kg/m^3, so they would hardly settle, and either may be the light one.`
    );
  });
  return {
    ...{ T, subcooling, refluxMolarMass, otherLiquid, secondLiquid, distillate: blend(ofLight, ofHeavy) },
    reflux(flow) {
      const share = drawn.length > 0 ? flow.div(kept.max(leastFlow)) : Expr.of(1);
      return blend(lightFlow.sub(ofLight).mul(share), heavyFlow.sub(ofHeavy).mul(share));
    },
  };
}

/**
 * The molar mass of a decanter's reflux. Where that holds some of the other liquid, it is all of the condensate less the
 * distillate, so its molar mass depends on the moles U of the draws that are given by mass, m. With L the rest of the
 * reflux and c = V (M - M of the other liquid), those follow from m = U (M + c / (L + U)).
 */
function decantedMolarMass(
  fluid: Fluid,
  { x, L: returned, V }: Stage,
  [light, heavy]: readonly LiquidPart[],
  isLightReturned: Plain,
  drawn: readonly Expr[],
): Expr<"molar mass"> {
  const [ofLight, ofHeavy] = [light, heavy].map(
    ({ enrichment }) =>
      meanMolarMass(
        fluid,
        fluid.map((c) => x[c].mul(enrichment[c])),
      ).si,
  );
  const [ofReflux, ofOther] = [select(isLightReturned, ofLight, ofHeavy), select(isLightReturned, ofHeavy, ofLight)];
  const L = sum([returned, ...drawn.filter((flow) => !isByMass(flow))].map(({ si }) => si));
  const m = sum([Expr.of(0), ...drawn.filter(isByMass).map(({ si }) => si)]);
  const M = meanMolarMass(fluid, x).si;
  const c = V.si.mul(M.sub(ofOther));
  const b = M.mul(L).add(c).sub(m);
  const U = b.pow(2).add(M.mul(m).mul(L).mul(4)).sqrt().sub(b).div(M.mul(2));
  const otherLiquid = select(isLightReturned, heavy.share, light.share).mul(L.add(m.div(ofReflux)).add(V.si));
  return select(otherLiquid.sub(V.si), M.add(c.div(L.add(U).max(leastFlow.si))), ofReflux).withUnit("kg/mol");
}

/** Above zero if the first liquid is the richer in a component. A liquid that is alone counts as the richer. */
function isRicherIn(component: string, first: LiquidPart, second: LiquidPart): Plain {
  const difference = first.enrichment[component].sub(second.enrichment[component]);
  return select(first.share.min(second.share), difference, first.share);
}
