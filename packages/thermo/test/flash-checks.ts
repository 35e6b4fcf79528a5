import { expect } from "vitest";

/** Flashes with one flasher, so that each call starts from the last. */
export function flasherOf(fluid, z = [1]) {
  const flasher = fluid.propertyMethod.createFlasher();
  const flash = (pair, first, second, amounts = z, near = undefined) => {
    const total = amounts.reduce((a, b) => a + b);
    const outputs = new Float64Array(8 + 2 * z.length);
    flasher.solve(
      pair,
      first,
      second,
      Float64Array.from(amounts, (n) => n / total),
      outputs,
      near,
    );
    const [T, P, h, s, v, beta] = outputs;
    return { T, P, h, s, v, beta, outputs };
  };
  return Object.assign(flash, { flasher });
}

export function expectClose(got, wanted, tolerance, floor = 0) {
  expect(Math.abs(got - wanted), `${got}, not ${wanted}`).toBeLessThanOrEqual(tolerance * (Math.abs(wanted) + floor));
}

/** Compares every derivative of a flash with a central difference. */
export function expectDerivatives(fluid, pair, first, second, { z = [1], step = 1e-5, tolerance = 1e-5, near } = {}) {
  const flash = flasherOf(fluid, z);
  const inputs = [...z, first, second];
  const { outputs } = flash(pair, first, second, z, near);
  const jacobian = new Float64Array(outputs.length * inputs.length);
  flash.flasher.differentiate(jacobian);
  inputs.forEach((input, j) => {
    const [up, down] = [1 + step, 1 - step].map((factor) => {
      const moved = inputs.with(j, input * factor);
      return flash(pair, moved.at(-2), moved.at(-1), moved.slice(0, -2)).outputs;
    });
    outputs.forEach((output, i) => {
      const difference = (up[i] - down[i]) / (2 * step);
      expectClose(jacobian[i * inputs.length + j] * input, difference, tolerance, 0.01 * Math.abs(output));
    });
  });
}
