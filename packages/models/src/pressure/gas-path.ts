/** The path of a gas through a compressor or a turbine. */
import { type Equilibrium, type Expr, sum, type UnitModel } from "@nomata/core";
import { number } from "@nomata/core/options";
import type { MolarStream } from "../parts/conditions.ts";
import {
  efficiencyParameter,
  type Machine,
  type MachineHandles,
  type MachineOptions,
  machineEquations,
} from "./machine.ts";

/** Along the path only the compressibility factor varies, so a few fourth-order steps follow it closely. */
const polytropicSteps = 3;
/** cp / R of a light hydrocarbon, for a first guess. */
const typicalHeatCapacity = 5;

export const efficiencyOptions = {
  /** Isentropic: that of the whole machine. */
  efficiency: number({ above: 0, max: 1 }),
  /** That of each small step of pressure. */
  polytropicEfficiency: number({ above: 0, max: 1 }),
};

/** The efficiency that was given is a handle, under its own name. */
export type GasMachineHandles<O> = MachineHandles & {
  readonly [Key in keyof O & keyof typeof efficiencyOptions]: Expr<"dimensionless">;
};

export function gasMachineEquations(
  model: UnitModel,
  inlet: MolarStream,
  out: MolarStream,
  given: MachineOptions & { readonly efficiency?: number; readonly polytropicEfficiency?: number },
  direction: Machine["direction"],
): MachineHandles {
  const name = given.efficiency ? "efficiency" : "polytropicEfficiency";
  const efficiency = efficiencyParameter(model, name, given[name] as number);
  const actualPerIdeal = direction === "raises" ? efficiency.pow(-1) : efficiency;
  const { fluid, flows } = inlet;

  const { P, ratio, power } = machineEquations(model, inlet, out, given, {
    direction,
    work: (P) =>
      given.efficiency
        ? fluid.equilibrium(flows, { P, entropy: inlet.entropy }).enthalpy.sub(inlet.enthalpy).mul(actualPerIdeal)
        : polytropicEnd(inlet, P, actualPerIdeal).enthalpy.sub(inlet.enthalpy),
    estimateRatio(work) {
      const warming = work.div(actualPerIdeal).div(inlet.P.mul(inlet.molarVolume).mul(typicalHeatCapacity));
      return warming.add(1).max(0.5).pow(typicalHeatCapacity);
    },
  });
  return { P, ratio, power, [name]: efficiency };
}

/** With dh = k v dP and T ds = dh - v dP, ds / d ln P = (k - 1) P v / T. This integrates it by Runge and Kutta's rule. */
function polytropicEnd(inlet: MolarStream, P: Expr<"pressure">, k: Expr<"dimensionless">): Equilibrium<string> {
  const step = P.div(inlet.P).log().div(polytropicSteps);
  const at = (steps: number, entropy: Expr<"molar entropy">): Equilibrium<string> =>
    inlet.fluid.equilibrium(inlet.flows, { P: inlet.P.mul(step.mul(steps).exp()), entropy });
  const gain = ({ P, molarVolume, T }: Equilibrium<string>): Expr<"molar entropy"> =>
    P.mul(molarVolume).div(T).mul(k.sub(1)).mul(step);

  let state = inlet.equilibrium;
  let s = inlet.entropy;
  for (let i = 0; i < polytropicSteps; i++) {
    const first = gain(state);
    const second = gain(at(i + 0.5, s.add(first.div(2))));
    const third = gain(at(i + 0.5, s.add(second.div(2))));
    const fourth = gain(at(i + 1, s.add(third)));
    s = s.add(sum([first, second.mul(2), third.mul(2), fourth]).div(6));
    state = at(i + 1, s);
  }
  return state;
}
