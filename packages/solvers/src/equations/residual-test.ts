/**
 * Judges a residual without trusting a slope. A residual that is small beside its slope times the unknowns is a short
 * Newton step from a root only if the equation is nearly linear over that step. Near the edge of a square root, near a
 * pole or far from the origin it is not, and there may be no root at all.
 */
import type { CompiledSystem } from "@nomata/autodiff/internal";
import { type Equation, holding, type Node, type Operation, operations, topologicalOrder } from "@nomata/core/internal";
import { attempt } from "../errors.ts";
import { negligible, noiseTolerance, residualTolerance, type Verdict } from "../nonlinear/iterate.ts";
import { scatter } from "../sparse/submatrix.ts";
import { around, enclose } from "./enclosure.ts";

/** A residual this small beside one term needs no other test. A plant's equations carry the noise of its flashes. */
const plainlySmall = { inModel: 1e-11, inPlant: noiseTolerance };
/** The relative error of an unknown that is right to its last digit or two. */
const rounding = 2 * Number.EPSILON;
/** The relative error that an unknown may keep once iteration stalls. In a plant, a recycle is converged no closer. */
const stalledError = { inModel: 2e-15, inPlant: residualTolerance };
/** The error that an unknown near zero may keep, as a fraction of its nominal size. */
const absoluteError = residualTolerance * negligible;
/** The factor between the distances at which a procedure is probed for a change of sign. */
const probeRatio = 16;
/** A probe that passes zero by this many times the residual shows a root much nearer than the probe, and no jump. */
const clearOvershoot = 100;

export class ResidualTest {
  readonly #system: CompiledSystem;
  readonly #equations: readonly Equation[];
  /** The nominal size of the unknown in each slot of the system's values; 0 for what is known. */
  readonly #nominals: Float64Array;
  readonly #place: "inModel" | "inPlant";
  readonly #leastTermRatio: number;

