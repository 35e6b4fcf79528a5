/** A list of integers that grows. It takes half the memory of an array, and the garbage collector never scans it. */
export class IntegerList {
  /** Its first `length` entries count. It is replaced as the list grows. */
  items: Int32Array;
  length = 0;

  constructor(capacity: number) {
    this.items = new Int32Array(capacity);
  }

  /** Makes room for `count` more, and returns `items`. */
  reserve(count: number): Int32Array {
    if (this.length + count > this.items.length) {
      const larger = new Int32Array(2 * (this.length + count));
      larger.set(this.items);
      this.items = larger;
    }
    return this.items;
  }

  /** Returns the place of the new entry. */
  add(value: number): number {
    this.reserve(1)[this.length] = value;
    return this.length++;
  }
}
