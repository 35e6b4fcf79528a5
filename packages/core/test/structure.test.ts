import fc from "fast-check";
import { expect, it } from "vitest";
import { findBlocks, listBlocks, maximumMatching, patternOf } from "../src/internal.ts";

const graphs = fc
  .integer({ min: 1, max: 7 })
  .chain((n) => fc.array(fc.uniqueArray(fc.nat(n - 1), { maxLength: 3 }), { minLength: n, maxLength: n }));

it("finds a matching as large as a search of all of them does", () => {
  const largest = (rows, taken = []) =>
    rows.length === 0
      ? 0
      : Math.max(
          largest(rows.slice(1), taken),
          ...rows[0].filter((j) => !taken.includes(j)).map((j) => 1 + largest(rows.slice(1), [...taken, j])),
        );
  fc.assert(
    fc.property(graphs, (rows) => {
      const { size, columnOfRow, rowOfColumn } = maximumMatching(patternOf(rows, rows.length));
      expect(size).toBe(largest(rows));
      for (const [i, j] of columnOfRow.entries())
        if (j >= 0) expect([rows[i].includes(j), rowOfColumn[j]]).toEqual([true, i]);
    }),
    { numRuns: 500 },
  );
});

it("puts rows in one block just when each reaches the other, and dependencies first", () => {
  fc.assert(
    fc.property(graphs, (rows) => {
      const reach = rows.map((_, i) => new Set([i]));
      for (const reached of reach) for (const i of reached) for (const j of rows[i]) reached.add(j);
      const blocks = listBlocks(findBlocks(patternOf(rows, rows.length)));
      const blockOf = (i) => blocks.findIndex((block) => block.includes(i));
      for (const [i, reached] of reach.entries()) {
        for (const j of reached) expect(Math.sign(blockOf(i) - blockOf(j))).toBe(reach[j].has(i) ? 0 : 1);
      }
    }),
    { numRuns: 500 },
  );
});

it("needs no stack for a chain of 200,000 rows", () => {
  const n = 200_000;
  const pattern = patternOf(
    Array.from({ length: n }, (_, i) => (i + 1 < n ? [i + 1, i] : [i])),
    n,
  );
  const { size, rowOfColumn } = maximumMatching(pattern);
  expect(size).toBe(n);
  expect(findBlocks(pattern, rowOfColumn).starts.length).toBe(n + 1);
});
