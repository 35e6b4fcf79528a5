/** What a splitter tells a plant that makes its own start. */
import { type Expr, sum, type UnitModel } from "@nomata/core";
import { describeStart } from "@nomata/core/internal";
import type { MolarStream } from "../parts/conditions.ts";

/** A start with less in an outlet would leave a purge shut or a branch empty, where nothing responds. */
const leastShare = 5e-3;

/** Each fraction is offered the share that its outlet has in the estimate of the flows. */
export function describeSplitterStart(
  model: UnitModel,
  outlets: readonly MolarStream[],
  fractions: readonly Expr[],
): void {
  const share = ({ flow }: MolarStream): Expr<"dimensionless"> =>
    flow.div(sum(outlets.map((each) => each.flow))).max(leastShare);
  describeStart(model, () => ({
    keepsState: true,
    dividesFlow: true,
    offers: outlets.map((outlet, i) => [fractions[i], () => share(outlet).div(sum(outlets.map(share)))]),
  }));
}
