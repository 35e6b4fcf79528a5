/** Sentences that say why a column cannot meet its specifications. */
import { combinedFeed, fedFor, type Target, type Task, total } from "./task.ts";

/** Enough figures to tell a fraction from 1. */
function figure(value: number): number {
  const nines = value > 0.9 && value < 1 ? Math.floor(-Math.log10(1 - value)) : 0;
  return +value.toPrecision(Math.min(Math.max(5, nines + 3), 16));
}

function amount({ name, byMass }: Target, value: number): string {
  const unit = name.endsWith("Duty") ? " W" : !name.endsWith("Flow") ? "" : byMass ? " kg/s" : " mol/s";
  return `${figure(value)}${unit}`;
}

function show(target: Target, value = target.value): string {
  return `${target.name}${target.component === undefined ? "" : ` of ${target.component}`} = ${amount(target, value)}`;
}

/** What the material balance alone rules out. */
export function imbalance(task: Task): string | undefined {
  const { fluid, targets, drawFlows } = task;
  const { flows } = combinedFeed(task);
  const drawn = total(drawFlows);
  if (drawn > 0 && drawn >= total(flows))
    return `sideDraws take ${figure(drawn)} mol/s, but the feed is only ${figure(total(flows))} mol/s.`;

  for (const target of targets) {
    const { name, component, value, byMass } = target;
    if (name === "distillateFlow" || name === "bottomsFlow") {
      const available = total(fedFor(task, target)) - (byMass ? 0 : drawn);
      const source = drawn > 0 && !byMass ? "the feed less the side draws" : "the feed";
      if (value >= available) return `${show(target)} must be less than ${source}, ${amount(target, available)}.`;
    }
    if (component === undefined) continue;
    const key = fluid.components.indexOf(component);
    if (flows[key] === 0) return `${show(target)} cannot be met, since no ${component} is fed.`;
    if (value >= 1) return `${show(target)} would take infinitely many trays.`;
    if (!name.endsWith("Purity")) continue;
    if (flows[key] === total(flows)) return `${show(target)} cannot be met, since only ${component} is fed.`;
    const product = targets.find((other) => other.name === name.replace("Purity", "Flow") && !other.byMass === !byMass);
    const [own, all] = [fedFor(task, target)[key], total(fedFor(task, target))];
    if (product && (value * product.value >= own || (1 - value) * product.value >= all - own)) {
      const holds = `${amount(product, own)} of ${component} in ${amount(product, all)}`;
      return `${show(target)} with ${show(product)} takes more than is fed: ${holds}.`;
    }
  }
  return undefined;
}

/** The nearest that a search came, with its ratios, which tell a lack of trays from a lack of flow. */
export interface Approach {
  readonly values: readonly number[];
  readonly ratios: readonly Target[];
}

/** Values that differ by this share are the same to a reader. */
const sameValue = 1e-6;

export function outOfReach({ targets }: Task, { values, ratios }: Approach): string {
  const wanted = targets.map((target) => show(target)).join(" and ");
  const isNear = ({ value, component }: Target, k: number): boolean =>
    Math.abs(values[k] - value) <= sameValue * Math.min(Math.abs(value), component ? 1 - value : Infinity);
  if (targets.length === 2 && targets.some(({ component }) => component) && targets.every(isNear))
    return `${wanted} say the same thing where a split is this sharp, so they leave the reflux open. Give a reflux or a boil-up in place of one.`;
  const others = ratios.filter(({ name }) => !targets.some((target) => target.name === name));
  const nearest = [...targets.map((target, k) => show(target, values[k])), ...others.map((ratio) => show(ratio))];
  const hint = targets.some(({ component }) => component !== undefined)
    ? " Too few trays, too little reflux or an azeotrope limits a separation."
    : "";
  return `No steady state was found with ${wanted}. The nearest has ${nearest.join(", ")}.${hint}`;
}

export function noTwoPhases({ layout, targets, pressures }: Task): string {
  const wanted = targets.length > 0 ? ` and ${targets.map((target) => show(target)).join(" and ")}` : "";
  const causes = [
    ...(layout.hasCondenser ? [] : ["the top tray may be fed too little liquid"]),
    ...(layout.hasReboiler ? [] : ["the bottom tray may be fed too little vapor"]),
    ...(layout.draws.length > 0 ? ["a side draw may take more than its tray has"] : []),
    ...(layout.condenser === "total" ? ["a light gas may need a partial condenser"] : []),
    "the pressure may be above a critical point",
  ];
  const top = `P = ${figure(pressures[0] / 1e5)} bar`;
  return `No steady state with liquid and vapor on every stage was found at ${top}${wanted}: ${causes.join(", or ")}.`;
}
