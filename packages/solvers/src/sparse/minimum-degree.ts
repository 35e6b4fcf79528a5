/**
 * A fill-reducing order for a symmetric graph, given as each node's neighbours: approximate minimum degree on the
 * quotient graph (Amestoy, Davis and Duff, 1996). It consumes `neighbors`.
 */
export function minimumDegree(neighbors: number[][]): number[] {
  const n = neighbors.length;
  const done = new Uint8Array(n);
  // A node that touches nearly everything would be scanned at every step, and belongs at the end anyway.
  const dense = [...neighbors.keys()].filter((i) => neighbors[i].length > Math.max(16, 10 * Math.sqrt(n)));
  for (const i of dense) done[i] = 1;

  /** An eliminated node becomes an element: the clique of its neighbours, until a later one absorbs it. */
  const cliques = new Array<number[] | undefined>(n);
  const elements = neighbors.map((): number[] => []);
  const degree = Int32Array.from(neighbors, (list) => list.length);
  const buckets: number[][] = [];
  const file = (node: number): void => {
    buckets[degree[node]] ??= [];
    buckets[degree[node]].push(node);
  };
  for (let i = n - 1; i >= 0; i--) if (!done[i]) file(i);

  const inClique = new Int32Array(n).fill(-1);
  const counted = new Int32Array(n).fill(-1);
  const outside = new Int32Array(n);
  const order: number[] = [];
  for (let least = 0; order.length + dense.length < n; ) {
    const pivot = buckets[least]?.pop();
    if (pivot === undefined) least++;
    if (pivot === undefined || done[pivot] || degree[pivot] !== least) continue;
    done[pivot] = 1;
    order.push(pivot);

    const clique: number[] = [];
    for (const members of [neighbors[pivot], ...elements[pivot].map((element) => cliques[element] ?? [])]) {
      for (const node of members) {
        if (done[node] || inClique[node] === pivot) continue;
        inClique[node] = pivot;
        clique.push(node);
      }
    }
    for (const element of elements[pivot]) cliques[element] = undefined;
    cliques[pivot] = clique;

    for (const node of clique) {
      for (const element of elements[node]) {
        if (counted[element] !== pivot) outside[element] = cliques[element]?.length ?? 0;
        counted[element] = pivot;
        outside[element]--;
      }
    }
    for (const node of clique) {
      neighbors[node] = neighbors[node].filter((other) => !done[other] && inClique[other] !== pivot);
      elements[node] = elements[node].filter((element) => outside[element] > 0);
      let bound = neighbors[node].length + clique.length - 1;
      for (const element of elements[node]) bound += outside[element];
      elements[node].push(pivot);
      degree[node] = Math.min(bound, n - order.length - 1);
      least = Math.min(least, degree[node]);
      file(node);
    }
  }
  return order.concat(dense);
}
