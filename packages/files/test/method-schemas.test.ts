import { expect, test } from "vitest";
import { methodSchemas } from "../src/format/method-schemas.ts";
import { readFlowsheet } from "../src/index.ts";
import { methods } from "../src/library/methods.ts";

/** A method names its options when it refuses one. */
function acceptedBy(method, options) {
  const components = method === "incompressible" ? { a: "MEG" } : { a: "water", b: "ethanol" };
  const fluids = { fluid: { method, components, ...options } };
  try {
    readFlowsheet({
      format: "nomata-flowsheet",
      version: 1,
      fluids,
      units: { M: { kind: "Mixer", fluid: "fluid" } },
    }).build();
  } catch ({ message }) {
    return message.includes("It takes no options.") ? [] : /Its options are (.+)\./.exec(message)[1].split(", ").sort();
  }
}

test("every method has a schema", () => expect(Object.keys(methodSchemas)).toEqual(Object.keys(methods)));

test.each(Object.keys(methods).filter((method) => method !== "steam"))("%s's schema has its options", (method) => {
  const widest = method === "leeKeslerEnthalpy" ? { equation: "prsv2" } : {};
  expect(Object.keys(methodSchemas[method]).sort()).toEqual(acceptedBy(method, { ...widest, unknown: 1 }));
});

test.each([
  ...["nrtl", "uniquac", "wilson"].map((method) => [method, "pairs"]),
  ["ideal", "henryConstants"],
  ["ideal", "dimerConstants"],
])("%s's schema has the members of its %s", (method, option) => {
  const members = Object.keys(methodSchemas[method][option].items.properties);
  expect(members.sort()).toEqual(acceptedBy(method, { [option]: [{ unknown: 1 }] }));
});
