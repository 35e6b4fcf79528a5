import { type Call, evaluate, type Leaves, listNames, type PlacedStream, type PlacedUnit } from "@nomata/core/internal";
import type { EquationSet } from "../equations/equation-set.ts";
import { attempt } from "../errors.ts";
import type { Budget } from "../nonlinear/budget.ts";
import { negligible } from "../nonlinear/iterate.ts";
import { gather, scatter } from "../sparse/submatrix.ts";
import { clear, isEmpty } from "./streams.ts";
import { guessesInlet, makesUp } from "./tearing.ts";
import type { UnitSolver } from "./unit-solver.ts";

/** Typical enthalpy for each unit of flow, in SI, to weigh an error in H against one in flow. */
const typicalEnthalpy = { "molar flow": 3e4, "mass flow": 1e6 };

const mostFillingPasses = 12;
/** Once a pass changes the torn streams by less than this, more plain passes will not help a unit that still fails. */
const fillingTolerance = 0.01;
/** A flow that a step takes below zero by less than this share of its stream is set to zero, and does not shorten the step. */
const traceShare = 1e-4;
/** A torn stream with less than this share of what enters the loop has little effect on it. */
const smallStream = 0.01;
/**
 * No test of convergence sees a flow below this share of its stream, and its step is rounding error. It stays as it came
 * back, since a trace that jumps by decades, or to zero, would make a column start from cold on every pass.
 */
const unseenShare = 1e-18;

/** One pass round a loop: the torn streams as they were given, and as they came back. */
export interface Pass {
  readonly given: Float64Array;
  readonly returned: Float64Array;
  /** The largest difference between the two, relative to the value itself. */
  readonly error: number;
  /** The length of the difference, relative to what enters the loop. Unlike `error`, growth alone cannot shrink it. */
  readonly merit: number;
}

/** A pass that goes on past a unit that cannot be solved, with the error of the first such unit. */
export interface FillingPass extends Pass {
  readonly failure: Error | undefined;
}

/** For some torn streams: what adds the solvent that each lacks, before each pass that fills its loop. */
export type Priming = ReadonlyMap<PlacedStream, () => void>;

/** What a loop needs of the solver of each of its units. */
export type LoopMember = Pick<
  UnitSolver,
  | "name"
  | "units"
  | "rows"
  | "columns"
  | "solve"
  | "linearize"
  | "estimateOutlets"
  | "requirePressure"
  | "infeasibilities"
>;

/** A recycle loop as a map from its torn streams to themselves. Each stream is its flows, then P, then H. */
export class Loop<Member extends LoopMember = LoopMember> {
  readonly name: string;
  readonly set: EquationSet;
  /** In the order of a pass. */
  readonly solvers: readonly Member[];
  readonly units: readonly PlacedUnit[];
  readonly tears: readonly PlacedStream[];
  /** The streams that enter it from outside, and those that leave it. */
  readonly feeds: readonly PlacedStream[];
  readonly products: readonly PlacedStream[];
  /** The place of each torn variable in the system's values. */
  readonly slots: readonly number[];
  /** What `merit` divides each difference by. */
  readonly scales: Float64Array;
  readonly #spans: readonly { readonly first: number; readonly P: number; readonly H: number }[];
  /** The units that could not be solved in the last pass that filled the loop, in the order in which they first failed. */
  readonly #failures = new Map<LoopMember, Error>();

