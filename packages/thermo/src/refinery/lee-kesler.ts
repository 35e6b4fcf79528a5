import type { EnthalpyMethod } from "../activity/activity-options.ts";
import { withLeeKeslerEnthalpy } from "./with-lee-kesler-enthalpy.ts";

/** Any v/b between those that an activity model gives its liquid and its vapour. */
const betweenPhases = 4;

/**
 * Lee and Kesler's enthalpy, entropy and heat capacity, for an activity model's `enthalpy`.
 *
 * ```ts
 * const fluid = nrtl({ benzene, toluene }, { enthalpy: leeKesler });
 * ```
 */
export const leeKesler: EnthalpyMethod = {
  name: "Lee-Kesler",
  appliedTo: (model, compounds) => withLeeKeslerEnthalpy(model, compounds, betweenPhases),
  toJSON: () => "leeKesler",
};
