import { type Expr, type Fluid, port, q, SpecificationError, sum, Unit, type UnitModel } from "@nomata/core";
import { type Checked, type Either, type IsPattern, requireFluid } from "@nomata/core/internal";
import {
  choice,
  custom,
  group,
  number,
  perComponent,
  readOptions,
  required,
  type ValidOptions,
} from "@nomata/core/options";
import { dutyOf, type MolarStream, warnOfPhaseChange } from "../parts/conditions.ts";
import type { Inlet, Outlet } from "../parts/ports.ts";
import { read } from "../parts/read.ts";

type Target<To extends string = string> = To | { readonly [Name in To]?: number };

const schema = group(
  {
    /** What each inlet component becomes. One that is left out keeps its name. */
    mapping: perComponent(
      custom(
        "a component of the outlet's fluid, or mass fractions of several",
        (target): target is Target => typeof target === "string" || (typeof target === "object" && target !== null),
      ),
    ),
    /** What the outlet has in common with the inlet, beside P. The default is T. */
    keep: choice("T", "vaporFraction"),
  },
  required("mapping"),
);

type NamesIn<T> = T extends string ? T : keyof T & string;
type Foreign<Name extends string, To> = Name extends To
  ? never
  : IsPattern<Name> extends true
    ? never
    : `ComponentMapper.mapping: ${Name} is not a component of the fluid.`;
type Unmapped<Name extends string> =
  `ComponentMapper: the outlet's fluid has no ${Name}, so the mapping must say what it becomes.`;

type MappingProblem<From extends string, To extends string, O> = O extends { readonly mapping: infer Mapping }
  ? Either<
      Foreign<NamesIn<Mapping[keyof Mapping]>, To>,
      string extends From ? never : Unmapped<Exclude<From, To | keyof Mapping>>
    >
  : never;

type Offered<From extends string, To extends string> =
  | { readonly mapping: { readonly [Name in From]?: Target<To> }; readonly keep?: "T" | "vaporFraction" }
  | { readonly [name: string]: unknown };

/**
 * Passes a stream from one fluid to another, lumping and splitting its components. It conserves mass.
 *
 * ```ts
 * new ComponentMapper(detailed, lumped, { mapping: { isobutane: "nButane", nPentane: { nButane: 0.5, nHexane: 0.5 } } });
 * ```
 */
export class ComponentMapper<From extends string, To extends string, const O extends Offered<From, To>> extends Unit<
  Inlet<From>,
  Outlet<To>,
  { readonly duty: Expr<"power"> }
> {
  constructor(
    from: Fluid<From>,
    to: Fluid<To>,
    options: Checked<
      ValidOptions<"ComponentMapper", typeof schema, NoInfer<From>, O>,
      MappingProblem<NoInfer<From>, NoInfer<To>, O>
    >,
  ) {
    const { mapping, keep = "T" } = read("ComponentMapper", schema, from, options);
    const targets = new Map(Object.entries(mapping));
    const shares = from.map((name) => sharesOf(name, targets.get(name), requireFluid("ComponentMapper", to)));
    super({
      kind: "ComponentMapper",
      inlets: [port("in", from)],
      outlets: [port("out", to)],
      equations(model, { in: inlet, out }) {
        mapFlows(model, inlet, out, shares);
        const { P, T, vaporFraction } = inlet;
        const state = to.equilibrium(out.flows, keep === "T" ? { P, T } : { P, vaporFraction });
        // Other compounds have other enthalpies. The difference is declared, so that the plant's balance closes.
        const duty = dutyOf(model, undefined);
        model.equation("pressure", out.P, P);
        model.equation("outlet state", out.H, out.flow.mul(state.enthalpy));
        model.equation("energy balance", out.H, inlet.H.add(duty));
        warnOfPhaseChange(model, inlet, state, 'To keep its phase, give keep: "vaporFraction".');
        return { duty };
      },
    });
  }
}

/** The share of an inlet component's mass that each outlet component gets. */
function sharesOf(name: string, target: Target | undefined, to: Fluid): ReadonlyMap<string, number> {
  if (target === undefined && !to.components.includes(name)) {
    const sentence: Unmapped<string> = `ComponentMapper: the outlet's fluid has no ${name}, so the mapping must say what it becomes.`;
    throw new SpecificationError(sentence);
  }
  const mapping = typeof target === "object" ? target : { [target ?? name]: 1 };
  const fractions = group({ mapping: perComponent(number({ min: 0 }), { sumsToOne: true }) }, required("mapping"));
  const shares = Object.entries(readOptions("ComponentMapper", fractions, { mapping }, to.components).mapping);
  const total = shares.reduce((whole, [, share = 0]) => whole + share, 0);
  return new Map(shares.map(([component, share = 0]) => [component, share / total]));
}

function mapFlows(
  model: UnitModel,
  inlet: MolarStream,
  out: MolarStream,
  shares: Readonly<Record<string, ReadonlyMap<string, number>>>,
): void {
  const { massFlows } = inlet;
  for (const c of out.fluid.components) {
    const parts = inlet.fluid.components.flatMap((name) => {
      const share = shares[name].get(c);
      return share ? [massFlows[name].mul(share)] : [];
    });
    const flow = parts.length > 0 ? sum(parts).div(out.fluid.molarMass(c)) : q(0, "mol/s");
    model.equation(`${c} flow`, out.flows[c], flow);
  }
  const consumed = inlet.fluid.map((c) => inlet.flows[c].neg());
  for (const rates of [consumed, out.flows]) model.generates(rates, { conserving: "mass" });
}
