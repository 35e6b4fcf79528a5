export { Feed } from "./feed.ts";
export { Mixer } from "./mixer.ts";
export { Splitter } from "./splitter.ts";
