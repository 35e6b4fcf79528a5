import { type Fluid, type Quantity, SpecificationError } from "@nomata/core";
import { type PairDescription, type PairSource, type PropertyWarning, readSettings } from "@nomata/core/internal";
import { custom, type GroupField, group, number, perComponent, quantity } from "@nomata/core/options";
import { type Compound, entryOf, isWater, readCompounds, speciesOf } from "../compounds/compound.ts";
import { mixtureFluid } from "../flash/mixture-fluid.ts";
import type { PhaseModel } from "../flash/phase-model.ts";
import { Cubic, type CubicForm, type ExtraAttraction } from "./cubic.ts";
import {
  acidGasesWithoutKij,
  isAcidGas,
  isPolar,
  lacksKijIn,
  polarPairWarnings,
  waterDensityWarnings,
} from "./cubic-warnings.ts";
import { hydrateWarnings } from "./hydrate-warning.ts";
import { petroleumShift } from "./petroleum-shift.ts";
import { fittedShift, type Shift, withVolumeShift } from "./volume-shift.ts";

export interface CubicOptions<C extends string = string> {
  /** Binary parameters that replace the method's own, as in `{ methane: { water: 0.5 } }`. Each is symmetric. */
  readonly kij?: { readonly [I in C]?: { readonly [J in C]?: number } };
  /**
   * Subtracts a constant volume for each component, which corrects densities and leaves equilibrium as it is.
   * `true` fits each to the compound's liquid density; a record gives them, and 0 for the rest.
   */
  readonly volumeShift?: boolean | { readonly [Name in C]?: Quantity<"molar volume"> };
}

/** A pair's kij, and where it comes from. */
export interface Kij {
  readonly value: number;
  readonly source: PairSource;
  readonly origin?: string;
}

/** What a method has for water, beyond what any compound has. */
interface WaterModel {
  kij(other: Compound): Kij | undefined;
}

/** A cubic equation of state with its names and its default kij. */
export interface CubicMethod extends CubicForm {
  /** The function that makes its fluids. */
  readonly owner: string;
  readonly name: string;
  readonly pairs: CubicOptions["kij"];
  /** A method that has it also shifts volumes, unless it is told not to. */
  readonly water?: WaterModel;
  /** The shift of a compound for which it has better than a fitted constant. */
  shift?(compound: Compound): Shift | undefined;
  /** Its options beyond `CubicOptions`. */
  readonly fields?: GroupField["fields"];
  /** What it changes for these components. It is called once the options are checked. */
  extend?(components: Components, pairs: readonly Kij[][]): Extension;
}

export interface Extension {
  readonly attraction?: ExtraAttraction;
  readonly notes?: readonly string[];
  /** Gives the fluid's model, from that of the cubic equation. */
  wrap?(model: PhaseModel): PhaseModel;
}

export type Components = readonly [names: readonly string[], compounds: readonly Compound[]];

const kijOf = (table: CubicOptions["kij"], a = "", b = ""): number | undefined => entryOf(entryOf(table, a), b);

const missing: Kij = { value: 0, source: "missing" };

/** Each pair's kij, by rows: the user's, or else the method's. */
export function readPairs(
  method: Pick<CubicMethod, "owner" | "pairs" | "water">,
  [names, compounds]: Components,
  given: CubicOptions["kij"],
): Kij[][] {
  const { owner, pairs, water } = method;
  function pairOf(i: number, j: number): Kij {
    const [forward, backward] = [kijOf(given, names[i], names[j]), kijOf(given, names[j], names[i])];
    if (i === j && forward) throw new SpecificationError(`${owner}.kij pairs ${names[i]} with itself.`);
    if ((forward ?? backward) !== (backward ?? forward)) {
      throw new SpecificationError(`${owner}.kij is symmetric, but has two values for ${names[i]} and ${names[j]}.`);
    }
    const stated = forward ?? backward;
    if (stated !== undefined) return { value: stated, source: "given" };
    const [a, b] = [compounds[i], compounds[j]];
    const withWater = isWater(a) === isWater(b) ? undefined : water?.kij(isWater(a) ? b : a);
    const tabled = kijOf(pairs, a.id, b.id) ?? kijOf(pairs, b.id, a.id);
    return withWater ?? (tabled === undefined ? missing : { value: tabled, source: "fitted", origin: "ChemSep" });
  }
  return names.map((_, i) => names.map((_, j) => pairOf(i, j)));
}

