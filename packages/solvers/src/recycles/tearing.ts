import { StructureError } from "@nomata/core";
import {
  findBlocks,
  listBlocks,
  listNames,
  type PlacedStream,
  type PlacedUnit,
  patternOf,
} from "@nomata/core/internal";

/** Units in the order of a pass. If it is a loop, `tears` are the streams that a pass reads before it writes them. */
export interface Section {
  readonly units: readonly PlacedUnit[];
  readonly tears: readonly PlacedStream[];
}

/** Splits a plant into single units and recycle loops, upstream first. `chosen` streams are torn before any other. */
export function sectionsOf(units: readonly PlacedUnit[], chosen: ReadonlySet<PlacedStream>): Section[] {
  const numbers = new Map(units.map((unit, i) => [unit, i]));
  const sources = units.map(({ inlets }) => inlets.map(({ source }) => numbers.get(source) as number));
  return listBlocks(findBlocks(patternOf(sources, units.length))).map((block) =>
    tear(
      block.sort((a, b) => a - b).map((i) => units[i]),
      chosen,
    ),
  );
}

export function closedLoop(members: readonly PlacedUnit[]): StructureError {
  const loop = `The loop through ${listNames(members)}`;
  return new StructureError(`${loop} is closed, so nothing sets its flow. Add a Circulation to state it.`);
}

/** Whether a unit has a hint for its own inlet, as one that states a closed loop's circulation does. */
export function guessesInlet({ inlets, model }: PlacedUnit): boolean {
  return inlets.some(({ live }) => model.guesses.some(({ variable }) => variable === live.H));
}

/**
 * Takes the units that have all of their inlets and, when there is none, tears the inlets of the unit that needs
 * them least: one that guesses them, or else one that already has material and lacks the fewest.
 */
function tear(members: readonly PlacedUnit[], chosen: ReadonlySet<PlacedStream>): Section {
  const waiting = new Set(members);
  const lacking = (unit: PlacedUnit): PlacedStream[] =>
    unit.inlets.filter(({ source }) => source !== unit && waiting.has(source));
  const isFed = (unit: PlacedUnit): boolean =>
    unit.inlets.some(({ source }) => !waiting.has(source)) || guessesInlet(unit);
  const cost = (unit: PlacedUnit): number => {
    const needed = lacking(unit).filter((stream) => !chosen.has(stream)).length;
    if (lacking(unit).length === 0) return 0;
    if (guessesInlet(unit)) return 1;
    return isFed(unit) ? 2 + needed : needed === 0 ? 2.5 : Infinity;
  };

  if (members[0].inlets.length > 0 && !members.some(isFed)) throw closedLoop(members);
  const units: PlacedUnit[] = [];
  const tears: PlacedStream[] = [];
  const reached = new Set(members.filter((unit) => members.length === 1 || cost(unit) < Infinity));
  while (reached.size > 0) {
    const next = [...reached].reduce((best, unit) => (cost(unit) < cost(best) ? unit : best));
    tears.push(...lacking(next));
    units.push(next);
    waiting.delete(next);
    reached.delete(next);
    for (const { target } of next.outlets) if (target && waiting.has(target.unit)) reached.add(target.unit);
  }
  return { units, tears };
}
