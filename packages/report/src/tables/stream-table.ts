import type { Dimension, PhaseState, Quantity, Snapshot, StreamState } from "@nomata/core";
import { flagOption, streamNamed } from "@nomata/core/internal";
import { custom } from "@nomata/core/options";
import { assemblyOf, namesOption, readMeasures } from "../arguments.ts";
import type { MeasureOptions } from "../measures.ts";
import { compoundNames } from "../words.ts";
import { type Cell, digitsOption, Table, Worded } from "./table.ts";
import { asTrace, isTrace, traceStreams } from "./traces.ts";

const compositions = {
  "molar flow": { heading: "Molar flows", of: "molarFlows", over: undefined },
  "mass flow": { heading: "Mass flows", of: "massFlows", over: undefined },
  "mole fraction": { heading: "Mole fractions", of: "molarFlows", over: "molarFlow" },
  "mass fraction": { heading: "Mass fractions", of: "massFlows", over: "massFlow" },
} as const;

type Composition = keyof typeof compositions;

export interface TableOptions extends MeasureOptions {
  /** Significant digits: 5 unless given. CSV has them all. */
  readonly digits?: number;
}

export interface StreamTableOptions extends TableOptions {
  /** Which streams, by name; all unless given. */
  readonly streams?: readonly string[];
  /** How components are listed, in one way or several: "molar flow" unless given. */
  readonly composition?: Composition | readonly Composition[];
  /** Adds each phase's viscosity and thermal conductivity, and each liquid's surface tension. */
  readonly transport?: boolean;
}

export const compositionOption = /* @__PURE__ */ custom(
  '"molar flow", "mass flow", "mole fraction", "mass fraction" or a list of them',
  (given): given is unknown =>
    [given].flat().every((way) => typeof way === "string" && Object.hasOwn(compositions, way)),
);

/**
 * A column for each stream, with the number that it has in the diagram.
 *
 * ```ts
 * console.log(streamTable(solve(plant), { units: "US", composition: "mole fraction" }).toText());
 * ```
 */
export function streamTable(state: Snapshot<unknown>, options: StreamTableOptions = {}): Table {
  const assembly = assemblyOf("streamTable", state);
  const fields = {
    digits: digitsOption,
    streams: namesOption,
    composition: compositionOption,
    transport: flagOption,
  };
  const measures = readMeasures("streamTable", options, fields);
  const placed = options.streams?.map((name) => streamNamed(assembly, name)) ?? assembly.streams;
  const streams = placed.map((stream) => state.stateOf(stream));

  const traces = traceStreams(state, assembly.streams);

  type Read = (stream: StreamState) => Pick<Quantity, "si"> | undefined;
  type IsTrace = (stream: StreamState, k: number) => boolean;
  const row = (title: Cell, dimension: Dimension, read: Read, isSlight?: IsTrace): Cell[] => {
    const measure = measures.for(dimension);
    const cells = streams.map((stream, k) => {
      const value = read(stream);
      return value && (value.si !== 0 && isSlight?.(stream, k) ? asTrace(measure.of(value)) : measure.of(value));
    });
    return [title, measure, ...cells];
  };
  // An empty stream has no state of its own.
  const intensive: typeof row = (title, dimension, read, isSlight) =>
    row(title, dimension, (stream) => (stream.isEmpty ? undefined : read(stream)), isSlight);
  const extensive: typeof row = (title, dimension, read, isSlight) =>
    row(title, dimension, read, (stream, k) => traces.has(placed[k]) || !!isSlight?.(stream, k));

  const compounds = compoundNames(assembly.streams.map(({ live }) => live.fluid));
  const components = [...new Set(placed.flatMap(({ live }) => live.fluid.components))];
  const listed = (way: Composition): Cell[][] => {
    const { heading, of, over } = compositions[way];
    const rows = components.map((name) => {
      const title = new Worded(compounds.get(name) ?? name, name);
      const flow: Read = (stream) => (Object.hasOwn(stream[of], name) ? stream[of][name] : undefined);
      const isSlight: IsTrace = ({ molarFlows, molarFlow }) => isTrace(molarFlows[name].si, molarFlow.si);
      if (!over) return extensive(title, way, flow, isSlight);
      const fraction: Read = (stream) => flow(stream) && { si: stream[of][name].si / stream[over].si };
      return intensive(title, "dimensionless", fraction, isSlight);
    });
    return [[heading], ...rows];
  };

  const transportOf = (
    heading: string,
    isLiquid: boolean,
    phaseOf: (stream: StreamState) => PhaseState | undefined,
  ): Cell[][] => {
    const phases = streams.map(phaseOf);
    if (!phases.some(Boolean)) return [];
    return [
      [heading],
      row("Viscosity", "viscosity", (stream) => phaseOf(stream)?.viscosity),
      row("Thermal conductivity", "thermal conductivity", (stream) => phaseOf(stream)?.thermalConductivity),
      ...(isLiquid ? [row("Surface tension", "surface tension", (stream) => phaseOf(stream)?.surfaceTension)] : []),
      [
        "Estimated or extrapolated",
        undefined,
        ...phases.map((phase) => phase && (phase.transportWarnings.length > 0 ? "yes" : "no")),
      ],
    ];
  };
  const transport = (): Cell[][] => [
    ...transportOf("Vapor", false, ({ vapor }) => vapor),
    ...transportOf("Liquid", true, ({ liquids }) => liquids[0]),
    ...transportOf("Heavy liquid", true, ({ liquids }) => liquids.slice(1).at(-1)),
  ];

  const hasNames = assembly.streams.some(({ name, label }) => label !== name);
  return new Table({
    columns: [
      { title: "Stream" },
      { title: "" },
      ...streams.map(({ name }) => ({ title: name, holds: "numbers" as const })),
    ],
    keys: 2,
    digits: options.digits,
    rows: [
      ["Number", undefined, ...placed.map((stream) => String(assembly.streams.indexOf(stream) + 1))],
      ...(hasNames ? [["From", undefined, ...placed.map(({ name }) => name)]] : []),
      ["To", undefined, ...placed.map(({ target }) => target?.unit.name ?? "product")],
      intensive("Temperature", "temperature", ({ T }) => T),
      row("Pressure", "pressure", ({ P }) => P),
      intensive(
        "Vapor fraction",
        "dimensionless",
        ({ vaporFraction }) => ({ si: vaporFraction }),
        ({ vaporFraction }) => isTrace(vaporFraction, 1),
      ),
      extensive("Molar flow", "molar flow", ({ molarFlow }) => molarFlow),
      extensive("Mass flow", "mass flow", ({ massFlow }) => massFlow),
      extensive("Volume flow", "volume flow", ({ volumeFlow }) => volumeFlow),
      extensive("Enthalpy flow", "power", ({ H }) => H),
      intensive("Molar mass", "molar mass", ({ molarMass }) => molarMass),
      intensive("Density", "density", ({ density }) => density),
      ...[options.composition ?? "molar flow"].flat().flatMap(listed),
      ...(options.transport ? transport() : []),
    ],
  });
}
