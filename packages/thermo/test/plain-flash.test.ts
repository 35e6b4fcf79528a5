/** A pure fluid's flash reads two plain values by a fast path. A third option, even an undefined one, takes the general one. */
import { q } from "@nomata/core";
import { pengRobinson, steam } from "@nomata/thermo";
import { water } from "@nomata/thermo/compounds";
import { expect, it } from "vitest";

const wrong = [undefined, null, "1", {}, q(1, "kg"), Number.NaN];
const around = (unit, ...values) => [...values, 0, -1, Infinity, Number.NaN].map((value) => q(value, unit));
const candidates = {
  T: [...around("K", 400), q(50, "degC"), 400],
  P: around("bar", 2),
  enthalpy: around("J/mol", 2e4, -2.7e5),
  entropy: around("J/(mol*K)", 50),
  vaporFraction: [0, 0.3, 1, -0.1, 1.1, q(0.5, "")],
  density: around("kg/m^3", 5),
  pressure: [q(1, "bar")],
};

function outcome(fluid, specification) {
  try {
    return fluid.flash(specification);
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
}

it.each([steam(), pengRobinson({ water })])("gives the same state or the same error by either path: %#", (fluid) => {
  const options = Object.entries(candidates).flatMap(([name, values]) =>
    [...values, ...wrong].map((value) => [name, value]),
  );
  let states = 0;
  for (const first of options) {
    for (const second of options) {
      const given = Object.fromEntries([first, second]);
      const found = outcome(fluid, given);
      expect(found).toStrictEqual(outcome(fluid, { ...given, near: undefined, normalize: undefined }));
      if (typeof found !== "string") states++;
    }
  }
  expect(states).toBeGreaterThan(30);
});

it("gives frozen plain data, which a copy keeps", () => {
  const state = steam().flash({ P: q(1, "bar"), vaporFraction: 0.5 });
  for (const part of [state, state.liquid, state.vapor, state.vapor.fugacities, state.composition])
    expect(Object.isFrozen(part)).toBe(true);
  expect({ ...state.liquid }.viscosity.in("Pa*s")).toBeCloseTo(2.83e-4, 6);
  expect(JSON.parse(JSON.stringify(state)).vapor.thermalConductivity.si).toBe(state.vapor.thermalConductivity.si);
  expect(Object.keys(state.enthalpy)).toEqual(["si", "dimension"]);
});
