/** Sentences that say why a column cannot meet its specifications. */
import { sumOf } from "@nomata/core/internal";
import { wholeOf } from "../measures.ts";
import { isOfComposition } from "../specifications.ts";
import { extreme } from "./continuation.ts";
import { combinedFeed, fedFor, type Target, type Task } from "./task.ts";

/** Enough figures to tell a fraction from 1. */
function figure(value: number): number {
  const nines = value > 0.9 && value < 1 ? Math.floor(-Math.log10(1 - value)) : 0;
  return +value.toPrecision(Math.min(Math.max(5, nines + 3), 16));
}

function amount({ kind, byMass }: Target, value: number): string {
  const flow = byMass ? " kg/s" : " mol/s";
  const flows = { returnFlow: flow, productFlow: flow, componentFlow: flow, ventFlow: flow };
  const units: { readonly [Kind in Target["kind"]]?: string } = { duty: " W", temperature: " K", ...flows };
  return `${figure(value)}${units[kind] ?? ""}`;
}

function show(target: Target, value = target.value): string {
  return `${target.name}${target.component === undefined ? "" : ` of ${target.component}`} = ${amount(target, value)}`;
}

/** What the material balance alone rules out. */
export function balanceViolation(task: Task): string | undefined {
  const { targets, reacted } = task;
  for (const byMass of [false, true]) {
    const drawn = drawnBy(task, byMass);
    const most = sumOf(fedFor(task, { byMass })) * (byMass ? 1 : reacted.mostMoles);
    const [source, unit] = byMass ? ["the feed", "kg/s"] : [sourceOf(task), "mol/s"];
    if (drawn > 0 && drawn >= most)
      return `sideDraws take ${figure(drawn)} ${unit}, but ${source} is only ${figure(most)} ${unit}.`;
  }
  const violation = targets
    .map((target) => flowViolation(task, target) ?? componentViolation(task, target))
    .find(Boolean);
  const isPair = targets.length === 2 && reacted.reactions.length === 0;
  return violation ?? (isPair ? conflict(task, targets[0], targets[1]) : undefined);
}

/** The side draws that are given by mass, or those that are given by moles. */
const drawnBy = ({ draws }: Task, byMass: boolean): number =>
  sumOf(draws.flatMap((draw) => (draw.byMass === byMass ? draw.flow : [])));

const sourceOf = ({ reacted }: Task): string => (reacted.mostMoles > 1 ? "what the feed can react to" : "the feed");

function flowViolation(task: Task, target: Target): string | undefined {
  const { kind, value, byMass } = target;
  if ((kind === "ventFraction" || kind === "decanted") && value >= 1) return `${show(target)} leaves no distillate.`;
  if (kind !== "productFlow" && kind !== "ventFlow" && kind !== "feedShare") return undefined;
  const [fed, drawn] = [sumOf(fedFor(task, target)), drawnBy(task, byMass === true)];
  const available = (fed * (byMass ? 1 : task.reacted.mostMoles) - drawn) / (kind === "feedShare" ? fed : 1);
  const source = `${byMass ? "the feed" : sourceOf(task)}${drawn > 0 ? " less the side draws" : ""}`;
  return value >= available ? `${show(target)} must be less than ${source}, ${amount(target, available)}.` : undefined;
}

function componentViolation(task: Task, target: Target): string | undefined {
  const { kind, component, value } = target;
  if (component === undefined) return undefined;
  const { flows } = kind === "recovery" ? combinedFeed(task) : task.reacted;
  const own = flows[task.fluid.components.indexOf(component)];
  if (own === 0)
    return `${show(target)} cannot be met, since no ${component} is fed${target.reacts && kind !== "recovery" ? " or made" : ""}.`;
  const whole = wholeOf(target) ?? Infinity;
  if (value > whole) return `${show(target)} is more than is fed, ${amount(target, whole)}.`;
  if (value === whole) return `${show(target)} would take infinitely many trays.`;
  const isAlone = kind === "purity" && own === sumOf(flows);
  return isAlone ? `${show(target)} cannot be met, since only ${component} is fed.` : undefined;
}

/** A sharp split meets a limit of the balance to within rounding, so only what is clearly beyond it is refused. */
const exceeds = (value: number, limit: number): boolean => value > limit * (1 + 1e-12);

/** Two specifications that no split of the feed meets together. Of a flow and a fraction, the flow comes first. */
function conflict(task: Task, first: Target, second: Target): string | undefined {
  const isPurity = second.kind === "purity";
  if (!isPurity && second.kind !== "recovery") return undefined;
  const isSameEnd = first.end === second.end;
  const isKnown = (isSameEnd || sumOf(task.drawFlows) === 0) && (!isPurity || !first.byMass === !second.byMass);
  if (second.component === undefined || !isKnown) return undefined;
  const fed = fedFor(task, first);
  const [own, all] = [fed[task.fluid.components.indexOf(second.component)], sumOf(fed)];

  if (first.kind === "productFlow") {
    const product = isSameEnd ? first.value : all - first.value;
    const taken = second.value * (isPurity ? product : own);
    const pair = `${show(second)} with ${show(first)}`;
    if (exceeds(taken, product))
      return `${pair} puts ${amount(first, taken)} of ${second.component} in a product of ${amount(first, product)}.`;
    if (exceeds(taken, own) || exceeds(product - taken, all - own))
      return `${pair} takes more than is fed: ${amount(first, own)} of ${second.component} in ${amount(first, all)}.`;
  }
  const arePurities = isPurity && first.kind === "purity" && first.component === second.component;
  if (arePurities && (first.value - own / all) * (second.value - own / all) > 0)
    return `${show(first)} and ${show(second)} must lie on either side of the feed's fraction, ${figure(own / all)}.`;
  return undefined;
}

