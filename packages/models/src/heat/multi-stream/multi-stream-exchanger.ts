import { Expr, port, q, select, sum, Unit, type UnitModel } from "@nomata/core";
import { type Checked, describeStart } from "@nomata/core/internal";
import { type GivenKeys, readOptions, type ValidOptions, type Written } from "@nomata/core/options";
import { keepFlows, type MolarStream } from "../../parts/conditions.ts";
import { parametersFor } from "../../parts/option-parameter.ts";
import { least } from "../exchanger-guards.ts";
import { meanDifference, meanDifferenceResidual } from "../mean-difference.ts";
import { checkStreams, type Rating } from "./checks.ts";
import { type Course, leastDifference, pinch, zoneEnds } from "./composites.ts";
import { type Division, Duties, shortfall } from "./duties.ts";
import {
  type MultiStreamHandles,
  type MultiStreamOptions,
  type OverallHandles,
  requireDetermined,
  type StreamHandles,
  type StreamPorts,
  type StreamsProblem,
  schema,
  sideNames,
} from "./options.ts";
import { Passage } from "./passage.ts";

/** With these, UA is within about 0.1 % of the integral at an approach of a few kelvins. */
const defaultZones = 60;

/**
 * Passes heat from any number of hot streams to any number of cold ones, in countercurrent, as a plate-fin or
 * coil-wound exchanger does. A stream named `gas` has the ports `gasIn` and `gasOut`.
 *
 * ```ts
 * new MultiStreamExchanger({
 *   hot: { gas: { fluid: naturalGas, T: q(118, "K") }, warm: { fluid: refrigerant, T: q(118, "K") } },
 *   cold: { boiling: { fluid: refrigerant, pressureDrop: q(1, "bar") } }, // the energy balance gives its outlet
 * });
 * ```
 */
export class MultiStreamExchanger<const O extends Written<typeof schema, never>> extends Unit<
  StreamPorts<O, "In">,
  StreamPorts<O, "Out">,
  MultiStreamHandles<O>,
  Exclude<GivenKeys<O>, "hot" | "cold">
> {
  /** @internal */
  static readonly schema = schema;
  /** @internal Its fluids are among its options. */
  static readonly fluids = {};

  constructor(options: Checked<ValidOptions<"MultiStreamExchanger", typeof schema, never, O>, StreamsProblem<O>>) {
    const given = readOptions("MultiStreamExchanger", schema, options);
    requireDetermined(given);
    const streams = sideNames.flatMap((side) => Object.entries(given[side]));
    const portsAt = <End extends "In" | "Out">(end: End): StreamPorts<O, End> =>
      streams.map(([name, { fluid }]): unknown => port(`${name}${end}`, fluid)) as StreamPorts<O, End>;
    super({
      kind: "MultiStreamExchanger",
      schema,
      options: given,
      construction: { hotPaths: Object.keys(given.hot).length },
      paths: streams.map(([name]) => [`${name}In`, `${name}Out`]),
      inlets: portsAt("In"),
      outlets: portsAt("Out"),
      equations: (model, ports) =>
        equations(model, ports as object as Record<string, MolarStream>, given) as MultiStreamHandles<O>,
    });
  }
}