  constructor(set: EquationSet, solvers: readonly Member[], tears: readonly PlacedStream[]) {
    const units = solvers.flatMap((solver) => solver.units);
    const members = new Set(units);
    this.name = `the loop through ${listNames(units)}`;
    this.set = set;
    this.solvers = solvers;
    this.units = units;
    this.tears = tears;
    this.feeds = units.flatMap(({ inlets }) =>
      inlets.filter(({ source }) => !members.has(source) || source.inlets.length === 0),
    );
    this.products = units.flatMap(({ outlets }) =>
      outlets.filter(({ target }) => !target || !members.has(target.unit)),
    );
    this.slots = tears.flatMap(({ live }) => live.variables.map(({ index }) => index));
    this.scales = new Float64Array(this.slots.length);
    let end = 0;
    this.#spans = tears.map(({ live }) => {
      const first = end;
      end += live.variables.length;
      return { first, P: end - 2, H: end - 1 };
    });
  }

  /**
   * Starts each torn stream empty, and passes round until every unit can be solved: a column, say, cannot draw its
   * distillate before enough has come back to it.
   */
  fill(budget: Budget, mostPasses = mostFillingPasses, priming?: Priming): void {
    const { values } = this.set.system;
    this.#failures.clear();
    const primed = this.tears.filter((tear) => priming?.has(tear));
    // These start at the highest pressure that is fed, so that they lower no other stream's.
    const toppedUp = this.tears.filter((tear) => primed.includes(tear) || makesUp(tear.target?.unit as PlacedUnit));
    for (const tear of toppedUp) clear(tear, this.feeds, values);
    let restarted = this.tears.filter((tear) => !toppedUp.includes(tear));
    for (let count = 0; ; count++) {
      for (const tear of primed) priming?.get(tear)?.();
      const before = this.#read();
      const failure = this.#solveOrEstimate(budget, count === 0, restarted);
      const returned = this.#read();
      // Until material has come round a closed circuit, it starts again from a state that its fluid has.
      restarted = this.tears.filter((tear) => guessesInlet(tear.target?.unit as PlacedUnit) && isEmpty(tear, values));
      const isOpen = restarted.length > 0 || primed.some((tear) => isEmpty(tear, values));
      if (isOpen && count <= this.tears.length) continue;
      if (!failure) break;
      if (count >= mostPasses || (count > 0 && this.#measure(before, returned).error < fillingTolerance)) throw failure;
    }
    this.#fillBackwards(budget);
  }

  /** One more pass of those that fill the loop, from `given` or else from the current values of the torn streams. */
  fillingPass(budget: Budget, given = this.#read()): FillingPass {
    scatter(given, this.slots, this.set.system.values);
    const failure = this.#solveOrEstimate(budget, false, []);
    const returned = this.#read();
    this.#chooseScales(returned);
    return { ...this.#measure(given, returned), failure };
  }

  /** A pass in which a unit that cannot be solved gets estimated outlets. Returns the error of the first such unit. */
  #solveOrEstimate(budget: Budget, isCold: boolean, restarted: readonly PlacedStream[]): Error | undefined {
    budget.passes++;
    for (const solver of this.solvers) {
      const error = attempt(() => {
        const isRestarted = restarted.some(({ target }) => solver.units.includes(target?.unit as PlacedUnit));
        solver.solve(budget, isCold || isRestarted || this.#failures.has(solver), restarted);
        solver.requirePressure();
        this.#failures.delete(solver);
      });
      if (!error) continue;
      budget.check(solver.name);
      this.#failures.set(solver, error);
      solver.estimateOutlets();
    }
    const [failure] = this.#failures.values();
    return failure;
  }

  /**
   * In a counter-current cascade, a pass carries what enters at the far end back by only one stage, and no derivative
   * reaches through a stream that is still empty. So each such stream's own short loop is passed round, the last first.
   */
  #fillBackwards(budget: Budget): void {
    const { values } = this.set.system;
    const placeOf = new Map(this.solvers.flatMap(({ units }, place) => units.map((unit) => [unit, place] as const)));
    const empty = this.tears.length > 2 ? this.tears.filter((tear) => isEmpty(tear, values)).reverse() : [];
    if (empty.length === 0) return;
    const filled = values.slice();
    budget.passes++;
    const error = attempt(() => {
      for (const { source, target } of empty) {
        const [first, last] = [target?.unit, source].map((unit) => placeOf.get(unit as PlacedUnit) as number);
        for (const solver of this.solvers.slice(first, last + 1)) solver.solve(budget, false);
      }
    });
    if (error) values.set(filled);
  }

  /** The first pass of an iteration, from the current values of the torn streams. It sets the scales. */
  start(budget: Budget, linearize: boolean): Pass {
    const { given, returned } = this.pass(this.#read(), budget, linearize);
    this.#chooseScales(returned);
    return this.#measure(given, returned);
  }

  /** With `linearize`, each unit's rows of the Jacobian are left as they are at its own solution. */
  pass(given: Float64Array, budget: Budget, linearize: boolean): Pass {
    scatter(given, this.slots, this.set.system.values);
    budget.passes++;
    for (const solver of this.solvers) {
      solver.solve(budget, false);
      if (linearize) solver.linearize();
    }
    return this.#measure(given, this.#read());
  }

  /**
   * Makes an extrapolation from `base` physical, in place. Each stream moves as a whole, and only so far that no
   * sizeable flow turns negative: cutting one flow off alone would leave its enthalpy of formation behind in H.
   */
  limit(proposed: Float64Array, base: Float64Array): Float64Array {
    for (const { first, P, H } of this.#spans) {
      const total = sum(base, first, P);
      let fraction = total > 0 || sum(proposed, first, P) > negligible * this.scales[first] ? 1 : 0;
      for (let i = first; i <= P; i++) {
        const isSizeable = i === P || proposed[i] < -traceShare * total;
        if (isSizeable && proposed[i] <= 0) fraction = Math.min(fraction, (0.9 * base[i]) / (base[i] - proposed[i]));
      }
      for (let i = first; i <= H; i++) {
        if (fraction < 1) proposed[i] = base[i] + fraction * (proposed[i] - base[i]);
        if (i < P) proposed[i] = Math.max(proposed[i], 0);
        if (i < P && Math.max(proposed[i], base[i]) < unseenShare * total) proposed[i] = base[i];
      }
    }
    return proposed;
  }

  /**
   * For a method that moves each flow by itself: gives each stream of `proposed` the enthalpy that its new flows have
   * at the temperature and pressure of `base`.
   */
  keepEnthalpy(proposed: Float64Array, base: Float64Array): Float64Array {
    for (const [k, { first, P, H }] of this.#spans.entries()) {
      const { live } = this.tears[k];
      const at =
        (state: Float64Array): Leaves =>
        (leaf) =>
          state[first + this.slots.slice(first, H + 1).indexOf(leaf.value)];
      const call = live.T.node.source as Call;
      const [before, after] = [base, proposed].map((state) => evaluate(call.inputs, at(state)));
      call.evaluate(before);
      const slopes = call.differentiate(); // its first row is that of T
      const count = P - first;
      let shift = 0;
      for (let i = 0; i < count; i++) shift += slopes[i] * (after[i] - before[i]);
      // While a pure fluid boils, T says nothing, and the enthalpy for each unit of flow is kept.
      const perFlow = (base[H] * sum(proposed, first, P)) / sum(base, first, P) || 0;
      proposed[H] = slopes[count + 1] > 0 ? base[H] - shift / slopes[count + 1] : perFlow;
      proposed[P] = base[P];
    }
    return proposed;
  }

  /** The total flow of the torn streams, each relative to what enters the loop. */
  flowOf(state: Float64Array): number {
    return this.#spans.reduce((total, { first, P }) => total + sum(state, first, P) / this.scales[first], 0);
  }

  /** For each torn flow, its stream's total or else a small share of what enters the loop. It is infinite for P and H. */
  streamFlows(state: Float64Array): Float64Array {
    const flows = this.scales.map(() => Infinity);
    for (const { first, P } of this.#spans)
      flows.fill(Math.max(sum(state, first, P), smallStream * this.scales[first]), first, P);
    return flows;
  }

  #read(): Float64Array {
    return gather(this.set.system.values, this.slots);
  }

  #chooseScales(returned: Float64Array): void {
    const { values } = this.set.system;
    for (const [k, { first, P, H }] of this.#spans.entries()) {
      const { basis } = this.tears[k].live;
      const feeds = this.feeds.flatMap(({ live }) => (live.basis === basis ? live.variables.slice(0, -2) : []));
      const flow = feeds.reduce((total, { index }) => total + values[index], 0) || sum(returned, first, P) || 1;
      this.scales.fill(flow, first, P);
      this.scales[P] = returned[P];
      this.scales[H] = Math.max(
        flow * typicalEnthalpy[basis],
        Math.abs(returned[H]) * Math.min(1, flow / sum(returned, first, P)),
      );
    }
  }

  #measure(given: Float64Array, returned: Float64Array): Pass {
    let error = 0;
    let squares = 0;
    for (const [k, { first, P, H }] of this.#spans.entries()) {
      const flow = Math.max(sum(returned, first, P), sum(given, first, P));
      for (let i = first; i <= H; i++) {
        const difference = Math.abs(returned[i] - given[i]);
        if (difference === 0) continue;
        const floor = i < P ? negligible * flow : i === H ? flow * typicalEnthalpy[this.tears[k].live.basis] : 0;
        error = Math.max(error, difference / (Math.abs(returned[i]) + floor));
        squares += (difference / this.scales[i]) ** 2;
      }
    }
    return { given, returned, error, merit: Math.sqrt(squares) };
  }
}

function sum(values: Float64Array, first: number, end: number): number {
  let total = 0;
  for (let i = first; i < end; i++) total += values[i];
  return total;
}
