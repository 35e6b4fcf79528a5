import {
  type Expr,
  external,
  leastFlow,
  type Procedure,
  PropertyError,
  q as quantity,
  reportIteration,
} from "@nomata/core";
import { sumOf } from "@nomata/core/internal";
import { inPercent, showPressure } from "../../parts/show.ts";
import { Collocation, distance, radau, type Step } from "../numerics/collocation.ts";
import type { LocalFunction } from "../numerics/local-function.ts";
import { March, rounding } from "../numerics/march.ts";
import { peakOf } from "../numerics/peak.ts";
import type { FlowReactor, LocalState } from "./flow-reactor.ts";
import { type Balances, compileBalances, stateIn } from "./steady-flow.ts";
import { criticalAdvice } from "./two-phases.ts";

/** The error of a flow below this fraction of the feed is taken relative to that fraction. */
const traceFloor = 1e-6;
/** A step's absolute tolerance: far below where a rate law fades out with its reactant, and above rounding. */
const stepFloor = 1e-14;
/** Each refinement allows a step this much less error, which about halves its length. */
const tightening = 32;
const mostRefinements = 6;
/** Steps tried in one integration. Each try in two phases takes many flashes, so it gives up sooner. */
const mostTries = { onePhase: 20_000, twoPhases: 2000 };
/** Friction has used up the pressure at this fraction of the inlet's. A gas has a millionth of the tube left to go. */
const leastPressure = 1e-3;
/** The last meshes are tried again while each input is within this share of the one that they were chosen for. */
const nearInputs = { relative: 0.2, absolute: stepFloor };

interface Settings {
  readonly points: number;
  readonly tolerance: number;
  /** Whether the pressure follows from friction, and so may run out. */
  readonly hasFriction: boolean;
  readonly hasTwoPhases: boolean;
}

/** Integrates a tube's balances from its inlet. Returns the state at evenly spaced points, and the relative error. */
export function steadyProfile(
  reactor: FlowReactor,
  balances: Balances,
  settings: Settings,
): {
  readonly states: readonly LocalState[];
  readonly peakT: Expr<"temperature">;
  readonly error: Expr<"dimensionless">;
} {
  const { model, inlet, heating } = reactor;
  const { points } = settings;
  const { local, entering } = compileBalances(reactor, balances);
  const outputs = external(
    {
      name: "plugFlow",
      outputs: Array<"dimensionless">(points * local.size + 2).fill("dimensionless"),
      contents: local.nodes,
      // A dynamic run must not depend on the runs before it.
      create: () => new TubeProcedure(local, settings, model.mode === "steady"),
    },
    [...entering, ...local.givens, inlet.flow, heating.T ?? inlet.T],
  );
  const [peakT, error] = outputs.slice(-2);
  const states = Array.from({ length: points }, (_, k) =>
    stateIn(reactor, outputs.slice(k * local.size, (k + 1) * local.size)),
  );
  return { states, peakT: peakT.withUnit("K").asLevel(), error };
}

function pressureRunsOut(inletP: number, steps: readonly Step[]): PropertyError {
  const passed = sumOf(steps.map(({ length }) => length));
  return new PropertyError(
    `Its pressure runs out: friction takes all of the inlet's ${showPressure(quantity(inletP, "Pa"))} within ${inPercent(passed)} of its length. ` +
      "Give it less flow, a wider or shorter bed, or larger particles.",
  );
}

/** One integration from end to end. */
interface Run {
  readonly level: number;
  readonly steps: readonly Step[];
  /** The step that ends at each point of the profile. */
  readonly marks: readonly number[];
  readonly peak: ReturnType<typeof peakOf>;
  /** The state at each point, and then the highest T. */
  readonly values: readonly number[];
}

/** Two integrations that agree, and the inputs for which their meshes were chosen. */
interface Agreement {
  readonly coarse: Run;
  readonly fine: Run;
  readonly error: number;
  readonly inputs: Float64Array;
}

/**
 * Integrates along a tube, again and again on finer meshes, until two integrations agree to the tolerance at every
 * point of the profile. Its derivatives are exactly those of the finer one. After a small change, the last two meshes
 * are tried first, which is a third of the work.
 * Inputs: what enters, the function's givens, the feed's flow and its T.
 * Outputs: the state at each point, the highest T, and how far the last two integrations differ.
 */
class TubeProcedure implements Procedure {
  readonly #local: LocalFunction;
  readonly #method: Collocation;
  readonly #points: number;
  readonly #tolerance: number;
  readonly #hasFriction: boolean;
  readonly #hasTwoPhases: boolean;
  readonly #keepsMeshes: boolean;
  #last: Agreement | undefined;
  #run: Run | undefined;

  constructor(local: LocalFunction, { points, tolerance, hasFriction, hasTwoPhases }: Settings, keepsMeshes: boolean) {
    this.#keepsMeshes = keepsMeshes;
    this.#hasTwoPhases = hasTwoPhases;
    this.#hasFriction = hasFriction;
    this.#local = local;
    this.#method = new Collocation(local, radau());
    this.#points = points;
    this.#tolerance = tolerance;
  }

