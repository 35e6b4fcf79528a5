import { bisect } from "@nomata/autodiff/internal";
import { type Expr, external, leastFlow, type Procedure, PropertyError, reportIteration, sum } from "@nomata/core";
import { type Accuracy, backwardEuler, Collocation, distance, radau, type Step } from "../numerics/collocation.ts";
import type { LocalFunction } from "../numerics/local-function.ts";
import { March } from "../numerics/march.ts";
import { type FlowReactor, flashAt, initialState, type LocalState } from "./flow-reactor.ts";
import { type Balances, compileBalances, hasEnthalpyState, scaledEnthalpy, stateIn } from "./steady-flow.ts";
import { criticalAdvice } from "./two-phases.ts";

/** The start-up only has to end at the right steady state, which Newton's method then finds to rounding. */
const startUpAccuracy: Accuracy = { relative: 1e-4, absolute: 1e-14 };
const steadyAccuracy: Accuracy = { relative: 1e-12, absolute: 1e-16 };
/** A start-up that has come this close to a steady state has settled there. */
const settled: Accuracy = { relative: 1e-3, absolute: 1e-13 };
/** In residence times. What has not settled by then, or in this many steps, oscillates. */
const longestStartUp = 2048;
const mostTries = 3000;
/** The search in ln T: its first step, the growth of each, how many reach from T/6 to 6 T, and where bisection ends. */
const search = { step: 5e-4, growth: 1.1, steps: 62, tolerance: 1e-8 };

/**
 * The state at which a tank's balances are zero: the one closest to the temperature `near`, or else the one that a
 * start-up reaches. A steady result warns if the start-up does not settle there.
 */
export function steadyState(reactor: FlowReactor, balances: Balances, near?: Expr<"temperature">): LocalState {
  const { model, fluid, inlet } = reactor;
  const { local } = compileBalances(reactor, balances);
  const outputs = external(
    {
      name: "stirredTank",
      outputs: Array<"dimensionless">(local.size + 1).fill("dimensionless"),
      outputNames: [...fluid.components, ...(hasEnthalpyState(reactor) ? ["enthalpy"] : []), "T", "P", "oscillates"],
      contents: local.nodes,
      // A dynamic run must not depend on the runs before it.
      create: () => new TankProcedure(local, reactor.given.phase === "both", model.mode === "steady"),
    },
    [...startUpState(reactor), ...local.givens, inlet.flow, near ?? 0],
  );
  const unstable = "A start-up does not settle at this steady state: left alone, the tank oscillates or runs away.";
  if (model.mode === "steady")
    model.warn("unstable-steady-state", (value) => value(outputs[local.size]).si > 0 && unstable);
  return stateIn(reactor, outputs.slice(0, -1));
}

/** As much of the initial contents as has the mass of one mole of feed. */
function startUpState(reactor: FlowReactor): Expr[] {
  const { fluid, inlet, flow, given } = reactor;
  const first = initialState(reactor);
  const { amounts, T, P } = first;
  const mass = sum(fluid.components.map((c) => amounts[c].mul(fluid.molarMass(c))));
  const moles = given.initial?.composition ? inlet.massFlow.div(flow).div(mass) : 1;
  const scaled = fluid.components.map((c) => amounts[c].mul(moles));
  if (!hasEnthalpyState(reactor)) return [...scaled, T, P];
  const flash = flashAt(fluid, first);
  return [...scaled, scaledEnthalpy(reactor, sum(scaled).mul(flash.enthalpy)), flash.T, P];
}

/**
 * A stirred tank's steady state. Its function gives the derivatives of the balances by time, in residence times.
 * Inputs: the state at start-up, the function's givens, the feed's flow, and the T to look near or else 0.
 * Outputs: the steady state, then 1 if a start-up does not settle there.
 */
class TankProcedure implements Procedure {
  readonly #local: LocalFunction;
  readonly #transient: Collocation;
  readonly #steady: Collocation;
  /** The place of T in a state. */
  readonly #T: number;
  readonly #advice: string;
  readonly #keepsFirstStep: boolean;
  /** The longest first step that a start-up tries. The last start-up shows that longer ones would be refused. */
  #firstStep = Infinity;
  #answer: Step | undefined;

  constructor(local: LocalFunction, hasTwoPhases: boolean, keepsFirstStep: boolean) {
    this.#keepsFirstStep = keepsFirstStep;
    this.#advice = hasTwoPhases ? criticalAdvice : "Check that its rates are finite.";
    this.#local = local;
    this.#transient = new Collocation(local, radau());
    this.#steady = new Collocation(local, backwardEuler);
    this.#T = local.size - 2;
  }

