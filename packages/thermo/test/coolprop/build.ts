import { test } from "vitest";

/** The path of a real `coolprop.js`, with its `coolprop.wasm` beside it. */
export const build = process.env.NOMATA_COOLPROP;

/** A test that needs a real build, and is reported as skipped without one. */
export const withBuild = (name, body) =>
  test(name, (context) => {
    context.skip(!build, "NOMATA_COOLPROP does not name a build of CoolProp");
    return body(context);
  });
