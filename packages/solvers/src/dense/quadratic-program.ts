import { combine, dot, largest, type Matrix, norm, plus, scaled, type Vector, zeros } from "./vectors.ts";

/** A condition is met when it is off by no more than this share of its terms. */
const roundingTolerance = 1e-13;
/** A normal depends on the active ones when no more than this share of it lies outside their span. */
const dependenceTolerance = 1e-11;

/** normal · d + offset ≥ 0, or = 0 */
export interface Condition {
  readonly normal: Vector;
  readonly offset: number;
  readonly isEquality?: boolean;
}

/** H d + g = Σ multipliers[i] normal[i] */
interface Solution {
  readonly d: Vector;
  readonly multipliers: Vector;
}

/**
 * Minimises g · d + d H d / 2 under linear conditions, for a positive definite H, by the dual active-set method of
 * Goldfarb and Idnani (1983). It needs no feasible start, and gives undefined if the conditions contradict each other.
 */
export function solveQuadraticProgram(H: Matrix, g: Vector, conditions: readonly Condition[]): Solution | undefined {
  // In y = Lᵀ d, where H = L Lᵀ, the answer is the feasible point nearest to -L⁻¹ g.
  const L = cholesky(H);
  const active = new ActiveSet();
  const sizes = conditions.map(({ normal }) => norm(normal));
  let y = scaled(solveLower(L, g), -1);
  let reach = 0;

  for (let pivots = 0; pivots < 100 + 10 * (g.length + conditions.length); pivots++) {
    // Coming from a distant minimum cancels digits; a step back onto the active conditions restores them.
    const rough = solveUpper(L, y);
    const errors = active.members.map(({ index, sign }) => -sign * slackOf(conditions[index], rough));
    y = combine(y, active.Q, solveLower(active.R, errors));
    const d = solveUpper(L, y);
    reach = Math.max(largest(d), Number.EPSILON * reach);

    const index = mostViolated(conditions, sizes, d, reach, active);
    if (index < 0) {
      const multipliers = zeros(conditions.length);
      for (const { index, sign, multiplier } of active.members) multipliers[index] = sign * multiplier;
      return d.every(Number.isFinite) ? { d, multipliers } : undefined;
    }
    const { normal, isEquality = false } = conditions[index];
    const slack = slackOf(conditions[index], d);
    const sign = -Math.sign(slack);
    const entering = { index, sign, isEquality, normal: solveLower(L, scaled(normal, sign)), multiplier: 0 };
    const move = active.admit(entering, Math.abs(slack));
    if (!move) return undefined;
    y = plus(y, move);
  }
  return undefined;
}

const slackOf = ({ normal, offset }: Condition, d: Vector): number => dot(normal, d) + offset;

function mostViolated(all: readonly Condition[], sizes: Vector, d: Vector, reach: number, active: ActiveSet): number {
  const isActive = new Set(active.members.map(({ index }) => index));
  let [worst, distance] = [-1, 0];
  for (const [i, condition] of all.entries()) {
    if (isActive.has(i)) continue;
    const slack = slackOf(condition, d);
    const violation = condition.isEquality ? Math.abs(slack) : -slack;
    if (violation <= roundingTolerance * (sizes[i] * reach + Math.abs(condition.offset))) continue;
    if (violation / sizes[i] > distance) [worst, distance] = [i, violation / sizes[i]];
  }
  return worst;
}

interface Member {
  readonly index: number;
  /** -1 for an equality that was approached from above. */
  readonly sign: number;
  readonly isEquality: boolean;
  readonly normal: Vector;
  multiplier: number;
}

/** The conditions that hold as equalities. Their normals are R Q, with R lower triangular and Q orthonormal. */
class ActiveSet {
  readonly members: Member[] = [];
  readonly Q: Vector[] = [];
  readonly R: Vector[] = [];

  /** The move that meets one more condition, releasing those whose multipliers reach zero on the way. */
  admit(entering: Member, violation: number): Vector | undefined {
    let move = zeros(entering.normal.length);
    for (let left = violation, most = this.members.length; most >= 0; most--) {
      const { along, across } = this.#split(entering.normal);
      const rates = solveUpper(this.R, along);
      const isIndependent = norm(across) > dependenceTolerance * norm(entering.normal);
      let [length, leaving] = [isIndependent ? left / dot(across, across) : Infinity, -1];
      for (const [k, { multiplier, isEquality }] of this.members.entries()) {
        if (!isEquality && rates[k] > 0 && multiplier / rates[k] < length)
          [length, leaving] = [multiplier / rates[k], k];
      }
      if (length === Infinity) break;
      for (const [k, member] of this.members.entries()) member.multiplier -= length * rates[k];
      entering.multiplier += length;
      if (isIndependent) [move, left] = [plus(move, across, length), left - length * dot(across, across)];
      if (leaving < 0) {
        this.#append(entering);
        return move;
      }
      const later = this.members.splice(leaving).slice(1);
      this.Q.length = this.R.length = leaving;
      for (const member of later) this.#append(member);
    }
    return undefined;
  }

  #append(member: Member): void {
    const { along, across } = this.#split(member.normal);
    this.members.push(member);
    this.R.push([...along, norm(across)]);
    this.Q.push(scaled(across, 1 / norm(across)));
  }

  /** Gram-Schmidt, twice over, which is orthogonal to working precision. */
  #split(normal: Vector): { along: Vector; across: Vector } {
    let [along, across]: Vector[] = [zeros(this.Q.length), normal];
    for (let pass = 0; pass < 2; pass++) {
      const parts = this.Q.map((q) => dot(q, across));
      [along, across] = [plus(along, parts), combine(across, this.Q, scaled(parts, -1))];
    }
    return { along, across };
  }
}

/** H = L Lᵀ. A pivot that rounding has cancelled is kept positive. */
function cholesky(H: Matrix): Matrix {
  const L: number[][] = [];
  for (const [i, row] of H.entries()) {
    const entries = solveLower(L, row);
    L.push([...entries, Math.sqrt(Math.max(row[i] - dot(entries, entries), Number.EPSILON * row[i]))]);
  }
  return L;
}

/** The x of L x = b. */
function solveLower(L: Matrix, b: Vector): number[] {
  const x: number[] = [];
  for (const [i, row] of L.entries()) x.push((b[i] - dot(x, row)) / row[i]);
  return x;
}

/** The x of Lᵀ x = b. */
function solveUpper(L: Matrix, b: Vector): number[] {
  const x = [...b];
  for (let i = L.length - 1; i >= 0; i--) {
    x[i] /= L[i][i];
    for (let j = 0; j < i; j++) x[j] -= L[i][j] * x[i];
  }
  return x;
}
