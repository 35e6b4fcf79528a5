export { Flash } from "./flash.ts";