/** The converged column that came closest to the specifications. */
export interface Closest {
  /** What it has for each specification. */
  readonly values: readonly number[];
  readonly ratios: readonly Target[];
  /** Whether it has a decanter in which there is next to no second liquid. */
  readonly hasOneLiquid?: boolean;
  /** Each stage's liquid and vapour, per mole of feed. */
  readonly flows: readonly (readonly [L: number, V: number])[];
}

/** Values that differ by this share are the same to a reader. */
const sameValue = 1e-6;
/** A stage is nearly dry of a phase that flows at less than this share of the other. */
const nearlyDry = 0.01;

/** The operating limit that the closest column has reached, if any. */
export function limitOf({ layout }: Task, { flows }: Closest): string | undefined {
  const last = flows.length - 1;
  if (flows.some(([L]) => L > extreme))
    return "That is at total reflux, so it has too few trays or an azeotrope is in the way.";
  if (flows[0][1] < 1 / extreme) return "There it makes no distillate.";
  if (flows[last][0] < 1 / extreme) return "There it makes no bottoms.";
  const { stages, kinds } = layout;
  const noLiquid = flows.findIndex(([L, V], j) => j < last && L < nearlyDry * V);
  const noVapor = flows.findLastIndex(([L, V], j) => j > 0 && V < nearlyDry * L);
  const stopped = [
    ...(noLiquid < 0 ? [] : [kinds[noLiquid] === "condenser" ? "the reflux" : `the liquid from ${stages[noLiquid]}`]),
    ...(noVapor < 0 ? [] : [kinds[noVapor] === "reboiler" ? "the boil-up" : `the vapor from ${stages[noVapor]}`]),
  ];
  return stopped.length > 0 ? `There ${stopped.join(" and ")} can fall no further.` : undefined;
}

export function outOfReach(task: Task, closest: Closest): string {
  const [{ targets }, { values, ratios }] = [task, closest];
  const wanted = targets.map((target) => show(target)).join(" and ");
  const isNear = (target: Target, k: number): boolean =>
    Math.abs(values[k] - target.value) <=
    sameValue * Math.min(Math.abs(target.value), (wholeOf(target) ?? Infinity) - target.value);
  if (targets.length === 2 && targets.some(isOfComposition) && targets.every(isNear))
    return `${wanted} say the same thing where a split is this sharp, so they leave the reflux open. Give a reflux or a boil-up in place of one.`;
  if (closest.hasOneLiquid && targets.some(({ kind }) => kind === "decanted")) {
    const cause = "There may be too little entrainer or water, or the decanter may be too warm.";
    return `No steady state was found with ${wanted}: the condensate does not split into two liquids. ${cause}`;
  }
  const others = ratios.filter(
    ({ name, value }) => Math.max(value, 1 / value) < extreme && !targets.some((target) => target.name === name),
  );
  const nearest = [...targets.map((target, k) => show(target, values[k])), ...others.map((ratio) => show(ratio))];
  const usual = targets.some(isOfComposition)
    ? "Too few trays, too little reflux or an azeotrope limits a separation."
    : targets.some(({ kind }) => kind === "decanted")
      ? "The decanter's two liquids may merge on the way there, or change places where their densities cross."
      : [];
  const found = `No steady state was found with ${wanted}. The nearest has ${nearest.join(", ")}.`;
  return [found, limitOf(task, closest) ?? usual].flat().join(" ");
}

export function noTwoPhases({ layout, targets, pressures }: Task): string {
  const wanted = targets.length > 0 ? ` and ${targets.map((target) => show(target)).join(" and ")}` : "";
  const causes = [
    ...(layout.hasCondenser ? [] : ["the top tray may be fed too little liquid"]),
    ...(layout.hasReboiler ? [] : ["the bottom tray may be fed too little vapor"]),
    ...(layout.draws.length > 0 ? ["a side draw may take more than its tray has"] : []),
    ...(layout.condenser === "total" ? ["a light gas may need a partial condenser"] : []),
    ...(layout.heated.length + layout.pumparounds.length > 0 ? ["a tray's heat may leave it without one of them"] : []),
    "the pressure may be above a critical point",
  ];
  const top = `P = ${figure(pressures[0] / 1e5)} bar`;
  return `No steady state with liquid and vapor on every stage was found at ${top}${wanted}: ${causes.join(", or ")}.`;
}
