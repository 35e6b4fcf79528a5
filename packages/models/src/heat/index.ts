export { HeatExchanger } from "./heat-exchanger.ts";
export { Heater } from "./heater.ts";
