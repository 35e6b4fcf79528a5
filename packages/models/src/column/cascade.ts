/**
 * A column's stages, their unknowns and their MESH equations (Seader and Henley, Separation Process Principles). The
 * steady column, the dynamic column and the search for a starting profile all take them from here.
 *
 * The numbers are those of the equations in docs/units/column.md. The accumulation terms of (1) and (4) are in
 * dynamic/dynamic-column.ts, and (5) and (6) are in dynamic/vessels.ts.
 */
import {
  type Algebraic,
  type Dimension,
  Expr,
  type Fluid,
  leastFlow,
  type PerComponent,
  type Phase,
  q,
  sum,
  type UnitModel,
  type Var,
} from "@nomata/core";
import { type Flow, totalFlow } from "../parts/holdup.ts";
import { type Condensate, condensateOf } from "./condensate.ts";
import { inMoles, meanMolarMass } from "./molar-mass.ts";
import { type Pumparound, pumparoundsOf } from "./pumparounds.ts";
import type { Description, Settings } from "./settings.ts";
import { StageReactions } from "./stage-reactions.ts";
import { liquidOf, type StageLiquid } from "./two-liquids.ts";

export type Unknown<D extends Dimension = Dimension> = Var<Algebraic, D>;
type Fractions = PerComponent<string, Unknown<"dimensionless">>;

export interface Stage extends StageLiquid {
  readonly name: string;
  readonly x: Fractions;
  readonly y: Fractions;
  readonly T: Unknown<"temperature">;
  readonly P: Expr<"pressure">;
  /** What flows down and what flows up, after any draw. The top stage's V is the distillate, whatever its phase. */
  readonly L: Unknown<"molar flow">;
  readonly V: Unknown<"molar flow">;
  readonly duty: Unknown<"power"> | undefined;
  readonly vapor: ReturnType<Fluid["phase"]>;
}

/** An unknown of the steady column. The search for a starting profile scales it, and limits its steps, by its kind. */
export interface StageUnknown {
  readonly variable: Unknown;
  readonly stage: number;
  readonly kind: "fraction" | "temperature" | "flow" | "duty" | "extent";
  /** Of a fraction: its component, and all the fractions of its phase, which sum to 1. */
  readonly component?: string;
  readonly composition?: Fractions;
  /** Of an extent: the place of its reaction. */
  readonly reaction?: number;
}

/** One MESH equation. The search takes the logarithms of the sides of an equilibrium, so they must be positive. */
export interface StageEquation {
  readonly name: string;
  readonly stage: number;
  readonly kind: "balance" | "equilibrium" | "summation" | "rate";
  readonly component?: string;
  /** Of a chemical equilibrium or a rate: the place of its reaction, and the components that take part. */
  readonly reaction?: number;
  readonly reacting?: readonly string[];
  readonly sides: readonly [Expr, Expr];
}

export class Cascade {
  readonly column: Description;
  readonly settings: Settings;
  readonly stages: readonly Stage[];
  readonly unknowns: StageUnknown[] = [];
  /** In the order of the layout's outlets. */
  readonly products: readonly Flow[];
  /** All of the feeds together. */
  readonly feed: Flow;
  /** The vapour product of a mixed condenser. */
  readonly vent: Unknown<"molar flow"> | undefined;
  /** Each side draw's flow. */
  readonly drawFlows: readonly Expr<"molar flow">[];
  readonly condensate: Condensate;
  readonly pumparounds: readonly Pumparound[];
  readonly reactions: StageReactions | undefined;
  /** What each stage sends down (L x, L h) and up (V y, V h), and any vent and each side draw (U or W of one phase). */
  readonly #down: readonly Flow[];
  readonly #up: readonly Flow[];
  readonly #draws: readonly Flow[];

