import { type Fluid, type FluidState, q } from "@nomata/core";
import { steam } from "@nomata/thermo";
import { helmholtz, type ReferenceFluid } from "@nomata/thermo/helmholtz";
import { ammonia, carbonDioxide, propane, R134a, water } from "@nomata/thermo/helmholtz/fluids";
import { type Measurement, repeated, type Task } from "../timing.ts";

const count = 300;
const kinds = ["TP", "PH", "PH-boiling"] as const;

/**
 * Cold flashes of states spread evenly from about 10 K above the triple point: in one phase to 1.2 Tc, at 0.01 to 2 Pc, and
 * boiling to 0.98 Tc. The time includes making the quantities and the whole result.
 */
function measure(fluid: Fluid<"data">, data: ReferenceFluid, kind: (typeof kinds)[number]): Measurement {
  const [{ T: Tc, P: Pc }, least] = [data.critical, Math.round(data.tripleT) + 10];
  const states = Array.from({ length: count }, (_, i) => {
    const [a, b] = [((i + 1) * Math.sqrt(2)) % 1, ((i + 1) * Math.sqrt(3)) % 1];
    const { T, P, enthalpy } =
      kind === "PH-boiling"
        ? fluid.flash({ T: q(least + a * (0.98 * Tc - least), "K"), vaporFraction: b })
        : fluid.flash({ T: q(least + a * (1.2 * Tc - least), "K"), P: q(Pc * 10 ** (2.3 * b - 2), "Pa") });
    return { T: T.si, P: P.si, h: enthalpy.si };
  });
  const flash = ({ T, P, h }: (typeof states)[number]): FluidState<"data"> =>
    kind === "TP"
      ? fluid.flash({ T: q(T, "K"), P: q(P, "Pa") })
      : fluid.flash({ P: q(P, "Pa"), enthalpy: q(h, "J/mol") });
  const { seconds, check } = repeated(() =>
    states.reduce((density, state) => density + 1 / flash(state).molarVolume.si, 0),
  );
  return { seconds: seconds / count, check };
}

/** `steam()` is water whose every flash also gives its viscosity and thermal conductivity. */
export const helmholtzTasks: Record<string, Task> = Object.fromEntries(
  Object.entries({ Water: water, steam: water, CO2: carbonDioxide, R134a, Propane: propane, Ammonia: ammonia }).flatMap(
    ([name, data]) =>
      kinds.map((kind) => [
        `${name}-${kind}`,
        () => measure(name === "steam" ? steam({ component: "data" }) : helmholtz({ data }), data, kind),
      ]),
  ),
);
