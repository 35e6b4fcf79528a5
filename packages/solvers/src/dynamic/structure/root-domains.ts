import { holding, leavesOf, type Node, type Problem, type Var } from "@nomata/core/internal";
import { isRoot } from "./roots.ts";
import { evaluateAt } from "./state.ts";

/** The slope of an argument is a forward difference over this fraction of its variable's size. */
const slopeInterval = 1e-7;
/** Each correction goes a little past zero, and is repeated if rounding or curvature still leaves it short. */
const correction = { factor: 1 + 1e-6, most: 4 };

/** The argument of a root, and the variable that is moved to keep it from being negative. */
interface Domain {
  readonly argument: Node;
  readonly variable: Var;
}

const known = new WeakMap<Problem, readonly Domain[]>();

/**
 * Takes the integration error out of a state in which the argument of a root is just below zero. The state then gives a
 * number for an expression such as sqrt(level), and can start another run.
 */
export function clampToRootDomains(problem: Problem, state: Float64Array): void {
  for (const { argument, variable } of domainsOf(problem)) {
    const { index, nominal } = variable;
    for (let k = 0; k < correction.most; k++) {
      const [x, [value]] = [state[index], evaluateAt([argument], state)];
      if (!(value < 0)) break;
      const interval = slopeInterval * Math.max(Math.abs(x), nominal);
      state[index] = x + interval;
      const change = (correction.factor * value * interval) / (value - evaluateAt([argument], state)[0]);
      state[index] = Number.isFinite(change) ? x + change : x;
    }
  }
}

/** A root within a branch of `select` is left out, since its argument may be negative while the other branch holds. */
function domainsOf(problem: Problem): readonly Domain[] {
  const found = known.get(problem);
  if (found) return found;
  const domains: Domain[] = [];
  const withRoots = problem.equations.filter(({ difference }) => difference.node.holds & holding.root);
  const reached = new Set(withRoots.map(({ difference }) => difference.node));
  for (const node of reached) {
    const { kind, a, b } = node;
    if (!a || !(node.holds & holding.root) || kind === "when" || kind === "unless") continue;
    reached.add(a).add(b ?? a);
    if (!isRoot(node) || a.holds & holding.call || a.kind === "abs") continue;
    const variables = leavesOf([a]).flatMap((leaf) => (leaf.kind === "variable" ? (leaf.source as Var) : []));
    const variable =
      variables.find(({ role }) => role === "differential") ?? variables.find(({ role }) => role === "algebraic");
    if (variable) domains.push({ argument: a, variable });
  }
  known.set(problem, domains);
  return domains;
}
