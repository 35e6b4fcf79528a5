import { Expr, type Fluid, type PerComponent, type Phase, q, sum, VariableRegistry } from "@nomata/core";
import { LocalFunction } from "../numerics/local-function.ts";
import { potentialsOf } from "../potentials.ts";

type Plain = Expr<"dimensionless">;

/**
 * For amounts, T and P: each component's chemical potential over RT, less the logarithm of its amount. They are those
 * of one `phase`, moved by `share` of the way to those of the phases that are stable.
 */
export class Offsets {
  phase: Phase = "vapor";
  share = 0;
  readonly values: Float64Array;
  /** By the state, in rows. */
  readonly slopes: Float64Array;
  readonly #other: { readonly values: Float64Array; readonly slopes: Float64Array };
  readonly #functions: Record<Phase | "stable" | "vaporFraction", () => LocalFunction>;

  constructor(fluid: Fluid, reacting: readonly string[]) {
    const count = fluid.components.length;
    const allocate = () => ({ values: new Float64Array(count), slopes: new Float64Array(count * (count + 2)) });
    ({ values: this.values, slopes: this.slopes } = allocate());
    this.#other = allocate();

    const registry = new VariableRegistry();
    const amounts = fluid.map((c) => registry.createAlgebraic(`amounts.${c}`, 0));
    const conditions = { T: registry.createAlgebraic("T", q(1, "K")), P: registry.createAlgebraic("P", q(1, "Pa")) };
    const onDemand = (expressions: readonly Expr[]): (() => LocalFunction) => {
      let local: LocalFunction | undefined;
      return () => (local ??= new LocalFunction(registry.variables, expressions));
    };
    const offsetsFor = (logFugacityCoefficients: PerComponent<string, Plain>): (() => LocalFunction) => {
      const potentials = potentialsOf(fluid, { ...conditions, logFugacityCoefficients });
      const dilution = sum(Object.values(amounts)).log();
      return onDemand(fluid.components.map((c) => (reacting.includes(c) ? potentials(c).sub(dilution) : Expr.of(0))));
    };
    const logPhi = (phase: Phase, of: PerComponent<string, Plain>): PerComponent<string, Plain> =>
      fluid.phase(phase, of, conditions).logFugacityCoefficients;

    // Phases share their fugacities. So if there is a vapour, f / (z P) is its coefficient times y / z.
    const { vaporFraction, vapor } = fluid.equilibrium(amounts, conditions);
    const hasVapor = vaporFraction.sign();
    const hasNone = hasVapor.neg().add(1);
    const enrichment = fluid.map((c) => vapor.shares[c].add(hasNone).div(vaporFraction.add(hasNone)));
    const ofVapor = logPhi(
      "vapor",
      fluid.map((c) => amounts[c].mul(enrichment[c])),
    );
    const ofLiquid = logPhi("liquid", amounts);
    this.#functions = {
      vapor: offsetsFor(logPhi("vapor", amounts)),
      liquid: offsetsFor(ofLiquid),
      stable: offsetsFor(
        fluid.map((c) => ofVapor[c].add(enrichment[c].log()).mul(hasVapor).add(ofLiquid[c].mul(hasNone))),
      ),
      vaporFraction: onDemand([vaporFraction]),
    };
  }

  evaluate(state: Float64Array, withSlopes = false): void {
    const { values, slopes, share } = this;
    const other = this.#other;
    this.#functions[share === 1 ? "stable" : this.phase]().evaluate(state, 0, values, withSlopes ? slopes : undefined);
    if (share === 0 || share === 1) return;
    this.#functions.stable().evaluate(state, 0, other.values, withSlopes ? other.slopes : undefined);
    for (let i = 0; i < values.length; i++) values[i] += share * (other.values[i] - values[i]);
    for (let p = 0; withSlopes && p < slopes.length; p++) slopes[p] += share * (other.slopes[p] - slopes[p]);
  }

  /** Whether a flash finds only `phase` at this state. */
  isStable(state: Float64Array): boolean {
    const result = new Float64Array(1);
    this.#functions.vaporFraction().evaluate(state, 0, result);
    return result[0] === Number(this.phase === "vapor");
  }
}
