/** Seeded variations of the reference plants. */
import type { FlowsheetCase, UnitCase } from "./flowsheet-case.ts";

/** A number between two others. */
export type Draw = (low: number, high: number) => number;

type Mutable = { -readonly [Key in keyof UnitCase]: UnitCase[Key] };

/**
 * Each feed flow moves by up to 50 %, pressures by up to 25 % and temperatures by up to 10 K; splits, conversions,
 * efficiencies, sizes, reflux and trays are drawn anew. Pressures stay in the same order, as an engineer would
 * keep them.
 */
export function vary(reference: FlowsheetCase, draw: Draw): FlowsheetCase {
  const units = structuredClone(reference.units) as Record<string, Mutable>;
  const whole = draw(0.85, 1.15);
  const ascending = (a: number, b: number): number => a - b;
  const levels = [...new Set(Object.values(units).flatMap(({ P }) => (typeof P === "number" ? P : [])))].sort(
    ascending,
  );
  const newLevels = levels.map((P) => P * whole * draw(0.92, 1.08)).sort(ascending);
  for (const unit of Object.values(units)) {
    const scale = (key: string, low: number, high: number): void => {
      if (typeof unit[key] === "number") unit[key] *= draw(low, high);
    };
    const flows = (unit.flows ?? {}) as Record<string, number>;
    for (const name in flows) flows[name] *= draw(0.5, 1.5);
    if (typeof unit.P === "number") unit.P = newLevels[levels.indexOf(unit.P)];
    for (const key of ["T", "coolantT"]) if (typeof unit[key] === "number") unit[key] += draw(-10, 10);
    for (const key of ["UA", "volume", "pressureDrop", "distillateFlow"]) scale(key, 0.5, 1.5);
    scale("refluxRatio", 0.4, 2.5);
    if (unit.efficiency) unit.efficiency = draw(0.5, 1);
    if (unit.conversion) unit.conversion = draw(0.3, 0.99);
    if (unit.fractions) {
      const purge = 10 ** draw(-2, -0.2);
      unit.fractions = [purge, 1 - purge];
    }
    if (unit.trays) {
      unit.trays = Math.round(draw(6, 50));
      unit.feedTray = Math.round(draw(0.3, 0.9) * (unit.trays as number));
    }
  }
  return { ...reference, units };
}

/** Why a variation can have no solution, judged from its numbers alone and not by solving it. */
export function infeasibility({ units }: FlowsheetCase): string | undefined {
  const all = Object.values(units);
  const fed = (name: string): number =>
    all.reduce((total, { flows }) => total + ((flows as Record<string, number>)?.[name] ?? 0), 0);
  for (const { stoichiometry, key, conversion } of all) {
    if (!stoichiometry) continue;
    const nu = stoichiometry as Record<string, number>;
    // A recycle can only add to the key that is converted.
    const extent = (fed(key as string) * (conversion as number)) / -nu[key as string];
    const lacking = Object.keys(nu).find((name) => fed(name) < -nu[name] * extent);
    if (lacking) return `too little ${lacking} is fed`;
  }
  return undefined;
}
