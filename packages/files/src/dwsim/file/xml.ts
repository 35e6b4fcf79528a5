/** The elements of a DWSIM file. No entity is defined or expanded, and nothing outside the text is read. */
import { SaxesParser } from "saxes";
import { refuse } from "../notes.ts";

/** DWSIM's own files are about 10 levels deep, and the largest has 400,000 elements. */
const limits = { depth: 64, elements: 3e6 };
const sections = [
  "GeneralInfo",
  "Settings",
  "SimulationObjects",
  "GraphicObjects",
  "PropertyPackages",
  "Compounds",
  "Reactions",
  "ReactionSets",
];

/** A path is tags with slashes between them. `*` is any tag, and a last step `@name` is an attribute. */
export class Element {
  readonly tag: string;
  readonly children: Element[] = [];
  readonly #attributes: Readonly<Record<string, string>>;
  content = "";

  constructor(tag: string, attributes: Readonly<Record<string, string>> = Object.create(null)) {
    this.tag = tag;
    this.#attributes = attributes;
  }

  all(path: string): Element[] {
    return path
      .split("/")
      .reduce<Element[]>(
        (found, tag) => found.flatMap(({ children }) => children.filter((child) => tag === "*" || child.tag === tag)),
        [this],
      );
  }

  /** At the first of the paths that has any; otherwise empty. */
  text(...paths: string[]): string {
    for (const path of paths) {
      const texts = path[0] === "@" ? [this.#attributes[path.slice(1)]] : this.all(path).map(({ content }) => content);
      const text = texts.find((each) => each?.trim());
      if (text) return text.trim();
    }
    return "";
  }

  /** At the first of the paths that has a finite one. */
  number(...paths: string[]): number | undefined {
    return paths.map((path) => numberIn(this.text(path))).find((value) => value !== undefined);
  }

  /** A number that the block cannot do without. */
  needed(...paths: string[]): number {
    return this.number(...paths) ?? refuse(`Its ${paths[0]} is missing, or is not a number.`);
  }

  flag(path: string): boolean | undefined {
    const text = this.text(path);
    return text ? /^(true|1)$/i.test(text) : undefined;
  }

  /** A value of an enumeration, which is written as its name or as its place among `names`. The first is the default. */
  choice<const Name extends string>(path: string, names: readonly Name[]): Name {
    const text = this.text(path) || "0";
    return names.find((name, k) => text === name || text === `${k}`) ?? refuse(`Its ${path}, ${text}, is not known.`);
  }
}

export function numberIn(text: string | undefined): number | undefined {
  const value = text ? Number(text.replace(",", ".")) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** The root, with only the sections that describe the plant. */
export function parseXml(xml: string): Element {
  const open = [new Element("")];
  let [depth, count] = [0, 0];
  const isKept = (): boolean => depth === open.length - 1;
  const parser = new SaxesParser();
  parser.on("error", ({ message }) => refuse(`The file's XML is damaged, or cut short, at ${message}`));
  parser.on("doctype", () =>
    refuse("The file has a DOCTYPE, which no DWSIM flowsheet has. Entities are not expanded."),
  );
  parser.on("opentag", ({ name, attributes }) => {
    if (depth === 0 && name !== "DWSIM_Simulation_Data")
      refuse(`The file is not a DWSIM flowsheet: its root element is ${name.slice(0, 60)}.`);
    if (depth >= limits.depth) refuse(`The file is nested deeper than the limit of ${limits.depth} levels.`);
    if (++count > limits.elements) refuse(`The file is past the limit of ${limits.elements} elements.`);
    if (isKept() && (depth !== 1 || sections.includes(name))) {
      const element = new Element(name, attributes);
      open[depth].children.push(element);
      open.push(element);
    }
    depth++;
  });
  parser.on("closetag", () => {
    if (isKept()) open.pop();
    depth--;
  });
  const addText = (text: string): void => {
    if (isKept() && open[depth].children.length === 0) open[depth].content += text;
  };
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.write(xml).close();
  return open[0].children[0];
}
