/** The parameters of the options that were given as `free`, and the specifications that units add themselves. */
import { SpecificationError } from "../../errors.ts";
import { sum } from "../../expressions/sum.ts";
import { Equation } from "../../models/equation.ts";
import type { Design, FreeValue, Specification } from "../../models/specification.ts";
import { Var } from "../../models/variable.ts";
import type { FreeOption } from "../../options/free.ts";
import type { Assembly, PlacedUnit } from "../assemble.ts";
import { memberAt } from "./subjects.ts";

/** Frees a parameter, with the starting value that its unit offers. */
export function freeValue({ units }: Assembly, kind: FreeValue["kind"], variable: Var): FreeValue {
  return {
    kind,
    variable,
    start: units.find(({ name }) => name === variable.unit)?.model.startingValues.get(variable),
  };
}

export function designOfUnit(placed: PlacedUnit): Design {
  const { name, unit, model } = placed;
  const variables = new Set(model.placeholders.values());
  const specifications = [...model.specifications];
  const shares = new Map<string, FreeOption[]>();
  for (const option of unit.freeOptions) {
    const variable = parameterOf(placed, option);
    const owner = option.path.slice(0, -1).join(".");
    if (variable) variables.add(variable);
    if (option.isShare) shares.set(owner, [...(shares.get(owner) ?? []), option]);
    else if (!variable) {
      const when = model.mode === "steady" ? "at steady state" : "in a dynamic run";
      throw new SpecificationError(
        `${name}.${option.path.join(".")} cannot be free: it is not a parameter of the ${unit.kind}'s equations ${when}.`,
      );
    }
  }
  for (const [owner, options] of shares) specifications.push(...keepSum(placed, `${name}.${owner}`, options));
  const freed = model.variables.filter((variable) => variables.has(variable));
  return {
    freed: freed.map((variable) => ({ kind: "free", variable, start: model.startingValues.get(variable) })),
    specifications,
  };
}

/** The parameter that was declared with its value, or else the one that has its path as a name or as a handle. */
function parameterOf({ model, handles }: PlacedUnit, { path, placeholder }: FreeOption): Var | undefined {
  const candidates = [model.placeholders.get(placeholder)];
  // An option such as `purity: { component, fraction }` is one parameter, under the outer name.
  for (const keys of [path, path.slice(0, -1)].filter(({ length }) => length > 0))
    candidates.push(
      model.optionParameters.get(keys.join(".")),
      model.find(keys.join(".")),
      memberAt(handles, keys) as Var,
    );
  return candidates.find((candidate) => candidate instanceof Var && candidate.role === "parameter");
}

/** Free fractions share what the given ones leave. If the unit computes one of them as the rest, that is so already. */
function keepSum(placed: PlacedUnit, name: string, options: readonly FreeOption[]): Specification[] {
  const variables = options.flatMap((option) => parameterOf(placed, option) ?? []);
  if (variables.length < options.length) return [];
  const left = variables.reduce((total, { declared }) => total + declared, 0);
  const equation = new Equation(`${name} sum`, "relation", sum(variables), left);
  return [{ kind: "unit", name: equation.name, equation, measured: equation.left, target: equation.right }];
}
