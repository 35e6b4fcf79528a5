/** A drum whose split follows from K-values that the user gives, not from the fluid's method. */
import { Expr, external, type PerComponent, type Procedure, type Quantity, q, sum, type UnitModel } from "@nomata/core";
import {
  dutyOf,
  outletPressure,
  type PressureHandles,
  type ThermalHandles,
  temperatureParameter,
} from "../parts/conditions.ts";
import { either, isFlowing, requireFlowFor } from "../parts/empty.ts";
import type { DrumPorts, FlashOptions } from "./flash-options.ts";

/** Enough halvings to reach any double between 0 and 1 that a trace could ask for. */
const mostIterations = 200;
/** Keeps the shares of an absent component with K = 0 finite in a stream that is all vapour. */
const leastDenominator = 1e-150;

export function drumOnGivenK(
  model: UnitModel,
  { in: inlet, vapor, liquid }: DrumPorts,
  given: FlashOptions,
): ThermalHandles & PressureHandles & { readonly K: PerComponent<string, Expr<"dimensionless">> } {
  const { fluid } = inlet;
  const K = fluid.map((c) => model.parameter(`K.${c}`, given.K?.[c] as number, { min: 0 }));
  const [beta] = external({ name: "rachfordRice", outputs: ["dimensionless"], create: rachfordRice }, [
    ...fluid.components.map((c) => inlet.flows[c]),
    ...fluid.components.map((c) => K[c]),
  ]);
  for (const c of fluid.components) {
    const [up, down] = [beta.mul(K[c]), Expr.of(1).sub(beta)];
    const whole = up.add(down).max(leastDenominator);
    model.equation(`vapor ${c} flow`, vapor.flows[c], inlet.flows[c].mul(up.div(whole)));
    model.equation(`liquid ${c} flow`, liquid.flows[c], inlet.flows[c].mul(down.div(whole)));
  }

  const pressure = outletPressure(model, inlet, given);
  const duty = dutyOf(model, given.duty);
  const unknownT = given.T ? undefined : model.algebraic("T", q(300, "K"), { above: q(0, "K") });
  const T = unknownT ?? temperatureParameter(model, given.T as Quantity<"temperature">);
  const enthalpies = Object.entries({ vapor, liquid }).map(([name, out]) => {
    const H = out.flow.mul(fluid.equilibrium(out.flows, { P: pressure.P, T }).enthalpy);
    model.equation(`${name} enthalpy`, out.H, H);
    model.equation(`${name} pressure`, out.P, pressure.P);
    return H;
  });
  const excess = sum(enthalpies).sub(inlet.H).sub(duty);
  if (unknownT) {
    model.guess(unknownT, inlet.T);
    model.equation("energy balance", either(isFlowing(inlet), excess, T.sub(inlet.T).mul(q(1, "W/K"))), q(0, "W"));
    requireFlowFor(model, "duty", duty, inlet);
  } else model.equation("energy balance", excess, q(0, "W"));
  return { ...pressure, T, duty, vaporFraction: beta, K };
}

/** The β in [0, 1] with Σ n (K - 1) / (1 + β (K - 1)) = 0, or the nearer end. Inputs: the amounts n, then the K. */
function rachfordRice(): Procedure {
  let [n, K]: Float64Array[] = [];
  let beta = 0;
  let slope = 0;
  const gapAt = (b: number): number => {
    let gap = 0;
    slope = 0;
    for (let i = 0; i < n.length; i++) {
      if (!(n[i] > 0)) continue;
      const term = (K[i] - 1) / (1 - b + b * K[i]);
      gap += n[i] * term;
      slope -= n[i] * term * term;
    }
    return gap;
  };
  return {
    evaluate(inputs, outputs) {
      [n, K] = [inputs.slice(0, inputs.length / 2), inputs.slice(inputs.length / 2)];
      beta = gapAt(0) <= 0 ? 0 : gapAt(1) >= 0 ? 1 : 0.5;
      for (let i = 0, low = 0, high = 1; i < mostIterations && beta > low && beta < high; i++) {
        const gap = gapAt(beta);
        const next = beta - gap / slope;
        if (Math.abs(next - beta) <= Number.EPSILON * beta) break;
        if (gap > 0) low = beta;
        else high = beta;
        beta = next > low && next < high ? next : (low + high) / 2;
      }
      outputs[0] = beta;
    },
    differentiate(jacobian) {
      if (beta === 0 || beta === 1) return;
      for (let i = 0; i < n.length; i++) {
        const whole = 1 - beta + beta * K[i];
        jacobian[i] = (1 - K[i]) / whole / slope;
        jacobian[n.length + i] = -n[i] / whole ** 2 / slope;
      }
    },
  };
}
