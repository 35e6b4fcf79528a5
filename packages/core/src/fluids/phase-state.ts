import type { Procedure } from "../expressions/call.ts";
import { OnObject } from "../quantities/annotations.ts";
import type { Dimension } from "../quantities/dimension.ts";
import { Quantity } from "../quantities/quantity.ts";
import { type PerComponent, perComponent } from "./per-component.ts";
import {
  type Phase,
  type PhaseReport,
  type PropertyMethod,
  type TransportProperty,
  transportDimensions,
} from "./property-method.ts";

/** What a mixture and each of its phases have in common. Enthalpy and entropy are per mole. */
export interface Properties<C extends string> {
  /** Mole fractions. */
  readonly composition: PerComponent<C, number>;
  readonly molarMass: Quantity<"molar mass">;
  readonly enthalpy: Quantity<"molar energy">;
  readonly entropy: Quantity<"molar entropy">;
  readonly molarVolume: Quantity<"molar volume">;
  readonly density: Quantity<"density">;
}

/** One phase of a state. A property that the method cannot give is undefined. */
export interface PhaseState<C extends string = string> extends Properties<C> {
  /** Its fraction of the whole state's moles. */
  readonly share: number;
  /** At constant pressure. */
  readonly heatCapacity: Quantity<"molar entropy">;
  readonly fugacities: PerComponent<C, Quantity<"pressure">> | undefined;
  /** Undefined for an incompressible liquid, such as an activity model's. */
  readonly speedOfSound: Quantity<"velocity"> | undefined;
  readonly viscosity: Quantity<"viscosity"> | undefined;
  readonly thermalConductivity: Quantity<"thermal conductivity"> | undefined;
  /** Of a liquid, against its vapour. */
  readonly surfaceTension: Quantity<"surface tension"> | undefined;
  /** What is estimated or extrapolated in those three. A state's own `warnings` leave these out. */
  readonly transportWarnings: readonly { readonly code: string; readonly message: string }[];
  /** Of a liquid, by an activity model. */
  readonly activityCoefficients: PerComponent<C, number> | undefined;
}

/** The parts of a fluid that its states need. */
export interface Mixture<C extends string> {
  readonly components: readonly C[];
  readonly propertyMethod: PropertyMethod;
}

/** What follows from mole fractions alone. A pure fluid's phases share it with their state. */
export type Makeup<C extends string> = Pick<Properties<C>, "composition" | "molarMass">;

/** The composition of a pure fluid is always the same, and making it would be a tenth of a fast flash's time. */
const pureCompositions = new WeakMap<object, PerComponent<string, number>>();

export function makeupOf<C extends string>(
  { components, propertyMethod: { species } }: Mixture<C>,
  fractions: ArrayLike<number>,
): Makeup<C> {
  const isPure = components.length === 1 && fractions[0] === 1;
  const known = isPure && pureCompositions.get(components);
  const composition = known || recordOf(components, fractions);
  if (isPure && !known) pureCompositions.set(components, composition);
  let molarMass = 0;
  for (let i = 0; i < species.length; i++) molarMass += fractions[i] * species[i].molarMass;
  return { composition, molarMass: new Quantity(molarMass, "molar mass") };
}

const recordOf = <C extends string>(components: readonly C[], values: ArrayLike<number>): PerComponent<C, number> =>
  perComponent(components, (i) => values[i]);

export function fugacitiesOf<C extends string>(
  { components }: Mixture<C>,
  { fractions, logPhi }: PhaseReport,
  P: number,
): PhaseState<C>["fugacities"] {
  return logPhi && perComponent(components, (i) => new Quantity(fractions[i] * Math.exp(logPhi[i]) * P, "pressure"));
}

/** What the phases of one state have in common. */
export interface Place<C extends string> {
  readonly mixture: Mixture<C>;
  readonly T: number;
  readonly P: number;
  /** Each is given only where it is the same in every phase, as a pure fluid's is. */
  readonly makeup: Makeup<C> | undefined;
  readonly fugacities: PhaseState<C>["fugacities"];
}

const transportProperties = Object.keys(transportDimensions) as TransportProperty[];

const ifFinite = <D extends Dimension>(value: number, dimension: D): Quantity<D> | undefined =>
  Number.isFinite(value) ? new Quantity(value, dimension) : undefined;

/** Puts two fields on a phase, in front of its getters, in a tenth of the time of `Object.defineProperty`. */
class KeptTransport extends OnObject {
  readonly viscosity: PhaseState["viscosity"];
  readonly thermalConductivity: PhaseState["thermalConductivity"];

