import { type Fluid, type FluidState, PropertyError, type Quantity, SpecificationError } from "@nomata/core";
import { requireFluid } from "@nomata/core/internal";
import { component, group, integer, list, quantity, readOptions, required } from "@nomata/core/options";
import { bubblePoint, type SaturationSpecification } from "./saturation-points.ts";

/** A liquid and the vapour over it. `x` and `y` are mole fractions of the first component. */
export interface BinaryPoint {
  readonly x: number;
  readonly y: number;
  readonly T: Quantity<"temperature">;
  readonly P: Quantity<"pressure">;
}

export interface BinaryTable<C extends string = string> {
  readonly components: readonly [C, C];
  /** In rising x. */
  readonly points: readonly BinaryPoint[];
  readonly warnings: readonly string[];
}

interface BinaryOptions<C extends string> {
  /** A fluid of two components needs none. */
  readonly components?: readonly [C, C];
  /** How many evenly spaced liquids, from x = 0 to 1. The default is 51. */
  readonly points?: number;
}

function binaryTable<C extends string>(
  owner: string,
  fixed: "T" | "P",
  fluid: Fluid<C>,
  options: unknown,
): BinaryTable<C> {
  const fields = {
    [fixed]: quantity(fixed === "T" ? "temperature" : "pressure", { above: 0 }),
    components: list(component()),
    points: integer({ min: 2, max: 10_000 }),
  };
  readOptions(owner, group(fields, required(fixed)), options, requireFluid(owner, fluid).components);
  const { components = fluid.components, points: count = 51, ...condition } = options as BinaryOptions<C>;
  const [first, second] = components;
  if (components.length !== 2 || first === second)
    throw new SpecificationError(`${owner}.components must name two of ${fluid.components.join(", ")}.`);

  const points: BinaryPoint[] = [];
  /** One of each kind, whatever its numbers. */
  const warnings = new Map<string, string>();
  let failure: PropertyError | undefined;
  for (let k = 0; k < count; k++) {
    const x = k / (count - 1);
    let state: FluidState<C>;
    try {
      const composition = { [first]: x, [second]: 1 - x };
      state = bubblePoint(fluid, { ...condition, composition } as SaturationSpecification<C>);
    } catch (error) {
      if (!(error instanceof PropertyError)) throw error;
      failure = error;
      continue;
    }
    points.push(Object.freeze({ x, y: state.vapor?.composition[first] ?? x, T: state.T, P: state.P }));
    for (const warning of state.warnings) warnings.set(warning.replace(/:.*|\d+\.\d K/, ""), warning);
  }
  if (failure && points.length === 0) throw failure;
  if (failure) {
    const lacking = `${count - points.length} of the ${count} liquids have no bubble point and are left out`;
    warnings.set("", `${lacking}, as happens past a critical point.`);
  }
  return Object.freeze({ components: [first, second] as const, points, warnings: [...warnings.values()] });
}

/**
 * The boiling temperatures of two components' mixtures at one pressure.
 *
 * ```ts
 * const { points } = txy(nrtl({ ethanol, water }), { P: q(1, "atm") });
 * ```
 */
export function txy<C extends string>(
  fluid: Fluid<C>,
  options: { readonly P: Quantity<"pressure"> } & BinaryOptions<NoInfer<C>>,
): BinaryTable<C> {
  return binaryTable("txy", "P", fluid, options);
}

/** The bubble pressures of two components' mixtures at one temperature. */
export function pxy<C extends string>(
  fluid: Fluid<C>,
  options: { readonly T: Quantity<"temperature"> } & BinaryOptions<NoInfer<C>>,
): BinaryTable<C> {
  return binaryTable("pxy", "T", fluid, options);
}
