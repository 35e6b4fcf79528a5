import type { Call } from "../expressions/call.ts";
import { copyOf, evaluate, type KnownCalls, type Leaves } from "../expressions/evaluate.ts";
import type { PlacedStream } from "../flowsheets/assemble.ts";
import type { FlashProcedure } from "../fluids/flash-procedure.ts";
import type { FlashReport } from "../fluids/property-method.ts";

/** A stream's flash as bare numbers in SI. It is all that verification needs, and a `StreamState` is made from it on demand. */
export interface StreamFlash {
  /** Each component's molar flow, then P, then H. */
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  readonly fractions: readonly number[];
  readonly isEmpty: boolean;
  readonly H: number;
  readonly report: FlashReport;
}

const lastFlashes = /* @__PURE__ */ new WeakMap<PlacedStream, StreamFlash>();

/** A stream whose flows, P and H are what they were at its last flash is not flashed again. */
export function flashStream(stream: PlacedStream, leaves: Leaves, calls: KnownCalls): StreamFlash {
  const call = stream.live.T.node.source as Call;
  const inputs = evaluate(call.inputs, leaves, calls);
  let flash = lastFlashes.get(stream);
  if (!flash?.inputs.every((input, i) => input === inputs[i])) {
    const outputs = copyOf(call.evaluate(inputs));
    const procedure = call.procedure as FlashProcedure;
    const { isEmpty, fractions } = procedure;
    const H = inputs[inputs.length - 1];
    flash = { inputs, outputs, fractions: copyOf(fractions), isEmpty, H, report: procedure.report() };
    lastFlashes.set(stream, flash);
  }
  calls.set(call, flash.outputs);
  return flash;
}
