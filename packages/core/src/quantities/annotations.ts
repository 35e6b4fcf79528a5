/** What a quantity knows besides its value: the unit that it was written in, and whether it is a level or a difference. */

/** A level is read on a scale, which may have an offset (degC, barg). A difference is that of two levels. */
export type Sense = "level" | "difference";

/** Returns its argument as the instance, so that a subclass puts its fields on that object. */
export class OnObject {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: see above
    return target;
  }
}

/**
 * Private fields of another class have no part in a quantity's type, its JSON or whether two are deeply equal. They
 * cost no more than ordinary properties, unlike entries in a WeakMap.
 */
export class Annotations extends OnObject {
  readonly #levels: number;
  readonly #unit: string | undefined;

  constructor(quantity: object, levels: number, unit: string | undefined) {
    super(quantity);
    this.#levels = levels;
    this.#unit = unit;
  }

  static levelsOf(quantity: object): number {
    return #levels in quantity ? quantity.#levels : Number.NaN;
  }

  static unitOf(quantity: object): string | undefined {
    return #unit in quantity ? quantity.#unit : undefined;
  }
}
