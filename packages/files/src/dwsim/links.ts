/** What ties one block's values to another's: energy streams, and Spec and Adjust blocks. */
import { entryOf, type UnitJson } from "../format/format.ts";
import { fractionsOf } from "./blocks/feeds.ts";
import { heatFactor } from "./blocks/simple.ts";
import type { Draft } from "./draft.ts";
import { formulaOf } from "./file/expression.ts";
import { measure, rounded } from "./file/measures.ts";
import { type Block, isActive, type Stream } from "./file/simulation.ts";
import type { Element } from "./file/xml.ts";
import { quoted } from "./names.ts";
import { DwsimError, unlessRefused } from "./notes.ts";
import { propertyOf, type QuantityName, shownScale, storedUnitOf } from "./property-codes.ts";

/** A value that a block refers to. `formula` is `factor` times DWSIM's value, in the unit that the file stores. */
interface Reference {
  readonly formula: string;
  readonly quantity: QuantityName;
  readonly factor: number;
  /** Gives the parameter that sets it, if the plant takes it as an input. */
  readonly release: () => string | undefined;
}

function plainValue({ formula, quantity, factor }: Reference): string {
  const unit = storedUnitOf(quantity);
  return `(${formula})${unit || factor !== 1 ? ` / q(${factor}, '${unit || 1}')` : ""}`;
}

function quantityOf({ quantity, factor }: Reference, value: string): string {
  const unit = storedUnitOf(quantity);
  return `(${value}) * ${unit ? `q(${factor}, '${unit}')` : factor}`;
}

/** `ports` has the outlet that carries each material stream. */
export function addLinks(draft: Draft, ports: ReadonlyMap<Stream, string>): void {
  const { root, blocks, streams, energyStreams } = draft.simulation;
  const taken = new Set(draft.wires.map(([, to]) => to).concat(draft.adjustments.map(({ vary }) => vary)));
  const refusals: { at: string; reason: string }[] = [];

  /** Undefined if it is not read, and null if the link names nothing that takes part in the plant. */
  function referenceIn(link: Block, tag: string): Reference | undefined | null {
    const [data]: (Element | undefined)[] = link.data.all(tag);
    const named = <Item extends Block | Stream>(items: readonly Item[]): Item | undefined =>
      items.find(({ id }) => id === data?.text("@ID"));
    const [energy, stream, block] = [named(energyStreams), named(streams), named(blocks)];
    if (energy) return energyReference(draft, energy);
    const [code, compound] = (data?.text("@Property") ?? "").split("/");
    const [name] = (block && draft.unitsOf.get(block)) ?? [];
    const [owner, port] = [stream ?? block, stream && ports.get(stream)];
    if (!owner || !(port ?? name)) return null;
    const [handle, quantity, factor = 1] = propertyOf(code, owner.data) ?? [];
    if (!handle || !quantity) return undefined;
    if (stream) return streamReference(draft, stream, port as string, handle, quantity, compound);
    if (owner.type === "HeatExchanger" && draft.units.get(name)?.kind === "Heater") return undefined;
    const release = (): string | undefined =>
      draft.units.get(name)?.[handle.split("[")[0]] === undefined ? undefined : `${name}.${handle}`;
    const isHeat = /^PROP_(HT|CL)_3$/.test(code);
    return { formula: `${quoted(name)}.${handle}`, quantity, factor: isHeat ? heatFactor(owner) : factor, release };
  }

  /** Gives the parameter that a link sets. A link that has no effect is left out, and one that is not read is refused. */
  function parameterOf(link: Block, set: Reference | undefined | null, read: readonly unknown[]): string | undefined {
    const parameter = read.includes(null) ? undefined : set?.release();
    const hasNoEffect = set === null || read.includes(null) || (set && (!parameter || taken.has(parameter)));
    if (hasNoEffect)
      draft.note("left-out", link, "What it sets is not an input, or one of its ends is not in the plant.");
    else if (!parameter || read.includes(undefined))
      refusals.push({ at: link.tag, reason: "It refers to a property, or has an expression, that is not read." });
    else return taken.add(parameter) && parameter;
    return undefined;
  }

  /** A Spec's expression is in the units that the flowsheet shows. This gives it in those that the file stores. */
  function specValue({ data }: Block, source: Reference, target: Reference): string {
    const [from, to] = [source, target].map(({ quantity }) => shownScale(root, quantity));
    const isAsStored = ({ scale, offset }: typeof from): boolean => scale === 1 && offset === 0;
    const x = isAsStored(from)
      ? plainValue(source)
      : `(${plainValue(source)} - ${rounded(from.offset)}) / ${rounded(from.scale)}`;
    let y = formulaOf(data.text("Expression"), new Map([["X", x]]));
    if (data.number("MinVal") !== undefined) y = `max(${y}, ${data.needed("MinVal")})`;
    if (data.number("MaxVal") !== undefined) y = `min(${y}, ${data.needed("MaxVal")})`;
    return isAsStored(to) ? y : `(${y}) * ${rounded(to.scale)} + ${rounded(to.offset)}`;
  }

  for (const link of blocks.filter((block) => block.type === "Spec" && isActive(block))) {
    const [source, target] = [referenceIn(link, "SourceObjectData"), referenceIn(link, "TargetObjectData")];
    const value = source && target && unlessRefused(() => specValue(link, source, target));
    const parameter = parameterOf(link, target, [value]);
    if (value && target && parameter) draft.wires.push([quantityOf(target, value), parameter]);
  }
  for (const link of blocks.filter((block) => block.type === "Adjust" && isActive(block))) {
    if (!link.data.flag("SimultaneousAdjust")) {
      draft.note(
        "left-out",
        link,
        "DWSIM runs it only on demand, so what it varies has the value that the file gives.",
      );
      continue;
    }
    const [controlled, value] = [referenceIn(link, "ControlledObjectData"), link.data.number("AdjustValue") ?? 0];
    const base = link.data.flag("Referenced") ? referenceIn(link, "ReferencedObjectData") : false;
    const vary = parameterOf(link, referenceIn(link, "ManipulatedObjectData"), [controlled, base]);
    if (!controlled || !vary) continue;
    const equals = base
      ? quantityOf(controlled, `${plainValue(base)} + ${value}`)
      : measure(value * controlled.factor, storedUnitOf(controlled.quantity));
    draft.adjustments.push({ vary, until: controlled.formula, equals });
  }
  for (const { stream, parameter, factor } of draft.driven) {
    const formula = energyOf(draft, stream);
    if (formula && !taken.has(parameter))
      draft.wires.push([factor === 1 ? formula : `${rounded(factor)} * (${formula})`, parameter]);
    else if (!formula && stream.source && (stream.source.type === "CapeOpenUO" || draft.unitsOf.has(stream.source)))
      refusals.push({ at: stream.tag, reason: `The heat or work that ${stream.source.tag} gives it is not read.` });
  }
  if (refusals.length > 0) throw new DwsimError("The flowsheet has links that cannot be modelled.", refusals);
}

