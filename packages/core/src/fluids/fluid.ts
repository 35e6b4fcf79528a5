import { refuseExtraButIndex } from "../arguments.ts";
import { SpecificationError } from "../errors.ts";
import type { ExternalFunction, Procedure } from "../expressions/call.ts";
import { type Expr, exprOf, type Operand } from "../expressions/expr.ts";
import { external } from "../expressions/external.ts";
import { registriesWithWarnings } from "../flowsheets/property-warnings.ts";
import {
  atMostOne,
  described,
  perComponent as each,
  exactly,
  excludes,
  group,
  number,
  quantity,
} from "../options/fields.ts";
import type { ValidOptions, Written } from "../options/option-types.ts";
import { readSettings } from "../options/read-options.ts";
import { requireKeys } from "../options/require-keys.ts";
import type { Dimension } from "../quantities/dimension.ts";
import { requireDimension } from "../quantities/dimension-checks.ts";
import { Quantity } from "../quantities/quantity.ts";
import { sumOf } from "../quantities/sum-of.ts";
import { type Analysis, analysisOptions, readAnalysis } from "./analysis.ts";
import { type Equilibrium, equilibriumOf } from "./equilibrium.ts";
import { descriptionText, type FluidDescription } from "./fluid-description.ts";
import { type FluidState, fluidState, type PerComponent, perComponent } from "./fluid-state.ts";
import { flashAtVolume } from "./isochoric-flash.ts";
import { readPlainFlash } from "./plain-flash.ts";
import {
  type Flasher,
  type FlashPair,
  flashOutput,
  type Phase,
  type PropertyMethod,
  phaseOutput,
  type TransportProperty,
  transportDimensions,
} from "./property-method.ts";

const conditions = { T: quantity("temperature", { above: 0 }), P: quantity("pressure", { above: 0 }) };

export const flashOptions = group(
  {
    T: described(conditions.T, "Temperature", "The temperature of the state."),
    P: described(conditions.P, "Pressure", "The pressure of the state."),
    enthalpy: described(quantity("molar energy"), "Enthalpy", "Per mole."),
    entropy: described(quantity("molar entropy"), "Entropy", "Per mole."),
    density: described(quantity("density", { above: 0 }), "Density", "By mass, with T or internal energy."),
    internalEnergy: described(quantity("molar energy"), "Internal energy", "Per mole."),
    vaporFraction: described(
      number({ min: 0, max: 1 }),
      "Vapor fraction",
      "By moles: 0 is the bubble point and 1 the dew point.",
    ),
    composition: described(
      each(number({ min: 0 }), { sumsToOne: true }),
      "Composition",
      "Mole fractions. A pure fluid needs none.",
    ),
    ...analysisOptions,
    near: described(
      group(conditions),
      "Near",
      "Where a vapor fraction has two answers, as at a retrograde dew point, the one near this T or P is found.",
    ),
  },
  exactly(2, "T", "P", "enthalpy", "entropy", "vaporFraction", "density", "internalEnergy"),
  atMostOne("composition", "moleFractions", "massFractions"),
  excludes("normalize", "composition"),
);

type Given<D extends Dimension> = Expr<D> | Quantity<D>;

/** Two values that fix a state. `H` is the enthalpy of all of the amounts: a power for flows, an energy for holdups. */
export type StateSpecification =
  | { readonly P: Given<"pressure">; readonly T: Given<"temperature"> }
  | { readonly P: Given<"pressure">; readonly H: Given<"power" | "energy" | "molar energy"> }
  | { readonly P: Given<"pressure">; readonly entropy: Given<"molar entropy"> }
  | { readonly P: Given<"pressure">; readonly vaporFraction: Operand<"dimensionless"> }
  | { readonly T: Given<"temperature">; readonly vaporFraction: Operand<"dimensionless"> };

