import fc from "fast-check";
import { expect, it } from "vitest";
import { solveQuadraticProgram } from "../../src/dense/quadratic-program.ts";
import { singularValues } from "../../src/dense/svd.ts";
import { combine, dot, identity, largest, plus, plusOuter, scaled, times, zeros } from "../../src/dense/vectors.ts";
import { studentQuantile } from "../../src/studies/estimation/student.ts";

// Small whole numbers make dependent, repeated and degenerate rows common.
const vector = (length) => fc.array(fc.integer({ min: -3, max: 3 }), { minLength: length, maxLength: length });

it("solves any feasible quadratic program to its optimality conditions", () => {
  const row = fc.record({ normal: vector(4), room: fc.nat(2), isEquality: fc.boolean() });
  const property = fc.property(fc.array(vector(4)), vector(4), vector(4), fc.array(row), (factors, g, inside, rows) => {
    const H = factors.reduce(
      (total, v) => plusOuter(total, v, 1),
      identity(4).map((e) => scaled(e, 0.01)),
    );
    const conditions = rows.map(({ normal, room, isEquality }) => {
      return { normal, isEquality, offset: (isEquality ? 0 : room) - dot(normal, inside) };
    });
    const { d, multipliers } = solveQuadraticProgram(H, g, conditions);
    const normals = rows.map(({ normal }) => normal);
    expect(largest(combine(plus(times(H, d), g), normals, scaled(multipliers, -1)))).toBeLessThan(1e-7);
    for (const [i, { normal, offset, isEquality }] of conditions.entries()) {
      const slack = dot(normal, d) + offset;
      expect(isEquality ? Math.abs(slack) : Math.max(-slack, -multipliers[i], slack * multipliers[i])).toBeLessThan(
        1e-7,
      );
    }
  });
  fc.assert(property, { numRuns: 1000 });
});

it("tells when conditions contradict each other", () => {
  const conditions = [
    [1, 0],
    [0, 1],
    [-1, -1],
  ].map((normal) => ({ normal, offset: -1 }));
  expect(solveQuadraticProgram(identity(2), [0, 0], conditions)).toBeUndefined();
});

it("factors any matrix into singular values", () => {
  const property = fc.property(fc.array(vector(4), { minLength: 1, maxLength: 6 }), (columns) => {
    const modes = singularValues(columns);
    for (const [i, { value, u, v }] of modes.entries()) {
      expect(largest(plus(combine(zeros(4), columns, v), u, -value))).toBeLessThan(1e-12);
      for (const other of modes.slice(0, i))
        expect(Math.abs(dot(v, other.v)) + value * Math.abs(dot(u, other.u))).toBeLessThan(1e-12);
    }
  });
  fc.assert(property);
});

it.each([
  [0.95, 1, 12.7062047362],
  [0.95, 2, 4.30265272975],
  [0.99, 5, 4.03214298356],
  [0.5, 12, 0.695482865512],
  [0.999, 35, 3.59114677581],
  [0.95, 5000, 1.96043855171],
])("has SciPy's quantile of Student's t at %f with %i degrees", (level, degrees, t) => {
  expect(studentQuantile(level, degrees) / t).toBeCloseTo(1, 9);
});
