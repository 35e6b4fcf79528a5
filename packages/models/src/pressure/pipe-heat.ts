/** The heat that a pipe exchanges with its surroundings. */
import { Expr, q, type UnitModel, withFallback } from "@nomata/core";
import { described, group, quantity, required } from "@nomata/core/options";
import type { Given } from "../parts/conditions.ts";
import { optionParameter, parametersFor } from "../parts/option-parameter.ts";
import type { Flashed } from "./stream-viscosity.ts";

/** Natural convection and radiation together, from lagging in still air. */
const stillAir = q(10, "W/(m^2*K)");
/** The step over which a heat capacity is taken. */
const temperatureStep = q(0.1, "K");
/** Stands for a heat capacity that the fluid cannot give. It only shapes the profile within a segment. */
const typicalHeatCapacity = q(75, "J/(mol*K)");
/** The profile's shape is constant outside this range of transfer units, but for a term in 1 / NTU. */
const transferUnits = { least: 1e-3, most: 50 };
/** Keeps the number of transfer units finite at no flow. */
const leastCapacityRate = q(1e-12, "W/K");

const insulationOptions = {
  thickness: described(
    quantity("length", { min: 0 }),
    "Thickness",
    "The thickness of the insulation; 0 is a bare pipe.",
  ),
  conductivity: described(
    quantity("thermal conductivity", { above: 0 }),
    "Conductivity",
    "The thermal conductivity of the insulation.",
  ),
  wallThickness: described(
    quantity("length", { min: 0 }),
    "Wall thickness",
    "The thickness of the pipe's wall, which the insulation surrounds; 0 unless given.",
  ),
  surfaceCoefficient: described(
    quantity("heat transfer coefficient", { above: 0 }),
    "Surface coefficient",
    "For convection and radiation from the outer surface; that of still air, 10 W/(m² K), unless given.",
  ),
};

export const heatOptions = {
  ambientT: described(quantity("temperature", { above: 0 }), "Ambient temperature", "That of the surroundings."),
  U: described(
    quantity("heat transfer coefficient", { min: 0 }),
    "Overall coefficient",
    "The overall heat transfer coefficient to the surroundings, on the pipe's inside area.",
  ),
  UA: described(
    quantity("thermal conductance", { min: 0 }),
    "Conductance",
    "The whole pipe's heat loss for each kelvin above its surroundings.",
  ),
  insulation: described(
    group(insulationOptions, required("thickness", "conductivity")),
    "Insulation",
    "A layer round the pipe, from which the overall coefficient follows.",
  ),
  T: described(
    quantity("temperature", { above: 0 }),
    "Temperature",
    "The temperature at which the stream is held all along the pipe, as in a long buried line.",
  ),
};

export interface InsulationHandles {
  readonly thickness: Expr<"length">;
  readonly conductivity: Expr<"thermal conductivity">;
  readonly wallThickness: Expr<"length">;
  readonly surfaceCoefficient: Expr<"heat transfer coefficient">;
}

export interface Surroundings {
  readonly ambientT: Expr<"temperature">;
  readonly U: Expr<"heat transfer coefficient">;
  readonly UA: Expr<"thermal conductance">;
  readonly insulation?: InsulationHandles;
}

type Size = Record<"length" | "diameter", Expr<"length">>;
type HeatOptions = Given<typeof heatOptions>;

export const heldTemperature = (model: UnitModel, { T }: HeatOptions): Expr<"temperature"> | undefined =>
  T && optionParameter(model, heatOptions.T, "T", T);

