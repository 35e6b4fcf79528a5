/** For Nomata's own packages. Nothing here is promised to stay. */
export { CompiledSystem } from "./kernels/compiled-system.ts";
export type { Evaluator } from "./kernels/evaluator.ts";
export { followHomotopy, type Homotopy, type PathPoint } from "./numerics/continuation.ts";
export { DenseLU } from "./numerics/dense-lu.ts";
export { bisect, increasingRoot } from "./numerics/scalar-roots.ts";
export { cancellation } from "./numerics/sparse/elimination.ts";
export { SparseLU } from "./numerics/sparse/sparse-lu.ts";
export { addRows, clamp, dot } from "./numerics/vectors.ts";
export type { float, int } from "./numerics/wasm/numbers.ts";
export { plainWorkspace, WasmRoutines } from "./numerics/wasm/wasm-routines.ts";
export { type Arithmetic, rules } from "./rules.ts";
export { Differentiator } from "./symbolic.ts";
