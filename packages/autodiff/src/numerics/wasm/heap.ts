/** How a value lies in a module's memory. An array or a record is held by its address. */
export type Layout =
  | "boolean"
  | "int"
  | "float"
  | "ints"
  | "floats"
  | { readonly bytes: number; readonly fields: readonly (readonly [name: string, offset: number, Layout])[] };

type Vector = Int32Array | Float64Array;
type Exports = Record<string, (...parameters: number[]) => number>;

/** What is used of WebAssembly, which the language's own library does not declare. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (limits: { initial: number; maximum: number }) => { readonly buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { readonly exports: Exports };
};

const pageBytes = 65536;
/** The most that the allocator adds to an array or a record: its size, and the gap that aligns it. */
const overhead = 20;

export const compileModule = (bytes: readonly number[]): object => new WebAssembly.Module(new Uint8Array(bytes));

/** The memory that the arrays in some data take. */
export function bytesOf(data: unknown): number {
  if (typeof data !== "object" || data === null) return 0;
  if (ArrayBuffer.isView(data)) return data.byteLength + overhead;
  let bytes = 0;
  for (const part of Object.values(data)) bytes += bytesOf(part);
  return bytes;
}

/**
 * An instance of a module, with a memory of fixed size. Growing it would detach its buffer, after which V8 makes all code
 * on typed arrays check for that, in the whole program. Pages that are never touched cost nothing.
 */
export class Heap {
  readonly exports: Exports;
  readonly buffer: ArrayBuffer;
  readonly #view: DataView;

  /** A page is added to `bytes`, for records. */
  constructor(module: object, bytes: number) {
    const pages = Math.ceil(bytes / pageBytes) + 1;
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.exports = new WebAssembly.Instance(module, { env: { memory } }).exports;
    this.buffer = memory.buffer;
    this.#view = new DataView(memory.buffer);
  }

  /** Frees everything. A new array must be full of zeros, so it wipes what was used, or as much as will be. */
  clear(bytesToUse = Infinity): void {
    new Uint8Array(this.buffer).fill(0, 0, Math.min(this.exports.rewind(), bytesToUse));
  }

  zeros(length: number): Float64Array {
    return new Float64Array(this.buffer, this.exports.allocate(length * Float64Array.BYTES_PER_ELEMENT), length);
  }

  /** The same data, with each of its arrays in this memory. */
  hold<Data>(data: Data): Data {
    if (typeof data !== "object" || data === null) return data;
    if (data instanceof Int32Array || data instanceof Float64Array) return this.#within(data) as Data;
    const held = { ...data };
    for (const name in held) held[name] = this.hold(held[name]);
    return held;
  }

  /** A routine with its first arguments given. `layouts` are those of its result, and then of its parameters. */
  bind(name: string, layouts: readonly Layout[], first: readonly unknown[]): (...rest: number[]) => number {
    return this.exports[name].bind(undefined, ...first.map((value, i) => this.#write(value, layouts[1 + i])));
  }

  /** A value as a routine takes it. Arrays that are not in this memory are copied to it. */
  #write(value: unknown, layout: Layout): number {
    if (layout === "int" || layout === "float" || layout === "boolean") return Number(value);
    if (typeof layout === "string") return this.#within(value as Vector).byteOffset;
    const address = this.exports.allocate(layout.bytes);
    for (const [name, offset, field] of layout.fields) {
      const written = this.#write((value as Record<string, unknown>)[name], field);
      if (field === "float") this.#view.setFloat64(address + offset, written, true);
      else this.#view.setInt32(address + offset, written, true);
    }
    return address;
  }

  /** A copy of what a routine returned. */
  read(value: number, layout: Layout): unknown {
    if (layout === "int" || layout === "float") return value;
    if (layout === "boolean") return value !== 0;
    if (value === 0) return null;
    const view = this.#view;
    if (typeof layout === "string") {
      const bytes = this.buffer.slice(value, value + view.getInt32(value - 4, true));
      return layout === "ints" ? new Int32Array(bytes) : new Float64Array(bytes);
    }
    const record: Record<string, unknown> = {};
    for (const [name, offset, field] of layout.fields) {
      const address = value + offset;
      record[name] = this.read(
        field === "float" ? view.getFloat64(address, true) : view.getInt32(address, true),
        field,
      );
    }
    return record;
  }

  #within(array: Vector): Vector {
    if (array.buffer === this.buffer) return array;
    const Type = array instanceof Int32Array ? Int32Array : Float64Array;
    const copy = new Type(this.buffer, this.exports.allocate(array.byteLength), array.length);
    copy.set(array);
    return copy;
  }
}
