import { Expr, type Fluid, q, Unit } from "@nomata/core";
import { group, quantity, required, type ValidOptions, type Written } from "@nomata/core/options";
import { keepFlows, type PressureHandles, pressureOptions, pressureParameter } from "../parts/conditions.ts";
import { perMole } from "../parts/empty.ts";
import { type Inlet, inAndOut, type Outlet } from "../parts/ports.ts";
import { read } from "../parts/read.ts";
import { type TrimHandles, trimOf, trimOptions } from "../pressure/valve-law.ts";

const schema = group(
  {
    ...trimOptions,
    P: pressureOptions.P,
    /** Of the actuator's lag. Without it, the valve is at its opening at once. */
    timeConstant: quantity("time", { above: 0 }),
  },
  required("Cv", "P"),
);

interface Handles extends PressureHandles, TrimHandles {
  /** Where the stem is, while `opening` is where it is sent. */
  readonly position: Expr<"dimensionless">;
  /** What it passes. Wire one of these to the flow that feeds it. */
  readonly flow: Expr<"molar flow">;
  readonly massFlow: Expr<"mass flow">;
  readonly volumeFlow: Expr<"volume flow">;
}

/** Below about this drop, over the inlet's pressure, the square root gives way to a line, whose slope is finite. */
const laminarDrop = 1e-6;
/** Lighter than any fluid: it stands in for that of an empty stream, so that a flow can start. */
const leastMolarMass = q(1, "g/mol");
/** The inlet counts as what the valve passes within this share of its full flow. */
const agreement = 0.01;

/**
 * A valve between two pressures, whose opening sets the flow. It does not let the flow reverse.
 *
 * ```ts
 * new ControlValve(fluid, { Cv: 25, opening: 0.5, P: q(2, "bar"), timeConstant: q(3, "s") });
 * plant.wire(plant.unit("LV").flow, plant.unit("drum").liquidFlow);
 * ```
 */
export class ControlValve<C extends string, const O extends Written<typeof schema, C>> extends Unit<
  Inlet<C>,
  Outlet<C>,
  Handles,
  "Cv" | "opening" | "P",
  "dynamics"
> {
  constructor(fluid: Fluid<C>, options: ValidOptions<"ControlValve", typeof schema, NoInfer<C>, O>) {
    const given = read("ControlValve", schema, fluid, options);
    super({
      kind: "ControlValve",
      ...inAndOut(fluid),
      dynamics(model, { in: inlet, out }) {
        const P = pressureParameter(model, given.P);
        keepFlows(model, inlet, out);
        model.equation("pressure", out.P, P);
        model.equation("energy balance", out.H, inlet.H);

        const { handles, areaAt, chokedDrop, expansion } = trimOf(model, inlet, given);
        let position = handles.opening.mul(1);
        if (given.timeConstant) {
          const stem = model.differential("position", given.opening ?? 1, { nominal: 1 });
          model.guess(stem, handles.opening);
          model.equation("actuator", stem.derivative().mul(given.timeConstant), handles.opening.sub(stem));
          position = stem.max(0);
        }

        const pressureDrop = inlet.P.sub(P);
        const x = pressureDrop.div(inlet.P).max(0).min(chokedDrop);
        const root = x.div(
          x
            .pow(2)
            .add(laminarDrop ** 2)
            .pow(0.25),
        );
        const M = perMole(inlet.massFlow, inlet).max(leastMolarMass);
        const flux = inlet.P.mul(M).div(inlet.molarVolume).sqrt().mul(root).mul(expansion(x));
        const massFlow = areaAt(position).mul(flux);
        const flow = massFlow.div(M);
        model.warn(
          (value) =>
            Math.abs(value(massFlow.sub(inlet.massFlow)).si) >
              agreement * value(areaAt(Expr.of(1)).mul(flux).max(inlet.massFlow)).si &&
            "What reaches it is not what it passes: its source has run dry, or its flow is not wired to that source.",
        );
        return { ...handles, P, pressureDrop, position, flow, massFlow, volumeFlow: flow.mul(inlet.molarVolume) };
      },
    });
  }
}