function readShifts(
  method: CubicMethod,
  [names, compounds]: Components,
  covolumes: Float64Array,
  given: Exclude<CubicOptions["volumeShift"], false | undefined>,
): Shift[] {
  return compounds.map((compound, i) => {
    const own = given === true && (method.shift?.(compound) ?? petroleumShift(method, compound));
    if (own) return own;
    const shift = given === true ? fittedShift(method, compound) : (entryOf(given, names[i])?.si ?? 0);
    if (shift < covolumes[i]) return shift;
    throw new SpecificationError(
      `${method.owner}.volumeShift.${names[i]} must be below its covolume, ${covolumes[i].toPrecision(4)} m3/mol.`,
    );
  });
}

function describePairs([names, compounds]: Components, pairs: readonly Kij[][]): PairDescription[] {
  return names.flatMap((first, i) =>
    names.flatMap((second, j) => {
      if (j <= i || compounds[i] === compounds[j]) return [];
      const { value, source, origin } = pairs[i][j];
      const pair = source === "missing" ? [compounds[i], compounds[j]] : [];
      const needsKij = pair.some(isPolar) ? "a polar compound" : pair.some(isAcidGas) && "an acid gas";
      const remark = needsKij ? `which is poor for ${needsKij}` : origin;
      return { components: [first, second] as const, source, detail: `kij = ${value}${remark ? `, ${remark}` : ""}` };
    }),
  );
}

export function cubicFluid<C extends string>(
  method: CubicMethod,
  given: Readonly<Record<C, Compound>>,
  options: CubicOptions<C>,
): Fluid<C> {
  const { owner } = method;
  const components = readCompounds(owner, given);
  const [names, compounds] = components;
  const schema = group({
    ...method.fields,
    kij: perComponent(perComponent(number({ min: -1, max: 1 }))),
    volumeShift:
      typeof options?.volumeShift === "object"
        ? perComponent(quantity("molar volume"))
        : custom("true, false or a volume for each component", (value) => typeof value === "boolean"),
  });
  readSettings(owner, schema, options, names);
  const { kij, volumeShift = method.water !== undefined } = options as CubicOptions;

  const pairs = readPairs(method, components, kij);
  const water = compounds.findIndex(isWater);
  const { attraction, notes: ownNotes = [], wrap } = method.extend?.(components, pairs) ?? {};
  const cubic = new Cubic(method, compounds, (i, j) => pairs[i][j].value, attraction);
  const shifts = volumeShift ? readShifts(method, components, cubic.covolumes, volumeShift) : undefined;
  const model: PhaseModel = shifts ? withVolumeShift(cubic, shifts) : cubic;

  const hasPolar = compounds.some(isPolar);
  const isMissing = (i: number, j: number): boolean => pairs[i][j] === missing && compounds[i] !== compounds[j];
  const acidGases = acidGasesWithoutKij(names, compounds, isMissing);
  const warnings: PhaseModel["warnings"] = (T, z, hasLiquid, phases) => {
    const found: PropertyWarning[] = [];
    if (hasPolar && hasLiquid) found.push(...polarPairWarnings(names, compounds, isMissing, T, phases));
    if (hasLiquid) for (const gas of acidGases) if (lacksKijIn(gas, phases)) found.push(gas.warning);
    if (!(z[water] > 0)) return found;
    if (!shifts?.[water]) found.push(...waterDensityWarnings(water, phases));
    return [...found, ...hydrateWarnings(model, compounds, water, T, phases)];
  };

  const notes = [
    ...ownNotes,
    shifts
      ? "Volumes are shifted, to correct liquid densities."
      : "Volumes are not shifted: liquid densities are rough.",
  ];
  return mixtureFluid(
    { kind: owner, compounds: given, options },
    method.name,
    compounds.map(speciesOf),
    wrap?.(model) ?? model,
    {
      warnings,
      describe: () => ({ notes, pairs: describePairs(components, pairs) }),
    },
  );
}
