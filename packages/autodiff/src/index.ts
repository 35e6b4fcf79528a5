export { Dual } from "./dual.ts";
