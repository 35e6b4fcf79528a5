import { WasmRoutines } from "../../wasm/wasm-routines.ts";
import { compiled } from "../routines.generated.ts";

export const luRoutines: WasmRoutines = new WasmRoutines(compiled);