  constructor(model: UnitModel, column: Description, settings: Settings) {
    const { fluid, layout, ports } = column;
    this.column = column;
    this.settings = settings;
    const stages = layout.stages.map((_, j) => this.#declareStage(model, j));
    this.stages = stages;
    this.vent = layout.condenser === "mixed" ? this.#declareFlow(model, "vent", 0) : undefined;
    this.condensate = condensateOf(model, column, settings, stages[0]);
    this.pumparounds = pumparoundsOf(model, column, settings, stages);
    this.reactions = column.given.reactionZones && new StageReactions(model, column, stages);
    this.unknowns.push(...(this.reactions?.unknowns ?? []));
    for (const duty of settings.trayDuties) model.receivesEnergy(duty);

    const last = stages.length - 1;
    // The bottoms of a total reboiler is the bottom tray's liquid, so what is left of that boils with no change.
    const bottomsStage = layout.reboiler === "total" ? last - 1 : last;
    this.#down = stages.map(({ L }, j) => this.#flowOf(Math.min(j, bottomsStage), "liquid", L));
    this.#up = stages.map(({ V }, j) =>
      j === 0 && layout.outlets[0].phase === "liquid" ? this.condensate.distillate : this.#flowOf(j, "vapor", V),
    );
    this.drawFlows = this.drawsInMoles(settings.drawFlows);
    const drawFlows = [...(this.vent ? [this.vent] : []), ...this.drawFlows];
    this.#draws = layout.outlets.slice(2).map(({ stage, phase }, k) => this.#flowOf(stage, phase, drawFlows[k]));
    this.products = [this.#up[0], this.#down[last], ...this.#draws];
    const feeds = layout.feeds.map(({ port }) => ports[port]);
    this.feed = totalFlow(fluid, feeds);
  }

  /** The MESH equations of every stage at steady state. */
  steadyEquations(): StageEquation[] {
    return this.stages.flatMap(({ name }, stage): StageEquation[] => {
      const [entering, leaving] = [this.entering(stage), this.leaving(stage)];
      // (1) M: the material balances, out = in.
      const material = this.column.fluid.components.map((c): StageEquation => {
        const sides = [leaving.flows[c], entering.flows[c]] as const;
        return { name: `${name} ${c} balance`, stage, kind: "balance", component: c, sides };
      });
      // (4) H: the energy balance, out = in.
      const energy = {
        name: `${name} energy balance`,
        stage,
        kind: "balance",
        sides: [leaving.H, entering.H],
      } as const;
      const chemical = this.reactions?.equations.filter((each) => each.stage === stage) ?? [];
      return [...material, ...this.phaseEquations(stage), energy, ...chemical];
    });
  }

  /**
   * A stage's equilibrium and summation equations. In a dynamic run a liquid may be below its boiling point, where
   * Σ K x < 1. `subcooling` is then added to every ln K, so that the y still sum to 1.
   */
  phaseEquations(stage: number, subcooling?: Expr<"dimensionless">): StageEquation[] {
    const { name, x, y, liquid, vapor } = this.stages[stage];
    const E = this.settings.efficiencies[stage];
    const yBelow = E && (this.stages[stage + 1]?.y ?? this.#vaporFed(stage));
    // (2) E: y = K x, or with Murphree's efficiency y = E K x + (1 - E) y from below.
    const equilibria = this.column.fluid.components.map((c): StageEquation => {
      const logK = liquid.logFugacityCoefficients[c].sub(vapor.logFugacityCoefficients[c]);
      const Kx = (subcooling ? logK.add(subcooling) : logK).exp().mul(x[c]);
      const right = yBelow ? E.mul(Kx).add(Expr.of(1).sub(E).mul(yBelow[c])) : Kx;
      return { name: `${name} ${c} equilibrium`, stage, kind: "equilibrium", component: c, sides: [y[c], right] };
    });
    // (3) S: the mole fractions of each phase sum to 1.
    const summations = Object.entries({ liquid: x, vapor: y }).map(([phase, fractions]): StageEquation => {
      const sides = [sum(Object.values(fractions)), Expr.of(1)] as const;
      return { name: `${name} ${phase} fractions`, stage, kind: "summation", sides };
    });
    return [...equilibria, ...summations];
  }

  /** What enters stage j: liquid from above, vapour from below, feeds, pumparounds, heat and what reacts. */
  entering(j: number): Flow {
    const { fluid, layout } = this.column;
    const returned = this.pumparounds.flatMap(({ to, returned }) => (to === j ? returned : []));
    const inflows = [this.#down[j - 1] ?? [], this.#up[j + 1] ?? [], this.#feedsOf(j), returned].flat();
    const { flows, H } = totalFlow(fluid, inflows);
    const heat = [this.stages[j].duty ?? [], this.settings.trayDuties.filter((_, k) => layout.heated[k] === j)].flat();
    return { flows: this.reactions?.withGeneration(j, flows) ?? flows, H: sum([H, ...heat]) };
  }

  /** What leaves stage j: its liquid, its vapour, its side draws and its pumparounds. */
  leaving(j: number): Flow {
    const { fluid, layout } = this.column;
    const draws = this.#draws.filter((_, k) => layout.outlets[k + 2].stage === j);
    const pumped = this.pumparounds.flatMap(({ from, drawn }) => (from === j ? drawn : []));
    return totalFlow(fluid, [this.#down[j], this.#up[j], ...draws, ...pumped]);
  }

  /** Sets each outlet stream to its product. */
  writeOutlets(model: UnitModel): void {
    const { fluid, layout, ports } = this.column;
    for (const [k, { port, stage }] of layout.outlets.entries()) {
      const [out, product] = [ports[port], this.products[k]];
      for (const c of fluid.components) model.equation(`${port} ${c} flow`, out.flows[c], product.flows[c]);
      model.equation(`${port} enthalpy`, out.H, product.H);
      model.equation(`${port} pressure`, out.P, this.stages[stage].P);
    }
  }

  /** Of what leaves stage j in one phase. The top stage's liquid is the reflux. */
  molarMassOf(j: number, phase: Phase): Expr<"molar mass"> {
    if (j === 0 && phase === "liquid") return this.condensate.refluxMolarMass;
    return meanMolarMass(this.column.fluid, this.stages[j][phase === "liquid" ? "x" : "y"]);
  }

  /** A molar or a mass flow for each side draw, in moles. */
  drawsInMoles(flows: readonly Expr[]): Expr<"molar flow">[] {
    return this.column.layout.draws.map(({ stage, phase }, k) => inMoles(flows[k], this.molarMassOf(stage, phase)));
  }

  /** A flow of one of a stage's phases. */
  #flowOf(j: number, phase: Phase, flow: Expr<"molar flow">): Flow {
    if (j === 0 && phase === "liquid") return this.condensate.reflux(flow);
    const stage = this.stages[j];
    const fractions = phase === "liquid" ? stage.x : stage.y;
    return { flows: this.column.fluid.map((c) => flow.mul(fractions[c])), H: flow.mul(stage[phase].enthalpy) };
  }

  /** The mole fractions of the vapour in a stage's feeds, which is what rises into a bottom tray with no reboiler. */
  #vaporFed(j: number): PerComponent<string, Expr<"dimensionless">> {
    const { fluid } = this.column;
    const { flows, H } = totalFlow(fluid, this.#feedsOf(j));
    const { shares } = fluid.equilibrium(flows, { P: this.stages[j].P, H }).vapor;
    const vapor = fluid.map((c) => flows[c].mul(shares[c]));
    const total = sum(Object.values(vapor)).max(leastFlow);
    return fluid.map((c) => vapor[c].div(total));
  }

  #feedsOf(j: number): Flow[] {
    const { layout, ports } = this.column;
    return layout.feeds.flatMap(({ port, stage }) => (stage === j ? ports[port] : []));
  }

  #declareStage(model: UnitModel, stage: number): Stage {
    const { fluid, layout } = this.column;
    const name = layout.stages[stage];
    const [x, y] = ["x", "y"].map((symbol) =>
      fluid.map((c) => model.algebraic(`${name} ${symbol}.${c}`, 0, { min: 0 })),
    );
    const T = model.algebraic(`${name} T`, q(298.15, "K"), { above: q(0, "K"), difference: false });
    const P = this.settings.pressures[stage];
    for (const composition of [x, y]) {
      for (const component of fluid.components)
        this.unknowns.push({ variable: composition[component], stage, kind: "fraction", component, composition });
    }
    this.unknowns.push({ variable: T, stage, kind: "temperature" });
    const [L, V] = ["L", "V"].map((symbol) => this.#declareFlow(model, `${name} ${symbol}`, stage));
    const isTray = layout.kinds[stage] === "tray";
    const duty = isTray ? undefined : model.algebraic(`${name} duty`, q(0, "W"), { nominal: q(10, "kW") });
    if (duty) {
      model.receivesEnergy(duty);
      this.unknowns.push({ variable: duty, stage, kind: "duty" });
    }

    const liquid = liquidOf(fluid, x, { T, P }, layout.maySplit[stage], stage === 0);
    return { name, x, y, T, P, L, V, duty, ...liquid, vapor: fluid.phase("vapor", y, { T, P }) };
  }

  #declareFlow(model: UnitModel, name: string, stage: number): Unknown<"molar flow"> {
    const none = q(0, "mol/s");
    const variable = model.algebraic(name, none, { min: none });
    this.unknowns.push({ variable, stage, kind: "flow" });
    return variable;
  }
}

export function writeEquations(model: UnitModel, equations: readonly StageEquation[]): void {
  for (const { name, sides } of equations) model.equation(name, ...sides);
}
