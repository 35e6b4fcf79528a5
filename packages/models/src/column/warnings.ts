/** What a column's result should tell its user, beyond what its streams do. */
import type { Expr, Fluid, UnitModel, ValueReader } from "@nomata/core";
import {
  type FlashPair,
  FlashProcedure,
  flashOutput,
  ifStateExists,
  type PropertyWarning,
} from "@nomata/core/internal";
import { warnOfPressureRise } from "../parts/conditions.ts";
import type { Cascade } from "./cascade.ts";

/** A stage whose mole fractions and temperature, in K, are this near those of the last one tested is taken to be like it. */
const sameStage = { fraction: 0.02, T: 2 };

export function warnOfLowFeeds(model: UnitModel, { column: { layout, ports }, stages }: Cascade): void {
  for (const { port, stage } of layout.feeds) warnOfPressureRise(model, ports[port], stages[stage].P);
}

/**
 * A stage's equations use its phases as they are told to. A flash of its liquid at the bubble point tells what is in doubt
 * there, which the products may not show. Each warning is given once, for the highest stage, unless a stream has it.
 */
export function warnOfStages(model: UnitModel, cascade: Cascade): void {
  const { column, stages } = cascade;
  const { fluid, ports } = column;
  const testers = new Map<object, Tester>();
  const warningsAt = (place: object, pair: FlashPair, inputs: readonly number[]): readonly PropertyWarning[] => {
    if (!testers.has(place)) testers.set(place, testerOf(fluid, pair));
    return (testers.get(place) as Tester)(inputs);
  };
  const keyOf = ({ code, subject }: PropertyWarning): string => JSON.stringify([code, subject]);

  model.ledger.propertyWarnings.push((value) => {
    const read = (expressions: readonly Expr[]): number[] => expressions.map((each) => value(each).si);
    const found = new Map<string, PropertyWarning>();
    for (const stage of unlikeStages(cascade, value)) {
      const { name, x, P, liquids } = stage;
      for (const warning of warningsAt(stage, "PV", [...read([...fluid.components.map((c) => x[c]), P]), 0])) {
        const isSplit = warning.code === "second-liquid";
        if (found.has(keyOf(warning)) || (isSplit && liquids)) continue;
        const message = isSplit
          ? `A second liquid forms, first at ${name}, but it was solved with only one. Give liquids: "two".`
          : `At ${name}: ${warning.message}`;
        found.set(keyOf(warning), { code: warning.code, message });
      }
    }
    for (const port of found.size > 0 ? Object.values(ports) : []) {
      const { flows, P, H } = port;
      const known = warningsAt(port, "PH", read([...fluid.components.map((c) => flows[c]), P, H]));
      for (const warning of known) if (warning.code !== "second-liquid") found.delete(keyOf(warning));
    }
    return [...found.values()];
  });
  model.warn("unexpected-phase", (value) => {
    const split = stages.find(
      ({ liquids }, j) => cascade.reactions?.extents[j] && liquids?.every(({ share }) => value(share).si > 0),
    );
    return split && `Two liquids react, first at ${split.name}, but their concentrations are taken as those of one.`;
  });
}

/** The fluid's warnings at the inputs of a flash. */
type Tester = (inputs: readonly number[]) => readonly PropertyWarning[];

/** Each flash starts from the last, and none is made for the same inputs again. */
function testerOf({ propertyMethod, components }: Fluid, pair: FlashPair): Tester {
  const flash = new FlashProcedure(propertyMethod, pair);
  const outputs = new Float64Array(flashOutput.shares + 2 * components.length);
  let last: { readonly inputs: readonly number[]; readonly warnings: readonly PropertyWarning[] } | undefined;
  return (inputs) => {
    if (!last?.inputs.every((value, i) => value === inputs[i])) {
      const warnings = ifStateExists(() => {
        flash.evaluate(Float64Array.from(inputs), outputs);
        return flash.report().warnings;
      });
      last = { inputs, warnings: warnings ?? [] };
    }
    return last.warnings;
  };
}

function unlikeStages({ stages }: Cascade, value: ValueReader): Cascade["stages"] {
  let tested: readonly number[] | undefined;
  return stages.filter(({ x, T }) => {
    const state = [value(T).si / sameStage.T, ...Object.values(x).map((each) => value(each).si / sameStage.fraction)];
    if (state.every((each, i) => tested && Math.abs(each - tested[i]) < 1)) return false;
    tested = state;
    return true;
  });
}
