import type { Warning } from "@nomata/core";
import type { PlacedStream } from "@nomata/core/internal";
import type { EquationSet } from "../../equations/equation-set.ts";
import type { Budget } from "../../nonlinear/budget.ts";
import type { RecycleMethod } from "../../recycles/loop-solver.ts";
import { gather } from "../../sparse/submatrix.ts";
import { ColdSearch } from "./cold-search.ts";
import { moveTargets } from "./move-targets.ts";
import { PartIterate } from "./part-iterate.ts";
import type { Part } from "./partition.ts";
import { notUnique, onlyWithNoFlow, stalled } from "./refusals.ts";
import { Starts } from "./starts.ts";

/** Solves the units between some free values and their specifications, by Newton's method on all of their equations. */
export class PartSolver {
  /** Those of the last solve. */
  warnings: readonly Required<Warning>[] = [];
  readonly #iterate: PartIterate;
  readonly #tears: ReadonlySet<PlacedStream>;
  #starts: Starts | undefined;

  constructor(set: EquationSet, part: Part, tears: ReadonlySet<PlacedStream>) {
    this.#iterate = new PartIterate(set, part);
    this.#tears = tears;
  }

  /** `earlier` is the plant's last solution, from which a warm solve goes by continuation if the change is a large one. */
  solve(budget: Budget, isCold: boolean, method: RecycleMethod, earlier?: ArrayLike<number>): void {
    const { part, system } = this.#iterate;
    this.warnings = [];
    if (isCold) {
      this.#starts ??= new Starts(system.set, part, this.#tears);
      this.warnings = new ColdSearch(this.#iterate, this.#starts, budget).solve(method);
    } else this.#solveWarm(budget, earlier);
    for (const search of system.searches) search.startFrom(system.set.system.values);
  }

  #solveWarm(budget: Budget, earlier: ArrayLike<number> | undefined): void {
    const iterate = this.#iterate;
    const { part, system, at } = iterate;
    const start = iterate.read();
    if (!iterate.converges(budget)) {
      at.x.set(start);
      const from =
        earlier && system.slots.every((slot) => slot < earlier.length) ? Float64Array.from(earlier) : undefined;
      if (from) gather(from, system.slots, at.x);
      if (!moveTargets(system, at, budget, { earlier: from })) throw stalled(part, system, at);
    }
    const empty = onlyWithNoFlow(part, system);
    if (empty) throw empty;
    const dependence = iterate.dependenceAtSolution();
    if (dependence) throw notUnique(part, system, dependence);
  }
}