  constructor(phase: object, viscosity: number, thermalConductivity: number) {
    super(phase);
    this.viscosity = ifFinite(viscosity, "viscosity");
    this.thermalConductivity = ifFinite(thermalConductivity, "thermal conductivity");
  }
}

/** A phase of a state. Its getters compute only when they are read, so a flash does not pay for them. */
export class ReportedPhase<C extends string> implements PhaseState<C> {
  readonly share: number;
  readonly composition: PerComponent<C, number>;
  readonly molarMass: Quantity<"molar mass">;
  readonly enthalpy: Quantity<"molar energy">;
  readonly entropy: Quantity<"molar entropy">;
  readonly molarVolume: Quantity<"molar volume">;
  readonly density: Quantity<"density">;
  readonly heatCapacity: Quantity<"molar entropy">;
  readonly fugacities: PerComponent<C, Quantity<"pressure">> | undefined;
  readonly #place: Place<C>;
  readonly #report: PhaseReport;
  readonly #phase: Phase | undefined;

  /** Several liquids taken together are no one `phase`, and have no transport properties. */
  constructor(place: Place<C>, report: PhaseReport, phase: Phase | undefined, share: number) {
    const { composition, molarMass } = place.makeup ?? makeupOf(place.mixture, report.fractions);
    this.#place = place;
    this.#report = report;
    this.#phase = phase;
    this.share = share;
    this.composition = composition;
    this.molarMass = molarMass;
    this.enthalpy = new Quantity(report.h, "molar energy");
    this.entropy = new Quantity(report.s, "molar entropy");
    this.molarVolume = new Quantity(report.v, "molar volume");
    this.density = new Quantity(molarMass.si / report.v, "density");
    this.heatCapacity = new Quantity(report.cp, "molar entropy");
    this.fugacities = place.fugacities ?? fugacitiesOf(place.mixture, report, place.P);
    // What the flash has computed already is plain data, which a copy of the phase keeps.
    if ((report.viscosity ?? report.thermalConductivity ?? report.surfaceTension) !== undefined) this.#keepTransport();
    Object.freeze(this);
  }

  #keepTransport(): void {
    const { viscosity, thermalConductivity } = this.#report;
    const hasBoth = viscosity !== undefined && thermalConductivity !== undefined;
    if (hasBoth) new KeptTransport(this, viscosity, thermalConductivity);
    if (hasBoth && this.#report.surfaceTension === undefined) return;
    for (const property of transportProperties)
      if (this.#report[property] !== undefined)
        Object.defineProperty(this, property, { value: this.#transport(property), enumerable: true });
  }

  get speedOfSound(): Quantity<"velocity"> | undefined {
    const { speedOfSound } = this.#report;
    return speedOfSound === undefined ? undefined : new Quantity(speedOfSound, "velocity");
  }

  get viscosity(): Quantity<"viscosity"> | undefined {
    return this.#transport("viscosity");
  }

  get thermalConductivity(): Quantity<"thermal conductivity"> | undefined {
    return this.#transport("thermalConductivity");
  }

  get surfaceTension(): Quantity<"surface tension"> | undefined {
    return this.#phase === "liquid" ? this.#transport("surfaceTension") : undefined;
  }

  get transportWarnings(): PhaseState["transportWarnings"] {
    const given = transportProperties.filter((property) => this[property]);
    const found = given.flatMap((property) => this.#procedureFor(property)?.warnings?.(this.#inputs) ?? []);
    return found.map(({ code, message }) => ({ code, message }));
  }

  get activityCoefficients(): PerComponent<C, number> | undefined {
    const { components, propertyMethod } = this.#place.mixture;
    if (this.#phase !== "liquid") return undefined;
    const logs = propertyMethod.logActivityCoefficients?.(this.#place.T, Float64Array.from(this.#report.fractions));
    return logs && perComponent(components, (i) => Math.exp(logs[i]));
  }

  #transport<Name extends TransportProperty>(property: Name): Quantity<(typeof transportDimensions)[Name]> | undefined {
    return ifFinite(this.#report[property] ?? this.#computeTransport(property), transportDimensions[property]);
  }

  #computeTransport(property: TransportProperty): number {
    const output = Float64Array.of(Number.NaN);
    this.#procedureFor(property)?.evaluate(this.#inputs, output);
    return output[0];
  }

  #procedureFor(property: TransportProperty): Procedure | undefined {
    return this.#phase && this.#place.mixture.propertyMethod.createTransport?.(property, this.#phase);
  }

  get #inputs(): Float64Array {
    return Float64Array.of(...Array.from(this.#report.fractions), this.#place.T, this.#place.P, this.#report.v);
  }
}
