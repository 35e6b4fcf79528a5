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
  /** A routine with its first arguments given, which are parts of `data`. The rest, and its result, are numbers. */
  bind<First extends unknown[], Rest extends unknown[], Result>(
    routine: (...parameters: [...First, ...Rest]) => Result,
    ...first: First
  ): (...rest: Rest) => Result;
}

/** Data that stays where it is, for routines in JavaScript. */
export function plainWorkspace<Data>(data: Data): Workspace<Data> {
  return { data, bind: (routine, ...first) => routine.bind(undefined, ...first) };
}

/** With arguments of fewer bytes, copying them costs what is gained. */
const leastBytesToCopy = 2000;
/** A call may allocate this many times its arguments. One that needs more has so much to do that JavaScript warms up. */
const workingRoom = 10;
/** The size of the memory that is kept for the next call. A larger one is left to be collected. */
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
    const heap = bytes < leastBytesToCopy ? undefined : this.#emptyHeap(workingRoom * bytes);
    if (!heap) return routine(...given);
    try {
      return heap.read(this.#bind(heap, routine, given)(), this.#find(routine)[2][0]) as Result;
    } catch {
      // It ran out of memory.
      this.#kept = undefined;
      return routine(...given);
    }
  }

  /** Copies arrays, or records of them, into a memory of their own. Undefined if there is none to be had. */
  workspace<Data>(data: Data): Workspace<Data> | undefined {
    const heap = this.#newHeap(bytesOf(data));
    if (!heap) return undefined;
    const bind = (routine: unknown, ...first: unknown[]) => this.#bind(heap, routine, first);
    return { data: heap.hold(data), bind: bind as Workspace<Data>["bind"] };
  }

  #bind(heap: Heap, routine: unknown, given: readonly unknown[]): () => number {
    const [, name, layouts] = this.#find(routine);
    return heap.exports[name].bind(undefined, ...given.map((value, i) => heap.write(value, layouts[1 + i])));
  }

  #find(routine: unknown): Compiled["routines"][number] {
    return this.#compiled.routines.find((entry) => entry[0] === routine) as Compiled["routines"][number];
  }

  #emptyHeap(bytes: number): Heap | undefined {
    if (bytes > keptBytes) return this.#newHeap(bytes);
    this.#kept ??= this.#newHeap(keptBytes);
    this.#kept?.exports.clear();
    return this.#kept;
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
