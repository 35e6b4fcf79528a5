import type { Result } from "@nomata/core";
import type { Run } from "@nomata/solvers";

/** What the program last gave to a solver, and what came of it, if anything did. */
export const latest: { subject?: unknown; outcome?: Result<unknown> | Run } = {};
