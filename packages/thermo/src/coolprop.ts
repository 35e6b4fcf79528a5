export { type CoolProp, type CoolPropConstants, type CoolPropFluidOptions, loadCoolProp } from "./coolprop/coolprop.ts";
export { CoolPropError } from "./coolprop/library.ts";
export type { CoolPropSource } from "./coolprop/load-module.ts";
