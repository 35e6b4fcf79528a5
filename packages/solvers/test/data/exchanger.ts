import { Model, q } from "@nomata/core";
import { expect } from "vitest";
import { DataError, readExperiment } from "../../src/data.ts";

/** Water that is heated at a wall of 100 °C. */
export const model = Model.steady("exchanger");
export const flow = model.parameter("flow", q(1, "kg/s"), { above: q(0, "kg/s") });
export const UA = model.parameter("UA", q(100, "W/K"));
export const T = model.algebraic("T", q(300, "K"));
const left = UA.div(flow.mul(q(-4180, "J/(kg*K)"))).exp();
model.equation("heat", T, left.mul(q(-80, "K")).add(q(373.15, "K")));

export const read = (file, options = {}) => readExperiment(file, { inputs: { flow }, measured: { T }, ...options });
export const siOf = (values) => values.map((value) => value?.si ?? value);
export const near = (values) => values.map((value) => value && expect.closeTo(value, 9));

export function expectRefusal(work, row, column, cause) {
  expect(work).toThrow(expect.objectContaining({ constructor: DataError, row, column }));
  expect(work).toThrow(cause);
}
