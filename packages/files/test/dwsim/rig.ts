// Small DWSIM files, written here from the format's description.
import { solve } from "@nomata/solvers";
import { findCompound } from "@nomata/thermo/search";
import { importDwsim } from "../../src/dwsim.ts";

const escaped = (text) => `${text}`.replace(/[&<"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** A key with @ is an attribute, and a list is one element for each item. */
export function element(tag, value) {
  if (value === undefined) return "";
  if (Array.isArray(value)) return value.map((each) => element(tag, each)).join("");
  if (typeof value !== "object") return `<${tag}>${escaped(value)}</${tag}>`;
  const entries = Object.entries(value);
  const attributes = entries.map(([key, text]) => (key[0] === "@" ? ` ${key.slice(1)}="${escaped(text)}"` : ""));
  const children = entries.map(([key, child]) => (key[0] === "@" ? "" : element(key, child)));
  return `<${tag}${attributes.join("")}>${children.join("")}</${tag}>`;
}

export function compound(Name, changes = {}) {
  const { cas, molarMass } = findCompound(Name);
  return { Name, CAS_Number: cas, OriginalDB: "ChemSep", Molar_Weight: 1000 * molarMass, ...changes };
}

/** Flows are in mol/s. */
export function stream(flows, T = 300, P = 1e5, vaporFraction = 0, fields = {}) {
  const molarflow = Object.values(flows).reduce((sum, flow) => sum + flow, 0);
  const Compound = Object.entries(flows).map(([Name, flow]) => ({ Name, MoleFraction: flow / molarflow }));
  const Properties = ["A class's name", { temperature: T, pressure: P, molarflow, density: 1 }];
  const Phase = [
    { ID: 0, Compounds: { Compound }, Properties },
    { ID: 2, Properties: { molarfraction: vaporFraction } },
  ];
  return { ...fields, Phases: { Phase } };
}

/**
 * A block is [class, inlets, outlets, fields], and "-" is a connector with no stream. A stream whose name begins with Q
 * carries energy. Whatever follows # in a name is in its id, but not in its tag.
 */
export function fileOf({
  compounds,
  packages = [{ Type: "Raoult" }],
  streams = {},
  blocks = {},
  reactions = [],
  ...sections
}) {
  const split = (names) => names.split(" ").filter(Boolean);
  const all = Object.entries(blocks).map(([name, [type, from, to, fields]]) => ({
    name,
    type,
    from: split(from),
    to: split(to),
    fields,
  }));
  const named = new Set([...Object.keys(streams), ...all.flatMap(({ from, to }) => [...from, ...to])]);
  named.delete("-");
  const items = [
    ...[...named].map((name) => ({
      name,
      type: name[0] === "Q" ? "EnergyStream" : "MaterialStream",
      from: [],
      to: [],
      fields: streams[name],
    })),
    ...all,
  ];
  const connectors = (names, key) => ({
    Connector: names.map((name) => ({ "@IsAttached": name === "-" ? "False" : "True", [key]: name })),
  });
  return element("DWSIM_Simulation_Data", {
    GeneralInfo: { BuildVersion: sections.version },
    Settings: { SelectedUnitSystem1: sections.shownUnits },
    SimulationObjects: {
      SimulationObject: items.map(({ name, type, fields }) => ({
        Type: `DWSIM.Units.${type}`,
        Name: name,
        ...fields,
        Active: undefined,
      })),
    },
    GraphicObjects: {
      GraphicObject: items.map(({ name, from, to, fields }, k) => ({
        ...{ Name: name, Tag: name.split("#")[0], X: 40 * k, Y: 20, Active: fields?.Active },
        InputConnectors: connectors(from, "@AttachedFromObjID"),
        OutputConnectors: connectors(to, "@AttachedToObjID"),
      })),
    },
    PropertyPackages: {
      PropertyPackage: packages.map((each) => ({ ID: each.Type, ...each, Type: `DWSIM.${each.Type}PropertyPackage` })),
    },
    Compounds: { Compound: compounds.map((each) => (typeof each === "string" ? compound(each) : each)) },
    Reactions: { Reaction: reactions.map((reaction, ID) => ({ ID, Name: `reaction ${ID}`, ...reaction })) },
    ReactionSets: {
      ReactionSet: {
        ID: "DefaultSet",
        Reactions: { Reaction: reactions.map((_, k) => ({ "@ReactionID": k, "@Rank": k })) },
      },
    },
  });
}

export function solved(plant) {
  const imported = importDwsim(fileOf(plant));
  const result = solve(imported.document.build());
  const json = imported.document.toJSON();
  const notes = imported.notes.map(({ code, at }) => `${code} ${at}`);
  return { imported, result, json, notes, at: (tag) => result.stream(imported.streams[tag]) };
}

export const aromatics = { compounds: ["Benzene", "Toluene"], streams: { feed: stream({ Benzene: 40, Toluene: 60 }) } };

/** A ChemSep column of ten stages. Each of `changes` replaces a section. */
export function chemsepText(names, changes = {}) {
  const sections = {
    Components: names.map((name) => `1 1 Library Offset, Index CAS=${findCompound(name).cas} CID=${name}`),
    Operation: [
      "2 Operation Column",
      "1 Condenser Total (Liquid product)",
      "1 Reboiler Partial (Liquid product)",
      "10 Stages",
    ],
    Thermodynamics: ["1 K model Raoult's law", "3 Vapour pressure T correlation"],
    Pressures: ["1 Column pressure Constant pressure", "100000 Condenser pressure", "100000 Top pressure"],
    Feeds: ["1 Number", "5 Stage Feed1{split}"],
    Condenser: ["1 Type Reflux ratio", "3 Value Qcondenser", "* Type *"],
    Reboiler: ["4 Type Bottom product flow rate", "0.06 Value Qreboiler"],
    ...changes,
  };
  return `CSUO\x01\x02[ChemSep]\r\n${Object.entries(sections)
    .flatMap(([title, lines]) => [`[${title}]`, ...lines])
    .join("\r\n")}`;
}

export const chemsep = (names, changes) => ({ PersistedData: btoa(chemsepText(names, changes)) });
