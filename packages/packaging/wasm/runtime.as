// What compiled routines have in place of JavaScript's memory and typed arrays. Nothing is freed until `rewind`, and the
// memory never grows: a routine that runs past its end traps.

let top: usize = 0;

/** Gives the next free memory, aligned for SIMD. The four bytes before it hold its size. */
export function allocate(bytes: usize): usize {
  const address = (top + 4 + 15) & ~15;
  store<u32>(address - 4, bytes);
  top = address + bytes;
  return address;
}

/** Frees everything. Returns how many bytes were in use, which are not yet zero again. */
export function rewind(): usize {
  const used = top;
  top = 0;
  return used;
}

@global function newObject(bytes: usize, id: u32): usize {
  return allocate(bytes);
}

/** A typed array, as the address of its first element. No index is checked. */
@global @final @unmanaged class Vector<T> {
  [key: number]: T;

  constructor(length: i32) {
    return changetype<Vector<T>>(allocate(length * sizeof<T>()));
  }

  @inline get length(): i32 {
    return load<u32>(changetype<usize>(this) - 4) >>> alignof<T>();
  }

  @inline addressOf(i: i32): usize {
    return changetype<usize>(this) + (i << alignof<T>());
  }

  @inline @operator("[]") read(i: i32): T {
    return load<T>(this.addressOf(i));
  }

  @inline @operator("[]=") write(i: i32, value: T): void {
    store<T>(this.addressOf(i), value);
  }

  fill(value: T): Vector<T> {
    for (let i = 0, n = this.length; i < n; i++) this[i] = value;
    return this;
  }

  set(source: Vector<T>): void {
    memory.copy(this.addressOf(0), source.addressOf(0), source.length * sizeof<T>());
  }

  /** Shortens this array itself, so `first` must be 0. */
  subarray(first: i32, end: i32): Vector<T> {
    if (first !== 0) unreachable();
    store<u32>(changetype<usize>(this) - 4, end * sizeof<T>());
    return this;
  }

  /** `end` must be given. */
  slice(first: i32, end: i32): Vector<T> {
    const part = new Vector<T>(end - first);
    memory.copy(part.addressOf(0), this.addressOf(first), part.length * sizeof<T>());
    return part;
  }
}

/** As in @nomata/core. */
@global class Pattern {
  rowCount: i32;
  columnCount: i32;
  rowStarts: Vector<i32>;
  columns: Vector<i32>;
}
