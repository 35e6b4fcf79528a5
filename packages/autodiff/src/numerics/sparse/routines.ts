/** The parts of the sparse LU that are also compiled to WebAssembly. After changing one, run `npm run wasm`. */
export { eliminate } from "./elimination.ts";
export { largestOfRows, orderWithinBlocks } from "./ordering.ts";
export { orderScales, refactor } from "./refactor.ts";
export { substitute } from "./substitute.ts";
