/** Usage: stuck-worker URL QUEUE. It solves 40 cases, and then hangs in the middle of a batch until it is killed. */
import { writeSync } from "node:fs";
import { q } from "@nomata/core";
import { serveStudy } from "../../src/redis.ts";
import { orifice } from "./orifice.ts";

let solved = 0;
const { study } = orifice(() => {
  if (++solved <= 40) return;
  writeSync(1, "stuck");
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 120_000);
  process.exit(1);
});
await serveStudy(study, { connection: process.argv[2], queue: process.argv[3], lostAfter: q(1, "s") });
