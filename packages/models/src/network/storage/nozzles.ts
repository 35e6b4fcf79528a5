/** The nozzles of a tank or a vessel: their heights, the static head at each, and what passes through them. */
import { Expr, type Fluid, type Inflow, type Nozzle, q, SpecificationError, sum, type UnitModel } from "@nomata/core";
import type { JoinedNozzle } from "@nomata/core/internal";
import { described, group, named, type Options, quantity, required } from "@nomata/core/options";
import type { Flow } from "../../parts/holdup.ts";
import { optionParameter } from "../../parts/option-parameter.ts";
import { rounded } from "../../parts/show.ts";
import { type Body, massOf, totalOf } from "../../parts/vessel.ts";
import type { Shape } from "./shape.ts";

const heightOption = described(quantity("length", { min: 0 }), "Height", "The height above the lowest point inside.");

export const nozzlesOption = described(
  named(group({ height: heightOption }, required("height"))),
  "Nozzles",
  "More nozzles by name, beside the two that are always there, top and bottom.",
);

type GivenNozzles = Options<typeof nozzlesOption> | undefined;

export type NozzleName<O> =
  "top" | "bottom" | (O extends { readonly nozzles: infer Given } ? keyof Given & string : never);

export interface NozzleHandles {
  readonly height: Expr<"length">;
  /** With the static head. */
  readonly P: Expr<"pressure">;
  /** What enters by it, less what leaves. */
  readonly inflow: Expr<"mass flow">;
}

/** A nozzle goes from dry to covered while the level rises by this fraction of the volume. */
export const coveringRange = 1e-3;
/** A nozzle may be above the top by this fraction of the height, which allows for rounding. */
const heightTolerance = 1e-9;

export function nozzleNames(kind: string, given: GivenNozzles): string[] {
  const names = Object.keys(given ?? {});
  const taken = names.find((name) => name === "top" || name === "bottom");
  if (taken) throw new SpecificationError(`${kind} always has a nozzle named ${taken}: give this one another name.`);
  return ["top", "bottom", ...names];
}

export interface NozzlePlace {
  readonly name: string;
  readonly height: Expr<"length">;
  /** The fraction of the volume that lies below it. */
  readonly level: Expr<"dimensionless">;
}

export function nozzlePlaces(model: UnitModel, shape: Shape, given: GivenNozzles): NozzlePlace[] {
  const more = Object.entries(given ?? {}).map(([name, nozzle]) => {
    const height = optionParameter(model, heightOption, `nozzles.${name}.height`, nozzle.height, q(1, "m"));
    model.refuse((value) => {
      const [at, top] = [value(height).si, value(shape.height).si];
      return (
        at > top * (1 + heightTolerance) &&
        `its nozzle ${name} is at ${rounded(at)} m, above its top at ${rounded(top)} m.`
      );
    });
    return { name, height, level: shape.levelAt(height) };
  });
  return [
    { name: "top", height: shape.height.mul(1), level: Expr.of(1) },
    { name: "bottom", height: Expr.of(q(0, "m")), level: Expr.of(0) },
    ...more,
  ];
}

export interface StorageNozzle extends NozzlePlace {
  readonly nozzle: Nozzle;
  /** The enthalpy that a kilogram gains in sinking from the top to the nozzle. */
  readonly head: Expr<"specific energy">;
}

/** A nozzle that gives a `body` of fluid, compressed from the pressure at the top by its static head. */
export function storageNozzle(
  fluid: Fluid,
  place: NozzlePlace,
  body: Body,
  at: { readonly P: Expr<"pressure">; readonly staticHead: Expr<"pressure">; readonly elevation: Expr<"length"> },
  coveredFraction?: Expr<"dimensionless">,
): StorageNozzle {
  const mass = massOf(fluid, body.amounts);
  const head = at.staticHead.mul(body.volume).div(mass);
  const massFractions = fluid.map((c) =>
    fluid.components.length === 1 ? Expr.of(1) : body.amounts[c].mul(fluid.molarMass(c)).div(mass),
  );
  const contents = { specificEnthalpy: totalOf(body.amounts).mul(body.enthalpy).div(mass).add(head), massFractions };
  const [elevation, P] = [at.elevation.add(place.height), at.P.add(at.staticHead)];
  return { ...place, head, nozzle: { elevation, P, contents, ...(coveredFraction && { coveredFraction }) } };
}

type Joined = Readonly<Record<string, JoinedNozzle>>;

export const nozzlesByName = (nozzles: readonly StorageNozzle[]): Record<string, Nozzle> =>
  Object.fromEntries(nozzles.map(({ name, nozzle }) => [name, nozzle]));

export const nozzleHandles = (nozzles: readonly StorageNozzle[], joined: Joined): Record<string, NozzleHandles> =>
  Object.fromEntries(
    nozzles.map(({ name, height }) => [
      name,
      { height, P: joined[name].state.P, inflow: joined[name].inflow.massFlow },
    ]),
  );

/** What the links bring to the contents. The static head is work against gravity, which the contents do not store as heat. */
export function netInflow(model: UnitModel, nozzles: readonly StorageNozzle[], joined: Joined, total: Inflow): Flow {
  const lifting = sum(nozzles.map(({ name, head }) => joined[name].inflow.massFlow.mul(head)));
  model.receivesEnergy(lifting.neg());
  return { flows: total.molarFlows, H: total.H.sub(lifting) };
}
