/** Starting values for an exchanger's duty, and what keeps it defined with no flow or an infeasible specification. */
import { Expr, leastFlow, q, select, type UnitModel } from "@nomata/core";
import { perMole } from "../parts/empty.ts";
import type { Exchanger, Side } from "./exchanger-profile.ts";
import { leastDifference } from "./mean-difference.ts";

/** The duty per mole while a side is empty. It is a few kelvins' worth, and so a start for when the side flows. */
const idleMolarDuty = q(100, "J/mol");
/** Scales a duty per mole to kelvins, the unit of the duty equation's residual. It does not affect the solution. */
const typicalHeatCapacity = q(100, "J/(mol*K)");
/** With no flow, the residual for a boiling fluid is the same at any duty. Adding this slope leaves it one root. */
const leastSlope = 1e-8;
/**
 * In a dynamic run, a flow counts as stopped if it is below `flow` and UA for each unit of it is above `UAPerFlow`.
 * Where UA is not given the limit is `withoutUA`, a little above the leakage of a shut vessel or valve.
 */
const stopped = { flow: q(1e-4, "mol/s"), UAPerFlow: q(1e7, "J/(mol*K)"), withoutUA: q(1e-7, "mol/s") };

export const stoppedFlow = (UA?: Expr<"thermal conductance">): Expr<"molar flow"> =>
  UA ? UA.div(stopped.UAPerFlow).min(stopped.flow) : Expr.of(stopped.withoutUA);

/** An equation for the duty, as a temperature that is zero at the solution and falls as the duty's size grows. */
type Residual = (duty: Expr<"power">) => Expr<"temperature">;

/** The duty that satisfies the heat transfer equation. */
export function ratedDuty(
  model: UnitModel,
  exchanger: Exchanger,
  UA: Expr<"thermal conductance">,
  residual: Residual,
): Expr<"power"> {
  const { hot, cold, direction, maximumDuty, lesserFlow } = exchanger;
  const atInletDifference = UA.mul(hot.inlet.T.sub(cold.inlet.T));
  return unknownDuty(model, exchanger, "heat transfer", {
    // Exact for equal heat capacity rates in countercurrent.
    estimate: atInletDifference.mul(maximumDuty).div(atInletDifference.add(maximumDuty)),
    residual(duty, molarDuty) {
      const excess = residual(duty);
      // Unlike a product, a choice of sign leaves the residual's terms in sight of the test of convergence.
      if (model.mode !== "dynamic") return select(direction, excess, excess.neg());
      // As the inlet temperatures pass each other, there is a range in which the pressure drops alone make a cross.
      // In a dynamic run, the duty is zero over that range.
      const warming = molarDuty.mul(direction).div(typicalHeatCapacity);
      return excess.sub(warming.mul(leastSlope)).max(warming.neg()).mul(direction);
    },
    active: lesserFlow,
    stoppedBelow: stoppedFlow(UA),
  });
}

/** The duty that gives a specified approach. It is zero if the inlets differ by less than that. */
export function approachDuty(
  model: UnitModel,
  exchanger: Exchanger,
  approach: Expr<"temperature">,
  residual: Residual,
): Expr<"power"> {
  const { hot, cold, maximumDuty, lesserFlow } = exchanger;
  const inletDifference = hot.inlet.T.sub(cold.inlet.T);
  const margin = inletDifference.sub(approach);
  return unknownDuty(model, exchanger, "approach", {
    estimate: maximumDuty.mul(margin).div(inletDifference),
    residual,
    active: select(margin, lesserFlow, q(0, "mol/s")),
    stoppedBelow: stoppedFlow(),
  });
}

interface DutyEquation {
  readonly estimate: Expr<"power">;
  residual(duty: Expr<"power">, molarDuty: Expr<"molar energy">): Expr<"temperature">;
  /** The equation holds where this is above zero. Elsewhere the duty is zero. */
  readonly active: Expr;
  readonly stoppedBelow: Expr<"molar flow">;
}

/**
 * The unknown is the duty per mole of F_hot F_cold / (F_hot + F_cold), which is near the lesser flow. So it has the
 * same scale in any plant, and an empty side gives no duty.
 */
function unknownDuty(model: UnitModel, { hot, cold }: Exchanger, name: string, equation: DutyEquation): Expr<"power"> {
  const { estimate, active, stoppedBelow } = equation;
  const total = hot.inlet.flow.add(cold.inlet.flow).max(leastFlow);
  const flow = select(active, hot.inlet.flow.mul(cold.inlet.flow.div(total)), q(0, "mol/s"));
  const molarDuty = model.algebraic("molarDuty", idleMolarDuty, { nominal: q(1, "kJ/mol") });
  model.guess(molarDuty, perMole(estimate, hot.inlet).add(perMole(estimate, cold.inlet)));
  const duty = molarDuty.mul(flow);
  const [residual, whenIdle] = [
    equation.residual(duty, molarDuty),
    molarDuty.neg().add(idleMolarDuty).div(typicalHeatCapacity),
  ];
  if (model.mode !== "dynamic") {
    model.equation(name, select(active, residual, whenIdle), q(0, "K"));
    return duty;
  }
  // The ratio of two leakage flows is noise that no integrator can follow. So the duty fades out, linearly, as the
  // flow falls from `stoppedBelow` to a tenth of that.
  const weight = flow.div(stoppedBelow).mul(10).sub(1).div(9).max(0).min(1);
  model.equation(name, residual.mul(weight).add(whenIdle.mul(weight.neg().add(1))), q(0, "K"));
  return duty.mul(weight);
}

/**
 * A specified duty, kept between zero and what a side can exchange, so that a recycle that is still filling meets no
 * absurd state. A solution at which these bounds act is refused, and the margin keeps their kinks away from all others.
 */
export function boundedDuty({ limits }: Exchanger, side: Side, duty: Expr<"power">): Expr<"power"> {
  const margin = side.inlet.flow.mul(idleMolarDuty);
  return duty.min(limits[side.name].max(q(0, "W")).add(margin)).max(margin.neg());
}

/** Keep the quotients of the handles finite: UA where the temperatures touch, and the effectiveness with no flow. */
export const least = { difference: q(leastDifference, "K"), duty: leastFlow.mul(q(1, "J/mol")) };
