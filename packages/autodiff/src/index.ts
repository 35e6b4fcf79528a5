export { type CompiledModel, compile, type SparseMatrix } from "./compile.ts";
export { Dual } from "./dual.ts";
