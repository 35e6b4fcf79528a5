import { Expr, type Fluid, type Parameter, port, Unit, type UnitModel, type Var } from "@nomata/core";
import { group, list, number, required, type ValidOptions, type Written } from "@nomata/core/options";
import type { MolarStream } from "../parts/conditions.ts";
import { type Inlet, type Numbered, numbered } from "../parts/ports.ts";
import { read } from "../parts/read.ts";

const schema = group(
  {
    /** The share of the inlet that goes to out0, out1 and so on. */ fractions: list(number({ min: 0, max: 1 }), {
      sumsToOne: true,
    }),
  },
  required("fractions"),
);

type Count<O> = O extends { readonly fractions: { readonly length: infer N } } ? N : number;
type Fraction = Var<Parameter, "dimensionless">;

/** Each fraction is a parameter but the last, which is what the others leave. */
type Fractions<O> = O extends { readonly fractions: readonly [...infer Others, unknown] }
  ? readonly [...{ [Index in keyof Others]: Fraction }, Expr<"dimensionless">]
  : readonly Fraction[];

/**
 * Divides a stream into parts of the same composition and state.
 *
 * ```ts
 * new Splitter(fluid, { fractions: [0.2, 0.8] });
 * ```
 */
export class Splitter<C extends string, const O extends Written<typeof schema, C>> extends Unit<
  Inlet<C>,
  Numbered<"out", C, Count<O>>,
  { readonly fractions: Fractions<O> }
> {
  constructor(fluid: Fluid<C>, options: ValidOptions<"Splitter", typeof schema, NoInfer<C>, O>) {
    const { fractions } = read("Splitter", schema, fluid, options);
    super({
      kind: "Splitter",
      inlets: [port("in", fluid)],
      outlets: numbered("out", fluid, fractions.length) as never,
      equations: (model, ports) => ({ fractions: split(model, ports, fractions) as never }),
    });
  }
}

function split(model: UnitModel, ports: object, given: readonly number[]): Expr<"dimensionless">[] {
  const { in: inlet, ...outlets } = ports as Record<string, MolarStream>;
  const total = given.reduce((a, b) => a + b);
  const limits = { min: 0, max: 1, nominal: 1 };
  const free = given.slice(0, -1).map((fraction, i) => model.parameter(`fractions.${i}`, fraction / total, limits));
  const left = model.algebraic("remainder", 0, limits);
  model.equation(
    "fractions",
    left,
    free.reduce<Expr<"dimensionless">>((rest, fraction) => rest.sub(fraction), Expr.of(1)),
  );

  const fractions = [...free, left.mul(1)];
  for (const [i, [name, out]] of Object.entries(outlets).entries()) {
    for (const c of out.fluid.components)
      model.equation(`${name} ${c} flow`, out.flows[c], inlet.flows[c].mul(fractions[i]));
    model.equation(`${name} enthalpy`, out.H, inlet.H.mul(fractions[i]));
    model.equation(`${name} pressure`, out.P, inlet.P);
  }
  return fractions;
}
