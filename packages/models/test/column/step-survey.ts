/** The survey's columns in time: each is given holdups and a step in its feed, and must settle at the steady model's answer. */
import { q } from "@nomata/core";
import { simulate, solve, step } from "@nomata/solvers";
import type { ColumnCase } from "./families.ts";
import { choices, drawColumn, type Outcome, plantOf, specificationsMet } from "./survey.ts";

type Solved = ReturnType<typeof solve>;
type Parameter = Parameters<typeof step>[0];

/** What a product's flow of a component may differ by, over the column's feed. */
const agreement = 1e-6;

/** Sized as an engineer would: 1 m/s of vapour at 1 bar, at most 1 cm/s of liquid, and ten minutes in each vessel. */
function sized(drawn: ColumnCase, steady: Solved): ColumnCase {
  const { options } = drawn;
  const { profile } = steady.unit("C1") as unknown as { profile: Record<string, { si: number }[]> };
  const [L, V] = [profile.liquidFlow, profile.vaporFlow].map((flows) => Math.max(...flows.map(({ si }) => si)));
  const liquid = Math.max(L, V) * steady.stream("C1.bottoms").molarVolume.si;
  const area = Math.max((0.03 * V) / Math.sqrt(profile.P[0].si / 1e5), liquid / 0.01);
  const volume = q(600 * liquid, "m^3");
  const sizes = {
    diameter: q(Math.sqrt((4 * area) / Math.PI), "m"),
    drumVolume: options.condenser === "none" ? undefined : volume,
    sumpVolume: options.reboiler === "none" ? undefined : volume,
  };
  return { ...drawn, options: { ...options, ...sizes } };
}

export function stepSurvey(family: string, seed: number): Outcome {
  const { draw, drawn } = drawColumn(family, seed);
  const first = solve(plantOf(drawn));
  const unmovable = new Set([
    ...["condenserDuty", "distillatePurity", "bottomsPurity", "distillateRecovery", "bottomsRecovery"],
    ...(drawn.options.condenser === "none" ? ["distillateFlow"] : []),
    ...(drawn.options.reboiler === "none" ? ["bottomsFlow"] : []),
  ]);
  const flows = Object.entries(specificationsMet(drawn, first)).filter(([name]) => !unmovable.has(name));
  const specifications = draw.pick(choices(Object.fromEntries(flows), Object.keys(drawn.specifications).length)) ?? {};
  const column = { ...sized(drawn, first), specifications };

  const feed = drawn.feeds.length - 1;
  const fed = drawn.feeds[feed].flows;
  const whole = Object.values(fed).reduce((a, b) => a + b);
  const component = draw.pick(Object.keys(fed).filter((c) => fed[c] > 0.05 * whole));
  const to = q(fed[component] * draw.between(0.93, 1.07), "mol/s");
  const [steady, dynamic] = [plantOf(column), plantOf(column, "dynamic")];
  const [before, during] = [steady, dynamic].map(
    (plant) => (plant.unit(`F${feed}` as string) as unknown as { flows: Record<string, Parameter> }).flows[component],
  );
  const failure = (why: string): Outcome => ({
    solved: 0,
    failures: [`${family} ${seed}, ${Object.keys(specifications).join(" and ")}: ${why}`],
  });
  try {
    before.set(to);
    const wanted = solve(steady).stream("C1.distillate");
    const run = simulate(dynamic, {
      until: q(1e9, "s"),
      maxSteps: 20_000,
      inputs: [step(during, { at: q(1, "min"), to })],
    });
    const { flows } = run.final.stream("C1.distillate");
    const miss = Math.max(...drawn.fluid.components.map((c) => Math.abs(flows[c].si - wanted.flows[c].si))) / whole;
    return miss < agreement ? { solved: 1, failures: [] } : failure(`It settles ${miss} from the steady model.`);
  } catch (error) {
    return failure((error as Error).message);
  }
}
