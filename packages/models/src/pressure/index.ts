export { Compressor } from "./compressor.ts";
export { Valve } from "./valve.ts";
