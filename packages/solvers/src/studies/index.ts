export { type EstimateOptions, estimate } from "./estimation/estimate.ts";
export type { Experiment } from "./estimation/experiments.ts";
export type { Fit, Residual } from "./estimation/fit.ts";
export { InfeasibleError } from "./optimization/infeasibility.ts";
export { type OptimizeOptions, optimize } from "./optimization/optimize.ts";
export type { ActiveConstraint, Optimum } from "./optimization/optimum.ts";
export { type Sensitivities, sensitivity } from "./sensitivity.ts";
