import { maximumMatching, type Pattern, patternOf } from "@nomata/core/internal";
import { minimumDegree } from "./minimum-degree.ts";
import type { Analysis } from "./ordering.ts";

/**
 * The order of nodal analysis, for the equations of a network. Each branch's rows come first and eliminate its own
 * unknowns. That leaves a matrix on the nodes with the pattern of the network itself, which minimum degree orders.
 * `nodeColumns` has the column that each node's row determines, in which it need have no entry, and -1 for the other
 * rows. Undefined if those other rows do not determine the other columns.
 */
export function nodalOrder(pattern: Pattern, nodeColumns: Int32Array): Analysis | undefined {
  const n = pattern.rowCount;
  const all = Array.from(nodeColumns.keys());
  const [branchRows, nodeRows] = [
    all.filter((row) => nodeColumns[row] < 0),
    all.filter((row) => nodeColumns[row] >= 0),
  ];
  const nodeOfColumn = new Int32Array(n).fill(-1);
  for (const [node, row] of nodeRows.entries()) nodeOfColumn[nodeColumns[row]] = node;
  const columnsOf = (row: number): Int32Array =>
    pattern.columns.subarray(pattern.rowStarts[row], pattern.rowStarts[row + 1]);

  const ownColumns = branchRows.map((row) => [...columnsOf(row)].filter((column) => nodeOfColumn[column] < 0));
  const branches = maximumMatching(patternOf(ownColumns, n));
  if (branches.size < branchRows.length) return undefined;

  const neighbors = nodeRows.map(() => new Set<number>());
  for (const [node, row] of nodeRows.entries()) {
    const reached = new Set(columnsOf(row));
    for (const column of reached) {
      const other = nodeOfColumn[column];
      if (other < 0) for (const next of columnsOf(branchRows[branches.rowOfColumn[column]])) reached.add(next);
      else if (other !== node) {
        neighbors[node].add(other);
        neighbors[other].add(node);
      }
    }
  }
  const graph = patternOf(
    neighbors.map((others) => [...others]),
    nodeRows.length,
  );
  const ordered = Array.from(minimumDegree(graph), (node) => nodeRows[node]);
  return {
    rows: Int32Array.from([...branchRows, ...ordered]),
    columns: Int32Array.from([...branches.columnOfRow, ...ordered.map((row) => nodeColumns[row])]),
    blockStarts: Int32Array.of(0, n),
    blockFirsts: new Int32Array(n),
  };
}
