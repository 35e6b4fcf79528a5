import type { Difference } from "../expressions/difference.ts";
import type { Expr } from "../expressions/expr.ts";
import { sum } from "../expressions/sum.ts";
import type { Equilibrium } from "../fluids/equilibrium.ts";
import type { Fluid } from "../fluids/fluid.ts";
import type { PerComponent } from "../fluids/fluid-state.ts";
import type { VariableRegistry } from "../models/registry.ts";
import type { Algebraic, Var } from "../models/variable.ts";
import { leastFlow } from "../quantities/least-flow.ts";
import { Quantity } from "../quantities/quantity.ts";
import type { Basis, Port } from "./port.ts";

/** What `leastFlow` is to a molar flow: it keeps the fractions of an empty stream finite. */
const leastMassFlow = /* @__PURE__ */ new Quantity(leastFlow.si, "mass flow");

interface StreamVariables<C extends string, B extends Basis> {
  readonly flows: PerComponent<C, Var<Algebraic, B>>;
  readonly P: Var<Algebraic, "pressure">;
  readonly H: Var<Algebraic, "power">;
}

/**
 * A stream as equations see it. Its state is its component flows, its pressure and the enthalpy that it carries;
 * the rest follows from a flash, which is evaluated only where something uses it.
 */
export class LiveStream<C extends string = string, B extends Basis = Basis> {
  readonly fluid: Fluid<C>;
  readonly basis: B;
  /** In the port's basis. */
  readonly flows: PerComponent<C, Var<Algebraic, B>>;
  readonly P: Var<Algebraic, "pressure">;
  /** The flow of enthalpy, formation included. */
  readonly H: Var<Algebraic, "power">;
  /** Each property is one expression however often it is read, so that a specification of it can be recognised. */
  readonly #derived: Record<string, unknown> = {};
  readonly #saturated: [bubble?: Equilibrium<C>, dew?: Equilibrium<C>] = [];
  #equilibrium: Equilibrium<C> | undefined;

  /** @internal */
  constructor(fluid: Fluid<C>, basis: B, { flows, P, H }: StreamVariables<C, B>) {
    this.fluid = fluid;
    this.basis = basis;
    this.flows = fluid.map((name) => flows[name]);
    this.P = P;
    this.H = H;
  }

  /** @internal */
  static declare(registry: VariableRegistry, name: string, { fluid, basis }: Port): LiveStream {
    const none = new Quantity(0, basis);
    const stream = new LiveStream(fluid, basis, {
      flows: fluid.map((component) => registry.createAlgebraic(`${name}.flows.${component}`, none, { min: none })),
      P: registry.createAlgebraic(`${name}.P`, new Quantity(101325, "pressure"), {
        above: new Quantity(0, "pressure"),
        difference: false,
      }),
      H: registry.createAlgebraic(`${name}.H`, new Quantity(0, "power"), { nominal: new Quantity(1e4, "power") }),
    });
    for (const variable of stream.variables) variable.isComputed = true;
    return stream;
  }

  /** @internal The component flows, then P, then H. */
  get variables(): Var[] {
    return [...this.#list(this.flows), this.P, this.H];
  }

  /** @internal The properties that have been read so far, by name. */
  propertiesInUse(): object {
    const { flows, P, H } = this;
    const { T, vaporFraction, enthalpy, entropy, molarVolume } = this.#equilibrium ?? {};
    return { ...this.#derived, flows, P, H, T, vaporFraction, enthalpy, entropy, molarVolume };
  }

  /** The total, in the port's basis. */
  get flow(): Expr<B, false> {
    return (this.basis === "molar flow" ? this.molarFlow : this.massFlow) as Expr<B, false>;
  }

  get molarFlows(): PerComponent<C, Expr<"molar flow", false>> {
    return this.#once("molarFlows", () => this.#convert("molar flow", (flow, molarMass) => flow.div(molarMass)));
  }

  get molarFlow(): Expr<"molar flow", false> {
    return this.#once("molarFlow", () => sum(this.#list(this.molarFlows)));
  }

  get massFlows(): PerComponent<C, Expr<"mass flow", false>> {
    return this.#once("massFlows", () => this.#convert("mass flow", (flow, molarMass) => flow.mul(molarMass)));
  }

  get massFlow(): Expr<"mass flow", false> {
    return this.#once("massFlow", () => sum(this.#list(this.massFlows)));
  }

  get volumeFlow(): Expr<"volume flow"> {
    return this.#once("volumeFlow", () => this.molarFlow.mul(this.molarVolume));
  }

  /** Mole fractions. */
  get composition(): PerComponent<C, Expr<"dimensionless", false>> {
    return this.moleFractions;
  }

  get moleFractions(): PerComponent<C, Expr<"dimensionless", false>> {
    return this.#once("moleFractions", () => {
      const total = this.molarFlow.max(leastFlow);
      return this.fluid.map((name) => this.molarFlows[name].div(total));
    });
  }

