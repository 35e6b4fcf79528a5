/** An exchanger's duty, from its specification. The numbers are those of the equations in docs/units/heat-exchanger.md. */
import { Expr, q, select, type UnitModel } from "@nomata/core";
import { specifiedState } from "../parts/conditions.ts";
import { parametersFor } from "../parts/option-parameter.ts";
import type { Specification } from "./exchanger-checks.ts";
import { approachDuty, boundedDuty, ratedDuty } from "./exchanger-guards.ts";
import { type ExchangerHandles, type SurfaceHandles, schema } from "./exchanger-options.ts";
import type { Exchanger, Side } from "./exchanger-profile.ts";
import { meanDifferenceResidual } from "./mean-difference.ts";

/** The duty Q, from the one option that specifies it. */
export function specify(model: UnitModel, exchanger: Exchanger, U?: Expr<"heat transfer coefficient">): Specification {
  const { hot, cold, given, direction } = exchanger;
  const parameter = parametersFor(model, schema.fields);
  const area = given.area && parameter("area", given.area);
  const UA = U && area ? U.mul(area) : given.UA && parameter("UA", given.UA);
  if (UA) {
    // (2) ΔTm = Q / UA, with ΔTm from (3).
    const duty = ratedDuty(model, exchanger, UA, (Q) =>
      meanDifferenceResidual(exchanger.sections(Q), Q.mul(direction).div(UA)),
    );
    return { name: area ? "area" : "UA", duty, parameters: { ...(area && { U, area }), UA } };
  }
  if (given.approach) {
    // (4) The approach is the smallest difference.
    const approach = parameter("approach", given.approach);
    const duty = approachDuty(model, exchanger, approach, (Q) => exchanger.approach(Q).sub(approach));
    return { name: "approach", duty, parameters: { approach }, difference: approach };
  }
  if (given.duty) {
    const duty = parameter("duty", given.duty);
    return explicit(exchanger, "duty", duty, duty);
  }
  if (given.effectiveness !== undefined) {
    // (6) The duty is that share of the most that the streams could exchange.
    const effectiveness = parameter("effectiveness", given.effectiveness);
    return explicit(exchanger, "effectiveness", effectiveness, effectiveness.mul(exchanger.maximumDuty));
  }
  const endDifference = given.hotEndDifference ?? given.coldEndDifference;
  if (endDifference) {
    const name = given.hotEndDifference ? "hotEndDifference" : "coldEndDifference";
    const difference = parameter(name, endDifference);
    if (given.arrangement === "cocurrent") {
      const duty = approachDuty(model, exchanger, difference, (Q) => exchanger.ends(Q)[1].difference.sub(difference));
      return { name, duty, parameters: { [name]: difference }, difference };
    }
    // (5) In countercurrent, one stream leaves that far from the other's inlet temperature. An empty inlet has none.
    const [side, T] = given.hotEndDifference
      ? [cold, hot.inlet.T.sub(difference)]
      : [hot, cold.inlet.T.add(difference)];
    const { enthalpy } = side.inlet.fluid.equilibrium(side.inlet.flows, { P: side.P, T });
    const duty = select(exchanger.lesserFlow, side.heatTo(enthalpy).mul(side.sign), q(0, "W"));
    return { ...explicit(exchanger, name, difference, duty), difference };
  }
  // (5) The duty takes one side to the outlet state that is given.
  const side = (given.hotOutT ?? given.hotOutVaporFraction) === undefined ? cold : hot;
  const names = { T: `${side.name}OutT`, vaporFraction: `${side.name}OutVaporFraction` } as const;
  const outlet = { T: given[names.T], vaporFraction: given[names.vaporFraction] };
  const { state, T, vaporFraction } = specifiedState(model, side.inlet.fluid, side.inlet.flows, side.P, outlet, names);
  const duty = side.heatTo(state.enthalpy).mul(side.sign);
  return outlet.T
    ? explicit(exchanger, names.T, T, duty, side)
    : explicit(exchanger, names.vaporFraction, vaporFraction, duty, side);
}

/** A specification that gives the duty outright. It is bounded on each side but `side`, whose outlet state it sets. */
function explicit(
  exchanger: Exchanger,
  name: string,
  parameter: Expr,
  duty: Expr<"power">,
  side?: Side,
): Specification {
  const dutyOn = (each: Side): Expr<"power"> => (each === side ? duty : boundedDuty(exchanger, each, duty));
  return { name, duty, parameters: { [name]: parameter }, side, dutyOn };
}

/**
 * The computed handles stop changing where the temperatures cross, which a solver may pass on its way to a target. So
 * each is specified by the equation that it would have as an option, which holds its slope through a cross.
 */
export function declareSpecificationForms(
  model: UnitModel,
  exchanger: Exchanger,
  handles: ExchangerHandles & Partial<SurfaceHandles>,
  given: Specification["parameters"],
): void {
  const { duty, U } = handles;
  const transferred = duty.mul(exchanger.direction);
  const withMean = (mean: Expr): [Expr, Expr] => [
    meanDifferenceResidual(exchanger.sections(duty), mean.as("temperature")),
    Expr.of(q(0, "K")),
  ];
  const forms: { [Name in keyof typeof handles]?: (target: Expr) => [Expr, Expr] } = {
    UA: (UA) => withMean(transferred.div(UA)),
    area: U && ((area) => withMean(transferred.div(U.mul(area)))),
    meanTemperatureDifference: given.UA ? undefined : withMean,
    approach: (approach) => [exchanger.approach(duty), approach],
    effectiveness: (effectiveness) => [duty, effectiveness.mul(exchanger.maximumDuty)],
  };
  for (const [name, form] of Object.entries(forms) as [keyof typeof forms, (typeof forms)["UA"]][]) {
    const handle = handles[name];
    const isComputed = !(name in given || (name === "area" && given.UA));
    if (handle && form && isComputed) model.specificationForms.set(handle.node, form);
  }
}
