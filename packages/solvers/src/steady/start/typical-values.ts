/** Values for free options that are like those which the plant is given. */
import { sumOf, type Var } from "@nomata/core/internal";
import { isFlow } from "./flows.ts";
import { isSource, type Sketch, type SketchedUnit } from "./sketch.ts";

/** A free feed is at least this many times the flows that the units are told to draw. */
const drawMargin = 2;
const [ambientT, ambientP] = [298.15, 101325];
/** In K: the usual range of an exchanger's approach. */
const typicalDifferences = [4, 20];

export function startAtTypicalValues(sketch: Sketch, guesses: ReadonlyMap<number, number>): void {
  const { units, streams, set } = sketch;
  const { values } = set.system;
  const given = (among: readonly SketchedUnit[], like: Var): number[] => givenLike(sketch, among, like);
  const feeds = units.filter(isSource);
  const entering = units.flatMap(({ inlets }) => inlets).filter((inlet) => !streams.includes(inlet) && inlet.flow > 0);

  /** That of the feed's other components, or else of the other feeds, or else a specified flow. */
  const typicalFlow = (feed: SketchedUnit, variable: Var): number => {
    const totals = entering.flatMap(({ stream: { live } }) =>
      [live.molarFlow, live.massFlow].flatMap((flow) =>
        flow.dimension === variable.dimension ? sketch.valueOf(flow) : [],
      ),
    );
    const others = [...given(feeds, variable), ...totals];
    const alike = [given([feed], variable), others, targetsLike(sketch, variable)].find(({ length }) => length > 0);
    const drawn = units.map((unit) => (isSource(unit) ? 0 : sumOf(given([unit], variable))));
    return Math.max(alike ? median(alike) : 0, drawMargin * Math.max(...drawn) - sumOf(others));
  };

  for (const feed of feeds) {
    for (const { variable, column } of feed.freed) {
      const isT = variable.dimension === "temperature";
      if (guesses.has(column) || !(isT || isFlow(variable.dimension))) continue;
      const value = isT
        ? median([...given(units, variable), ...targetsLike(sketch, variable)])
        : typicalFlow(feed, variable);
      if (value > 0) values[variable.index] = value;
    }
  }
}

/** The given values that a free one is likely to lie among: temperatures, pressures, or the flows of its own unit. */
export function comparableValues(sketch: Sketch, variable: Var): number[] {
  const { units, streams } = sketch;
  if (isFlow(variable.dimension)) {
    const own = units.filter(({ freed }) => freed.some((each) => each.variable === variable));
    return givenLike(sketch, own, variable);
  }
  if (variable.dimension === "temperature" && variable.traits.sense === "difference" && variable.lower >= 0)
    return typicalDifferences;
  if (variable.traits.sense !== "level" || !["temperature", "pressure"].includes(variable.dimension)) return [];
  const entering = units.flatMap(({ inlets }) => inlets).filter((inlet) => !streams.includes(inlet) && inlet.flow > 0);
  const states = entering.flatMap(({ stream: { live } }) =>
    [live.T, live.P].flatMap((each) => (each.dimension === variable.dimension && sketch.valueOf(each)) || []),
  );
  const ambient = variable.dimension === "pressure" ? ambientP : ambientT;
  return [...givenLike(sketch, units, variable), ...targetsLike(sketch, variable), ...states, ambient].filter(
    (each) => each > 0,
  );
}

function givenLike({ set, columnOf }: Sketch, among: readonly SketchedUnit[], like: Var): number[] {
  return among
    .flatMap(({ solver }) => solver.units.flatMap(({ model }) => model.variables))
    .filter((each) => each.role === "parameter" && !columnOf.has(each) && isAlike(each, like))
    .map(({ index }) => set.system.values[index])
    .filter((value) => value > 0);
}

const targetsLike = ({ part, set }: Sketch, like: Var): number[] =>
  part.specifications.flatMap(({ parameter }) =>
    parameter && isAlike(parameter, like) ? set.system.values[parameter.index] : [],
  );

/** Of an even number, the larger of the middle two. NaN if there are none. */
const median = (list: readonly number[]): number => list.toSorted((a, b) => a - b)[list.length >> 1] ?? Number.NaN;

const isAlike = (a: Var, b: Var): boolean =>
  a.dimension === b.dimension && (isFlow(a.dimension) || a.traits.sense === "level");
