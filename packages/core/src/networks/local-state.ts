import type { Expr } from "../expressions/expr.ts";
import { select } from "../expressions/select.ts";
import { sum } from "../expressions/sum.ts";
import type { Equilibrium } from "../fluids/equilibrium.ts";
import type { Fluid } from "../fluids/fluid.ts";
import type { PerComponent } from "../fluids/fluid-state.ts";
import { type HomogeneousFlow, homogeneousFlow } from "../fluids/homogeneous-flow.ts";
import { gasConstant, Quantity } from "../quantities/quantity.ts";
import type { LocalState } from "./link.ts";

type Fractions = PerComponent<string, Expr<"dimensionless">>;

/** What fixes a state: its place, its mass fractions, and its enthalpy or its temperature. */
interface Given {
  readonly P: Expr<"pressure">;
  readonly elevation: Expr<"length">;
  readonly massFractions: Fractions;
  readonly specificEnthalpy?: Expr<"specific energy">;
  readonly T?: Expr<"temperature"> | undefined;
}

/** A `LocalState` whose expressions are each written when first read, so that a large network holds only those it uses. */
export class FlashedState implements LocalState {
  readonly P: Expr<"pressure">;
  readonly elevation: Expr<"length">;
  readonly massFractions: Fractions;
  readonly #fluid: Fluid;
  readonly #given: Given;
  readonly #frozenPressure: Expr<"pressure">;
  #moles: PerComponent<string, Expr> | undefined;
  #molarMass: Expr<"molar mass"> | undefined;
  #equilibrium: Equilibrium<string> | undefined;
  /** Made when the viscosity is read. It then gives the temperature and the volume too, with no other flash. */
  #flow: HomogeneousFlow | undefined;
  #molarVolume: Expr<"molar volume"> | undefined;
  #density: Expr<"density"> | undefined;

  constructor(fluid: Fluid, frozenPressure: Expr<"pressure">, given: Given) {
    this.P = given.P;
    this.elevation = given.elevation;
    this.massFractions = given.massFractions;
    this.#fluid = fluid;
    this.#given = given;
    this.#frozenPressure = frozenPressure;
  }

  at(P: Expr<"pressure">, T?: Expr<"temperature">): LocalState {
    const { elevation, massFractions } = this;
    const thermal = T ? { T } : { specificEnthalpy: this.specificEnthalpy };
    return new FlashedState(this.#fluid, this.#frozenPressure, { P, elevation, massFractions, ...thermal });
  }

  get specificEnthalpy(): Expr<"specific energy"> {
    return this.#given.specificEnthalpy ?? this.#flashed.enthalpy.div(this.molarMass);
  }

  get molarMass(): Expr<"molar mass"> {
    this.#molarMass ??= sum(Object.values(this.#molesPerMass)).pow(-1) as Expr<"molar mass">;
    return this.#molarMass;
  }

  get composition(): Fractions {
    return this.#fluid.map((c) => this.#molesPerMass[c].mul(this.molarMass) as Expr<"dimensionless">);
  }

  get T(): Expr<"temperature"> {
    return this.#given.T ?? (this.#flow ?? this.#flashed).T;
  }

  get vaporFraction(): Expr<"dimensionless"> {
    return (this.#flow ?? this.#flashed).vaporFraction;
  }

  get enthalpy(): Expr<"molar energy"> {
    return this.specificEnthalpy.mul(this.molarMass);
  }

  get entropy(): Expr<"molar entropy"> {
    const frozen = this.#frozenPressure;
    const expansion = select(frozen, frozen.div(this.P).log(), 0);
    return this.#flashed.entropy.add(this.vaporFraction.mul(expansion).mul(gasConstant));
  }

  get molarVolume(): Expr<"molar volume"> {
    if (this.#molarVolume) return this.#molarVolume;
    const frozen = this.#frozenPressure;
    const { molarVolume, vaporFraction } = this.#flow ?? this.#flashed;
    const vaporVolume = this.#flow?.vaporVolume ?? this.#flashed.vapor.molarVolume;
    const expansion = select(frozen, frozen.div(this.P).sub(1), 0);
    this.#molarVolume = molarVolume.add(vaporFraction.mul(vaporVolume).mul(expansion));
    return this.#molarVolume;
  }

  get density(): Expr<"density"> {
    this.#density ??= this.molarMass.div(this.molarVolume);
    return this.#density;
  }

  get viscosity(): Expr<"viscosity"> | undefined {
    if (!this.#flow) {
      const { amounts, P, second } = this.#flashInputs();
      const inputs = [...this.#fluid.components.map((c) => amounts[c]), P, second];
      this.#flow = homogeneousFlow(this.#fluid.propertyMethod, this.#given.T ? "PT" : "PH", inputs);
    }
    return this.#flow?.viscosity;
  }

  get #molesPerMass(): PerComponent<string, Expr> {
    this.#moles ??= this.#fluid.map((c) => this.massFractions[c].div(this.#fluid.molarMass(c)));
    return this.#moles;
  }

  get #flashed(): Equilibrium<string> {
    if (this.#equilibrium) return this.#equilibrium;
    const { amounts, P, second } = this.#flashInputs();
    const { T } = this.#given;
    this.#equilibrium = this.#fluid.equilibrium(amounts, T ? { P, T } : { P, H: second as Expr<"energy"> });
    return this.#equilibrium;
  }

  /** The amounts in one kilogram, the pressure at which they are flashed, and their temperature or enthalpy. */
  #flashInputs(): {
    readonly amounts: PerComponent<string, Expr>;
    readonly P: Expr<"pressure">;
    readonly second: Expr;
  } {
    const kilogram = new Quantity(1, "mass");
    return {
      amounts: this.#fluid.map((c) => this.#molesPerMass[c].mul(kilogram)),
      P: select(this.#frozenPressure, this.#frozenPressure, this.P),
      second: this.#given.T ?? this.specificEnthalpy.mul(kilogram),
    };
  }
}
