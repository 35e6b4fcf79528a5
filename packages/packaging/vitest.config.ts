import { defineConfig } from "vitest/config";

/** Milliseconds for a check that installs, with a cold cache. */
const patience = 900_000;

export default defineConfig({
  test: {
    include: ["checks/*.test.ts"],
    globalSetup: "checks/pack.ts",
    // A report that is missing fails too.
    update: "none",
    maxWorkers: "100%",
    testTimeout: patience,
    hookTimeout: patience,
  },
});
