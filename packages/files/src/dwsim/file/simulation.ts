/** A DWSIM file's blocks and streams, and how they are connected. */
import { refuse } from "../notes.ts";
import { Element } from "./xml.ts";

/** Ten times the largest public flowsheet's. */
const mostObjects = 5000;

/** A stream as DWSIM last calculated it, in SI. */
export interface Stored {
  readonly T: number;
  readonly P: number;
  readonly flow: number;
  readonly massFlow: number;
  readonly vaporFraction: number;
  readonly solidFraction: number;
  readonly density: number;
  /** Of the compounds that are present, by DWSIM's names. */
  readonly moleFractions: ReadonlyMap<string, number>;
}

interface Item {
  readonly id: string;
  /** The name that people see, which need not be unique. */
  readonly tag: string;
  readonly type: string;
  readonly data: Element;
  readonly graphic: Element;
}

export interface Stream extends Item {
  readonly stored: Stored;
  source?: Block;
  sink?: Block;
}

export interface Block extends Item {
  /** Material streams, by the place of their connector. */
  readonly inlets: (Stream | undefined)[];
  readonly outlets: (Stream | undefined)[];
  readonly energyIn: Stream[];
  readonly energyOut: Stream[];
}

export interface Simulation {
  readonly root: Element;
  readonly blocks: readonly Block[];
  readonly streams: readonly Stream[];
  readonly energyStreams: readonly Stream[];
}

export const attached = (streams: readonly (Stream | undefined)[]): Stream[] =>
  streams.filter((stream) => stream !== undefined);

export const flowOf = ({ stored }: Stream, compound: string): number =>
  stored.flow * (stored.moleFractions.get(compound) ?? 0);

/** Whether a version of DWSIM before this one saved the file. One with no version was saved by a recent script. */
export function isOlderThan({ root }: Simulation, version: string): boolean {
  const own = root.text("GeneralInfo/BuildVersion");
  return own !== "" && own.localeCompare(version, "en", { numeric: true }) < 0;
}

/** The last part of a .NET class's name. */
export const classOf = (element: Element): string => element.text("Type").split(".").at(-1) ?? "";

/** The classes that older versions named otherwise. */
const olderNames = new Map(Object.entries({ Turbine: "Expander", NodeIn: "Mixer", NodeOut: "Splitter" }));

/** A block that is not active is not calculated, so it is connected to nothing. */
export function readSimulation(root: Element): Simulation {
  const graphics = new Map(root.all("GraphicObjects/GraphicObject").map((each) => [each.text("Name"), each]));
  const items = new Map<string, Item>();
  for (const data of root.all("SimulationObjects/SimulationObject")) {
    const id = data.text("Name", "Nome", "ComponentName");
    const graphic = graphics.get(id) ?? new Element("GraphicObject");
    const isEnergyMixer = data.text("CAPEOPEN_Object_Info/TypeName").startsWith("COCO_COUS.ThermalEnergyMixer");
    const type = isEnergyMixer ? "EnergyMixer" : (olderNames.get(classOf(data)) ?? classOf(data));
    items.set(id, { id, tag: graphic.all("Tag")[0]?.content ?? id, type, data, graphic });
  }
  if (items.size > mostObjects) refuse(`The flowsheet is past the limit of ${mostObjects} blocks and streams.`);
  const byId = new Map<string, Stream>();
  for (const item of items.values())
    if (/^(Material|Energy)Stream$/.test(item.type)) byId.set(item.id, { ...item, stored: storedIn(item.data) });
  const blocks = [...items.values()].filter(({ id }) => !byId.has(id)).map((item) => connect(item, byId));
  const ofType = (name: string): Stream[] => [...byId.values()].filter(({ type }) => type === name);
  return { root, blocks, streams: ofType("MaterialStream"), energyStreams: ofType("EnergyStream") };
}

export const isActive = ({ graphic }: Item): boolean => graphic.flag("Active") !== false;

function connect(item: Item, streams: ReadonlyMap<string, Stream>): Block {
  const block: Block = { ...item, inlets: [], outlets: [], energyIn: [], energyOut: [] };
  if (!isActive(item)) return block;
  for (const [path, other, end, material, energy] of [
    ["InputConnectors/Connector", "@AttachedFromObjID", "sink", block.inlets, block.energyIn],
    ["OutputConnectors/Connector", "@AttachedToObjID", "source", block.outlets, block.energyOut],
    ["EnergyConnector/Connector", "@AttachedToObjID", "source", undefined, block.energyOut],
  ] as const) {
    for (const [place, connector] of item.graphic.all(path).entries()) {
      const stream = connector.flag("@IsAttached") ? streams.get(connector.text(other)) : undefined;
      if (!stream || stream[end]) continue;
      if (stream.type === "EnergyStream") energy.push(stream);
      else if (material) material[place] = stream;
      else continue;
      stream[end] = block;
    }
  }
  return block;
}

function storedIn(stream: Element): Stored {
  const phase = (id: string): Element | undefined => stream.all("Phases/Phase").find((each) => each.text("ID") === id);
  const value = (property: string, id = "0"): number =>
    phase(id)?.number(`Properties/${property}`, `SPMProperties/${property}`) ?? 0;
  const fractions = (phase("0")?.all("Compounds/Compound") ?? [])
    .map((each): [string, number] => [
      each.text("Name", "Nome", "ComponentName"),
      each.number("MoleFraction", "FracaoMolar") ?? 0,
    ])
    .filter(([, fraction]) => fraction > 0);
  const total = fractions.reduce((sum, [, fraction]) => sum + fraction, 0);
  return {
    T: value("temperature"),
    P: value("pressure"),
    flow: value("molarflow"),
    massFlow: value("massflow"),
    vaporFraction: value("molarfraction", "2"),
    solidFraction: value("molarfraction", "7"),
    density: value("density"),
    moleFractions: new Map(fractions.map(([name, fraction]) => [name, fraction / total])),
  };
}
