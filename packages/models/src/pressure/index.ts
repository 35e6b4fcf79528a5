export { Compressor } from "./compressor.ts";
export { Pump } from "./pump.ts";
export { Turbine } from "./turbine.ts";
export { Valve } from "./valve.ts";
