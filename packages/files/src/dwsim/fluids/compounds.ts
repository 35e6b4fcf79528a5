/** DWSIM's compounds, as the databank's with the file's changes, or else from the file's constants alone. */
import { gasConstant } from "@nomata/core";
import type { Compound } from "@nomata/thermo";
import { findCompound } from "@nomata/thermo/search";
import { entriesOf, type JsonObject } from "../../format/format.ts";
import { measure, rounded } from "../file/measures.ts";
import type { Element } from "../file/xml.ts";
import { Names } from "../names.ts";
import { type Notes, refuse, unlessRefused } from "../notes.ts";
import { correlationsIn } from "./correlations.ts";
import type { Definitions } from "./definitions.ts";
import { formulaIn, groupsIn } from "./structure.ts";

export interface Component {
  /** Its name in the document's fluids. */
  readonly key: string;
  /** The document's name for its data. */
  readonly source: string;
  readonly compound: Compound;
  readonly data: Element;
}

/** Each constant's field, its unit, and the difference in SI from the databank's value that is only rounding. */
const constants = {
  Tc: ["Critical_Temperature", "K", 0.3],
  Pc: ["Critical_Pressure", "Pa", 1e4],
  omega: ["Acentric_Factor", "", 0.002],
  Hf: ["IG_Enthalpy_of_Formation_25C", "J/mol", 100],
  Gf: ["IG_Gibbs_Energy_of_Formation_25C", "J/mol", 100],
} as const;

/** A name alone is trusted only if the molar masses agree this closely. */
const massTolerance = 0.005;

export class Compounds {
  readonly #data: ReadonlyMap<string, Element>;
  readonly #read = new Map<string, Component>();
  readonly #variants = new Map<string, Compound>();
  readonly #names = new Names();
  readonly #reacting: ReadonlySet<string>;
  readonly #definitions: Definitions;
  readonly #notes: Notes;

  constructor(root: Element, reacting: ReadonlySet<string>, definitions: Definitions, notes: Notes) {
    this.#data = new Map(root.all("Compounds/Compound").map((data) => [data.text("Name"), data]));
    this.#reacting = reacting;
    this.#definitions = definitions;
    this.#notes = notes;
  }

  /** In the file's order. */
  get names(): string[] {
    return [...this.#data.keys()];
  }

  withCas(cas: string): string | undefined {
    return this.names.find((name) => this.#data.get(name)?.text("CAS_Number") === cas);
  }

  get(name: string): Component {
    const component = this.#read.get(name) ?? this.#define(name);
    this.#read.set(name, component);
    return component;
  }

  /** The same compound with some other data, under a name that says which. */
  changed(component: Component, label: string, changes: JsonObject): Component {
    const source = `${this.#variants.has(component.source) ? component.source : component.key} (${label})`;
    const compound =
      this.#variants.get(source) ?? this.#definitions.compound(source, { like: component.source, ...changes });
    if (compound) this.#variants.set(source, compound);
    return compound ? { ...component, source, compound } : component;
  }

  #define(name: string): Component {
    const data = this.#data.get(name) ?? refuse(`The file does not define the compound ${name}.`);
    if (data.flag("IsIon")) refuse(`${name} is an ion, and there is no method for electrolytes.`);
    const key = this.#names.take(name);
    const known = inDatabank(data);
    const hasOwnData = !known || (data.text("OriginalDB") === "User" && correlationsIn(data).cpIdealGas);
    if (!hasOwnData) {
      const changes = changesTo(known, data, this.#reacting.has(name));
      const like = known.cas ?? known.name;
      if (changes.Hf !== undefined && constantIn(data, "Hf") === 0) {
        const truth = `The databank has ${measure(known.Hf ?? 0, "J/mol")}, so its heats of reaction are wrong`;
        this.#notes.add("compound", name, `Its heat of formation is 0 in the file, and here too. ${truth}.`);
      }
      if (Object.keys(changes).length === 0) return { key, source: like, compound: known, data };
      const changed = this.#definitions.compound(key, { like, ...changes });
      if (changed) return { key, source: key, compound: changed, data };
      this.#notes.add("compound", name, "Its constants in the file are not valid, so the databank's are used.");
      return { key, source: like, compound: known, data };
    }
    const compound = (data.flag("IsPF") ? this.#cut(key, data) : undefined) ?? this.#own(key, data);
    return { key, source: key, compound, data };
  }

  #cut(key: string, data: Element): Compound | undefined {
    const like = this.#names.take(`${key} cut`);
    const cut = this.#definitions.compound(like, {
      kind: "pseudoComponent",
      Tb: measure(data.needed("Normal_Boiling_Point", "NBP"), "K"),
      specificGravity: data.number("PF_SG"),
      molarMass: measure(data.needed("Molar_Weight"), "g/mol"),
    });
    const { Tc, Pc, omega } = constantsIn(data);
    return cut && this.#definitions.compound(key, { like, name: key, Tc, Pc, omega });
  }

