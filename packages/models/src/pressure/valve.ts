import { type Fluid, type Link, Unit, type UnitModel } from "@nomata/core";
import { exactly, type GivenKeys, group, type Options, type ValidOptions, type Written } from "@nomata/core/options";
import {
  keepFlows,
  type MolarStream,
  outletPressure,
  type PressureHandles,
  pressureOptions,
  warnOfPressureRise,
} from "../parts/conditions.ts";
import { type Inlet, inAndOut, type Outlet } from "../parts/ports.ts";
import { read } from "../parts/read.ts";
import { needsOneOf } from "../parts/rules.ts";
import { refusePumping, refuseReverseFlow } from "./link-guards.ts";
import { describeValveStart } from "./machine-start.ts";
import type { DropHandles } from "./throat.ts";
import { type ChokeHandles, valveDrop, valveLink } from "./valve-flow.ts";
import { type TrimHandles, trimOf, trimOptions } from "./valve-law.ts";

const schema = group(
  { ...pressureOptions, ...trimOptions },
  exactly(1, "P", "pressureDrop", "Cv", "Kv"),
  needsOneOf("opening", "Cv", "Kv"),
  needsOneOf("characteristic", "Cv", "Kv"),
  needsOneOf("xT", "Cv", "Kv"),
);

type ValveOptions = Options<typeof schema>;
type WithTrim<O, Otherwise = unknown> = [keyof O & ("Cv" | "Kv")] extends [never]
  ? Otherwise
  : TrimHandles & ChokeHandles;
type ValveHandles<O> = PressureHandles & WithTrim<O>;
type ValveLinkHandles<O> = DropHandles & WithTrim<O, PressureHandles>;

/**
 * Lowers a stream's pressure at constant enthalpy. In a flowsheet the flow is whatever reaches it, and in a
 * network it follows from the pressures.
 *
 * ```ts
 * new Valve(fluid, { P: q(2, "bar") });
 * new Valve(fluid, { Cv: 40, opening: 0.6 });
 * ```
 */
export class Valve<C extends string, const O extends Written<typeof schema, C>> extends Unit<
  Inlet<C>,
  Outlet<C>,
  ValveHandles<O>,
  GivenKeys<O>,
  string,
  ValveLinkHandles<O>
> {
  /** @internal */
  static readonly schema = schema;

  constructor(fluid: Fluid<C>, options: ValidOptions<"Valve", typeof schema, NoInfer<C>, O>) {
    const given = read("Valve", schema, fluid, options);
    super({
      kind: "Valve",
      schema,
      options: given,
      ...inAndOut(fluid),
      equations(model, { in: inlet, out }) {
        const handles = hasTrim(given) ? dropForFlow(model, inlet, out, given) : outletPressure(model, inlet, given);
        keepFlows(model, inlet, out);
        model.equation("pressure", out.P, handles.P);
        model.equation("energy balance", out.H, inlet.H);
        warnOfPressureRise(model, inlet, handles.P);
        describeValveStart(model);
        return handles as ValveHandles<O>;
      },
      link: (model, link) => asLink(model, link, given) as ValveLinkHandles<O>,
    });
  }
}

const hasTrim = ({ Cv, Kv }: ValveOptions): boolean => Cv !== undefined || Kv !== undefined;

function dropForFlow(model: UnitModel, inlet: MolarStream, out: MolarStream, given: ValveOptions): PressureHandles {
  const { handles, areaAt } = trimOf(model, given);
  const size = `${given.Kv === undefined ? "Cv" : "Kv"} and opening`;
  const { pressureDrop, xT } = valveDrop(model, inlet, out, areaAt(handles.opening), given, size);
  const all = { P: inlet.P.sub(pressureDrop), pressureDrop, ...handles, xT };
  return all;
}

function asLink(model: UnitModel, link: Link, given: ValveOptions): DropHandles {
  if (!hasTrim(given)) return regulate(model, link, given);
  const { handles, areaAt } = trimOf(model, given);
  return { ...handles, ...valveLink(model, link, areaAt(handles.opening), given) };
}

/** A regulator holds the second node's pressure, or its own drop, and passes whatever that takes. */
function regulate(model: UnitModel, link: Link, given: ValveOptions): DropHandles {
  const { from, to } = link;
  const handles = outletPressure(model, from, given);
  model.equation("pressure", to.P, handles.P);
  refuseReverseFlow(model, link, given.P ? "P" : "pressureDrop");
  refusePumping(model, link, handles.P);
  return handles;
}
