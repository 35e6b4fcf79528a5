export { findCompound } from "./search/find-compound.ts";
