/** A compound's formula and its UNIFAC groups. */
import type { JsonObject } from "../../format/format.ts";
import type { Element } from "../file/xml.ts";

const atomicMasses = new Map(
  Object.entries({
    ...{ H: 1.008, He: 4.003, Li: 6.94, B: 10.81, C: 12.011, N: 14.007, O: 15.999, F: 18.998, Na: 22.99, Mg: 24.305 },
    ...{
      Al: 26.982,
      Si: 28.085,
      P: 30.974,
      S: 32.06,
      Cl: 35.45,
      Ar: 39.948,
      K: 39.098,
      Ca: 40.078,
      Br: 79.904,
      I: 126.9,
    },
  }),
);

/** The molecular formula of a structural one, such as (C6H5)CH3. One that does not give the molar mass is only a label. */
export function formulaIn(data: Element): string | undefined {
  const open: [string, number][][] = [[]];
  for (const [, part, digits] of data
    .text("Formula")
    .slice(0, 200)
    .matchAll(/([A-Z][a-z]?|[()])(\d*)/g)) {
    const count = Number(digits || 1);
    if (part === "(") open.push([]);
    else {
      const atoms = part === ")" && open.length > 1 ? open.pop() : undefined;
      for (const [symbol, n] of atoms ?? [[part, 1] as const]) open[open.length - 1].push([symbol, n * count]);
    }
  }
  const counts = new Map<string, number>();
  for (const [symbol, n] of open.flat()) counts.set(symbol, (counts.get(symbol) ?? 0) + n);
  const mass = [...counts].reduce((sum, [symbol, n]) => sum + n * (atomicMasses.get(symbol) ?? Number.NaN), 0);
  const agrees = Math.abs(mass / data.needed("Molar_Weight") - 1) < 0.002;
  return agrees ? [...counts].map(([symbol, n]) => (n === 1 ? symbol : symbol + n)).join("") : undefined;
}

/** DWSIM numbers the original subgroups as ChemSep does: C=C is 9 and not 70, and the next sixty are each one higher. */
export const originalNumber = (id: number): number => (id < 9 || id > 70 ? id : id === 9 ? 70 : id - 1);

export function groupsIn(data: Element): JsonObject | undefined {
  const variants = [
    ["original", "UNIFACGroups/Item", originalNumber],
    ["dortmund", "MODFACGroups/Item", (id: number): number => id],
  ] as const;
  const found = variants.flatMap(([variant, path, numberOf]) => {
    const groups = data.all(path).filter((item) => item.number("@GroupID") && (item.number("@Value") ?? 0) > 0);
    const counts = groups.map((item) => [numberOf(item.needed("@GroupID")), item.needed("@Value")]);
    return counts.length > 0 ? [[variant, Object.fromEntries(counts)]] : [];
  });
  return found.length > 0 ? Object.fromEntries(found) : undefined;
}