export function surroundingsOf(
  model: UnitModel,
  { length, diameter }: Size,
  given: HeatOptions,
): Surroundings | undefined {
  if (!given.ambientT) return undefined;
  const parameter = parametersFor(model, heatOptions);
  const ambientT = parameter("ambientT", given.ambientT);
  const area = length.mul(diameter).mul(Math.PI);
  if (given.UA) {
    const UA = parameter("UA", given.UA);
    return { ambientT, UA, U: UA.div(area) };
  }
  if (!given.insulation) {
    const U = parameter("U", given.U ?? q(0, "W/(m^2*K)"));
    return { ambientT, U, UA: U.mul(area) };
  }
  const values = { wallThickness: q(0, "m"), surfaceCoefficient: stillAir, ...given.insulation };
  const layer = <Name extends keyof typeof values>(name: Name): InsulationHandles[Name] => {
    const handle: Expr = optionParameter<string>(model, insulationOptions[name], `insulation.${name}`, values[name]);
    return handle as InsulationHandles[Name];
  };
  const [thickness, wallThickness] = [layer("thickness"), layer("wallThickness")];
  const [conductivity, surfaceCoefficient] = [layer("conductivity"), layer("surfaceCoefficient")];
  const inner = diameter.add(wallThickness.mul(2));
  const outer = inner.add(thickness.mul(2));
  const resistance = outer.div(inner).log().div(conductivity.mul(2)).add(outer.mul(surfaceCoefficient).pow(-1));
  const U = resistance.mul(diameter).pow(-1);
  return { ambientT, U, UA: U.mul(area), insulation: { thickness, conductivity, wallThickness, surfaceCoefficient } };
}

/** The heat capacity of a state whose phases keep their amounts. */
export function frozenHeatCapacity({ fluid, flows, P, equilibrium }: Flashed): Expr<"molar entropy"> {
  const [vapor, liquid] = (["vapor", "liquid"] as const).map((phase) => {
    const { share, shares } = equilibrium[phase];
    const amounts = fluid.map((c) => flows[c].mul(shares[c]));
    const enthalpyAt = (T: Expr<"temperature">): Expr<"molar energy"> => fluid.phase(phase, amounts, { T, P }).enthalpy;
    // The flash of a mixture may give two liquids together, whose enthalpy is not that of one phase.
    const isOnePhase = phase === "vapor" || fluid.components.length === 1;
    const now = isOnePhase
      ? equilibrium[phase].enthalpy
      : withFallback(enthalpyAt(equilibrium.T), q(0, "J/mol"), share);
    const typical = now.add(typicalHeatCapacity.mul(temperatureStep));
    const warmer = withFallback(enthalpyAt(equilibrium.T.add(temperatureStep)), typical, share);
    return warmer.sub(now).div(temperatureStep).mul(share);
  });
  return vapor.add(liquid);
}

/**
 * The heat into a length of pipe, from the temperatures at its two ends. They are weighted so that it is exact for a
 * constant heat capacity, which gives the log mean difference, and for a constant temperature, as of condensing steam.
 */
export function heatGain(
  ambientT: Expr<"temperature">,
  UA: Expr<"thermal conductance">,
  capacityRate: Expr<"thermal conductance">,
  [first, last]: readonly Expr<"temperature">[],
): Expr<"power"> {
  const NTU = UA.div(capacityRate.max(leastCapacityRate)).max(transferUnits.least);
  const weight = NTU.pow(-1).sub(Expr.of(1).div(NTU.min(transferUnits.most).exp().sub(1)));
  return UA.mul(ambientT.sub(last).add(last.sub(first).mul(weight)));
}

/** A start for that heat: the stream approaches the ambient temperature exponentially, at its mean heat capacity. */
export function startingHeatGain(
  ambientT: Expr<"temperature">,
  UA: Expr<"thermal conductance">,
  flow: Expr<"molar flow">,
  { fluid, flows, P, equilibrium }: Flashed,
): Expr<"molar energy"> {
  const difference = ambientT.sub(equilibrium.T);
  const sensible = equilibrium.enthalpy.add(difference.mul(typicalHeatCapacity));
  const most = withFallback(fluid.equilibrium(flows, { P, T: ambientT }).enthalpy, sensible).sub(equilibrium.enthalpy);
  const NTU = UA.mul(difference)
    .abs()
    .div(flow.mul(most).abs().max(leastCapacityRate.mul(temperatureStep)));
  return most.mul(Expr.of(1).sub(NTU.neg().exp()));
}
