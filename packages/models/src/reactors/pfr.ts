import { type Expr, external, type Fluid, type PerComponent, Unit } from "@nomata/core";
import { type GivenKeys, group, integer, number, type Written } from "@nomata/core/options";
import { type Inlet, inAndOut, type Outlet } from "../parts/ports.ts";
import { read } from "../parts/read.ts";
import { heldIn, together } from "./holdup/contents.ts";
import { dynamicTube } from "./holdup/dynamic-tube.ts";
import { type FlowHandles, FlowReactor, flowOptions, flowRules, type HeatHandles } from "./kinetics/flow-reactor.ts";
import { type ReactionHandles, readReactions, type ValidKinetics, type WithRates } from "./kinetics/reactions.ts";
import { TubeProcedure } from "./kinetics/tube-procedure.ts";

const schema = group(
  {
    ...flowOptions,
    /** How many evenly spaced points the profile has, both ends included: 21 unless given. In time, they are its mesh. */
    points: integer({ min: 2, max: 1001 }),
    /** At steady state, the most relative error in any flow or temperature of the profile: 1e-6 unless given. */
    tolerance: number({ min: 1e-10, max: 1e-2 }),
  },
  ...flowRules,
);

/** The state at one place along a tube. */
interface ProfilePoint<C extends string> {
  /** The volume between the inlet and here. */
  readonly volume: Expr<"volume">;
  readonly T: Expr<"temperature">;
  readonly P: Expr<"pressure">;
  readonly flows: PerComponent<C, Expr<"molar flow">>;
}

type Handles<C extends string, O> = FlowHandles<C> &
  HeatHandles<O> & {
    readonly reactions: ReactionHandles<O>;
    readonly profile: readonly ProfilePoint<C>[];
    /** The highest temperature anywhere along it, between the points of the profile too. */
    readonly peakT: Expr<"temperature">;
    /** An estimate from above of the relative error of the discretisation. */
    readonly error: Expr<"dimensionless">;
  };

/**
 * A tube in plug flow, full of one phase. At steady state it chooses its own mesh, and verifies that it meets its
 * `tolerance`. In time it is three stirred cells for each interval of its profile.
 *
 * ```ts
 * const rate = { k0: q(8.2e14, "1/s"), Ea: q(284.5, "kJ/mol"), orders: { acetone: 1 } };
 * const reactions = [{ stoichiometry: { acetone: -1, ketene: 1, methane: 1 }, rate }];
 * new PFR(fluid, { phase: "vapor", volume: q(5, "m^3"), reactions, duty: q(0, "W") });
 * ```
 */
export class PFR<C extends string, const O extends Written<typeof schema, C> & WithRates<C>> extends Unit<
  Inlet<C>,
  Outlet<C>,
  Handles<C, O>,
  GivenKeys<O>
> {
  constructor(fluid: Fluid<C>, options: ValidKinetics<"PFR", typeof schema, NoInfer<C>, O>) {
    const { points = 21, tolerance = 1e-6, ...written } = read("PFR", schema, fluid, options);
    const given = { ...written, reactions: readReactions("PFR", fluid, written.reactions) };
    super({
      kind: "PFR",
      ...inAndOut(fluid),
      equations: (model, ports) => steadyTube(new FlowReactor(model, ports, given), points, tolerance) as never,
      dynamics: (model, ports) => dynamicTube(model, new FlowReactor(model, ports, given), points) as never,
    });
  }
}

function steadyTube(reactor: FlowReactor, points: number, tolerance: number): object {
  const { fluid, inlet, flow, volume, heating, given } = reactor;
  // By the share of the volume that is passed, each quantity's slope is its source.
  const local = reactor.balances((source) => source);
  const outputs = external(
    {
      name: "plugFlow",
      outputs: Array<"dimensionless">(points * local.size + 2).fill("dimensionless"),
      create: () => new TubeProcedure(local, points, tolerance),
    },
    [...reactor.entering, ...local.givens, inlet.flow, heating.T ?? inlet.T],
  );
  const states = Array.from({ length: points }, (_, k) => reactor.stateIn(outputs, k * local.size));
  const handles = reactor.discharge(states[points - 1]);

  const profile = states.map(({ amounts, T, P }, k) => ({
    ...{ volume: volume.mul(k / (points - 1)), T, P },
    flows: fluid.map((c) => flow.mul(amounts[c])),
  }));
  const [peakT, error] = outputs.slice(-2);
  // The trapezoid rule.
  const slices = states.map((state, k) =>
    heldIn(fluid, given.phase, reactor.mixtureAt(state), volume.mul((k % (points - 1) ? 1 : 0.5) / (points - 1))),
  );
  return { ...handles, ...together(fluid, slices), profile, peakT: peakT.withUnit("K"), error };
}
