import { Expr, external, type Fluid, Unit } from "@nomata/core";
import { atMostOne, type GivenKeys, group, type Written } from "@nomata/core/options";
import { temperatureParameter, thermalOptions } from "../parts/conditions.ts";
import { type Inlet, inAndOut, type Outlet } from "../parts/ports.ts";
import { read } from "../parts/read.ts";
import { type FlowHandles, FlowReactor, flowOptions, flowRules, type HeatHandles } from "./kinetics/flow-reactor.ts";
import { type ReactionHandles, readReactions, type ValidKinetics, type WithRates } from "./kinetics/reactions.ts";
import { TankProcedure } from "./kinetics/tank-procedure.ts";

const schema = group(
  {
    ...flowOptions,
    /** Of several steady states, chooses the one closest to this temperature, whether or not it is stable. */
    near: thermalOptions.T,
  },
  ...flowRules,
  atMostOne("T", "near"),
);

type Handles<C extends string, O> = FlowHandles<C> &
  HeatHandles<O> & {
    readonly reactions: ReactionHandles<O>;
    /** One for each reaction. */
    readonly rates: readonly Expr<"reaction rate">[];
    readonly concentrations: { readonly [Name in C]: Expr<"concentration"> };
  } & (O extends { readonly near: object } ? { readonly near: Expr<"temperature"> } : unknown);

/**
 * A stirred tank, full of one phase. Of several steady states, it gives the one that it reaches when it starts up full
 * of feed, unless `initial` or `near` says otherwise.
 *
 * ```ts
 * const rate = { k0: q(6e7, "1/s"), Ea: q(75, "kJ/mol"), orders: { oxide: 1 } };
 * const reactions = [{ stoichiometry: { oxide: -1, water: -1, glycol: 1 }, rate }];
 * new CSTR(fluid, { phase: "liquid", volume: q(2, "m^3"), reactions, UA: q(15, "kW/K"), coolantT: q(375, "K") });
 * ```
 */
export class CSTR<C extends string, const O extends Written<typeof schema, C> & WithRates<C>> extends Unit<
  Inlet<C>,
  Outlet<C>,
  Handles<C, O>,
  GivenKeys<O>
> {
  constructor(fluid: Fluid<C>, options: ValidKinetics<"CSTR", typeof schema, NoInfer<C>, O>) {
    const written = read("CSTR", schema, fluid, options);
    const given = { ...written, reactions: readReactions("CSTR", fluid, written.reactions) };
    super({
      kind: "CSTR",
      ...inAndOut(fluid),
      equations(model, ports) {
        const reactor = new FlowReactor(model, ports, given);
        const near = given.near && temperatureParameter(model, given.near, "near");
        return { ...steadyTank(reactor, near), ...(near && { near }) } as never;
      },
    });
  }
}

function steadyTank(reactor: FlowReactor, near: Expr<"temperature"> | undefined): object {
  const { model, fluid, inlet, entering } = reactor;
  // Accumulation = in - out + source. For a fixed mass of the contents, and with time in residence times, that is the
  // tank's start-up exactly, however its density changes.
  const tape = reactor.balances((source, quantity, i) => entering[i].sub(quantity).add(source));
  const outputs = external(
    {
      name: "stirredTank",
      outputs: Array<"dimensionless">(tape.size + 1).fill("dimensionless"),
      outputNames: [...fluid.components, "T", "P", "oscillates"],
      create: () => new TankProcedure(tape),
    },
    [...startUpState(reactor), ...tape.givens, inlet.flow, near ?? 0],
  );
  const state = reactor.stateIn(outputs);
  reactor.discharge(state);
  model.warn(
    (value) =>
      value(outputs[tape.size]).si > 0 &&
      "A start-up does not settle at this steady state: left alone, the tank oscillates or runs away.",
  );

  const mixture = reactor.mixtureAt(state);
  const concentrations = fluid.map((c) => mixture.composition[c].div(mixture.molarVolume));
  return { ...reactor.handles(state.T), rates: reactor.kinetics.at(mixture).rates, concentrations };
}

/** The first contents, in the mass of one mole of feed. */
function startUpState({ fluid, inlet, flow, entering, given, heating, pressure }: FlowReactor): Expr[] {
  const { T, composition } = given.initial ?? {};
  const conditions = [heating.T ?? (T ? Expr.of(T) : inlet.T), pressure.P];
  if (!composition) return [...entering.slice(0, -2), ...conditions];
  const fractions = new Map(Object.entries(composition));
  const molarMass = fluid.components.reduce((total, c) => total + (fractions.get(c) ?? 0) * fluid.molarMass(c).si, 0);
  const moles = inlet.massFlow.div(flow).si.div(molarMass);
  return [...fluid.components.map((c) => moles.mul(fractions.get(c) ?? 0)), ...conditions];
}
