import { Expr } from "@nomata/core";
import type { Equations, Plain } from "./equations.ts";

/** n back-mixed reactor cells with a recycle, a -> b and 2 b -> c, and cooling: 6 n equations. */
export function cascade(n: number): Equations {
  const cells = <T>(make: (i: number) => T): T[] => Array.from({ length: n }, (_, i) => make(i));
  const transport = (u: readonly Plain[], feed: number, i: number): Plain => {
    const upstream = i > 0 ? u[i - 1] : u[n - 1].mul(0.3).add(0.7 * feed);
    const carried = upstream.sub(u[i]).mul(n);
    return i < n - 1 ? carried.add(u[i + 1].sub(u[i]).mul(0.5 * n)) : carried;
  };
  const arrhenius = (energy: number, T: Plain): Plain =>
    Expr.of(1 / 350)
      .sub(T.pow(-1))
      .mul(energy)
      .exp();

  return {
    horizon: 2,
    write({ state, algebraic, rate, equation }) {
      const [a, b, c, T] = Object.entries({ a: 1, b: 0, c: 0, T: 350 }).map(([name, initial]) =>
        cells((i) => state(`${name}${i}`, initial)),
      );
      const r1 = cells((i) => algebraic(`r1_${i}`, 1));
      const r2 = cells((i) => algebraic(`r2_${i}`, 0));
      for (let i = 0; i < n; i++) {
        const heat = r1[i].mul(30).add(r2[i].mul(15)).sub(T[i].sub(350).mul(2));
        rate(a[i], transport(a, 1, i).sub(r1[i]));
        rate(b[i], transport(b, 0, i).add(r1[i]).sub(r2[i].mul(2)));
        rate(c[i], transport(c, 0, i).add(r2[i]));
        rate(T[i], transport(T, 350, i).add(heat));
        equation(`law1_${i}`, r1[i], arrhenius(6000, T[i]).mul(a[i]));
        equation(`law2_${i}`, r2[i], arrhenius(8000, T[i]).mul(0.5).mul(b[i]).mul(b[i]));
      }
      return b[n - 1];
    },
  };
}