/** A formula for an energy stream that the plant calculates. `passed` guards against a ring of energy blocks. */
function energyOf(draft: Draft, stream: Stream, passed = new Set<Stream>()): string | undefined {
  const { source } = stream;
  if (passed.has(stream)) return undefined;
  passed.add(stream);
  if (source?.type !== "EnergyRecycle" && source?.type !== "EnergyMixer") return draft.energies.get(stream);
  const parts = source.energyIn.map(
    (part) => energyOf(draft, part, passed) ?? `q(${part.data.number("EnergyFlow", "Energia") ?? 0}, 'kW')`,
  );
  return parts.length > 0 ? parts.map((part) => `(${part})`).join(" + ") : undefined;
}

/** One that no block calculates is an input, which may drive a block. */
function energyReference(draft: Draft, stream: Stream): Reference | undefined {
  const [formula, driven] = [energyOf(draft, stream), draft.driven.find((each) => each.stream === stream)];
  const quantity = "heatflow";
  if (driven && !formula)
    return { formula: quoted(driven.parameter), quantity, factor: driven.factor, release: () => driven.parameter };
  const given = stream.source ? undefined : `q(${stream.data.number("EnergyFlow", "Energia") ?? 0}, 'kW')`;
  const value = formula ?? given;
  return value === undefined ? undefined : { formula: value, quantity, factor: 1, release: () => undefined };
}

function streamReference(
  draft: Draft,
  stream: Stream,
  port: string,
  handle: string,
  quantity: QuantityName,
  compound?: string,
): Reference | undefined {
  const component = compound === undefined ? undefined : draft.fluids.mixtureOf(stream).components.get(compound);
  if (compound !== undefined && !component) return undefined;
  const unit = storedUnitOf(quantity);
  /** A feed is restated in the terms of the value that is to move. */
  function release(): string | undefined {
    const [name] = port.split(".");
    const feed = draft.units.get(name) as UnitJson;
    if (feed.kind !== "Feed") return undefined;
    const { stored } = stream;
    const { flow, moleFractions, ...state } = feed;
    if (component && (handle === "flows" || handle === "massFlows") && flow) {
      const fractions = fractionsOf(draft, stream);
      const flows = [...draft.fluids.mixtureOf(stream).components.values()].map(({ key, compound }) => {
        return [
          key,
          measure((entryOf(fractions, key) ?? 0) * stored.flow * (handle === "flows" ? 1 : compound.molarMass), unit),
        ];
      });
      draft.units.set(name, { ...state, flows: Object.fromEntries(flows) });
      return `${name}.flows.${component.key}`;
    }
    const total = entryOf(
      { flow: stored.flow, massFlow: stored.massFlow, volumeFlow: stored.massFlow / stored.density },
      handle,
    );
    if (total === undefined || !flow)
      return !component && entryOf(state, handle) !== undefined ? `${name}.${handle}` : undefined;
    draft.units.set(name, { ...feed, flow: measure(total, unit) });
    return `${name}.flow`;
  }
  const own = `${quoted(port)}.${handle}${component ? `['${component.key}']` : ""}`;
  const formula = handle === "molarMass" ? `${quoted(port)}.massFlow / ${quoted(port)}.flow` : own;
  return { formula, quantity, factor: 1, release };
}