/** A phase's properties per mole, as expressions. */
export interface PhaseExpressions<C extends string> {
  readonly enthalpy: Expr<"molar energy">;
  readonly entropy: Expr<"molar entropy">;
  readonly molarVolume: Expr<"molar volume">;
  readonly logFugacityCoefficients: PerComponent<C, Expr<"dimensionless">>;
  /** Each is undefined if the method does not give it, as is a vapour's surface tension. */
  readonly viscosity: Expr<"viscosity"> | undefined;
  readonly thermalConductivity: Expr<"thermal conductivity"> | undefined;
  readonly surfaceTension: Expr<"surface tension"> | undefined;
}

const pairs: readonly (readonly [FlashPair, string, string])[] = [
  ["PT", "P", "T"],
  ["PH", "P", "H"],
  ["PS", "P", "entropy"],
  ["PV", "P", "vaporFraction"],
  ["TV", "T", "vaporFraction"],
];

const stateKeys = ["T", "P", "H", "entropy", "vaporFraction"];

function pairOf<Value>(given: Readonly<Record<string, Value | undefined>>, more = ""): [FlashPair, Value, Value] {
  for (const [pair, first, second] of pairs) {
    const [a, b] = [given[first], given[second]];
    if (a !== undefined && b !== undefined) return [pair, a, b];
  }
  throw new SpecificationError(
    `A flash takes P with T, enthalpy, entropy or vaporFraction, or T with vaporFraction.${more}`,
  );
}

/** Writes a composition to `z` in the order of the components, normalized. A pure fluid needs no composition. */
export function writeFractions(
  owner: string,
  components: readonly string[],
  composition: Readonly<Record<string, number | undefined>> | undefined,
  z: Float64Array,
): void {
  if (!composition && components.length > 1)
    throw new SpecificationError(`${owner} needs a composition for a mixture.`);
  const amounts = components.map((c) => (composition ? (Object.hasOwn(composition, c) && composition[c]) || 0 : 1));
  const total = sumOf(amounts);
  for (let i = 0; i < z.length; i++) z[i] = amounts[i] / total;
}

/** How a property method becomes a `Fluid`, which programs know only as a type. */
export const fluidOf = <C extends string>(components: readonly C[], method: PropertyMethod): Fluid<C> =>
  new Fluid(components, method);

/**
 * Components with a property method. `@nomata/thermo` makes them.
 *
 * ```ts
 * const gas = pengRobinson({ carbonDioxide, propane });
 * gas.flash({ P: q(30, "bar"), vaporFraction: 1, composition: { carbonDioxide: 0.9, propane: 0.1 } }).T;
 * ```
 */
export class Fluid<C extends string = string> {
  readonly components: readonly C[];
  /** @internal */
  readonly propertyMethod: PropertyMethod;
  /** Reused by `flash`: allocating them would take a noticeable share of its time. */
  readonly #scratch: { readonly z: Float64Array; readonly outputs: Float64Array };

  /** @internal */
  constructor(components: readonly C[], method: PropertyMethod) {
    if (components.length === 0) throw new SpecificationError("A fluid needs at least one component.");
    this.components = Object.freeze([...components]);
    this.propertyMethod = method;
    const count = components.length;
    this.#scratch = { z: new Float64Array(count), outputs: new Float64Array(flashOutput.shares + 2 * count) };
  }

  /** The name of its property method. */
  get method(): string {
    return this.propertyMethod.name;
  }

  /** The method, why it was chosen, its assumptions, and where each pair's parameters come from. */
  get description(): FluidDescription {
    const { reason, notes = [], pairs = [] } = this.propertyMethod.describe?.() ?? {};
    return { method: this.method, reason, notes, pairs };
  }

  /** Its `description`, as text. */
  describe(): string {
    return descriptionText(this.description);
  }

  /** Whether one component's enthalpy includes formation, so that it may take part in a reaction. */
  hasFormationEnthalpy(component: C): boolean {
    const { lacks } = this.#species(component);
    return lacks ? !lacks.includes("Hf") : this.propertyMethod.enthalpyBasis === "formation";
  }