  constructor(system: CompiledSystem, equations: readonly Equation[], nominal: Float64Array, hasUnits: boolean) {
    this.#system = system;
    this.#equations = equations;
    this.#place = hasUnits ? "inPlant" : "inModel";
    this.#leastTermRatio = 1 / plainlySmall[this.#place];
    this.#nominals = new Float64Array(system.values.length);
    scatter(nominal, system.slots, this.#nominals);
  }

  /** The verdict on a row as it was last linearized. */
  judge(row: number): Verdict {
    return this.isPlainlyMet(row) ? "met" : this.#judgeInFull(row, Math.abs(this.#system.residuals[row]));
  }

  /** The quick test, which most rows of a solution pass: the residual is tiny beside a term that is linear. */
  isPlainlyMet(row: number, hasSlopes = true): boolean {
    const residual = Math.abs(this.#system.residuals[row]);
    return (
      residual === 0 ||
      (residual < Infinity && this.#system.hasLinearTerm(row, residual * this.#leastTermRatio, hasSlopes))
    );
  }

  #judgeInFull(row: number, residual: number): Verdict {
    const { difference } = this.#equations[row];
    const place = this.#place;
    const share = this.relative(row);
    if (share <= plainlySmall[place]) return "met";
    if (share <= residualTolerance && this.mayVanish(row, residualTolerance, absoluteError)) return "met";
    if (this.mayVanish(row, rounding, 0)) return "met";
    const isNegligible = residual <= residualTolerance * this.#largestTerm(difference.node, negligible);
    // Whatever noise is left in an empty stream, further iterations would only change it.
    const isNearRoot = this.mayVanish(row, stalledError[place], isNegligible ? absoluteError : 0);
    if (isNearRoot && isNegligible && place === "inPlant") return "met";
    const probed = difference.node.holds & holding.call ? this.#probe(row) : "unmet";
    return isNearRoot && probed === "unmet" ? "tolerable" : probed;
  }

  /** The residual of a row over its largest term. */
  relative(row: number): number {
    const residual = Math.abs(this.#system.residuals[row]);
    return residual / Math.max(this.#largestTerm(this.#equations[row].difference.node, 0), residual);
  }

  /**
   * False if a row cannot be zero while each unknown is within `relative` of its value plus `absolute` of its nominal
   * size. The outputs of procedures are taken as they stand, to within their noise.
   */
  mayVanish(row: number, relative: number, absolute: number): boolean {
    const { low, high } = enclose(topologicalOrder([this.#equations[row].difference.node]), (leaf) => {
      const [value, nominal] = [this.#valueOf(leaf), this.#nominalOf(leaf)];
      if (nominal > 0) return around(value, relative * Math.abs(value) + absolute * nominal);
      return around(value, leaf.kind === "output" ? relative * Math.abs(value) : 0);
    });
    return low <= 0 && high >= 0;
  }

  #valueOf(leaf: Node): number {
    return leaf.kind === "constant" ? leaf.value : this.#system.values[this.#system.slotOf(leaf)];
  }

  #nominalOf(node: Node): number {
    return node.kind === "variable" || node.kind === "derivative" ? this.#nominals[this.#system.slotOf(node)] : 0;
  }

  /** Whether a node is a constant or a parameter: a factor that may be multiplied out over a sum. */
  #isCoefficient(node: Node): boolean {
    return !node.a && node.kind !== "output" && this.#nominalOf(node) === 0;
  }

  /** Whether a node is a difference such as x - x₀ within a model's equation. It is one term, however large x₀ is. */
  #isOffset({ kind, a, b }: Node): boolean {
    const isPlain = (node: Node | undefined): boolean => !node?.a && node?.kind !== "output";
    return this.#place === "inModel" && (kind === "sub" || kind === "add") && isPlain(a) && isPlain(b);
  }

  /** The largest term of a sum, with each unknown no nearer to zero than `floor` times its nominal size. */
  #largestTerm(root: Node, floor: number): number {
    const values: number[] = [];
    const terms: number[] = [];
    for (const node of topologicalOrder([root])) {
      const { kind, a, b = a } = node;
      if (!a || !b) {
        const [given, least] = [this.#valueOf(node), floor * this.#nominalOf(node)];
        values.push(Math.abs(given) >= least ? given : given < 0 ? -least : least);
        terms.push(Math.abs(values[node.position]));
        continue;
      }
      const [x, y] = [values[a.position], values[b.position]];
      const value = operations[kind as Operation](x, y);
      let term = Math.abs(value);
      const isSum = (kind === "add" || kind === "sub" || kind === "neg") && (node === root || !this.#isOffset(node));
      if (isSum) term = Math.max(terms[a.position], terms[b.position]);
      else if (kind === "when" || kind === "unless") term = x > 0 === (kind === "when") ? terms[b.position] : 0;
      else if ((kind === "mul" || kind === "div") && this.#isCoefficient(b))
        term = Math.abs(operations[kind](terms[a.position], y));
      else if (kind === "mul" && this.#isCoefficient(a)) term = Math.abs(x) * terms[b.position];
      values.push(value);
      terms.push(Number.isFinite(term) ? term : 0);
    }
    return terms[terms.length - 1];
  }

  /** No interval bounds a procedure, so the row is evaluated a little way downhill, to see whether it reaches zero. */
  #probe(row: number): Verdict {
    const system = this.#system;
    const { values, residuals, jacobian, slots, pattern } = system;
    const [kept, residual, evaluator] = [values.slice(), residuals[row], system.select([row])];
    let isCrossed = false;
    for (let reach = residualTolerance; !isCrossed && reach > Number.EPSILON / 2; reach /= probeRatio) {
      for (let p = pattern.rowStarts[row]; p < pattern.rowStarts[row + 1]; p++) {
        const slot = slots[pattern.columns[p]];
        const size = Math.abs(kept[slot]) + negligible * this.#nominals[slot];
        values[slot] = kept[slot] - (Math.sign(residual) * Math.sign(jacobian[p]) || 0) * reach * size;
      }
      isCrossed = !attempt(() => evaluator.evaluate()) && residuals[row] * Math.sign(residual) <= 0;
    }
    const overshoot = Math.abs(residuals[row] / residual);
    values.set(kept);
    residuals[row] = residual;
    if (!isCrossed) return "unmet";
    return overshoot >= clearOvershoot ? "met" : "tolerable";
  }
}
