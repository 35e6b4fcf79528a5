export { ConversionReactor } from "./conversion-reactor.ts";
