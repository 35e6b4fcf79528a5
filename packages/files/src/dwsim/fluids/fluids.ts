/** A fluid for each property package in each region, with only the compounds that can be there. */
import { type Fluid, NomataError } from "@nomata/core";
import { DocumentError } from "../../format/document-error.ts";
import { attached, type Block, classOf, type Simulation, type Stream } from "../file/simulation.ts";
import type { Element } from "../file/xml.ts";
import { Names } from "../names.ts";
import { type Notes, refuse } from "../notes.ts";
import { reactingIn } from "../reactors/reactions.ts";
import { Compounds } from "./compounds.ts";
import { Definitions } from "./definitions.ts";
import type { Candidate, Mixture } from "./methods.ts";
import { packageCandidates } from "./packages.ts";
import { type Region, regionsOf } from "./regions.ts";

/** Each pair may have parameters, so the work grows as the square of this. */
const mostComponents = 300;
/** A compound or a phase that is less than this share of a stream does not decide what is a gas. */
const minor = 0.01;

export class Fluids {
  readonly definitions = new Definitions();
  readonly compounds: Compounds;
  readonly regions: ReadonlyMap<Stream, Region>;
  readonly #root: Element;
  readonly #notes: Notes;
  readonly #mixtures = new Map<Region, Mixture>();
  readonly #names = new Names();
  readonly #byDefinition = new Map<string, string>();
  readonly #byPackage = new Map<Mixture, Map<Element, string>>();
  readonly #values = new Map<string, Fluid>();

  constructor(simulation: Simulation, notes: Notes) {
    this.#root = simulation.root;
    this.#notes = notes;
    const reacting = simulation.blocks.flatMap((block) => reactingIn(block, simulation.root));
    this.compounds = new Compounds(simulation.root, new Set(reacting), this.definitions, notes);
    this.regions = regionsOf(simulation);
  }

  valueOf(name: string): Fluid {
    return this.#values.get(name) as Fluid;
  }

  /** Whether streams may pass between two fluids as they are. Steam and reference fluids have zeros of their own. */
  areCompatible(first: string, second: string): boolean {
    const [a, b] = [first, second].map((name) => this.definitions.json.fluids[name].method);
    return a === b || ![a, b].some((method) => method === "steam" || method === "helmholtz");
  }

  /** The fluid of a block's or a stream's package, for what flows in `stream`. */
  of(item: Block | Stream, stream: Stream): string {
    const { data } = item;
    const packages = this.#root.all("PropertyPackages/PropertyPackage");
    const id = data.text("PropertyPackage", "_ppid");
    const chosen =
      packages.find((each) => each.text("ID") === id) ?? packages[0] ?? refuse("It has no property package.");
    const mixture = this.#withHotGases(this.mixtureOf(stream), "stored" in item ? [item] : attached(item.outlets));
    const known = this.#byPackage.get(mixture) ?? new Map<Element, string>();
    this.#byPackage.set(mixture, known);
    const tag = chosen.text("Tag", "ComponentName") || classOf(chosen);
    const name =
      known.get(chosen) ??
      this.define(
        tag,
        mixture,
        packageCandidates(chosen, mixture, (code, text) => this.#notes.add(code, tag, text)),
      );
    known.set(chosen, name);
    return name;
  }

  /** A compound is also a gas in streams that are all above its critical temperature, and that have both phases. */
  #withHotGases(mixture: Mixture, streams: readonly Stream[]): Mixture {
    const flowing = streams.map(({ stored }) => stored).filter(({ flow }) => flow > 0);
    const hasBoth =
      flowing.some(({ vaporFraction }) => vaporFraction > minor) &&
      flowing.some(({ vaporFraction }) => vaporFraction < 1 - minor);
    const hot = [...mixture.components].flatMap(([name, each]) =>
      !mixture.gases.includes(each) &&
      flowing.every(({ T }) => T > each.compound.Tc) &&
      flowing.some(({ moleFractions }) => (moleFractions.get(name) ?? 0) > minor)
        ? [each]
        : [],
    );
    return hasBoth && hot.length > 0 ? { ...mixture, gases: [...mixture.gases, ...hot] } : mixture;
  }

  /** The first of the candidates that the library accepts. */
  define(tag: string, { components }: Mixture, candidates: readonly Candidate[]): string {
    const sources = Object.fromEntries([...components.values()].map(({ key, source }) => [key, source]));
    let [name, firstError]: [string?, NomataError?] = [];
    for (const {
      json: { method, ...options },
      caveat,
    } of candidates) {
      const json = { method, ...(method !== "steam" && { components: sources }), ...options };
      const text = JSON.stringify(json);
      try {
        if (!this.#byDefinition.has(text)) {
          name ??= this.#names.take(tag);
          this.#values.set(name, this.definitions.fluid(name, json));
          this.#byDefinition.set(text, name);
        }
        const cause = firstError instanceof DocumentError ? ` ${firstError.reason}` : "";
        if (caveat) this.#notes.add("method", tag, caveat + cause);
        return this.#byDefinition.get(text) as string;
      } catch (error) {
        if (!(error instanceof NomataError)) throw error;
        firstError ??= error;
      }
    }
    throw firstError;
  }

  mixtureOf(stream: Stream): Mixture {
    const region = this.regions.get(stream) as Region;
    const mixture = this.#mixtures.get(region) ?? this.#mixtureIn(region);
    this.#mixtures.set(region, mixture);
    return mixture;
  }

  #mixtureIn({ streams, blocks }: Region): Mixture {
    const reacting = [...blocks].flatMap((block) => reactingIn(block, this.#root));
    const given = streams.filter(
      ({ source }) => !source || source.type === "Recycle" || attached(source.inlets).length === 0,
    );
    const flowing = given.filter(({ stored }) => stored.flow > 0 || stored.massFlow > 0);
    const present = new Set([
      ...reacting,
      ...(flowing.length > 0 ? flowing : given).flatMap(({ stored }) => [...stored.moleFractions.keys()]),
    ]);
    const names = present.size > 0 ? this.compounds.names.filter((name) => present.has(name)) : this.compounds.names;
    if (names.length === 0) refuse("The file defines none of its compounds.");
    if (names.length > mostComponents) refuse(`It is past the limit of ${mostComponents} compounds.`);
    const components = new Map(names.map((name) => [name, this.compounds.get(name)]));
    const temperatures = streams.map(({ stored }) => stored.T).sort((a, b) => a - b);
    const usualT = temperatures[Math.floor(temperatures.length / 4)];
    const isLiquefied = (name: string, Tc: number): boolean =>
      streams.some(
        ({ stored }) => stored.T < Tc && stored.vaporFraction < 0.5 && (stored.moleFractions.get(name) ?? 0) > minor,
      );
    const gases = [...components].flatMap(([name, each]) =>
      each.compound.Tc < usualT && !isLiquefied(name, each.compound.Tc) ? [each] : [],
    );
    const hasKeys = [...blocks].some(({ type }) => type === "ShortcutColumn");
    return { components, gases, reacts: reacting.length > 0, hasKeys };
  }
}
