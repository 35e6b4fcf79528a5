/** The saturation line of a pure fluid, traced from its equation of state, and interpolated for starting values. */
import { clamp } from "@nomata/autodiff/internal";
import { PropertyError } from "@nomata/core";
import { equalizePhases } from "./equalize-phases.ts";
import type { EquationOfState } from "./equation-of-state.ts";
import { clapeyron, type Point, type Saturation } from "./substance.ts";

/** A logarithm at a node, and its slope in x = √(1 - T/Tc), in which the densities are nearly straight up to Tc. */
type Knot = readonly [value: number, slope: number];

interface Node {
  readonly T: number;
  readonly pressure: number;
  readonly x: number;
  readonly P: Knot;
  readonly liquid: Knot;
  readonly vapor: Knot;
  readonly TByLogP: number;
}

/** A pressure and two densities. */
export type Estimate = Readonly<Record<"P" | "liquid" | "vapor", number>>;

/** A tangent may miss the next node's ln ρ by this much, which leaves the cubic between them within about 1e-5. */
const tangentError = 0.005;
/** Within this fraction of Tc, rounding swamps the difference between the phases' Gibbs energies. */
const nearCritical = 1e-7;
/** A trace that needs a shorter step in x than this has met the end of the line. */
const leastStep = 1e-6;

/** The cubic with given values and slopes at the ends of an interval of `width`, a fraction `u` of the way along. */
function hermite(a: number, aSlope: number, b: number, bSlope: number, width: number, u: number): number {
  const rise = b - a;
  return a + u * (rise + (1 - u) * ((1 - u) * (aSlope * width - rise) - u * (bSlope * width - rise)));
}

const between = (a: Knot, b: Knot, width: number, u: number): number =>
  Math.exp(hermite(a[0], a[1], b[0], b[1], width, u));

const keyOf = (node: Node, given: "T" | "P"): number => (given === "T" ? node.T : node.pressure);

export class SaturationCurve {
  /** The critical point. */
  readonly top: Readonly<Record<"T" | "P", number>>;
  readonly #equation: EquationOfState;
  /** By rising T, and only as far either way as any call has needed. Once all are traced, the last is the critical point. */
  readonly #nodes: Node[];
  readonly #colder: Iterator<Node, void>;
  readonly #hotter: Iterator<Node, void>;

  constructor(equation: EquationOfState, coldest: number) {
    this.#equation = equation;
    const { name, least, critical } = equation.fluid;
    // The trace starts where cycles work. A cube root through the coldest liquid nearly gives the density there.
    const T = Math.max(0.7 * critical.T, least.T);
    const dense = critical.rho + (least.liquid - critical.rho) * Math.cbrt((critical.T - T) / (critical.T - least.T));
    // The vapour starts as an ideal gas with the fugacity that this liquid would have at zero pressure.
    const gas = dense * Math.exp(equation.residual(T, dense).alpha - 1);
    const state = equalizePhases(equation.at, { liquid: equation.at(T, dense), vapor: equation.at(T, gas) });
    if (!state) throw new PropertyError(`The equation of ${name} has no saturated state at ${T} K.`);
    const first = this.#nodeOf(state);
    this.#nodes = [first];
    this.#colder = this.#trace(first, coldest);
    this.#hotter = this.#trace(first, critical.T * (1 - nearCritical));
    this.top = { T: critical.T, P: equation.at(critical.T, critical.rho).P };
  }

  /** The lower end of the line: `coldest`, unless the equation loses its liquid above that. */
  get least(): Readonly<Record<"T" | "P", number>> {
    this.reaches("T", 0);
    return { T: this.#nodes[0].T, P: this.#nodes[0].pressure };
  }

  /** Whether the line goes down as far as this T or P. */
  reaches(given: "T" | "P", value: number): boolean {
    const nodes = this.#nodes;
    while (!(keyOf(nodes[0], given) <= value)) {
      const next = this.#colder.next();
      if (next.done) return false;
      nodes.unshift(next.value);
    }
    return true;
  }

  #criticalNode(last: Node): Node {
    const { T, rho } = this.#equation.fluid.critical;
    const chord = ([value]: Knot): Knot => [Math.log(rho), (value - Math.log(rho)) / last.x];
    const densities = { liquid: chord(last.liquid), vapor: chord(last.vapor) };
    return { T, pressure: this.top.P, x: 0, P: [Math.log(this.top.P), 0], ...densities, TByLogP: last.TByLogP };
  }

