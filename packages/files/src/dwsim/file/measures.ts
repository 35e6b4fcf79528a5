/** Values with their units: as DWSIM names them, and as a document writes them. */
import { q } from "@nomata/core";
import { refuse, unlessRefused } from "../notes.ts";

/** Twelve digits drop the noise of DWSIM's own conversions, and nothing that was typed. */
export const rounded = (value: number): number => Number(value.toPrecision(12));

export const measure = (value: number, unit: string): string => `${rounded(value)} ${unit}`.trimEnd();

/** In m3/kmol: the volume of a gas at each of DWSIM's standard conditions. Its "normal" one is that at 1 bar. */
const molarVolumes: readonly [RegExp, number][] = [
  [/^(SC|15\.56|60)/, 23.69],
  [/^(BR|20)/, 24.055],
  [/^(NC|CNTP|0)/, 22.71],
];
const [day, cubicFoot] = [86_400, 0.3048 ** 3];
const standardCubicFoot = (1000 * cubicFoot) / molarVolumes[0][1];

/** The units that `q` spells otherwise, as their values in SI. DWSIM's horsepower is the metric one. */
const special = new Map(
  Object.entries({
    ...{ MMSCFD: (1e6 * standardCubicFoot) / day, SCFD: standardCubicFoot / day, SCFM: standardCubicFoot / 60 },
    ...{ "kgf/cm2": 98_066.5, "lbf/ft2": 47.880259, HP: 735.49875 },
    // Degrees come only in compound units, where they are differences.
    ...{ R: 1 / 1.8, F: 1 / 1.8, C: 1, Mg: 1000, Mm3: 1e6, "gal[US]": 3.785411784e-3, "gal[UK]": 4.54609e-3 },
  }),
);

/** One of a unit in SI, or 1 if none is named. DWSIM writes "kmol/[m3.h]", "mol/m³.s", "mol/kg h" and "m3/d @ SC". */
export function siFactor(unit: string): number {
  const [measured, conditions = ""] = unit.split(" @ ");
  const molarVolume = molarVolumes.find(([name]) => name.test(conditions))?.[1];
  const factorOf = (part: string): number =>
    special.get(part) ??
    unlessRefused(() => q(1, spelled(part)).si) ??
    refuse(`Its unit of measure, ${unit}, is not known.`);
  const whole = unit === "" ? 1 : special.get(measured);
  if (whole !== undefined) return whole;
  const [above, ...below] = measured.split("/");
  const parts = below.flatMap((each) => each.replace(/[[\]]/g, "").split(/[. ]+/)).filter(Boolean);
  const factor = parts.reduce((quotient, part) => quotient / factorOf(part), factorOf(above));
  return molarVolume ? (1000 * factor) / molarVolume : factor;
}

const spellings = new Map(Object.entries({ lbm: "lb", BTU: "Btu", MMBTU: "MMBtu" }));

function spelled(part: string): string {
  const plain = part.replaceAll("³", "3").replace(/(m|ft)([23])$/, "$1^$2");
  return spellings.get(plain) ?? plain;
}

export function kelvins(value: number, unit: string): number {
  const scale = unit.replace("°", "");
  return /^[CFR]$/.test(scale) ? q(value, `deg${scale}`).si : value;
}
