import { bytesOf, compileModule, Heap, type Layout } from "./heap.ts";

/** What a `routines.generated.ts` exports. */
interface Compiled {
  readonly bytes: readonly number[];
  /** Each function, its name in the module, and the layouts of its result and then of its parameters. */
  readonly routines: readonly (readonly [routine: unknown, name: string, layouts: readonly Layout[]])[];
}

/** Data on which routines run many times. */
export interface Workspace<Data> {
  readonly data: Data;
  /**
   * A routine with its first arguments given, which are numbers or parts of `data`. The rest are numbers, or else one
   * whole vector, of `data` or from outside it. It must return a number, a boolean or nothing.
   */
  bind<First extends unknown[], Rest extends unknown[], Result>(
    routine: (...parameters: [...First, ...Rest]) => Result,
    ...first: First
  ): (...rest: Rest) => Result;
}

/** Gives the data of a workspace, and has no other effect. `zeros` makes a vector in the workspace's memory. */
type Contents<Data> = (zeros: (length: number) => Float64Array) => Data;

const plainZeros = (length: number): Float64Array => new Float64Array(length);

/** A workspace for routines in JavaScript. */
export function plainWorkspace<Data>(contents: Contents<Data>): Workspace<Data> {
  return { data: contents(plainZeros), bind: (routine, ...first) => routine.bind(undefined, ...first) };
}

function bytesOfContents(contents: Contents<unknown>): number {
  let bytes = 0;
  const empty = new Float64Array();
  const data = contents((length) => {
    bytes += length * empty.BYTES_PER_ELEMENT;
    return empty;
  });
  return bytes + bytesOf(data);
}

/** With arguments of fewer bytes, copying them costs what is gained. */
const leastBytesToCopy = 2000;
/**
 * The memory of a call, in multiples of its arguments: the least that will do, and what is made anew. A call that needs
 * more has so much to do that JavaScript warms up.
 */
const workingRoom = { least: 8, made: 12 };
/** The least memory for calls, which is kept for the next call. From twice this, it is kept only until the next workspace. */
const keptBytes = 2 ** 23;

/**
 * Runs functions in WebAssembly that was compiled from their own source, with the same results to the last bit. There
 * they check no index and need no warming up. Where WebAssembly is absent or forbidden, the functions themselves run.
 */
export class WasmRoutines {
  readonly #compiled: Compiled;
  /** Null after any failure: a policy stays, and a refusal of memory costs several collections of garbage each time. */
  #module: object | null | undefined;
  #kept: Heap | undefined;

  constructor(compiled: Compiled) {
    this.#compiled = compiled;
  }

  /** Runs a routine once. It may work on copies of its arguments, so only its result counts. */
  call<Given extends unknown[], Result>(routine: (...parameters: Given) => Result, ...given: Given): Result {
    const bytes = bytesOf(given);
    const heap = bytes < leastBytesToCopy ? undefined : this.#heapForCall(bytes);
    if (!heap) return routine(...given);
    const [, name, layouts] = this.#find(routine);
    try {
      return heap.read(heap.bind(name, layouts, given)(), layouts[0]) as Result;
    } catch {
      // It ran out of memory.
      this.#kept = undefined;
      return routine(...given);
    }
  }

  /** A memory for some arrays, or records of them. Routines must allocate nothing there. Undefined if none can be had. */
  workspace<Data>(contents: Contents<Data>): Workspace<Data> | undefined {
    const heap = this.#heapForWorkspace(bytesOfContents(contents));
    if (!heap) return undefined;
    const bind = (routine: (...parameters: unknown[]) => unknown, ...first: unknown[]) => {
      const [, name, layouts] = this.#find(routine);
      const inWasm = heap.bind(name, layouts, first);
      const run = layouts[0] === "boolean" ? (...rest: number[]) => inWasm(...rest) !== 0 : inWasm;
      if (layouts[1 + first.length] !== "floats") return run;
      return (vector: Float64Array) =>
        vector.buffer === heap.buffer ? run(vector.byteOffset) : routine(...first, vector);
    };
    return { data: heap.hold(contents((length) => heap.zeros(length))), bind: bind as Workspace<Data>["bind"] };
  }

  #find(routine: unknown): Compiled["routines"][number] {
    return this.#compiled.routines.find((entry) => entry[0] === routine) as Compiled["routines"][number];
  }

  #heapForCall(bytes: number): Heap | undefined {
    if (this.#kept && this.#kept.buffer.byteLength >= workingRoom.least * bytes) this.#kept.clear();
    else this.#kept = this.#newHeap(Math.max(workingRoom.made * bytes, keptBytes));
    return this.#kept;
  }

  /** V8 frees a memory only in a full collection, so one that is dropped would add to the peak for a long time. */
  #heapForWorkspace(bytes: number): Heap | undefined {
    const kept = this.#kept;
    const room = kept?.buffer.byteLength ?? 0;
    if (!kept || room < 2 * keptBytes) return this.#newHeap(bytes);
    this.#kept = undefined;
    // It is taken over only by data of about the size that it was made for.
    if (2 * bytes > room || workingRoom.made * bytes < room) return this.#newHeap(bytes);
    kept.clear(bytes);
    return kept;
  }

  #newHeap(bytes: number): Heap | undefined {
    if (this.#module === null) return undefined;
    try {
      this.#module ??= compileModule(this.#compiled.bytes);
      return new Heap(this.#module, bytes);
    } catch {
      this.#module = null;
      return undefined;
    }
  }
}
