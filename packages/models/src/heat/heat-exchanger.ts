import {
  type Dynamic,
  type Expr,
  type Fluid,
  port,
  q,
  requireFluid,
  SpecificationError,
  select,
  Unit,
  type UnitModel,
} from "@nomata/core";
import type { Checked } from "@nomata/core/internal";
import type { GivenKeys, ValidOptions, Written } from "@nomata/core/options";
import { keepFlows } from "../parts/conditions.ts";
import { optionParameter } from "../parts/option-parameter.ts";
import type { MolarPort } from "../parts/ports.ts";
import { read } from "../parts/read.ts";
import { checkExchanger } from "./exchanger-checks.ts";
import { declareSpecificationForms, specify } from "./exchanger-duty.ts";
import { handlesOf, type SideOutlet, sideDynamics, steadyContents } from "./exchanger-dynamics.ts";
import { least } from "./exchanger-guards.ts";
import {
  type ArrangementProblem,
  type ExchangerHandles,
  type HeatExchangerHandles,
  inletsFixHotEnd,
  schema,
} from "./exchanger-options.ts";
import { Exchanger, type ExchangerPorts, type Side } from "./exchanger-profile.ts";
import { describeExchangerStart } from "./exchanger-start.ts";
import { meanDifference, smallestDifference } from "./mean-difference.ts";

/**
 * Passes heat from one stream to another. It takes the hot fluid, then the cold one.
 *
 * ```ts
 * new HeatExchanger(oil, water, { UA: q(12, "kW/K") });
 * new HeatExchanger(flueGas, water, { approach: q(10, "K"), zones: 10 });
 * ```
 */
export class HeatExchanger<
  Hot extends string,
  Cold extends string,
  const O extends Written<typeof schema, never>,
> extends Unit<
  readonly [MolarPort<"hotIn", Hot>, MolarPort<"coldIn", Cold>],
  readonly [MolarPort<"hotOut", Hot>, MolarPort<"coldOut", Cold>],
  HeatExchangerHandles<Hot, Cold, O>,
  GivenKeys<O>
> {
  /** @internal */
  static readonly schema = schema;
  /** @internal What a document calls each fluid that it takes, with a port that has it. Most units take one "fluid". */
  static readonly fluids = { hotFluid: "hotIn", coldFluid: "coldIn" };

  constructor(
    hot: Fluid<Hot>,
    cold: Fluid<Cold>,
    options: Checked<ValidOptions<"HeatExchanger", typeof schema, never, O>, ArrangementProblem<O>>,
  ) {
    requireFluid("HeatExchanger's cold side", cold);
    const given = read("HeatExchanger", schema, hot, options);
    if (given.arrangement === "cocurrent" && given.hotEndDifference) throw new SpecificationError(inletsFixHotEnd);
    const write = (model: UnitModel, ports: ExchangerPorts): HeatExchangerHandles<Hot, Cold, O> =>
      equations(model, new Exchanger(model, ports, given)) as HeatExchangerHandles<Hot, Cold, O>;
    super({
      kind: "HeatExchanger",
      schema,
      options: given,
      construction: {
        isCocurrent: given.arrangement === "cocurrent",
        portHandles: { hotOut: ["hotOutT", "hotOutVaporFraction"], coldOut: ["coldOutT", "coldOutVaporFraction"] },
      },
      paths: [
        ["hotIn", "hotOut"],
        ["coldIn", "coldOut"],
      ],
      inlets: [port("hotIn", hot), port("coldIn", cold)],
      outlets: [port("hotOut", hot), port("coldOut", cold)],
      equations: write,
      dynamics: write,
    });
  }
}

/** The numbers in these comments are those of the equations in docs/units/heat-exchanger.md. (3) is in mean-difference.ts. */
function equations(model: UnitModel, exchanger: Exchanger): ExchangerHandles {
  const { hot, cold, given, lesserFlow, maximumDuty } = exchanger;
  const U = given.U && optionParameter(model, schema.fields.U, "U", given.U);
  const specification = specify(model, exchanger, U);
  // (5) is in `specify`. Both sides exchange `duty`; `dutyOn` only keeps an impossible one flashable until it is refused.
  const { duty, parameters, dutyOn = () => duty } = specification;
  const hotSide = balances(model, hot, dutyOn(hot).neg());
  const coldSide = balances(model, cold, dutyOn(cold));

  const profile = exchanger.fineProfile(duty);
  const [hotEnd, coldEnd] = exchanger.ends(duty);
  checkExchanger(model, exchanger, specification, profile);
  const ifFlowing = (difference: Expr<"temperature">): Expr<"temperature"> => select(lesserFlow, difference, q(0, "K"));
  // (2) Q = UA ΔTm gives whichever of the two is not known yet.
  const mean = parameters.UA ? duty.div(parameters.UA).abs() : ifFlowing(meanDifference(exchanger.sections(duty)));
  const UA = parameters.UA ?? duty.abs().div(mean.max(least.difference));
  const handles = {
    duty,
    UA,
    ...(U && !parameters.area && { U, area: UA.div(U) }),
    hotOutT: hotSide.state.T,
    coldOutT: coldSide.state.T,
    hotOutVaporFraction: hotSide.state.vaporFraction,
    coldOutVaporFraction: coldSide.state.vaporFraction,
    // (4) and (6). These two are bounded only against rounding: a real temperature cross is refused.
    approach: ifFlowing(smallestDifference(profile.all).max(q(0, "K"))).asDifference(),
    effectiveness: duty.abs().div(maximumDuty.abs().max(least.duty)).min(1),
    meanTemperatureDifference: mean.asDifference(),
    hotPressureDrop: hot.pressureDrop,
    coldPressureDrop: cold.pressureDrop,
    hotPressureRatio: hot.pressureRatio,
    coldPressureRatio: cold.pressureRatio,
    hotEndDifference: ifFlowing(hotEnd.hot.T.sub(hotEnd.cold.T)).asDifference(),
    coldEndDifference: ifFlowing(coldEnd.hot.T.sub(coldEnd.cold.T)).asDifference(),
    ...hotSide.handles,
    ...coldSide.handles,
    ...parameters,
  };
  declareSpecificationForms(model, exchanger, handles, parameters);
  describeExchangerStart(model, exchanger, handles, specification);
  return handles;
}

/** (1) The balances of a side that takes up `heat`, or (7), in exchanger-dynamics.ts, in a dynamic run if it has a volume. */
function balances(model: UnitModel, side: Side, heat: Expr<"power">): SideOutlet {
  const { name, inlet, out, volume } = side;
  if (volume && model.mode === "dynamic") return sideDynamics(model as UnitModel<Dynamic>, side, heat, volume);
  keepFlows(model, inlet, out, `${name} `);
  model.equation(`${name} pressure`, out.P, inlet.P.sub(side.pressureDrop));
  model.equation(`${name} energy balance`, out.H, inlet.H.add(heat));
  return { state: out.equilibrium, handles: volume && handlesOf(side, steadyContents(model, side, heat, volume)) };
}
