/** Options that are not quantities, for the functions of Nomata's own packages. */
import { type CustomField, custom } from "./fields.ts";

/** A field whose value is checked later, where more is known of it. */
export const anything = /* @__PURE__ */ custom("anything", (_): _ is unknown => true);

export const textOption = /* @__PURE__ */ custom("text", (given): given is string => typeof given === "string");

/** A function that is told of something. */
export function callback<Argument>(): CustomField<(argument: Argument) => void, "a function"> {
  return custom("a function", (given): given is (argument: Argument) => void => typeof given === "function");
}
