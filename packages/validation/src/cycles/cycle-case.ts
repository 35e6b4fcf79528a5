/** The files of reference/cycles, which state a plant as TESPy's users do. The files' `meaning` explains their keys. */

/** A number in SI; another stream's value, scaled and shifted; or "var" for a value that is solved for. */
export type Setting = number | "var" | { readonly ref: string; readonly times?: number; readonly plus?: number };
/** By "name.key". Null frees a value. */
export type Changes = Readonly<Record<string, Setting | null>>;
type Numbers = Readonly<Record<string, Readonly<Record<string, number>>>>;

export interface Expected {
  readonly streams: Numbers;
  readonly units: Numbers;
}

export interface StreamCase {
  readonly from: string;
  readonly to: string;
  readonly fluid?: Readonly<Record<string, number>>;
}

export interface CycleCase {
  readonly tolerance: { readonly T: number; readonly relative: number };
  readonly units: Readonly<Record<string, { readonly type: string }>>;
  readonly streams: Readonly<Record<string, StreamCase>>;
  readonly netPower?: Readonly<Record<"from" | "to", Readonly<Record<string, number>>>> & { readonly E?: number };
  readonly expected: Expected;
  readonly variants?: readonly { readonly set: Changes; readonly expected: Expected }[];
  readonly offDesign?: {
    readonly release: readonly string[];
    readonly hold: readonly string[];
    readonly curves?: Readonly<Record<string, { readonly x: number[]; readonly y: number[] }>>;
    readonly points: readonly { readonly set: Changes; readonly expected: Expected }[];
  };
  /** A specification to move a little, for the cost of a repeated solve. */
  readonly nudge: string;
  /** A value by which the benchmark tells that two programs solved the same plant. */
  readonly check?: string;
}

/** Everything that a case specifies, by "name.key", after some changes. */
export function settingsOf({ units, streams, netPower }: CycleCase, ...changes: Changes[]): Map<string, Setting> {
  const stated = Object.entries({ ...units, ...streams }).flatMap(([name, members]) =>
    Object.entries(members)
      .filter(([key]) => !["type", "from", "to", "fluid"].includes(key))
      .map(([key, value]) => [`${name}.${key}`, value]),
  );
  const all: Changes = Object.assign(Object.fromEntries(stated), { "net.E": netPower?.E ?? null }, ...changes);
  return new Map(
    Object.entries(all).flatMap(([key, value]) => (value === null || value === "var" ? [] : [[key, value]])),
  );
}

const sidesByCase = new WeakMap<CycleCase, ReadonlyMap<string, readonly string[]>>();

/** For each stream, the units at its two ends. Each side of an exchanger counts as a unit. */
function sidesIn(cycle: CycleCase): ReadonlyMap<string, readonly string[]> {
  const sideOf = (port: string): string => {
    const [unit] = port.split(".");
    return isExchanger(cycle.units[unit].type) ? `${unit}.${port.at(-1)}` : unit;
  };
  const sides =
    sidesByCase.get(cycle) ??
    new Map(Object.entries(cycle.streams).map(([name, { from, to }]) => [name, [sideOf(from), sideOf(to)]]));
  sidesByCase.set(cycle, sides);
  return sides;
}

/** The streams that carry the same fluid as one: all that can be reached but through an exchanger's wall. */
export function circuitOf(cycle: CycleCase, name: string): string[] {
  const sides = sidesIn(cycle);
  const circuit = new Set([name]);
  for (const stream of circuit) {
    const own = sides.get(stream) as readonly string[];
    sides.forEach((ends, other) => {
      if (own.includes(ends[0]) || own.includes(ends[1])) circuit.add(other);
    });
  }
  return [...circuit];
}

export const isExchanger = (type: string): boolean =>
  ["HeatExchanger", "MovingBoundaryHeatExchanger", "Condenser", "Desuperheater"].includes(type);

/** The same case with a CycleCloser taken out of its stream and put into another of its circuit. */
export function withCloserIn(cycle: CycleCase, closer: string, name: string): CycleCase {
  const { expected } = cycle;
  const [before, after] = (["to", "from"] as const).map(
    (end) => Object.keys(cycle.streams).find((each) => cycle.streams[each][end].startsWith(`${closer}.`)) as string,
  );
  if (name === before || name === after) return cycle;
  // The stream that left the closer moves with it, so what referred to that stream refers to the one before.
  const renamed = JSON.stringify(cycle.streams).replaceAll(`"ref":"${after}"`, `"ref":"${before}"`);
  const streams: CycleCase["streams"] = JSON.parse(renamed);
  const moved = {
    ...streams,
    [before]: { ...streams[after], ...streams[before], to: streams[after].to },
    [name]: { ...streams[name], to: `${closer}.in1` },
    [after]: { from: `${closer}.out1`, to: streams[name].to },
  };
  return {
    ...cycle,
    streams: moved,
    expected: { ...expected, streams: { ...expected.streams, [after]: expected.streams[name] } },
  };
}
