export { ControlValve } from "./control-valve.ts";
export { PID } from "./pid.ts";
export { Tank } from "./tank.ts";
