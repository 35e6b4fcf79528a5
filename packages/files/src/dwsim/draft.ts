/** The document as it is being written. Blocks add units, and say at which ports their streams begin and end. */
import type { FormulaJson, Named, PlaceJson, UnitJson } from "../format/format.ts";
import type { Block, Simulation, Stream } from "./file/simulation.ts";
import { plain } from "./fluids/definitions.ts";
import { Fluids } from "./fluids/fluids.ts";
import { Names, quoted } from "./names.ts";
import { type DwsimNote, Notes, refuse } from "./notes.ts";

type Item = Block | Stream;

/** In a unit's `wires`, this stands for the unit itself, as in "$.in.P". */
const itself = "$";

/** DWSIM's icons are about half the size of the editor's symbols. */
const scale = 2.5;
/** In pixels: how far apart the units of one block are drawn. */
const spacing = 70;

export class Draft {
  readonly simulation: Simulation;
  readonly notes = new Notes();
  readonly fluids: Fluids;
  /** Units and streams share one set of names. */
  readonly names = new Names();
  readonly units = new Map<string, UnitJson>();
  readonly places = new Map<string, PlaceJson>();
  readonly connections: [from: string, to: string][] = [];
  readonly products: string[] = [];
  readonly wires: [from: FormulaJson, to: string][] = [];
  readonly adjustments: { vary: string; until: FormulaJson; equals: FormulaJson }[] = [];
  /** The outlet from which each stream comes, and the inlet that it enters. */
  readonly sources = new Map<Stream, string>();
  readonly sinks = new Map<Stream, string>();
  /** What some streams keep in place of their enthalpy, as they enter another fluid. */
  readonly kept = new Map<Stream, "T" | "vaporFraction">();
  /** The units of each block, and the Feed of each stream that has one. The first is the main one. */
  readonly unitsOf = new Map<Item, string[]>();
  /** A formula for each energy stream that a unit calculates, with DWSIM's sign. */
  readonly energies = new Map<Stream, string>();
  /** The parameters that are a multiple of an energy stream. */
  readonly driven: { readonly stream: Stream; readonly parameter: string; readonly factor: number }[] = [];

  constructor(simulation: Simulation) {
    this.simulation = simulation;
    this.fluids = new Fluids(simulation, this.notes);
  }

  note(code: DwsimNote["code"], { tag }: Item, message: string): void {
    this.notes.add(code, tag, message);
  }

  /**
   * Gives the unit's name: the item's tag, and then its `role` if it is not the main unit. `wires` has a formula for each
   * option that follows one, whose own value is then only a placeholder.
   */
  add(item: Item, { wires = {}, ...given }: UnitJson, role?: string): string {
    const json = plain(given) as UnitJson;
    this.fluids.definitions.requireUnit(json);
    const name = this.names.take(role ? `${item.tag} ${role}` : item.tag);
    if (!role && name !== item.tag) this.note("renamed", item, `Its name is ${name}.`);
    const others = this.unitsOf.get(item) ?? [];
    this.unitsOf.set(item, role ? [...others, name] : [name, ...others]);
    this.units.set(name, json);
    for (const [option, formula] of Object.entries(wires as Named<string>))
      this.wires.push([
        formula.replace(/'[^']*'|\$/g, (part) => (part === itself ? quoted(name) : part)),
        `${name}.${option}`,
      ]);
    this.places.set(name, placeOf(item, role ? others.length + 1 : 0));
    return name;
  }

  /** The stream at an inlet that the block cannot do without. */
  inlet(block: Block, place = 0): Stream {
    return block.inlets[place] ?? refuse("One of its inlets is not connected.");
  }

  /** A block that starts from its inlets' temperatures has those of the streams' own packages. */
  keepsT({ inlets }: Block): void {
    for (const inlet of inlets) if (inlet) this.kept.set(inlet, "T");
  }

  enters(stream: Stream, port: string): void {
    this.sinks.set(stream, port);
  }

  /** An outlet with no stream leaves the plant. */
  leaves(stream: Stream | undefined, port: string): void {
    if (stream) this.sources.set(stream, port);
    else this.products.push(port);
  }

  /** Adds a unit after an outlet, and gives that unit's outlet. */
  after(port: string, item: Item, json: UnitJson, role: string): string {
    const name = this.add(item, json, role);
    this.connections.push([port, `${name}.in`]);
    return `${name}.out`;
  }

  /** Gives a stream that DWSIM leaves empty the state of another outlet, and gives that one's place after the branch. */
  branchEmpty(port: string, empty: Stream | undefined): string {
    if (!empty) return port;
    const name = this.add(empty, { kind: "Splitter", fluid: this.fluidAt(port), fractions: [1, 0] }, "branch");
    this.connections.push([port, `${name}.in`]);
    this.leaves(empty, `${name}.out1`);
    return `${name}.out0`;
  }

  /** Adds the unit of a block that has one inlet and one outlet. */
  inLine(block: Block, json: UnitJson): string {
    const inlet = this.inlet(block);
    const name = this.add(block, { kind: json.kind, fluid: this.fluids.of(block, inlet), ...json });
    this.enters(inlet, `${name}.in`);
    this.leaves(block.outlets[0], `${name}.out`);
    return name;
  }

  /** Says what a block writes to its energy streams. One that another block supplies keeps that block's value. */
  reports(block: Block, formula: string): void {
    for (const stream of block.energyOut) this.energies.set(stream, formula);
    for (const stream of block.energyIn) if (!stream.source) this.energies.set(stream, formula);
  }

  fluidAt(port: string): string {
    const [unit, name] = port.split(".");
    const { fluid, hotFluid, coldFluid, fromFluid, toFluid } = this.units.get(unit) as UnitJson;
    const ofSide = name.startsWith("hot") ? hotFluid : name.startsWith("cold") ? coldFluid : undefined;
    return (ofSide ?? (name === "in" ? fromFluid : toFluid) ?? fluid) as string;
  }
}

/** `offset` counts the units that stand between this one and the item's own place. */
export function placeOf({ graphic }: Item, offset = 0): PlaceJson {
  const [x, y] = ["X", "Y"].map((axis) => Math.round(scale * (graphic.number(axis) ?? 0) + spacing * offset));
  const isTurned = Math.abs((graphic.number("Rotation") ?? 0) % 360) === 180;
  return { x, y, ...((graphic.flag("FlippedH") ?? false) !== isTurned && { flipped: true }) };
}
