/** A sparse row, by column. */
export type Row = Map<number, number>;

/** What is left of two terms that differ by less than this share has cancelled. */
const cancelled = 1e-10;

/** target += factor * source */
export function addTo(target: Row, factor: number, source: Row): void {
  for (const [column, value] of source) {
    const total = (target.get(column) ?? 0) + factor * value;
    if (Math.abs(total) > cancelled * Math.abs(factor * value)) target.set(column, total);
    else target.delete(column);
  }
}

/** For each row that depends on those before it, the weights, by row, of a sum that is zero. Rows hold no zeros. */
export function dependences(rows: readonly Row[]): Row[] {
  const pivots: { readonly column: number; readonly row: Row; readonly weights: Row }[] = [];
  return rows.flatMap((given, i) => {
    const [row, weights] = [new Map(given), new Map([[i, 1]])];
    for (const pivot of pivots) {
      if (!row.has(pivot.column)) continue;
      const factor = -(row.get(pivot.column) as number) / (pivot.row.get(pivot.column) as number);
      addTo(row, factor, pivot.row);
      addTo(weights, factor, pivot.weights);
    }
    if (row.size === 0) return [weights];
    const [column] = [...row].reduce((best, entry) => (Math.abs(entry[1]) > Math.abs(best[1]) ? entry : best));
    pivots.push({ column, row, weights });
    return [];
  });
}
