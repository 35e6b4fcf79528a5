export type { Compound } from "./compounds/compound.ts";
export { type CompoundDefinition, defineCompound } from "./compounds/define-compound.ts";
export { pengRobinson } from "./methods/peng-robinson.ts";
export * from "./steam/index.ts";
