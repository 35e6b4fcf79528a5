import { type Expr, type Fluid, SpecificationError, Unit, type UnitModel } from "@nomata/core";
import {
  atMostOne,
  described,
  exactly,
  type GivenKeys,
  group,
  needs,
  number,
  quantity,
  required,
  together,
  type Written,
} from "@nomata/core/options";
import { outletPressure, type PressureHandles, pressureOptions, type RiseHandle } from "../parts/conditions.ts";
import { parametersFor } from "../parts/option-parameter.ts";
import { type Inlet, inAndOut, type Outlet } from "../parts/ports.ts";
import { type HeatTerminal, reactorHeat } from "../parts/terminals.ts";
import { ergun, type Packing, warnOfReynolds } from "./kinetics/ergun.ts";
import { flowReactorOf, mixtureAt } from "./kinetics/flow-reactor.ts";
import { heatingThroughWall, streamHeating } from "./kinetics/heating.ts";
import {
  catalystOption,
  flowOptions,
  type KineticHandles,
  type PhaseHandle,
  type WallHandles,
} from "./kinetics/options.ts";
import { type ProfilePoint, plugFlow, profileOptions, type TubeHandles } from "./kinetics/plug-flow.ts";
import type { ValidKinetics, WithRates } from "./kinetics/reaction-types.ts";
import { type KineticOptions, readKinetics } from "./kinetics/reactions.ts";
import { steadyOutlet } from "./kinetics/steady-flow.ts";
import type { Ports } from "./outlets.ts";

const { reactions, phase, T, duty, temperatureRise, coolantT } = flowOptions;
const size = quantity("length", { above: 0 });
const schema = group(
  {
    ...{ reactions, phase },
    diameter: described(size, "Diameter", "The inside diameter of the bed, or of each of its tubes."),
    tubes: described(number({ min: 1 }), "Tubes", "The number of equal tubes in parallel; 1 unless given."),
    length: described(size, "Length", "The length of the packing, along the flow."),
    catalystMass: catalystOption,
    bulkDensity: described(
      quantity("density", { above: 0 }),
      "Bulk density",
      "The mass of catalyst for each volume of bed.",
    ),
    voidFraction: described(
      number({ above: 0, max: 0.99 }),
      "Void fraction",
      "The fraction of the bed that is between its particles.",
    ),
    particleDiameter: described(
      size,
      "Particle diameter",
      "Six times a particle's volume over its outer surface. With it, the pressure falls by Ergun's equation.",
    ),
    viscosity: described(
      quantity("viscosity", { above: 0 }),
      "Viscosity",
      "For Ergun's equation, in place of the fluid's.",
    ),
    ...{ ...pressureOptions, T, duty, temperatureRise },
    U: described(
      quantity("heat transfer coefficient", { min: 0 }),
      "Heat transfer coefficient",
      "Between the bed and the coolant, on the inside area of the tubes.",
    ),
    ...{ coolantT, ...profileOptions },
  },
  required("reactions", "phase", "diameter", "bulkDensity", "voidFraction"),
  exactly(1, "length", "catalystMass"),
  exactly(1, "T", "duty", "U", "temperatureRise"),
  together("U", "coolantT"),
  atMostOne("particleDiameter", "P", "pressureDrop"),
  needs("viscosity", "particleDiameter"),
);

type IfGiven<O, Key extends string, Handles> = Key extends keyof O ? Handles : unknown;
type Handles<C extends string, O> = Pick<KineticHandles<C, O>, "T" | "duty" | "reactions" | "conversion"> &
  PressureHandles &
  RiseHandle<O> &
  PhaseHandle<O> &
  TubeHandles<
    ProfilePoint<C> & PhaseHandle<O> & { readonly length: Expr<"length">; readonly catalystMass: Expr<"mass"> }
  > & {
    /** Of the bed, with its particles. */
    readonly volume: Expr<"volume">;
    readonly diameter: Expr<"length">;
    readonly tubes: Expr<"dimensionless">;
    readonly length: Expr<"length">;
    readonly catalystMass: Expr<"mass">;
    readonly bulkDensity: Expr<"density">;
    readonly voidFraction: Expr<"dimensionless">;
  } & IfGiven<O, "U", WallHandles & { readonly U: Expr<"heat transfer coefficient"> }> &
  IfGiven<
    O,
    "particleDiameter",
    { readonly particleDiameter: Expr<"length">; readonly reynolds: Expr<"dimensionless"> }
  > &
  IfGiven<O, "viscosity", { readonly viscosity: Expr<"viscosity"> }>;