  #nodeOf(state: Saturation): Node {
    const { T, P } = state.vapor;
    const Tc = this.#equation.fluid.critical.T;
    const x = Math.sqrt(1 - T / Tc);
    const [TByX, PByT] = [-2 * Tc * x, 1 / clapeyron(state)];
    const knot = (it: Point): Knot => [Math.log(it.rho), (TByX * (PByT - it.PByT)) / (it.PByRho * it.rho)];
    const [liquid, vapor] = [knot(state.liquid), knot(state.vapor)];
    return { T, pressure: P, x, P: [Math.log(P), (TByX * PByT) / P], liquid, vapor, TByLogP: P / PByT };
  }

  /** The nodes after `first`, as far as the temperature `end`. Each starts from the tangent at the one before. */
  *#trace(first: Node, end: number): Generator<Node, void> {
    const { at, fluid } = this.#equation;
    const endX = Math.sqrt(1 - end / fluid.critical.T);
    for (let last = first, step = 0.01; last.T !== end && step > leastStep; ) {
      step = Math.min(step, last.x / 2);
      const x = clamp(endX, last.x - step, last.x + step);
      const [liquid, vapor] = [last.liquid, last.vapor].map(([value, slope]) => value + slope * (x - last.x));
      const T = x === endX ? end : fluid.critical.T * (1 - x * x);
      const state = equalizePhases(at, { liquid: at(T, Math.exp(liquid)), vapor: at(T, Math.exp(vapor)) });
      const node = state && state.liquid.cv > 0 && state.liquid.PByRho > 0 ? this.#nodeOf(state) : undefined;
      // A liquid is stiff, so its density has to be the closer of the two.
      const miss = node ? Math.max(10 * Math.abs(node.liquid[0] - liquid), Math.abs(node.vapor[0] - vapor)) : Infinity;
      const error = miss / (tangentError * Math.min(1, 10 * (liquid - vapor)));
      if (node && error < 2) {
        yield node;
        last = node;
      }
      step *= clamp(1 / Math.sqrt(error), 0.3, 2);
    }
  }

  /** The index of the node that starts the interval with this T or P. */
  #indexOf(given: "T" | "P", value: number): number {
    const nodes = this.#nodes;
    this.reaches(given, value);
    for (let last = nodes[nodes.length - 1]; last.x > 0 && keyOf(last, given) <= value; nodes.push(last)) {
      const next = this.#hotter.next();
      last = next.done ? this.#criticalNode(last) : next.value;
    }
    let low = 0;
    for (let high = nodes.length - 1; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (keyOf(nodes[middle], given) <= value) low = middle;
      else high = middle;
    }
    return low;
  }

  /** T itself, unless it is so near Tc that the phases cannot be brought to equilibrium: then the highest at which they can. */
  nearestSolved(T: number): number {
    const index = this.#indexOf("T", T);
    return this.#nodes[index + 1].x > 0 ? T : this.#nodes[index].T;
  }

  /** For T from the least to Tc. */
  estimateAt(T: number): Estimate {
    const index = this.#indexOf("T", T);
    const a = this.#nodes[index];
    const b = this.#nodes[index + 1];
    const width = b.x - a.x;
    const u = (Math.sqrt(1 - T / this.#equation.fluid.critical.T) - a.x) / width;
    return {
      P: between(a.P, b.P, width, u),
      liquid: between(a.liquid, b.liquid, width, u),
      vapor: between(a.vapor, b.vapor, width, u),
    };
  }

  /** For P from the least to Pc. */
  estimateT(P: number): number {
    const logP = Math.log(P);
    const index = this.#indexOf("P", P);
    const a = this.#nodes[index];
    const b = this.#nodes[index + 1];
    const width = b.P[0] - a.P[0];
    return clamp(hermite(a.T, a.TByLogP, b.T, b.TByLogP, width, (logP - a.P[0]) / width), a.T, b.T);
  }
}
