export { Circulation } from "./circulation.ts";
export { ComponentSeparator } from "./component-separator.ts";
export { Flash } from "./flash.ts";
