/** A column with no boil-up has no steady state to start from, and starts drained. */
import { Expr, q, sum, type UnitModel } from "@nomata/core";
import { either } from "../../parts/empty.ts";
import { heel } from "../../parts/vessel.ts";
import type { Cascade } from "../cascade.ts";
import type { Held, Vessels } from "./vessels.ts";

/** The share of each stage that is wet: enough that the first vapour to pass does not boil it dry. */
const film = 5 * heel;
/** A flash to this vapour fraction is at the bubble point, and still tells the vapour's composition. */
const firstBubble = 1e-6;
const always = { always: true };

/**
 * Where no steady state `isFound` and no boil-up is asked for, hints that nothing flows, and that each stage holds a film
 * of the feed at its bubble point under its vapour. It returns what the stages hold: that, or else `steady`.
 */
export function startDrained(
  model: UnitModel,
  cascade: Cascade,
  vessels: Vessels,
  isFound: Expr<"dimensionless">,
  steady: readonly Held[],
): readonly Held[] {
  const { column, settings, stages, feed } = cascade;
  const { fluid } = column;
  const boilup = settings.specifications.find(({ name }) => name === "reboilerDuty" || name === "boilupFlow");
  if (!boilup) return steady;
  const total = sum(Object.values(feed.flows));
  const isDrained = Expr.of(1).sub(isFound).mul(Expr.of(1).sub(boilup.value.si.sign())).mul(total.si.sign());
  // Otherwise this is not a number, and a hint that holds it is passed over.
  const only = isDrained.div(isDrained);
  return stages.map(({ x, y, T, P, L, V, duty }, j) => {
    const bubble = fluid.equilibrium(feed.flows, { P, vaporFraction: firstBubble });
    for (const c of fluid.components) {
      const fraction = feed.flows[c].div(total).mul(only);
      model.guess(x[c], fraction, always);
      model.guess(y[c], fraction.mul(bubble.vapor.shares[c]).div(firstBubble), always);
    }
    model.guess(T, bubble.T.mul(only), always);
    for (const flow of [L, V]) model.guess(flow, only.mul(q(0, "mol/s")), always);
    if (duty) model.guess(duty, only.mul(q(0, "W")), always);
    const liquid = vessels.liquidAt(j, film);
    return {
      liquid: either(isDrained, liquid, steady[j].liquid),
      vapor: either(isDrained, vessels.room(j, liquid), steady[j].vapor),
    };
  });
}
