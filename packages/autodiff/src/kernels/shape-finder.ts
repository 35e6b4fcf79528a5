import { holding, isListed, type Node } from "@nomata/core/internal";
import { hasFixedExponent, type Roles, Shape } from "./shape.ts";

/**
 * An expression is spelled in prefix order, without the identities of its variables and constants: an operation by its
 * kind, a leaf by whether it varies, and a node that came before by its position.
 */
type Token = string | number | boolean;

/** A place in the trie of the spellings that have been seen. The branches after one place form a linked list. */
interface Branch {
  readonly token: Token;
  readonly sibling: Branch | undefined;
  first: Branch | undefined;
  /** The shape whose spelling ends here. */
  shape: Shape | undefined;
}

const newBranch = (token: Token, sibling?: Branch): Branch => ({ token, sibling, first: undefined, shape: undefined });

/** Shapes outlive models, so that a plant which is built again finds its kernels already optimised. */
const trie = newBranch("");
const mostShapes = 4096;
let shapeCount = 0;

function after(place: Branch, token: Token): Branch {
  for (let branch = place.first; branch !== undefined; branch = branch.sibling) {
    if (branch.token === token) return branch;
  }
  place.first = newBranch(token, place.first);
  return place.first;
}

/** Finds the shapes of many expressions in turn. It visits every node of a model, so it allocates nothing as it goes. */
export class ShapeFinder {
  /**
   * The last expression's leaves come first, in the order in which its shape's kernels read them: from left to right,
   * and then the shared operations. Each use of a constant is a leaf, so that equal values do not change the shape.
   */
  readonly leaves: Node[] = [];
  readonly #reached: Node[] = [];
  readonly #stack: Node[] = [];
  readonly #shared: Node[] = [];

  shapeOf(root: Node, roles: Roles): Shape {
    const { leaves } = this;
    const stack = this.#stack;
    const shared = this.#shared;
    const reached = this.#reached;
    let place = trie;
    let leafCount = 0;
    stack[0] = root;
    for (let top = 1, position = 0; top > 0; ) {
      const node = stack[--top];
      const { kind, a, b } = node;
      let token: Token = kind;
      if (kind === "constant") leaves[leafCount++] = node;
      else if (isListed(node, reached, position)) token = node.position;
      else {
        reached[position] = node;
        node.position = position++;
        if (a === undefined) {
          leaves[leafCount++] = node;
          token = roles.varies(node);
        } else {
          if (b !== undefined) stack[top++] = b;
          stack[top++] = a;
          if (kind === "pow" || node.contents.holds & holding.costlyOperation)
            place = qualify(place, node, roles, shared);
        }
      }
      place = after(place, token);
    }
    while (shared.length > 0) leaves[leafCount++] = shared.pop() as Node;
    return place.shape ?? addShape(place, new Shape(root, leaves.slice(0, leafCount), roles));
  }
}

/** Spells what tells an operation from others of its kind, and adds it to `shared` if it is. */
function qualify(start: Branch, node: Node, roles: Roles, shared: Node[]): Branch {
  const place = hasFixedExponent(node) ? after(after(start, "exponent"), node.b.value) : start;
  if (!roles.isShared(node)) return place;
  shared.push(node);
  return after(place, "shared");
}

function addShape(place: Branch, shape: Shape): Shape {
  if (++shapeCount % mostShapes === 0) trie.first = undefined;
  place.shape = shape;
  return shape;
}
