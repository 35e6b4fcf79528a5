export { Heater } from "./heater.ts";
