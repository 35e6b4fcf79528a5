import { defineConfig } from "vitest/config";

const conditions = ["@nomata/source", "module", "node"];

export default defineConfig({
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  test: {
    include: ["packages/*/test/**/*.test.ts"],
    setupFiles: ["scripts/seed-tests.ts"],
    // The default leaves one core idle, which is half of a two-core machine.
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Compiling the sources is most of a short run. The cache is keyed on their contents.
    experimental: { fsModuleCache: true },
  },
});