/**
 * A bed of catalyst in plug flow, or a bundle of packed tubes. Its rates are for each mass of catalyst, and its pressure
 * falls by Ergun's equation. It has no holdup: in a dynamic run, it is at the steady state of its inlet.
 *
 * ```ts
 * const packing = { bulkDensity: q(1100, "kg/m^3"), voidFraction: 0.4, particleDiameter: q(5, "mm") };
 * new PackedBed(fluid, { phase: "vapor", reactions, diameter: q(2, "m"), length: q(3, "m"), ...packing, duty: q(0, "W") });
 * ```
 */
export class PackedBed<C extends string, const O extends Written<typeof schema, C> & WithRates<C>> extends Unit<
  Inlet<C>,
  Outlet<C>,
  Handles<C, O>,
  GivenKeys<O>
> {
  /** @internal */
  static readonly schema = schema;
  override readonly terminals: HeatTerminal = reactorHeat(this.definition.options);

  constructor(fluid: Fluid<C>, options: ValidKinetics<"PackedBed", typeof schema, NoInfer<C>, O>) {
    const given = readKinetics("PackedBed", schema, fluid, options, true);
    if (given.phase === "both" && given.particleDiameter) {
      throw new SpecificationError(
        "PackedBed of both phases takes pressureDrop, not particleDiameter: Ergun's equation is for one phase.",
      );
    }
    super({
      kind: "PackedBed",
      schema,
      options: given,
      ...inAndOut(fluid),
      equations: (model, ports) => equations(model, ports, given) as Handles<C, O>,
    });
  }
}

function equations(model: UnitModel, ports: Ports, given: KineticOptions<typeof schema>): object {
  const { in: inlet, out } = ports;
  const parameter = parametersFor(model, schema.fields);
  const diameter = parameter("diameter", given.diameter);
  const tubes = parameter("tubes", given.tubes ?? 1);
  const bulkDensity = parameter("bulkDensity", given.bulkDensity);
  const voidFraction = parameter("voidFraction", given.voidFraction);
  const area = diameter
    .mul(diameter)
    .mul(tubes)
    .mul(Math.PI / 4);
  const statedMass = given.catalystMass && parameter("catalystMass", given.catalystMass);
  const length =
    statedMass?.div(bulkDensity).div(area) ?? parameter("length", given.length as NonNullable<typeof given.length>);
  const volume = area.mul(length);
  const catalystMass = statedMass ?? volume.mul(bulkDensity);

  const U = given.U && parameter("U", given.U);
  const wall = diameter.mul(Math.PI).mul(length).mul(tubes);
  const heating =
    U && given.coolantT ? heatingThroughWall(model, U.mul(wall), given.coolantT) : streamHeating(model, inlet, given);

  const packing: Packing | undefined = given.particleDiameter && {
    ...{ area, voidFraction, particleDiameter: parameter("particleDiameter", given.particleDiameter) },
    viscosity: given.viscosity && parameter("viscosity", given.viscosity),
  };
  if (packing) {
    model.refuse(
      (value) =>
        value(packing.particleDiameter).si >= value(diameter).si &&
        "its particleDiameter is not less than its diameter.",
    );
  }
  const pressure = packing ? { P: out.P, pressureDrop: inlet.P.sub(out.P) } : outletPressure(model, inlet, given);
  const reactor = flowReactorOf(model, ports, given, {
    heating,
    pressure,
    volume: volume.mul(voidFraction),
    catalystMass,
  });
  const { fluid } = reactor;
  const { states, profile, ...tube } = plugFlow(
    reactor,
    given,
    packing && ((mixture) => ergun(fluid, packing, mixture, inlet.massFlow).gradient.mul(length)),
  );
  const last = states[states.length - 1];
  model.equation("pressure", out.P, packing ? last.P : pressure.P);
  const reynolds = packing && ergun(fluid, packing, mixtureAt(reactor, states[0]), inlet.massFlow).reynolds;
  if (reynolds) warnOfReynolds(model, inlet.flow, reynolds);

  return {
    ...{
      ...steadyOutlet(reactor, last),
      ...tube,
      volume,
      diameter,
      tubes,
      length,
      catalystMass,
      bulkDensity,
      voidFraction,
    },
    ...(U && { U }),
    ...(packing && { particleDiameter: packing.particleDiameter, reynolds }),
    ...(packing?.viscosity && { viscosity: packing.viscosity }),
    profile: profile.map((point, k) => {
      const passed = k / (profile.length - 1);
      return {
        ...point,
        volume: volume.mul(passed),
        length: length.mul(passed),
        catalystMass: catalystMass.mul(passed),
      };
    }),
  };
}
