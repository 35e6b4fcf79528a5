/** The heat that reaches a vessel's contents: a duty, a fire, and the surroundings, directly or through a wall that stores heat. */
import {
  type Dynamic,
  Expr,
  type Fluid,
  q,
  SpecificationError,
  select,
  sum,
  type UnitModel,
  withFallback,
} from "@nomata/core";
import { Quantity } from "@nomata/core/internal";
import { described, group, number, type Options, quantity, required } from "@nomata/core/options";
import { gravity, thermalOptions } from "../../parts/conditions.ts";
import { optionParameter, parametersFor } from "../../parts/option-parameter.ts";
import { type Body, massOf, totalOf } from "../../parts/vessel.ts";
import type { Phases } from "./initial-state.ts";

const coefficient = quantity("heat transfer coefficient", { min: 0 });

export const heatOptions = {
  duty: described(thermalOptions.duty, "Duty", "The heat added to the contents; 0 unless given."),
  ambientT: described(thermalOptions.T, "Ambient temperature", "The temperature of the surroundings."),
  UA: described(
    quantity("thermal conductance", { min: 0 }),
    "UA",
    "The conductance from the surroundings to the wall or, if no wall is given, to the contents.",
  ),
  U: described(coefficient, "U", "The same for each square metre of the inside of the wall, in place of UA."),
};

const wallFields = {
  mass: described(quantity("mass", { above: 0 }), "Mass", "The mass of the wall."),
  specificHeat: described(quantity("specific entropy", { above: 0 }), "Specific heat", "That of the wall's material."),
  vaporCoefficient: described(
    coefficient,
    "Vapor coefficient",
    "From the dry wall to the vapour; by natural convection unless given.",
  ),
  liquidCoefficient: described(
    coefficient,
    "Liquid coefficient",
    "From the wetted wall to the liquid; by natural convection, with no boiling, unless given.",
  ),
  duty: described(thermalOptions.duty, "Duty", "The heat added to the wall, as by a flame or tracing; 0 unless given."),
  initialT: described(thermalOptions.T, "Initial temperature", "The wall's at the start; the contents' unless given."),
};

export const wallOption = described(
  group(wallFields, required("mass", "specificHeat")),
  "Wall",
  "A wall that stores heat, at one temperature.",
);

const fireFields = {
  environmentFactor: described(
    number({ min: 0 }),
    "Environment factor",
    "API 521's F: 1 for a bare vessel and less with insulation. 0 is no fire.",
  ),
  coefficient: described(
    number({ min: 0 }),
    "Coefficient",
    "API 521's C, for watts from square metres: 43,200 unless given, or 70,900 without drainage and prompt firefighting.",
  ),
};

export const fireOption = described(
  group(fireFields, required("environmentFactor")),
  "Fire",
  "A pool fire, which gives the liquid C F A^0.82 through the wetted area A.",
);

const heatSchema = group({ ...heatOptions, wall: wallOption, fire: fireOption });
type HeatOptions = Options<typeof heatSchema>;

const poolFire = { coefficient: 43200, exponent: 0.82 };
/** In m². Below this wetted area a fire's heat is proportional to it, so that its slope is finite. */
const leastWettedArea = 1e-3;
/** McAdams's Nu = 0.13 Ra^(1/3), for turbulent natural convection, in which the size of the wall cancels. */
const mcAdams = 0.13;
/** The step that gives a phase's heat capacity and expansivity, and the difference below which convection stops weakening. */
const smallStep = q(0.01, "K");
/** In SI. Water has no expansivity at 4 °C, where the cube root of the Rayleigh number would have no slope. */
const leastBuoyancy = 1e3;
const noHeat = q(0, "W");

export interface Surfaces {
  readonly area: Expr<"area">;
  readonly wettedArea: Expr<"area">;
}

export interface Heat {
  /** Into the contents. */
  readonly heat: Expr<"power">;
  /** Into the contents and the wall together. */
  readonly received: Expr<"power">;
  readonly handles: object;
}

/** In a steady network the wall is held at its initial temperature, and nothing is declared to the balances. */
export function heatTo(
  model: UnitModel,
  fluid: Fluid,
  contents: Pick<Phases, "T"> & Partial<Phases>,
  initialT: Expr<"temperature">,
  surfaces: Surfaces | undefined,
  given: HeatOptions,
): Heat {
  const parameter = parametersFor(model, heatOptions);
  const duty = parameter("duty", given.duty ?? noHeat, given.duty?.si ? given.duty : q(10, "kW"));
  const ambientT = given.ambientT && parameter("ambientT", given.ambientT);
  const U = given.U && parameter("U", given.U);
  const UA = given.UA ? parameter("UA", given.UA) : U && surfaces?.area.mul(U);
  const ambientHeatAt = (T: Expr<"temperature">): Expr<"power"> =>
    ambientT && UA ? UA.mul(ambientT.sub(T)) : Expr.of(noHeat);
  const fire = given.fire && surfaces && fireOf(model, given.fire, surfaces);
  const wall =
    given.wall && surfaces && wallOf(model, fluid, contents as Phases, initialT, surfaces, given.wall, ambientHeatAt);
  const ambientHeat = ambientHeatAt(wall?.T ?? contents.T);
  const direct = fire ? duty.add(fire.duty) : duty;
  const received = sum([direct, ambientHeat, wall?.duty ?? Expr.of(noHeat)]);
  if (model.mode === "dynamic") model.receivesEnergy(received);
  const heat = direct.add(wall?.heatToContents ?? ambientHeat);
  const optional = Object.entries({ ambientT, U, UA, ambientHeat: ambientT && ambientHeat, fire, wall });
  return { heat, received, handles: { duty, ...Object.fromEntries(optional.filter(([, handle]) => handle)) } };
}