  get massFractions(): PerComponent<C, Expr<"dimensionless", false>> {
    return this.#once("massFractions", () => {
      const total = this.massFlow.max(leastMassFlow);
      return this.fluid.map((name) => this.massFlows[name].div(total));
    });
  }

  /** The flash of its flows at its P and H. */
  get equilibrium(): Equilibrium<C> {
    this.#equilibrium ??= this.fluid.equilibrium(this.molarFlows, { P: this.P, H: this.H });
    return this.#equilibrium;
  }

  get T(): Expr<"temperature"> {
    return this.equilibrium.T;
  }

  get vaporFraction(): Expr<"dimensionless"> {
    return this.equilibrium.vaporFraction;
  }

  /** Per mole. */
  get enthalpy(): Expr<"molar energy"> {
    return this.equilibrium.enthalpy;
  }

  get entropy(): Expr<"molar entropy"> {
    return this.equilibrium.entropy;
  }

  get molarVolume(): Expr<"molar volume"> {
    return this.equilibrium.molarVolume;
  }

  /** Per kilogram. */
  get specificEnthalpy(): Expr<"specific energy"> {
    return this.#once("specificEnthalpy", () => this.enthalpy.div(this.#molarMass));
  }

  get specificEntropy(): Expr<"specific entropy"> {
    return this.#once("specificEntropy", () => this.entropy.div(this.#molarMass));
  }

  get density(): Expr<"density"> {
    return this.#once("density", () => this.massFlow.div(this.molarFlow.max(leastFlow)).div(this.molarVolume));
  }

  /** Its temperature less its dew point at its pressure. Above the critical pressure it has none. */
  get superheat(): Difference<"temperature"> {
    return this.#once("superheat", () => this.T.sub(this.dewPoint.T));
  }

  /** Its bubble point at its pressure, less its temperature. */
  get subcooling(): Difference<"temperature"> {
    return this.#once("subcooling", () => this.bubblePoint.T.sub(this.T));
  }

  /** @internal At its pressure. */
  get bubblePoint(): Equilibrium<C> {
    return this.#saturatedAt(0);
  }

  /** @internal */
  get dewPoint(): Equilibrium<C> {
    return this.#saturatedAt(1);
  }

  /** The light and the heavy liquid, as `Equilibrium` gives them. */
  get liquids(): Equilibrium<C>["liquids"] {
    return this.equilibrium.liquids;
  }

  #saturatedAt(vaporFraction: 0 | 1): Equilibrium<C> {
    this.#saturated[vaporFraction] ??= this.fluid.equilibrium(this.molarFlows, { P: this.P, vaporFraction });
    return this.#saturated[vaporFraction];
  }

  get #molarMass(): Expr<"molar mass"> {
    return this.massFlow.max(leastMassFlow).div(this.molarFlow.max(leastFlow));
  }

  #once<Value>(name: string, make: () => Value): Value {
    this.#derived[name] ??= make();
    return this.#derived[name] as Value;
  }

  #list<Value>(values: PerComponent<C, Value>): Value[] {
    return this.fluid.components.map((name) => values[name]);
  }

  #convert<To extends Basis>(
    to: To,
    convert: (flow: Expr, molarMass: Quantity) => Expr,
  ): PerComponent<C, Expr<To, false>> {
    return this.fluid.map((name) => {
      const flow: Expr = this.flows[name];
      return (flow.dimension === to ? flow : convert(flow, this.fluid.molarMass(name))) as Expr<To, false>;
    });
  }
}
