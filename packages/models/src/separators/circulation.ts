import { type Expr, type Fluid, type PerComponent, type Quantity, q, Unit, type UnitModel } from "@nomata/core";
import {
  type GivenKeys,
  group,
  perComponent,
  quantity,
  required,
  type ValidOptions,
  type Written,
} from "@nomata/core/options";
import { type MolarStream, pressureOptions, pressureParameter } from "../parts/conditions.ts";
import { perMole } from "../parts/empty.ts";
import { orElse } from "../parts/fallible.ts";
import { type Inlet, inAndOut, type Outlet } from "../parts/ports.ts";
import { read } from "../parts/read.ts";
import { inBar, rounded } from "../parts/show.ts";

const schema = group(
  {
    /** Each component's molar or mass flow. One that is left out is absent. */
    flows: perComponent(quantity(["molar flow", "mass flow"], { min: 0 })),
    /** The pressure here, for a loop in which no unit states one. */
    P: pressureOptions.P,
  },
  required("flows"),
);

type DimensionOf<Flow> = Flow extends Quantity<infer D> ? D : "molar flow";

/** Flows have the dimension in which they were given. A component that was left out has that of the others. */
type Handles<C extends string, O> = { readonly P: Expr<"pressure"> } & (O extends { readonly flows: infer Flows }
  ? {
      readonly flows: { readonly [Name in C]: Expr<DimensionOf<Flows[Name extends keyof Flows ? Name : keyof Flows]>> };
    }
  : unknown);

/**
 * The first pass starts as a cold liquid, which every machine takes: a pump would do absurd work on a vapour. The
 * pressure covers ordinary losses and leaves room below critical pressures.
 */
const start = { P: q(4, "bar"), T: q(300, "K") };
/** What the loop may gain or lose, relatively: the limit on any balance. */
const closure = 1e-8;

/**
 * States the flows of a closed loop, in place of the balance that the loop makes redundant. It can stand anywhere in
 * the loop, and changes nothing in the stream.
 *
 * ```ts
 * new Circulation(refrigerant, { flows: { propane: q(20, "mol/s") } });
 * ```
 */
export class Circulation<C extends string, const O extends Written<typeof schema, C>> extends Unit<
  Inlet<C>,
  Outlet<C>,
  Handles<C, O>,
  GivenKeys<O>
> {
  constructor(fluid: Fluid<C>, options: ValidOptions<"Circulation", typeof schema, NoInfer<C>, O>) {
    const given = read("Circulation", schema, fluid, options);
    super({
      kind: "Circulation",
      ...inAndOut(fluid),
      equations(model, { in: inlet, out }) {
        const stated = new Map<string, Quantity | undefined>(Object.entries(given.flows));
        const none: Quantity = [...stated.values()][0]?.mul(0) ?? q(0, "mol/s");
        const flows = fluid.map((c): Expr => {
          const flow = stated.get(c) ?? none;
          return model.parameter(`flows.${c}`, flow, { min: flow.mul(0) });
        });
        const molar = fluid.map((c) =>
          (flows[c].dimension === "molar flow" ? flows[c] : flows[c].div(fluid.molarMass(c))).as("molar flow"),
        );
        const P = given.P && pressureParameter(model, given.P);
        equations(model, inlet, out, molar, P);
        return { flows, P: P ?? inlet.P.mul(1) } as unknown as Handles<C, O>;
      },
    });
  }
}

function equations(
  model: UnitModel,
  inlet: MolarStream,
  out: MolarStream,
  flows: PerComponent<string, Expr<"molar flow">>,
  P: Expr<"pressure"> | undefined,
): void {
  const { fluid } = inlet;
  for (const c of fluid.components) {
    model.equation(`${c} flow`, out.flows[c], flows[c]);
    model.guess(inlet.flows[c], flows[c]);
  }
  model.equation("pressure", out.P, P ?? inlet.P);
  // Per mole, so that the state is sound while inner recycles are filling.
  model.equation("enthalpy", out.H, out.flow.mul(perMole(inlet.H, inlet)));

  const boiling = orElse(fluid.equilibrium(flows, { P: q(1, "bar"), vaporFraction: 0 }).T, start.T);
  const first = fluid.equilibrium(flows, { P: P ?? start.P, T: boiling.mul(0.99).min(start.T) });
  model.guess(inlet.P, P ?? start.P);
  model.guess(inlet.H, inlet.flow.mul(first.enthalpy));

  model.refuse((value) => {
    const differ = (a: Expr, b: Expr, scale: Expr): boolean =>
      Math.abs(value(a).si - value(b).si) > closure * value(scale).si;
    const lost = fluid.components.find((c) => differ(inlet.flows[c], flows[c], out.flow));
    if (lost !== undefined) {
      const [sent, back] = [flows[lost], inlet.flows[lost]].map((flow) => rounded(value(flow).si));
      return `its flows send ${sent} mol/s of ${lost} round the loop, but ${back} mol/s comes back: the loop is not closed.`;
    }
    return P && differ(inlet.P, P, P) && `its P is ${inBar(value(P))}, but the loop returns ${inBar(value(inlet.P))}.`;
  });
}
