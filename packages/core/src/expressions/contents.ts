import type { Node } from "./node.ts";

/** What a node may hold, in itself or below it, as bits. They let a search pass over most of a graph. */
export const holding = {
  time: 1,
  call: 2,
  costlyOperation: 4,
  /** A square root, or a power whose exponent may not be a whole number. */
  root: 8,
  /** An algebraic variable whose lower bound is zero. */
  nonNegativeUnknown: 16,
} as const;

/** What is known of all that lies below a node. Nodes with the same contents share one of these. */
export interface Contents {
  /** Bits of `holding`. The inputs of a call count only towards time. */
  readonly holds: number;
  /** The registry of the variables: none if there is no variable, and no real one if there are several. */
  readonly registry: object | undefined;
  /** The constants that the operations on a real registry's variables share, by value. */
  readonly constants: Map<number, Node> | undefined;
  /** The contents that differ from these only in `holds`, by that. */
  readonly variants: (Contents | undefined)[];
}

const variantCount = 2 * Math.max(...Object.values(holding));

export function newContents(registry: object | undefined, constants?: Map<number, Node>): Contents {
  const contents: Contents = { holds: 0, registry, constants, variants: new Array(variantCount).fill(undefined) };
  contents.variants[0] = contents;
  return contents;
}

export const noContents: Contents = newContents(undefined);
const ofSeveralRegistries = newContents({});

/** The same registry, with just these bits. */
export function withHolds({ registry, constants, variants }: Contents, holds: number): Contents {
  variants[holds] ??= { holds, registry, constants, variants };
  return variants[holds];
}

/** The contents of two nodes together, and the bits `more`. */
export function together(a: Contents, b: Contents, more: number): Contents {
  const shared = b.registry === undefined || a.registry === b.registry;
  return withHolds(shared ? a : a.registry === undefined ? b : ofSeveralRegistries, a.holds | b.holds | more);
}