  #own(key: string, data: Element): Compound {
    const positive = (field: string, unit: string): string | undefined =>
      (data.number(field) ?? 0) > 0 ? measure(data.needed(field), unit) : undefined;
    const molarMass = data.needed("Molar_Weight");
    const { cpIdealGas, ...ofLiquid } = correlationsIn(data);

    const json = {
      formula: formulaIn(data),
      molarMass: measure(molarMass, "g/mol"),
      ...constantsIn(data),
      Vc: positive("Critical_Volume", "L/mol"),
      Tb: positive("Normal_Boiling_Point", "K"),
      uniquacR: data.number("UNIQUAC_R") || undefined,
      uniquacQ: data.number("UNIQUAC_Q") || undefined,
      unifacGroups: groupsIn(data),
    };
    const withGas = (cp: JsonObject): Compound | undefined => {
      const whole = this.#definitions.compound(key, { ...json, cpIdealGas: cp, ...ofLiquid });
      const made = whole ?? this.#definitions.compound(key, { ...json, cpIdealGas: cp });
      if (made && !whole)
        this.#notes.add("compound", key, "Its liquid's correlations are not valid, so they are estimated.");
      return made;
    };
    const given = cpIdealGas && withGas(cpIdealGas);
    if (given) return given;
    this.#notes.add("compound", key, "The file has no valid heat capacity for its gas, so it is 3.5 R, as in DWSIM.");
    const typical = withGas({ form: 1, coefficients: [rounded(3.5 * gasConstant.si)] });
    return typical ?? refuse(`The constants of ${data.text("Name")} are missing, or are not valid.`);
  }
}

function inDatabank(data: Element): Compound | undefined {
  if (data.flag("IsPF")) return undefined;
  const molarMass = data.needed("Molar_Weight") / 1000;
  const cas = data.text("CAS_Number");
  return [cas, data.text("Name")]
    .map((text) => unlessRefused(() => findCompound(text)))
    .find((found) => found && Math.abs(found.molarMass / molarMass - 1) < massTolerance);
}

/** In SI. The file has the energies of formation in kJ/kg. */
function constantIn(data: Element, key: keyof typeof constants): number {
  const [field, unit] = constants[key];
  return (data.number(field) ?? 0) * (unit === "J/mol" ? data.needed("Molar_Weight") : 1);
}

function constantsIn(data: Element, keys = Object.keys(constants) as (keyof typeof constants)[]): JsonObject {
  const written = (key: keyof typeof constants): string | number =>
    key === "omega" ? constantIn(data, key) : measure(constantIn(data, key), constants[key][1]);
  return Object.fromEntries(keys.map((key) => [key, written(key)]));
}

/** A constant of 0 is one that the file's databank lacks. DWSIM uses it even so, which matters where the compound `reacts`. */
function changesTo(known: Compound, data: Element, reacts: boolean): JsonObject {
  const differing = (Object.keys(constants) as (keyof typeof constants)[]).filter((key) => {
    const [field, unit, tolerance] = constants[key];
    const value = constantIn(data, key);
    const isGiven = value !== 0 || (reacts && unit === "J/mol" && data.number(field) === 0);
    return isGiven && !(Math.abs(value - (known[key] ?? Number.NaN)) <= tolerance);
  });
  const changed = entriesOf(correlationsIn(data)).filter(([key, correlation]) => {
    const own = known[key as keyof ReturnType<typeof correlationsIn>];
    const isSame = (value: number, k: number): boolean =>
      Math.abs(value - (own?.coefficients[k] ?? 0)) <= 1e-5 * Math.abs(value);
    return correlation && !correlation.coefficients.every(isSame);
  });
  return { ...constantsIn(data, differing), ...Object.fromEntries(changed) };
}
