import fc from "fast-check";

// Property tests draw the same cases on every run. NOMATA_SEED explores others.
fc.configureGlobal({ seed: Number(process.env.NOMATA_SEED ?? 1963) });
