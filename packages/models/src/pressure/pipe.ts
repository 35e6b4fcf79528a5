import { Expr, type Fluid, q, Unit, type UnitModel } from "@nomata/core";
import {
  exactly,
  type GivenKeys,
  group,
  integer,
  needs,
  number,
  type Options,
  quantity,
  required,
  type ValidOptions,
  type Written,
} from "@nomata/core/options";
import { gravity, keepFlows, type MolarStream, type PressureHandles } from "../parts/conditions.ts";
import { either, isFlowing, perMole } from "../parts/empty.ts";
import { type Inlet, inAndOut, type Outlet } from "../parts/ports.ts";
import { read } from "../parts/read.ts";
import { inBar, rounded } from "../parts/show.ts";

const schema = group(
  {
    length: quantity("length", { above: 0 }),
    /** Inside. */
    diameter: quantity("length", { above: 0 }),
    /** The outlet's height above the inlet; 0 unless given. */
    elevation: quantity("length"),
    /** The stream's, from which the friction factor follows. */
    viscosity: quantity("viscosity", { above: 0 }),
    /** Of the wall; that of commercial steel, 0.045 mm, unless given. */
    roughness: quantity("length", { min: 0 }),
    /** Darcy's, which is four times Fanning's. */
    frictionFactor: number({ min: 0 }),
    /** The velocity heads that its fittings lose; 0 unless given. */
    lossCoefficient: number({ min: 0 }),
    /** How many lengths the density is followed over; 4 unless given. */
    segments: integer({ min: 1, max: 1000 }),
  },
  required("length", "diameter"),
  exactly(1, "viscosity", "frictionFactor"),
  needs("roughness", "viscosity"),
);

interface PipeHandles extends PressureHandles {
  readonly length: Expr<"length">;
  readonly diameter: Expr<"length">;
  readonly elevation: Expr<"length">;
  readonly lossCoefficient: Expr<"dimensionless">;
  readonly frictionFactor: Expr<"dimensionless">;
  /** At the outlet. */
  readonly velocity: Expr<"velocity">;
}

interface ViscousHandles {
  readonly viscosity: Expr<"viscosity">;
  readonly roughness: Expr<"length">;
  readonly reynolds: Expr<"dimensionless">;
}

type Handles<O> = PipeHandles & ("viscosity" extends keyof O ? ViscousHandles : unknown);

/** Keeps the laminar friction factor finite at no flow. */
const leastReynolds = 1e-6;

/**
 * Loses pressure to friction, height and acceleration. It is adiabatic, and two phases move as one.
 *
 * ```ts
 * new Pipe(fluid, { length: q(200, "m"), diameter: q(100, "mm"), viscosity: q(1, "cP"), elevation: q(12, "m") });
 * ```
 */
export class Pipe<C extends string, const O extends Written<typeof schema, C>> extends Unit<
  Inlet<C>,
  Outlet<C>,
  Handles<O>,
  GivenKeys<O>
> {
  constructor(fluid: Fluid<C>, options: ValidOptions<"Pipe", typeof schema, NoInfer<C>, O>) {
    const given = read("Pipe", schema, fluid, options);
    super({
      kind: "Pipe",
      ...inAndOut(fluid),
      equations: (model, { in: inlet, out }) => equations(model, inlet, out, given) as Handles<O>,
    });
  }
}

