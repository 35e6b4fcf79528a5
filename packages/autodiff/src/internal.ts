/** For Nomata's own packages. Nothing here is promised to stay. */
export { CompiledSystem } from "./kernels/compiled-system.ts";
export type { Evaluator } from "./kernels/evaluator.ts";
export { type Arithmetic, rules } from "./rules.ts";
export { Differentiator } from "./symbolic.ts";