  molarMass(component: C): Quantity<"molar mass"> {
    return new Quantity(this.#species(component).molarMass, "molar mass");
  }

  /** Atoms in a molecule, by element; undefined for a component with no formula. */
  elements(component: C): Readonly<Record<string, number>> | undefined {
    return this.#species(component).elements;
  }

  /** A record with a value for each component. */
  map<Value>(valueFor: (component: C) => Value): PerComponent<C, Value> {
    return perComponent(this.components, (_, name) => valueFor(name));
  }

  /**
   * The equilibrium state: from P with T, enthalpy, entropy or vapour fraction; from T with vapour fraction; or from
   * density with T or internal energy.
   */
  flash<Names extends string, const O extends Written<typeof flashOptions, Names>>(
    this: Fluid<Names>,
    specification: ValidOptions<"flash", typeof flashOptions, Names, O>,
  ): FluidState<Names> {
    refuseExtraButIndex("flash", arguments);
    return this.flashAt(specification);
  }

  /** @internal `flash`, for a specification that is checked only at run time. */
  flashAt(specification: unknown): FluidState<C> {
    const { z, outputs } = this.#scratch;
    const flasher = this.propertyMethod.createFlasher();
    const plain = z.length === 1 ? readPlainFlash(specification) : undefined;
    if (plain) {
      z[0] = 1;
      flasher.solve(plain.pair, plain.first, plain.second, z, outputs);
    } else this.#solve(flasher, specification);
    return fluidState(this, z, outputs, flasher.report());
  }

  /** Checks a specification, and leaves its composition and its state in `#scratch`. */
  #solve(flasher: Flasher, specification: unknown): void {
    const { components, propertyMethod } = this;
    const given = readSettings("flash", flashOptions, specification, components as readonly string[]);
    const { z, outputs } = this.#scratch;
    writeFractions("flash", components, given.composition ?? this.#molesIn(readAnalysis("flash", given)), z);
    const { T, P, enthalpy, entropy, vaporFraction, density, internalEnergy, near } = given;
    const start = near && { T: near.T?.si, P: near.P?.si };
    if (density && (T || internalEnergy)) {
      const molarMass = sumOf(propertyMethod.species.map((species, i) => z[i] * species.molarMass));
      flashAtVolume(flasher, molarMass / density.si, T?.si, internalEnergy?.si ?? 0, z, outputs, start);
    } else {
      const values = { T: T?.si, P: P?.si, H: enthalpy?.si, entropy: entropy?.si, vaporFraction };
      const [pair, first, second] = pairOf(values, " It also takes density with T or internalEnergy.");
      flasher.solve(pair, first, second, z, outputs, start);
    }
  }

  /** For equations: the equilibrium of some flows, holdups or mole fractions, with exact derivatives. */
  equilibrium(amounts: PerComponent<C, Operand>, specification: StateSpecification): Equilibrium<C> {
    requireKeys("equilibrium", specification, stateKeys);
    const stated = Object.entries(specification).flatMap(([key, value]) => (value === undefined ? [] : key));
    if (stated.length !== 2) {
      throw new SpecificationError(
        `equilibrium takes exactly 2 of ${stateKeys.join(", ")}, but was given ${stated.join(", ") || "none"}.`,
      );
    }
    const [pair, first, second] = pairOf<Operand>(specification);
    const inputs = this.#amounts("equilibrium", amounts);
    requireDimension(`A flash's ${pair[0]}`, pair === "TV" ? "temperature" : "pressure", exprOf(first).dimension);
    const perMole = pair === "PH" ? exprOf(second).div(inputs[0]) : exprOf(second);
    const wanted = {
      PT: "temperature",
      PH: "molar energy",
      PS: "molar entropy",
      PV: "dimensionless",
      TV: "dimensionless",
    };
    requireDimension("A flash's second value", wanted[pair], perMole.dimension);
    return equilibriumOf(this, pair, [...inputs, first, second]);
  }

  /** For equations: one named phase of some amounts, whether or not it is the stable one. */
  phase(
    phase: Phase,
    amounts: PerComponent<C, Operand>,
    conditions: { readonly T: Given<"temperature">; readonly P: Given<"pressure"> },
  ): PhaseExpressions<C> {
    const { components, propertyMethod } = this;
    if (phase !== "vapor" && phase !== "liquid") throw new SpecificationError("A phase must be one of vapor, liquid.");
    const { T, P } = conditions ?? {};
    if (T === undefined || P === undefined) throw new SpecificationError("A phase needs T, P.");
    requireDimension("A phase's T", "temperature", exprOf(T).dimension);
    requireDimension("A phase's P", "pressure", exprOf(P).dimension);
    const definition = {
      name: phase,
      outputs: ["molar energy", "molar entropy", "molar volume", ...components.map(() => "dimensionless" as const)],
      outputNames: [...Object.keys(phaseOutput).slice(0, -1), ...components.map((name) => `logPhi.${name}`)],
      fluid: propertyMethod.definition,
      create: () => propertyMethod.createPhase(phase),
    } as const;
    const inputs = this.#amounts("phase", amounts);
    const [enthalpy, entropy, molarVolume, ...logPhi] = external(definition, [...inputs, T, P]);
    const transport = <Name extends TransportProperty>(
      name: Name,
    ): Expr<(typeof transportDimensions)[Name]> | undefined => {
      const create = (): Procedure | undefined => propertyMethod.createTransport?.(name, phase);
      if (!create()) return undefined;
      const outputs = [transportDimensions[name]] as const;
      const [value] = external({ name, outputs, fluid: propertyMethod.definition, create: create as () => Procedure }, [
        ...inputs,
        T,
        P,
        molarVolume,
      ]);
      if (value.node.registry) registriesWithWarnings.add(value.node.registry);
      return value;
    };
    return {
      ...{ enthalpy, entropy, molarVolume, logFugacityCoefficients: perComponent(components, (i) => logPhi[i]) },
      get viscosity() {
        return transport("viscosity");
      },
      get thermalConductivity() {
        return transport("thermalConductivity");
      },
      get surfaceTension() {
        return phase === "liquid" ? transport("surfaceTension") : undefined;
      },
    };
  }

  /** For equations: each component's Gibbs energy as an ideal gas at `T` and 1 bar. Reading one that is unknown throws. */
  standardGibbs(T: Given<"temperature">): PerComponent<C, Expr<"molar energy">> {
    const { components, propertyMethod } = this;
    requireDimension("T", "temperature", exprOf(T).dimension);
    const definition: ExternalFunction<"molar energy"[]> = {
      name: "standardGibbs",
      outputs: components.map(() => "molar energy"),
      outputNames: components,
      fluid: propertyMethod.definition,
      create: () => propertyMethod.createStandardGibbs(),
    };
    const energies = external(definition, [T]);
    const record = { ...perComponent(components, (i) => energies[i]) };
    for (const [i, { name, lacks }] of propertyMethod.species.entries()) {
      if (!lacks?.length) continue;
      Object.defineProperty(record, components[i], {
        get() {
          throw new SpecificationError(`Chemical equilibrium needs the ${lacks.join(" and ")} of ${name}.`);
        },
      });
    }
    return Object.freeze(record);
  }

  /** Amounts in the proportions of an analysis. */
  #molesIn(analysis: Analysis | undefined): Analysis["fractions"] | undefined {
    if (analysis?.name !== "massFractions") return analysis?.fractions;
    const masses = Object.entries(analysis.fractions);
    return Object.fromEntries(masses.map(([c, mass = 0]) => [c, mass / this.#species(c).molarMass]));
  }

  #amounts(owner: string, amounts: PerComponent<C, Operand>): Expr[] {
    return this.components.map((name) => {
      if (amounts?.[name] === undefined) throw new SpecificationError(`${owner} needs an amount of ${name}.`);
      return exprOf(amounts[name]);
    });
  }

  #species(component: string): PropertyMethod["species"][number] {
    const index = this.components.indexOf(component as C);
    if (index < 0) throw new SpecificationError(`${component} is not a component of the fluid.`);
    return this.propertyMethod.species[index];
  }
}
