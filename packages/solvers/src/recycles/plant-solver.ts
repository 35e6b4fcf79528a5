import type { Warning } from "@nomata/core";
import type { Assembly, PlacedStream } from "@nomata/core/internal";
import type { EquationSet } from "../equations/equation-set.ts";
import { infeasibleUnits } from "../errors.ts";
import type { Budget } from "../nonlinear/budget.ts";
import { Loop, type Priming } from "./loop.ts";
import { LoopSolver, type RecycleMethod } from "./loop-solver.ts";
import { hasClosedPath } from "./streams.ts";
import { closedLoop, type Section, sectionsOf } from "./tearing.ts";
import { coupledUnits, singleUnits } from "./unit-groups.ts";
import { UnitSolver } from "./unit-solver.ts";

/** A solver for each unit or group of coupled units. Undefined if no grouping of the units determines their unknowns. */
export function unitSolversOf(set: EquationSet, { units }: Assembly): UnitSolver[] | undefined {
  const singles = singleUnits(units).map((unit) => new UnitSolver(set, unit));
  return singles.every(({ isDetermined }) => isDetermined)
    ? singles
    : coupledUnits(set.system.pattern, singles)?.map((members) => UnitSolver.join(set, members));
}

/** Solves one unit, one group of coupled units or one recycle, and checks that its units can work there. */
export interface SectionSolver {
  readonly solvers: readonly UnitSolver[];
  /** Those of the last solve. */
  readonly warnings: readonly Required<Warning>[];
  solve(budget: Budget, isCold: boolean, method: RecycleMethod): void;
}

/** Solves some units from upstream to downstream: each unit or group of coupled units by itself, each recycle as a whole. */
export class PlantSolver {
  /** In the order of a pass. */
  readonly solvers: readonly UnitSolver[];
  readonly hasLoops: boolean;
  /** Upstream first. */
  readonly sections: readonly SectionSolver[];
  readonly #set: EquationSet;
  readonly #sections: readonly Section<UnitSolver>[];
  /** For each section that is a loop. */
  readonly #loops: readonly (LoopSolver | undefined)[];

  constructor(set: EquationSet, solvers: readonly UnitSolver[], chosen: ReadonlySet<PlacedStream>) {
    this.#set = set;
    this.#sections = sectionsOf(solvers, { chosen });
    this.#loops = this.#sections.map(({ groups, tears }) =>
      groups.length > 1 ? new LoopSolver(new Loop(set, groups, tears)) : undefined,
    );
    this.solvers = this.#sections.flatMap(({ groups }) => groups);
    this.sections = this.#sections.map(({ groups }, k) => this.#solverOf(groups, this.#loops[k]));
    this.hasLoops = this.#loops.some((loop) => loop);
  }

  solve(budget: Budget, isCold: boolean, method: RecycleMethod): void {
    this.requireFed();
    for (const section of this.sections) section.solve(budget, isCold, method);
  }

  /** A cold solve that leaves each loop after a few steps, and does not check that the units are feasible. */
  approach(budget: Budget, fillingPasses?: number): void {
    for (const [k, { groups }] of this.#sections.entries()) {
      const loop = this.#loops[k];
      if (loop) loop.approach(budget, fillingPasses);
      else groups[0].solve(budget, true);
    }
  }

  /** A cold solve that only fills each loop, and keeps some of its torn streams full of solvent meanwhile. */
  prime(budget: Budget, priming: Priming): void {
    for (const [k, { groups }] of this.#sections.entries()) {
      const loop = this.#loops[k];
      if (loop) loop.prime(budget, priming);
      else groups[0].solve(budget, true);
    }
  }

  requireFed(): void {
    for (const { closed } of this.#sections) if (closed) throw closedLoop(closed);
  }

  #solverOf(solvers: readonly UnitSolver[], loop: LoopSolver | undefined): SectionSolver {
    return {
      solvers,
      get warnings() {
        return loop?.warnings ?? [];
      },
      solve: (budget, isCold, method) => {
        if (loop) loop.solve(budget, isCold, method);
        else solvers[0].solve(budget, isCold);
        for (const solver of solvers) this.#requireFeasible(solver);
      },
    };
  }

  #requireFeasible(solver: UnitSolver): void {
    for (const unit of solver.units) if (hasClosedPath(unit, this.#set.system.values)) throw closedLoop([unit]);
    const [first] = solver.infeasibilities();
    if (first) throw infeasibleUnits(first.units, first.reasons.join("\n"));
  }
}
