/** In a steady network, a tank or a vessel is held in its initial state, and what it gains leaves the balances. */
import { type Expr, type Fluid, type Inflow, q, type UnitModel } from "@nomata/core";
import { rounded, showPower } from "../../parts/show.ts";

/** Flows that balance to this fraction of the throughput, or to this in kg/s, leave the contents as they are. */
const massTolerance = { share: 1e-6, massFlow: 1e-7 };

/**
 * The same for energy: in J for each kilogram of the throughput, and in W. The first is a quarter of a kelvin in water,
 * which is more than a static head or the throttling of a liquid by a few bar gives.
 */
const energyTolerance = { specific: 1000, power: 1 };

/** `heat` is all that reaches it other than by its links. */
export function holdState(
  model: UnitModel,
  fluid: Fluid,
  { molarFlows, massFlow, H, throughput }: Inflow,
  heat: Expr<"power">,
): void {
  model.receivesMaterial(fluid, { flows: fluid.map((c) => molarFlows[c].neg()), H: H.neg() });
  model.warn("accumulation", (value) => {
    const passing = value(throughput).si;
    const isNotable = (gain: number): boolean =>
      Math.abs(gain) > massTolerance.share * passing + massTolerance.massFlow;
    const verb = (gain: number): string => (gain > 0 ? "gains" : "loses");
    const [mass, energy] = [value(massFlow).si, value(H).si + value(heat).si];
    const change = isNotable(mass)
      ? `It ${verb(mass)} ${rounded(Math.abs(mass))} kg/s`
      : fluid.components.some((c) => isNotable(value(molarFlows[c]).si * fluid.molarMass(c).si))
        ? "What enters it differs in composition from what leaves"
        : Math.abs(energy) > energyTolerance.specific * passing + energyTolerance.power &&
          `It ${verb(energy)} ${showPower(q(Math.abs(energy), "W"))} of heat`;
    return change && `${change}, so these flows hold only for the moment at which it is in its initial state.`;
  });
}
