import { type Expr, type Fluid, port, sum, Unit, type UnitModel } from "@nomata/core";
import { group, integer, required, type ValidOptions, type Written } from "@nomata/core/options";
import type { MolarStream } from "../parts/conditions.ts";
import { type Numbered, numbered, type Outlet } from "../parts/ports.ts";
import { read } from "../parts/read.ts";

const schema = group(
  { /** How many: they are named in0, in1 and so on. */ inlets: integer({ min: 1, max: 10_000 }) },
  required("inlets"),
);

type Inlets<C extends string, O> = Numbered<"in", C, O extends { readonly inlets: infer Count } ? Count : number>;

/**
 * Joins streams adiabatically, at the lowest of their pressures.
 *
 * ```ts
 * new Mixer(fluid, { inlets: 3 });
 * ```
 */
export class Mixer<C extends string, const O extends Written<typeof schema, C>> extends Unit<
  Inlets<C, O>,
  Outlet<C>,
  object
> {
  constructor(fluid: Fluid<C>, options: ValidOptions<"Mixer", typeof schema, NoInfer<C>, O>) {
    const given = read("Mixer", schema, fluid, options);
    super({
      kind: "Mixer",
      inlets: numbered("in", fluid, given.inlets) as never,
      outlets: [port("out", fluid)],
      equations,
    });
  }
}

function equations(model: UnitModel, ports: object): object {
  const { out, ...rest } = ports as Record<string, MolarStream>;
  const inlets = Object.values(rest);
  for (const c of out.fluid.components) {
    model.equation(`${c} balance`, out.flows[c], sum(inlets.map((inlet) => inlet.flows[c])));
  }
  model.equation("energy balance", out.H, sum(inlets.map((inlet) => inlet.H)));
  const pressures: Expr<"pressure">[] = inlets.map((inlet) => inlet.P);
  model.equation(
    "pressure",
    out.P,
    pressures.reduce((lowest, P) => lowest.min(P)),
  );
  return {};
}
