import type { Operation } from "@nomata/core/internal";

type Slope = (a: number, b: number, y: number) => number;

const above = (a: number, b: number): number => (1 + Math.sign(a - b)) / 2;

/** For y = f(a, b): its derivative by a, then by b. */
export const slopes: { readonly [Name in Operation]: readonly Slope[] } = {
  add: [() => 1, () => 1],
  sub: [() => 1, () => -1],
  mul: [(_, b) => b, (a) => a],
  div: [(_, b) => 1 / b, (_, b, y) => -y / b],
  pow: [(a, b) => b && b * a ** (b - 1), (a, _, y) => y && y * Math.log(a)],
  min: [(a, b) => above(b, a), above],
  max: [above, (a, b) => above(b, a)],
  neg: [() => -1],
  abs: [Math.sign],
  sign: [() => 0],
  sqrt: [(_a, _b, y) => 0.5 / y],
  exp: [(_a, _b, y) => y],
  log: [(a) => 1 / a],
  sin: [Math.cos],
  cos: [(a) => -Math.sin(a)],
  tan: [(_a, _b, y) => 1 + y * y],
  asin: [(a) => 1 / Math.sqrt(1 - a * a)],
  acos: [(a) => -1 / Math.sqrt(1 - a * a)],
  atan: [(a) => 1 / (1 + a * a)],
  sinh: [Math.cosh],
  cosh: [Math.sinh],
  tanh: [(_a, _b, y) => 1 - y * y],
};
