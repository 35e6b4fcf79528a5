import type { Pattern } from "@nomata/core/internal";
import type { int } from "../wasm/numbers.ts";

const none = -1;

/**
 * Approximate minimum degree on the quotient graph (Amestoy, Davis and Duff, 1996). An eliminated node becomes an
 * element: the clique of its neighbours, until a later element absorbs it.
 */
class QuotientGraph {
  readonly order: Int32Array;
  count: int = 0;
  /** A node's list holds its elements, then its other neighbours. It never grows, so it stays where it is. */
  readonly #lists: Int32Array;
  readonly #starts: Int32Array;
  readonly #elementEnds: Int32Array;
  readonly #ends: Int32Array;
  readonly #isGone: Uint8Array;
  /** An element's clique is `cliques[cliqueStarts[e] .. cliqueEnds[e])`, and empty once it is absorbed. */
  #cliques: Int32Array;
  #used: int = 0;
  readonly #cliqueStarts: Int32Array;
  readonly #cliqueEnds: Int32Array;
  /** The last pivot whose clique held a node, or that counted how much of an element lies outside its clique. */
  readonly #seenBy: Int32Array;
  readonly #outside: Int32Array;
  /** The nodes of each degree are in a ring, whose head is the number of nodes plus that degree. */
  readonly #next: Int32Array;
  readonly #previous: Int32Array;
  #least: int = 0;

  constructor(graph: Pattern) {
    const { rowCount: n, rowStarts, columns } = graph;
    this.order = new Int32Array(n);
    this.#lists = columns;
    this.#starts = rowStarts;
    this.#elementEnds = rowStarts.slice(0, n);
    this.#ends = rowStarts.slice(1, n + 1);
    this.#isGone = new Uint8Array(n);
    this.#cliques = new Int32Array(columns.length + n);
    this.#cliqueStarts = new Int32Array(n);
    this.#cliqueEnds = new Int32Array(n);
    this.#seenBy = new Int32Array(n).fill(none);
    this.#outside = new Int32Array(n);
    this.#next = new Int32Array(2 * n + 1);
    this.#previous = new Int32Array(2 * n + 1);
    for (let head = n; head <= 2 * n; head++) this.#next[head] = this.#previous[head] = head;
  }

  file(node: int, degree: int): void {
    const n = this.order.length;
    const head = n + (degree < n ? degree : n);
    const first = this.#next[head];
    this.#next[node] = first;
    this.#previous[node] = head;
    this.#next[head] = this.#previous[first] = node;
    if (degree < this.#least) this.#least = degree;
  }

  setAside(node: int): void {
    this.#isGone[node] = 1;
  }

  /** Eliminates a node of least degree, and with it those of its neighbours that touch nothing else. */
  eliminate(): void {
    const n = this.order.length;
    while (this.#next[n + this.#least] >= n) this.#least++;
    const pivot = this.#next[n + this.#least];
    this.#unfile(pivot);
    this.#retire(pivot);
    this.#gatherClique(pivot);

    const cliques = this.#cliques;
    const first = this.#cliqueStarts[pivot];
    const end = this.#used;
    for (let p = first; p < end; p++) this.#countOutside(cliques[p], pivot);
    let kept = first;
    for (let p = first; p < end; p++) {
      const node = cliques[p];
      this.#outside[node] = this.#prune(node, pivot);
      if (this.#outside[node] > 0) cliques[kept++] = node;
      else this.#retire(node);
    }
    this.#cliqueEnds[pivot] = this.#used = kept;
    for (let p = first; p < kept; p++) this.file(cliques[p], this.#outside[cliques[p]] + kept - first - 1);
  }

  #unfile(node: int): void {
    this.#next[this.#previous[node]] = this.#next[node];
    this.#previous[this.#next[node]] = this.#previous[node];
  }

  #retire(node: int): void {
    this.#isGone[node] = 1;
    this.order[this.count++] = node;
  }

  #gatherClique(pivot: int): void {
    if (this.#used + this.order.length > this.#cliques.length) {
      const larger = new Int32Array(2 * this.#cliques.length);
      larger.set(this.#cliques);
      this.#cliques = larger;
    }
    this.#cliqueStarts[pivot] = this.#used;
    this.#join(this.#lists, this.#elementEnds[pivot], this.#ends[pivot], pivot);
    for (let p = this.#starts[pivot]; p < this.#elementEnds[pivot]; p++) {
      const element = this.#lists[p];
      this.#join(this.#cliques, this.#cliqueStarts[element], this.#cliqueEnds[element], pivot);
      this.#cliqueEnds[element] = this.#cliqueStarts[element];
    }
  }

  #join(nodes: Int32Array, first: int, end: int, pivot: int): void {
    for (let p = first; p < end; p++) {
      const node = nodes[p];
      if (this.#isGone[node] === 1 || this.#seenBy[node] === pivot) continue;
      this.#seenBy[node] = pivot;
      this.#cliques[this.#used++] = node;
      this.#unfile(node);
    }
  }

  #countOutside(node: int, pivot: int): void {
    for (let p = this.#starts[node], end = this.#elementEnds[node]; p < end; p++) {
      const element = this.#lists[p];
      if (this.#seenBy[element] !== pivot) {
        this.#seenBy[element] = pivot;
        this.#outside[element] = this.#cliqueEnds[element] - this.#cliqueStarts[element];
      }
      this.#outside[element]--;
    }
  }

  /** Drops from a node's list what the pivot's clique now covers. Returns a bound on its neighbours outside that. */
  #prune(node: int, pivot: int): int {
    const lists = this.#lists;
    const elementEnd = this.#elementEnds[node];
    let kept = this.#starts[node];
    let degree = 0;
    for (let p = kept; p < elementEnd; p++) {
      const outside = this.#outside[lists[p]];
      if (outside <= 0) continue;
      degree += outside;
      lists[kept++] = lists[p];
    }
    const place = kept;
    for (let p = elementEnd, end = this.#ends[node]; p < end; p++) {
      if (this.#isGone[lists[p]] === 0 && this.#seenBy[lists[p]] !== pivot) lists[kept++] = lists[p];
    }
    lists[kept] = lists[place];
    lists[place] = pivot;
    this.#elementEnds[node] = place + 1;
    this.#ends[node] = kept + 1;
    return degree + kept - place;
  }
}

/** A fill-reducing order for a symmetric graph with no loops and no edge listed twice. It consumes the graph. */
export function minimumDegree(graph: Pattern): Int32Array {
  const { rowCount: n, rowStarts } = graph;
  const quotient = new QuotientGraph(graph);
  // A node that touches nearly everything would be scanned at every step, and belongs at the end anyway.
  const mostNeighbors = Math.max(16, 10 * Math.sqrt(n));
  let end = n;
  for (let node = n - 1; node >= 0; node--) {
    const degree = rowStarts[node + 1] - rowStarts[node];
    if (degree <= mostNeighbors) quotient.file(node, degree);
    else {
      quotient.setAside(node);
      quotient.order[--end] = node;
    }
  }
  while (quotient.count < end) quotient.eliminate();
  return quotient.order;
}
