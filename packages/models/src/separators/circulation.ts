import { type Expr, type Fluid, type PerComponent, type Quantity, q, sum, Unit, type UnitModel } from "@nomata/core";
import type { Inspection } from "@nomata/core/internal";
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
 * the loop, and changes nothing in the stream. In time it is the loop's receiver: it stores what the vessels let go.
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
    const write = (
      model: UnitModel,
      { in: inlet, out }: Readonly<Record<"in" | "out", MolarStream>>,
    ): Handles<C, O> => {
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
    };
    super({ kind: "Circulation", ...inAndOut(fluid), equations: write, dynamics: write });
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
  const correction = fluid.components.length > 1 ? reblending(inlet, out) : q(0, "W");
  // Per mole, so that the state is sound while inner recycles are filling.
  model.equation("enthalpy", out.H, out.flow.mul(perMole(inlet.H.add(correction), inlet)));

  const boiling = orElse(fluid.equilibrium(flows, { P: q(1, "bar"), vaporFraction: 0 }).T, start.T);
  const first = fluid.equilibrium(flows, { P: P ?? start.P, T: boiling.mul(0.99).min(start.T) });
  model.guess(inlet.P, P ?? start.P);
  model.guess(inlet.H, inlet.flow.mul(first.enthalpy));

  const isClosed: Inspection = (value) => {
    const gap = (c: string): number => value(inlet.flows[c]).si - value(flows[c]).si;
    const lost = fluid.components.find((c) => Math.abs(gap(c)) > closure * value(out.flow).si);
    if (lost === undefined) return false;
    const [sent, back] = [flows[lost], inlet.flows[lost]].map((flow) => rounded(value(flow).si));
    const returned =
      sent === back ? `${rounded(Math.abs(gap(lost)))} mol/s ${gap(lost) > 0 ? "more" : "less"}` : `${back} mol/s`;
    return `its flows send ${sent} mol/s of ${lost} round the loop, but ${returned} comes back: the loop is not closed.`;
  };
  model.refuse(isClosed);
  model.ledger.closure = isClosed;
  if (!P) return;
  model.refuse(
    (value) =>
      Math.abs(value(inlet.P).si - value(P).si) > closure * value(P).si &&
      `its P is ${inBar(value(P))}, but the loop returns ${inBar(value(inlet.P))}.`,
  );
}

/**
 * The enthalpy that the inlet would gain by taking the outlet's composition at its own temperature. The two
 * differ in time, and while inner recycles fill, and enthalpies of formation would otherwise show up as heat.
 */
function reblending(inlet: MolarStream, out: MolarStream): Expr<"power"> {
  const { fluid, equilibrium: state } = inlet;
  const enthalpyOf = ({ flows }: MolarStream): Expr<"power"> =>
    sum(
      (["vapor", "liquid"] as const).map((phase) => {
        const part = fluid.map((c) => flows[c].mul(state[phase].shares[c]));
        return sum(Object.values(part)).mul(orElse(fluid.phase(phase, part, state).enthalpy, q(0, "J/mol")));
      }),
    );
  return perMole(enthalpyOf(out), out).mul(inlet.flow).sub(enthalpyOf(inlet));
}
