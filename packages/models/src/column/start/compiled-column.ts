import { CompiledSystem } from "@nomata/autodiff/internal";
import { type Expr, PropertyError } from "@nomata/core";
import type { Cascade, StageEquation, StageUnknown } from "../cascade.ts";
import { scaledMeasure, typicalHeat } from "../measures.ts";
import { type Measure, measureOf, ratiosOf, relaxedRatiosOf } from "../specifications.ts";
import type { SteadyColumn } from "./task.ts";

/** Phases whose volumes and fugacity coefficients differ by less than this, in logarithms, have become one. */
const leastPhaseDifference = 0.02;

/** A value for each of a compiled column's unknowns. Flows and duties are scaled by the feed's flow. */
export type Profile = Float64Array;

/** The places of a phase's properties among a compiled system's values. */
interface PhaseSlots {
  readonly fractions: readonly number[];
  readonly logPhi: readonly number[];
  readonly volume: number;
}

/**
 * A column's steady equations, compiled for the components that are present. The system's rows are the MESH equations
 * and then the `measures`. The first of those are the `ratios`, with which the rows make a square system.
 */
export class CompiledColumn {
  readonly cascade: Cascade;
  readonly components: readonly string[];
  /** The places of the reactions that can run with those components. */
  readonly reactions: readonly number[];
  readonly unknowns: readonly StageUnknown[];
  readonly equations: readonly StageEquation[];
  readonly ratios: readonly Measure[];
  readonly relaxedRatios: readonly Measure[];
  readonly measures: readonly Measure[];
  readonly system: CompiledSystem;
  /** The SI value of each unknown that a 1 in a profile stands for. */
  readonly units: Float64Array;
  /** For each unknown, whether a step in it is relative to its value. One in a duty or an extent is not, as that may be zero. */
  readonly isRelative: readonly boolean[];
  /** For each equation, its entries in the Jacobian by the unknowns of its own stage. */
  readonly ownEntries: number[][] = [];
  /** The entries of balances by their own stage's fractions and temperature, with which the stage's holdup changes. */
  readonly heldEntries: number[] = [];
  /** Each equilibrium's row, and its entry by the mole fraction on its left side. */
  readonly equilibria: { readonly row: number; readonly entry: number }[] = [];
  readonly #places: ReadonlyMap<Expr, number>;
  readonly #phases: readonly (readonly PhaseSlots[])[];
  readonly #molarMasses: readonly number[];
  /** The profile last evaluated, if every stage had two phases. */
  #evaluated: Profile | undefined;

  constructor(
    { cascade, equations, specifications }: SteadyColumn,
    components: readonly string[],
    reactions: readonly number[],
  ) {
    const { fluid, layout } = cascade.column;
    const isPresent = ({ component, reaction }: StageUnknown | StageEquation): boolean =>
      (component === undefined || components.includes(component)) &&
      (reaction === undefined || reactions.includes(reaction));
    this.cascade = cascade;
    this.components = components;
    this.reactions = reactions;
    this.unknowns = cascade.unknowns.filter(isPresent);
    this.equations = equations.filter(isPresent);
    this.ratios = ratiosOf(layout);
    this.relaxedRatios = relaxedRatiosOf(layout, !!cascade.condensate.otherLiquid);
    const ofDecanter = cascade.condensate.otherLiquid ? [measureOf("otherLiquidReflux")] : [];
    this.measures = [...this.ratios, measureOf("distillateFlow"), ...ofDecanter, ...specifications];

    const rows = [...this.equations.map(residualOf), ...this.measures.map((each) => scaledMeasure(cascade, each))];
    const variables = this.unknowns.map(({ variable }) => variable);
    const [roots, columns] = [rows, variables].map((list) => list.map(({ node }) => node));
    this.system = new CompiledSystem(variables[0].registry.size, roots, columns);
    this.units = new Float64Array(variables.length);
    this.#places = new Map(variables.map((variable, n) => [variable, n]));
    this.isRelative = this.unknowns.map(({ kind }) => kind !== "duty" && kind !== "extent");
    for (const row of this.equations.keys()) this.#classifyEntries(row);

    const slotOf = ({ node }: Expr): number => this.system.slotOf(node);
    this.#molarMasses = components.map((c) => fluid.molarMass(c).si);
    this.#phases = cascade.stages.map(({ x, y, densest, vapor }) =>
      [[x, densest] as const, [y, vapor] as const].map(([fractions, phase]) => ({
        fractions: components.map((c) => slotOf(fractions[c])),
        logPhi: components.map((c) => slotOf(phase.logFugacityCoefficients[c])),
        volume: slotOf(phase.molarVolume),
      })),
    );
  }

  /** Takes the values of the variables that are given, and the total flow of the feeds. */
  load(values: Float64Array, feedFlow: number): void {
    const units = { fraction: 1, temperature: 1, flow: feedFlow, extent: feedFlow, duty: feedFlow * typicalHeat };
    this.system.values.set(values);
    this.#evaluated = undefined;
    for (const [n, { kind }] of this.unknowns.entries()) this.units[n] = units[kind];
  }

  /** An unknown's place in a profile. */
  placeOf(variable: Expr): number {
    return this.#places.get(variable) as number;
  }

  rowOf({ name, byMass = false }: Measure): number {
    return this.equations.length + this.measures.findIndex((each) => each.name === name && byMass === !!each.byMass);
  }

  /** Finds the residuals and their derivatives at a profile. False if a stage does not have two phases there. */
  evaluate(profile: Profile): boolean {
    if (profile === this.#evaluated) return true;
    const { values, slots, all } = this.system;
    this.#evaluated = undefined;
    for (let n = 0; n < profile.length; n++) values[slots[n]] = profile[n] * this.units[n];
    try {
      all.linearize();
    } catch (error) {
      if (error instanceof PropertyError) return false;
      throw error;
    }
    if (this.#phases.every(([liquid, vapor]) => this.#areDistinct(liquid, vapor))) this.#evaluated = profile;
    return this.#evaluated !== undefined;
  }

  #classifyEntries(row: number): void {
    const { rowStarts, columns } = this.system.pattern;
    const equation = this.equations[row];
    this.ownEntries[row] = [];
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const { stage, kind, variable } = this.unknowns[columns[entry]];
      if (stage !== equation.stage) continue;
      this.ownEntries[row].push(entry);
      if (equation.kind === "balance" && (kind === "fraction" || kind === "temperature")) this.heldEntries.push(entry);
      if (equation.kind === "equilibrium" && variable === equation.sides[0]) this.equilibria.push({ row, entry });
    }
  }

  #areDistinct(liquid: PhaseSlots, vapor: PhaseSlots): boolean {
    const { values } = this.system;
    const [vL, vV] = [values[liquid.volume], values[vapor.volume]];
    let phaseDifference = Math.abs(Math.log(vV / vL));
    let densityDifference = 0;
    for (let i = 0; i < this.components.length; i++) {
      phaseDifference = Math.max(phaseDifference, Math.abs(values[liquid.logPhi[i]] - values[vapor.logPhi[i]]));
      densityDifference += this.#molarMasses[i] * (values[liquid.fractions[i]] / vL - values[vapor.fractions[i]] / vV);
    }
    return phaseDifference > leastPhaseDifference && phaseDifference < Infinity && densityDifference > 0;
  }
}

/** An equilibrium is taken in logarithms, in which it is nearly linear however small a trace is. */
function residualOf({ kind, sides: [left, right] }: StageEquation): Expr {
  return kind === "equilibrium" ? left.si.div(right.si).log() : left.sub(right);
}
