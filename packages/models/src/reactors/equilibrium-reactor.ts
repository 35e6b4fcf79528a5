import { Expr, type Fluid, q, sum, Unit } from "@nomata/core";
import {
  type GivenKeys,
  group,
  list,
  number,
  perComponent,
  required,
  type ValidOptions,
  type Written,
} from "@nomata/core/options";
import { type Inlet, inAndOut, type Outlet } from "../parts/ports.ts";
import { read } from "../parts/read.ts";
import {
  type EquilibriumHandles,
  equilibrate,
  equilibriumOptions,
  equilibriumRules,
} from "./equilibrium/equilibrate.ts";
import { type Matrix, rowReduce } from "./equilibrium/row-reduce.ts";
import { requireGibbsEnergies } from "./potentials.ts";
import { coefficientsOf, requireBalanced, type Stoichiometry } from "./stoichiometry.ts";

const reaction = group(
  { /** Negative for a reactant. */ stoichiometry: perComponent(number()) },
  required("stoichiometry"),
);

const schema = group({ reactions: list(reaction), ...equilibriumOptions }, required("reactions"), ...equilibriumRules);

interface Handles extends EquilibriumHandles {
  /** One for each reaction; 0 for one that is a sum of those before it. */
  readonly extents: readonly Expr<"molar flow">[];
}

/**
 * Brings given reactions to equilibrium together. Their constants come from the components' Gibbs energies.
 *
 * ```ts
 * const shift = { stoichiometry: { carbonMonoxide: -1, water: -1, carbonDioxide: 1, hydrogen: 1 } };
 * new EquilibriumReactor(fluid, { reactions: [shift], duty: q(0, "W") });
 * ```
 */
export class EquilibriumReactor<C extends string, const O extends Written<typeof schema, C>> extends Unit<
  Inlet<C>,
  Outlet<C>,
  Handles,
  GivenKeys<O>
> {
  constructor(fluid: Fluid<C>, options: ValidOptions<"EquilibriumReactor", typeof schema, NoInfer<C>, O>) {
    const given = read("EquilibriumReactor", schema, fluid, options);
    const stoichiometries = given.reactions.map(({ stoichiometry }) => stoichiometry);
    for (const [r, stoichiometry] of stoichiometries.entries()) {
      requireBalanced(`EquilibriumReactor.reactions[${r}].stoichiometry`, fluid, stoichiometry);
    }
    const reacting = stoichiometries.flatMap((each) => coefficientsOf(each).map(([c]) => c));
    requireGibbsEnergies(fluid, reacting);
    const { conserved, extents } = analyze(fluid, stoichiometries);
    super({
      kind: "EquilibriumReactor",
      ...inAndOut(fluid),
      equations(model, ports) {
        const made = fluid.components.map((c) => ports.out.flows[c].sub(ports.in.flows[c]));
        return {
          ...equilibrate(model, ports, { reacting, conserved }, given),
          extents: extents.map((row) => (row ? sum(made.map((flow, j) => flow.mul(row[j]))) : Expr.of(q(0, "mol/s")))),
        };
      },
    });
  }
}

/** Solves `made = Σ stoichiometry extent`: the sums of flows that no reaction changes, and each extent from `made`. */
function analyze(
  { components }: Fluid,
  stoichiometries: readonly Stoichiometry[],
): { conserved: Matrix; extents: (readonly number[] | undefined)[] } {
  const coefficients = stoichiometries.map((stoichiometry) => new Map(coefficientsOf(stoichiometry)));
  const augmented = components.map((c) => [
    ...coefficients.map((nu) => nu.get(c) ?? 0),
    ...components.map((other) => Number(other === c)),
  ]);
  const { rows, pivots } = rowReduce(augmented, [...coefficients.keys()]);
  const weights = rows.map((row) => row.slice(coefficients.length));
  return { conserved: weights.slice(pivots.length), extents: coefficients.map((_, r) => weights[pivots.indexOf(r)]) };
}