/** The numbers in these comments are those of the equations in docs/units/multi-stream-exchanger.md. */
function equations(model: UnitModel, ports: Record<string, MolarStream>, given: MultiStreamOptions): OverallHandles {
  const { zones = defaultZones } = given;
  const parameter = parametersFor(model, schema.fields);
  const passages = sideNames.flatMap((side) =>
    Object.entries(given[side]).map(([name, stream]) => new Passage(model, side, name, stream, ports)),
  );
  const heatLeak = given.heatLeak ? parameter("heatLeak", given.heatLeak) : Expr.of(q(0, "W"));
  if (given.heatLeak) model.receivesEnergy(heatLeak);
  const UA = given.UA && parameter("UA", given.UA);
  const approach = given.approach && parameter("approach", given.approach);

  // (2) The duties balance. (4) or (5) divides them between the sides, if both have open streams.
  const duties = new Duties(passages, heatLeak);
  const name: Rating["name"] = UA ? "UA" : "approach";
  const rated = UA
    ? duties.rated(model, "heat transfer", (at) => transferResidual(at, zones, UA))
    : approach && duties.rated(model, "approach", (at) => pinch(at).difference.sub(approach));
  const division: Division = rated ?? duties.balanced();
  const { courses } = division;
  const streams = passages.map((passage, k) => [passage, balances(model, passage, courses[k].heat)] as const);

  const [duty, closest] = [hotDuty(courses), pinch(courses)];
  checkStreams(model, duties, division, closest, rated && { name, share: rated.share });
  const mean = UA ? duty.div(UA) : meanDifference(zoneEnds(courses, zones));
  const unmet = shortfall(division);
  describeBalancedStart(model, passages, heatLeak, [unmet, closest.difference.neg()]);
  const conductance = UA ?? select(closest.hotT, duty.div(mean.max(least.difference)), q(0, "W/K"));
  // UA is infinite in a cross, so a specification of it is written as a rating is.
  if (!UA)
    model.specificationForms.set(conductance.node, (target) => [
      transferResidual(courses, zones, target as Expr<"thermal conductance">),
      unmet,
    ]);
  // The mean difference is zero throughout a cross, so the depth of the cross continues it.
  if (!UA)
    model.specificationForms.set(mean.node, (target) => [
      mean.add(closest.difference.min(q(0, "K"))).sub(unmet),
      target,
    ]);
  // It is negative while the curves cross, so that a specification or a constraint on it leads out of a cross.
  const smallest = approach ?? leastDifference(courses).asDifference();
  // One equation needs only the pinch itself, which takes fewer flashes.
  if (!approach) model.specificationForms.set(smallest.node, (target) => [closest.difference.sub(unmet), target]);
  const bySide = sideNames.map((side) => [
    side,
    Object.fromEntries(
      streams.flatMap(([passage, handles]) => (passage.side === side ? [[passage.name, handles]] : [])),
    ),
  ]);
  return {
    duty,
    heatLeak,
    approach: smallest,
    pinch: { hotT: closest.hotT, coldT: closest.coldT, duty: closest.position.mul(duty) },
    UA: conductance,
    meanTemperatureDifference: mean.asDifference(),
    ...Object.fromEntries(bySide),
  };
}

/** Curves that cross by this much are far from working. */
const largeCross = q(10, "K");

/**
 * Where every outlet's state is specified, the overall energy balance sets a free flow. The unit's own equations cannot
 * while that flow is too small, since they then bound its duty. `crosses` are positive where it cannot work.
 */
function describeBalancedStart(
  model: UnitModel,
  passages: readonly Passage[],
  heatLeak: Expr<"power">,
  crosses: readonly Expr<"temperature">[],
): void {
  describeStart(model, (known) => {
    const isSpecified = ({ handles, out }: Passage): boolean =>
      handles.duty !== undefined || [out.T, out.vaporFraction, out.superheat, out.subcooling].some(known);
    const violations = (): Expr[] => crosses.map((cross) => cross.div(largeCross));
    return { ...(passages.every(isSpecified) && { heat: heatLeak }), violations };
  });
}

const hotDuty = (courses: readonly Course[]): Expr<"power"> =>
  sum(courses.flatMap(({ side, heat }) => (side === "hot" ? heat.neg() : [])));

/** (5), in kelvins. The pinch may lie inside a zone, where a very large UA would otherwise let the curves cross. */
const transferResidual = (
  courses: readonly Course[],
  zones: number,
  UA: Expr<"thermal conductance">,
): Expr<"temperature"> =>
  meanDifferenceResidual(zoneEnds(courses, zones), hotDuty(courses).div(UA)).min(pinch(courses).difference);

/** (1) The balances of a stream that takes up `heat`. */
function balances(model: UnitModel, { name, inlet, out, sign, handles }: Passage, heat: Expr<"power">): StreamHandles {
  keepFlows(model, inlet, out, `${name} `);
  model.equation(`${name} pressure`, out.P, inlet.P.sub(handles.pressureDrop));
  model.equation(`${name} energy balance`, out.H, inlet.H.add(heat));
  return { T: out.T, vaporFraction: out.vaporFraction, duty: heat.mul(sign), ...handles };
}
