export { Compressor } from "./compressor.ts";
export { Pipe } from "./pipe.ts";
export { Pump } from "./pump.ts";
export { Turbine } from "./turbine.ts";
export { Valve } from "./valve.ts";