  evaluate(inputs: Float64Array, outputs: Float64Array): void {
    const { size, width } = this.#local;
    const [flow, T] = inputs.subarray(width);
    const q = inputs.slice(0, size);
    const y = q.with(size - 2, T);
    this.#run = undefined;
    this.#method.propertyError = undefined;
    if (flow <= leastFlow.si) {
      for (let k = 0; k < this.#points; k++) outputs.set(y.fill(0, 0, -2), k * size);
      outputs.set([T, 0], this.#points * size);
      return;
    }

    this.#local.give(inputs);
    const entrance = this.#method.step({ y, q }, 0, rounding);
    if (!entrance)
      throw this.#method.failure("No temperature gives its phase the inlet's enthalpy, with finite rates.");
    reportIteration();
    const found = this.#onLastMeshes(entrance, inputs) ?? this.#refine(entrance, inputs);
    if (this.#keepsMeshes) this.#last = found;
    this.#run = found.fine;
    outputs.set([...found.fine.values.map((value) => Math.max(value, 0)), found.error]);
  }

  #refine(entrance: Step, inputs: Float64Array): Agreement {
    let coarse = this.#integrate(entrance, 0);
    let error = Infinity;
    for (let level = 1; level <= mostRefinements; level++) {
      reportIteration(error);
      const fine = this.#integrate(entrance, level);
      error = errorBetween(coarse, fine);
      if (error <= this.#tolerance) return { coarse, fine, error, inputs: inputs.slice() };
      coarse = fine;
    }
    throw new PropertyError(
      `Its profile is too sensitive for a tolerance of ${this.#tolerance}: the finest meshes differ by ${error.toExponential(1)}.`,
    );
  }

  /** They must pass the same test as new meshes. */
  #onLastMeshes(entrance: Step, inputs: Float64Array): Agreement | undefined {
    const last = this.#last;
    if (!last || !(distance(inputs, last.inputs, nearInputs) <= 1)) return undefined;
    const retrace = ({ level, steps, marks }: Run): Run | undefined => {
      const march = this.#marchFrom(entrance, level, 0);
      return march.retrace(steps) ? this.#runOf(level, [entrance, ...march.steps], marks) : undefined;
    };
    const coarse = retrace(last.coarse);
    const fine = coarse && retrace(last.fine);
    this.#method.propertyError = undefined;
    if (!coarse || !fine) return undefined;
    const error = errorBetween(coarse, fine);
    return error <= this.#tolerance ? { coarse, fine, error, inputs: last.inputs } : undefined;
  }

  differentiate(jacobian: Float64Array): void {
    if (!this.#run) return;
    const { size, width } = this.#local;
    const { steps, marks, peak } = this.#run;
    const byInput = Array.from({ length: width }, (_, j) => Float64Array.from({ length: size }, (_, i) => +(i === j)));
    let before: Float64Array[] = [];
    for (const [k, step] of steps.entries()) {
      const moved = this.#method.sensitivities(step, byInput);
      const point = marks.indexOf(k);
      for (const [column, stages] of moved.entries()) {
        for (let i = 0; point >= 0 && i < size; i++) {
          jacobian[(point * size + i) * (width + 2) + column] = stages[stages.length - size + i];
        }
        if (k === peak.step) jacobian[marks.length * size * (width + 2) + column] = peak.read(before[column], stages);
      }
      before = moved;
    }
  }

  /** Every level has a finer mesh than the last, even where the error of a step would not ask for one. */
  #integrate(entrance: Step, level: number): Run {
    const parts = 2 ** Math.max(level - 1, 0);
    const sections = (this.#points - 1) * parts;
    const march = this.#marchFrom(entrance, level, mostTries[this.#hasTwoPhases ? "twoPhases" : "onePhase"] + sections);
    const inletP = entrance.y[this.#local.size - 1];
    const marks = [0];
    for (let k = 1; k <= sections; k++) {
      if (!march.advance(1 / sections)) {
        if (march.stopsAt(march.at.y)) throw pressureRunsOut(inletP, march.steps);
        const T = march.at.y[this.#local.size - 2].toPrecision(5);
        throw this.#method.failure(
          `The integration stalls before ${+((100 * k) / sections).toFixed(1)} % of its volume, at ${T} K.`,
          this.#hasTwoPhases ? criticalAdvice : "",
        );
      }
      if (k % parts === 0) marks.push(march.steps.length);
    }
    return this.#runOf(level, [entrance, ...march.steps], marks);
  }

  #marchFrom(entrance: Step, level: number, tries: number): March {
    const accuracy = {
      relative: Math.max(this.#tolerance / tightening ** level, rounding.relative, this.#local.precision),
      absolute: stepFloor,
    };
    const march = new March(this.#method, entrance, accuracy, level === 0 ? "whole" : "halves", tries);
    const inletP = entrance.y[this.#local.size - 1];
    if (this.#hasFriction) march.stopsAt = (y) => y[y.length - 1] < leastPressure * inletP;
    return march;
  }

  #runOf(level: number, steps: readonly Step[], marks: readonly number[]): Run {
    const peak = peakOf(steps, this.#local.size - 2);
    return { level, steps, marks, peak, values: [...marks.flatMap((k) => [...steps[k].y]), peak.value] };
  }
}

const errorBetween = (coarse: Run, fine: Run): number =>
  distance(coarse.values, fine.values, { relative: 1, absolute: traceFloor });
