import type { Node } from "@nomata/core/internal";
import { type Code, hasFixedExponent, type Roles, Shape } from "./shape.ts";

/** Shapes outlive models, so that a plant which is built again finds its kernels already optimised. */
const shapes = new Map<number, Shape[]>();
const mostShapes = 4096;
let shapeCount = 0;

/** Finds the shapes of many expressions in turn. It visits every node of a model, so it allocates nothing as it goes. */
export class ShapeFinder {
  /** The last expression's leaves come first, in the order in which its shape's kernels read them. */
  readonly leaves: Node[] = [];
  readonly #order: Node[] = [];
  readonly #path: Node[] = [];
  readonly #code: Code = [];

  shapeOf(root: Node, roles: Roles): Shape {
    const { leaves } = this;
    const order = this.#order;
    const code = this.#code;
    const count = this.#list(root);
    let length = 0;
    let hash = 0;
    for (let i = 0, leafCount = 0; i < count; i++) {
      const node = order[i];
      const { a, b, kind } = node;
      if (a === undefined) {
        leaves[leafCount++] = node;
        code[length++] = roles.varies(node);
        continue;
      }
      const isShared = roles.isShared(node);
      if (isShared) leaves[leafCount++] = node;
      code[length++] = kind;
      code[length++] = isShared ? ~a.position : a.position;
      code[length++] = b === undefined ? -1 : b.position;
      if (hasFixedExponent(node)) code[length++] = node.b.value;
      hash = (hash * 31 + a.position + kind.charCodeAt(0)) & 0xfffff;
    }
    const known = shapes.get(hash) ?? [];
    for (let i = 0; i < known.length; i++) if (isSame(known[i].code, code, length)) return known[i];

    if (++shapeCount % mostShapes === 0) shapes.clear();
    const shape = new Shape(code.slice(0, length), order.slice(0, count), roles);
    shapes.set(hash, [...known, shape]);
    return shape;
  }

  /** As `topologicalOrder`, into the list that it keeps. Returns the number of nodes. */
  #list(root: Node): number {
    const order = this.#order;
    const path = this.#path;
    let count = 0;
    path[0] = root;
    for (let depth = 0; depth >= 0; ) {
      const node = path[depth];
      const { a, b } = node;
      if (a !== undefined && !(a.position < count && order[a.position] === a)) path[++depth] = a;
      else if (b !== undefined && !(b.position < count && order[b.position] === b)) path[++depth] = b;
      else {
        node.position = count;
        order[count++] = node;
        depth--;
      }
    }
    return count;
  }
}

function isSame(known: Code, code: Code, length: number): boolean {
  if (known.length !== length) return false;
  for (let i = 0; i < length; i++) if (known[i] !== code[i]) return false;
  return true;
}
