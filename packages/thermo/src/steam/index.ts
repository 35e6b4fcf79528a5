export { steam } from "./steam.ts";