function equations(model: UnitModel, inlet: MolarStream, out: MolarStream, given: Options<typeof schema>): PipeHandles {
  const { segments = 4 } = given;
  const length = model.parameter("length", given.length, { above: q(0, "m") });
  const diameter = model.parameter("diameter", given.diameter, { above: q(0, "m") });
  const elevation = model.parameter("elevation", given.elevation ?? q(0, "m"));
  const lossCoefficient = model.parameter("lossCoefficient", given.lossCoefficient ?? 0, { min: 0 });
  const area = diameter.pow(2).mul(Math.PI / 4);
  const G = inlet.massFlow.div(area);
  const friction = frictionOf(model, inlet, G, diameter, given);
  const heads = friction.frictionFactor.mul(length).div(diameter).add(lossCoefficient).div(segments);
  const lift = inlet.massFlow.mul(gravity).mul(elevation);
  const velocityAt = (v: Expr<"molar volume">): Expr<"velocity"> => inlet.flow.mul(v).div(area);

  // A pipe that cannot carry its flow ends at this pressure, where the fluid still has a state, and is refused.
  const exhausted = inlet.P.mul(0.01).min(q(1, "kPa"));
  const hasPressure = (P: Expr<"pressure">): Expr<"dimensionless"> => P.div(exhausted).sub(1.001).max(0).sign();
  let [P, v]: [Expr<"pressure">, Expr<"molar volume">] = [inlet.P, inlet.molarVolume];
  for (let i = 1; i <= segments; i++) {
    const next = model.algebraic(`pressures.${i}`, q(1, "bar"), { above: q(0, "Pa") });
    const H = inlet.H.sub(lift.mul(i / segments));
    const vNext = inlet.fluid.equilibrium(inlet.flows, { P: next, H }).molarVolume;
    // The mean density makes friction exact both for a liquid and for an isothermal ideal gas.
    const vMean = v.mul(vNext).mul(2).div(v.add(vNext));
    const drop = G.mul(velocityAt(vMean.mul(heads).div(2).add(vNext).sub(v))).add(
      perMole(lift, inlet).div(vMean).div(segments),
    );
    model.guess(next, P);
    // Once it has run out it stays so, or the vapour there would win back pressure by condensing.
    model.equation(`momentum balance ${i}`, next, either(hasPressure(P), P.sub(drop).max(exhausted), exhausted));
    [P, v] = [next, vNext];
  }

  keepFlows(model, inlet, out);
  model.equation("pressure", out.P, P);
  model.equation("energy balance", out.H, inlet.H.sub(lift));
  model.receivesEnergy(lift.neg());
  model.refuse((value) => Math.abs(value(elevation).si) > value(length).si && "its elevation is more than its length.");
  model.refuse(
    (value) =>
      value(hasPressure(P)).si === 0 &&
      `${inBar(value(inlet.P))} cannot drive ${rounded(value(inlet.massFlow).si)} kg/s through its length, ` +
        "diameter and elevation: the flow chokes, or the pressure runs out.",
  );
  const geometry = { length, diameter, elevation, lossCoefficient };
  return { P, pressureDrop: inlet.P.sub(P), velocity: velocityAt(v), ...geometry, ...friction };
}

/** Churchill's equation (1977), which spans laminar, transitional and turbulent flow. */
function frictionOf(
  model: UnitModel,
  inlet: MolarStream,
  G: Expr<"kg m^-2 s^-1">,
  diameter: Expr<"length">,
  given: Options<typeof schema>,
): Pick<PipeHandles, "frictionFactor"> & Partial<ViscousHandles> {
  if (!given.viscosity) {
    return { frictionFactor: model.parameter("frictionFactor", given.frictionFactor as number, { min: 0 }) };
  }
  const viscosity = model.parameter("viscosity", given.viscosity, { above: q(0, "cP") });
  const roughness = model.parameter("roughness", given.roughness ?? q(0.045, "mm"), { min: q(0, "m") });
  const reynolds = G.mul(diameter).div(viscosity);
  const Re = reynolds.max(leastReynolds);
  const A = Expr.of(7).div(Re).pow(0.9).add(roughness.div(diameter).mul(0.27)).log().mul(2.457).pow(16);
  const B = Expr.of(37530).div(Re).pow(16);
  const f = Expr.of(8)
    .div(Re)
    .pow(12)
    .add(A.add(B).pow(-1.5))
    .pow(1 / 12)
    .mul(8);
  return { viscosity, roughness, reynolds, frictionFactor: f.mul(isFlowing(inlet)) };
}