  evaluate(inputs: Float64Array, outputs: Float64Array): void {
    const { size, width } = this.#local;
    const [flow, near] = inputs.subarray(width);
    const start = inputs.slice(0, size);
    this.#answer = undefined;
    this.#transient.propertyError = undefined;
    outputs.fill(0).set(start.subarray(this.#T), this.#T);
    if (flow <= leastFlow.si) return;

    this.#local.give(inputs);
    const { answer, reached } = near > 0 ? { answer: undefined, reached: start } : this.#startUp(start);
    this.#answer = answer ?? this.#nearest(reached, near || reached[this.#T]) ?? this.#newton(reached);
    if (!this.#answer) throw this.#transient.failure("It reaches no steady state.", this.#advice);
    for (let i = 0; i < size; i++) outputs[i] = Math.max(this.#answer.y[i], 0);
    outputs[size] = Number(!answer && !near);
  }

  differentiate(jacobian: Float64Array): void {
    if (!this.#answer) return;
    const { size, width } = this.#local;
    const byInput = Array.from({ length: width }, () => new Float64Array(size));
    for (const [column, moved] of this.#steady.sensitivities(this.#answer, byInput).entries()) {
      for (let i = 0; i < size; i++) jacobian[i * (width + 2) + column] = moved[i];
    }
  }

  #newton(y: Float64Array): Step | undefined {
    const root = this.#steady.step({ y, q: y }, Infinity, steadyAccuracy);
    return root?.y.every((value) => value >= -steadyAccuracy.absolute) ? root : undefined;
  }

  #startUp(start: Float64Array): { answer?: Step; reached: Float64Array } {
    const march = new March(this.#transient, this.#transient.pointAt(start), startUpAccuracy, "halves", mostTries);
    const tried = this.#firstStep;
    march.longest = tried;
    for (let time = 0; time < longestStartUp && march.advance(time || 4); time += time || 4) {
      reportIteration();
      const taken = 2 * march.steps[0].length; // the march keeps the halves of each step
      if (this.#keepsFirstStep) this.#firstStep = taken < tried ? 2 * taken : Infinity;
      const answer = this.#newton(march.at.y);
      if (answer && distance(march.at.y, answer.y, settled) <= 1) return { answer, reached: answer.y };
    }
    return { reached: march.at.y };
  }

  /** The steady state closest to a temperature, stable or not: where the tank, held at T, needs no heat to stay there. */
  #nearest(start: Float64Array, T: number): Step | undefined {
    const center = this.#holdAt(start, T);
    const sides = [center, center];
    for (let k = 0, reach = search.step; k < search.steps; k++, reach = reach * search.growth + search.step) {
      reportIteration();
      const found = sides.flatMap((inner, side) => {
        sides[side] = inner && this.#holdAt(inner.y, T * Math.exp(side ? reach : -reach));
        const outer = sides[side];
        return (inner && outer && inner.heat * outer.heat <= 0 && this.#between(inner, outer)) || [];
      });
      if (found.length > 0) return found.sort((a, b) => Math.abs(a.y[this.#T] - T) - Math.abs(b.y[this.#T] - T))[0];
    }
    return undefined;
  }

  /** The steady state between two temperatures at which the accumulation of heat has opposite signs. */
  #between(inner: Held, outer: Held | undefined): Step | undefined {
    const isOnInnerSide = (T: number): boolean => {
      const middle = outer && this.#holdAt(inner.y, T);
      if (middle && middle.heat * inner.heat > 0) inner = middle;
      else outer = middle;
      return inner === middle;
    };
    if (outer) bisect(isOnInnerSide, inner.y[this.#T], outer.y[this.#T], search.tolerance);
    return outer && this.#newton(outer.y);
  }

  #holdAt(from: Float64Array, T: number): Held | undefined {
    const start = from.with(this.#T, T);
    this.#transient.fixed = this.#steady.fixed = this.#T;
    try {
      const y = (this.#newton(start) ?? this.#startUp(start).answer)?.y;
      return y && { y, heat: this.#steady.pointAt(y).f[this.#T] };
    } catch (error) {
      if (error instanceof PropertyError) return undefined;
      throw error;
    } finally {
      this.#transient.fixed = this.#steady.fixed = -1;
    }
  }
}

/** The steady composition at some T, and the heat that would accumulate there. */
interface Held {
  readonly y: Float64Array;
  readonly heat: number;
}
