/** Measured data from CSV and TSV files. This entry needs mathjs; the package's root does not. */
export { DataError } from "./data/data-error.ts";
export { type ReadExperimentOptions, readExperiment } from "./data/read-experiment.ts";