export interface FireHandles {
  readonly environmentFactor: Expr<"dimensionless">;
  readonly coefficient: Expr<"dimensionless">;
  readonly duty: Expr<"power">;
}

function fireOf(model: UnitModel, given: Options<typeof fireOption>, { wettedArea }: Surfaces): FireHandles {
  const environmentFactor = optionParameter(
    model,
    fireFields.environmentFactor,
    "fire.environmentFactor",
    given.environmentFactor,
  );
  const coefficient = optionParameter(
    model,
    fireFields.coefficient,
    "fire.coefficient",
    given.coefficient ?? poolFire.coefficient,
  );
  const area = wettedArea.si;
  const exposure = area.mul(area.max(leastWettedArea).pow(poolFire.exponent - 1));
  model.warn(
    "dry-wall",
    (value) =>
      value(environmentFactor).si > 0 &&
      value(area).si < leastWettedArea &&
      "It holds no liquid, so its fire gives it no heat: API 521's formula is for a wetted wall. Heat a dry one by wall.duty.",
  );
  return { environmentFactor, coefficient, duty: coefficient.mul(environmentFactor).mul(exposure).withUnit("W") };
}

export interface WallHandles {
  readonly mass: Expr<"mass">;
  readonly specificHeat: Expr<"specific entropy">;
  readonly vaporCoefficient: Expr<"heat transfer coefficient">;
  readonly liquidCoefficient: Expr<"heat transfer coefficient">;
  readonly duty: Expr<"power">;
  readonly initialT: Expr<"temperature">;
  readonly T: Expr<"temperature">;
  readonly heatToContents: Expr<"power">;
}

function wallOf(
  model: UnitModel,
  fluid: Fluid,
  contents: Phases,
  contentsT: Expr<"temperature">,
  { area, wettedArea }: Surfaces,
  given: Options<typeof wallOption>,
  ambientHeatAt: (T: Expr<"temperature">) => Expr<"power">,
): WallHandles {
  const mass = optionParameter(model, wallFields.mass, "wall.mass", given.mass);
  const specificHeat = optionParameter(model, wallFields.specificHeat, "wall.specificHeat", given.specificHeat);
  const duty = optionParameter(model, wallFields.duty, "wall.duty", given.duty ?? noHeat, q(10, "kW"));
  const initialT = given.initialT
    ? optionParameter(model, wallFields.initialT, "wall.initialT", given.initialT)
    : contentsT.mul(1);
  const inTime = model.mode === "dynamic" ? (model as UnitModel<Dynamic>) : undefined;
  const state = inTime?.differential("wall.T", q(300, "K"), { above: q(0, "K"), difference: false });
  const T = state ?? initialT;
  const excess = T.sub(contents.T);
  const [vaporCoefficient, liquidCoefficient] = (["vapor", "liquid"] as const).map((phase) => {
    const name = `${phase}Coefficient` as const;
    const stated = given[name];
    return stated
      ? optionParameter(model, coefficient, `wall.${name}`, stated)
      : naturalConvection(model, fluid, phase, contents, excess);
  });
  const heatToContents = vaporCoefficient.mul(area.sub(wettedArea)).add(liquidCoefficient.mul(wettedArea)).mul(excess);
  if (inTime && state) {
    const heatCapacity = mass.mul(specificHeat);
    inTime.guess(state, initialT);
    inTime.holds({ energy: heatCapacity.mul(state.asDifference()) });
    inTime.equation(
      "wall energy balance",
      heatCapacity.mul(state.derivative()),
      ambientHeatAt(T).add(duty).sub(heatToContents),
    );
  }
  return { mass, specificHeat, vaporCoefficient, liquidCoefficient, duty, initialT, T, heatToContents };
}

/** With the properties of the bulk of the phase. It is zero for a phase that is absent. */
function naturalConvection(
  model: UnitModel,
  fluid: Fluid,
  phase: "vapor" | "liquid",
  contents: Phases,
  excess: Expr<"temperature">,
): Expr<"heat transfer coefficient"> {
  const { P, T } = contents;
  const { amounts, volume }: Body = contents[phase];
  // The step is away from the other phase, so that a saturated phase still exists.
  const step = phase === "vapor" ? smallStep : smallStep.mul(-1);
  const [bulk, stepped] = [T, T.add(step)].map((at) => fluid.phase(phase, amounts, { P, T: at }));
  const { viscosity, thermalConductivity } = bulk;
  if (!viscosity || !thermalConductivity) {
    throw new SpecificationError(
      `${model.name} needs wall.${phase}Coefficient, since ${fluid.method} gives no viscosity and thermal conductivity for this fluid.`,
    );
  }
  const ifPresent = (property: Expr): Expr => withFallback(property, new Quantity(1, property.dimension), volume).si;
  const [v, k, mu] = [bulk.molarVolume, thermalConductivity, viscosity].map(ifPresent);
  const heatCapacity = ifPresent(stepped.enthalpy).sub(ifPresent(bulk.enthalpy)).div(step.si);
  const expansivity = ifPresent(stepped.molarVolume).div(v).sub(1).div(step.si);
  const molarMass = massOf(fluid, amounts).div(totalOf(amounts)).si;
  // The Rayleigh number for a metre and a kelvin: g β ρ² cp / (μ k).
  const buoyancy = expansivity.abs().mul(gravity.si).mul(molarMass).mul(heatCapacity).div(v.pow(2).mul(mu).mul(k));
  const difference = excess.si
    .pow(2)
    .add(smallStep.si ** 2)
    .sqrt();
  const h = k.mul(mcAdams).mul(
    buoyancy
      .max(leastBuoyancy)
      .mul(difference)
      .pow(1 / 3),
  );
  return select(volume, h, 0).withUnit("W/(m^2*K)");
}
