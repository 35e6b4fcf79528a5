/** Separator vessels. */
import type { Draft } from "../draft.ts";
import { measure } from "../file/measures.ts";
import { attached, type Block } from "../file/simulation.ts";
import { quoted } from "../names.ts";
import { refuse } from "../notes.ts";
import { byDensity } from "./feeds.ts";
import { addMixer, drive, pressureRuleOf, suppliedTo } from "./simple.ts";

/** With only its pressure given, DWSIM holds a vessel at the temperature of its inlets, weighted by their mass flows. */
function meanT(inlets: number): string {
  if (inlets === 1) return "$.in.T";
  const sum = (term: (port: string) => string): string =>
    Array.from({ length: inlets }, (_, k) => term(`$.in${k}`)).join(" + ");
  return `q(1, 'K') * (${sum((port) => `${port}.massFlow * (${port}.T in K)`)}) / (${sum((port) => `${port}.massFlow`)})`;
}

export function vessel(draft: Draft, block: Block): void {
  const { data } = block;
  const inlets = attached(block.inlets);
  const [vapor, first, second] = block.outlets;
  const mode = data.text("CalculationMode") || "Legacy";
  const isLegacy = mode === "Legacy";
  if (mode === "HeatingCoolingIsothermic")
    refuse("It finds its pressure from a duty at its inlet's temperature, which is not read.");
  const [holdsT, holdsP] = ["OverrideT", "OverrideP"].map((field) => isLegacy && data.flag(field));
  const isHeated = !holdsT && !holdsP && mode !== "Adiabatic" && block.energyIn.length > 0;
  if (holdsP && !holdsT) draft.keepsT(block);
  const isMixedFirst = inlets.length > 1 && pressureRuleOf(block) !== undefined && !holdsP;
  const hasTwoLiquids = second !== undefined && second.stored.flow > 0 && first !== undefined && first.stored.flow > 0;
  const name = draft.add(block, {
    kind: hasTwoLiquids ? "ThreePhaseSeparator" : "Flash",
    fluid: draft.fluids.of(block, inlets[0]),
    inlets: inlets.length > 1 && !isMixedFirst ? inlets.length : undefined,
    ...(holdsT || holdsP
      ? { T: measure(data.needed("FlashTemperature"), "K"), wires: holdsT ? undefined : { T: meanT(inlets.length) } }
      : { duty: measure(isHeated ? suppliedTo(block) : 0, "kW") }),
    ...(holdsP ? { P: measure(data.needed("FlashPressure"), "Pa") } : { pressureDrop: "0 Pa" }),
  });
  if (isMixedFirst) draft.connections.push([addMixer(draft, block, "mixer"), `${name}.in`]);
  else for (const [k, stream] of inlets.entries()) draft.enters(stream, `${name}.in${inlets.length > 1 ? k : ""}`);
  draft.leaves(vapor, `${name}.vapor`);
  if (hasTwoLiquids) {
    const [light, heavy] = byDensity(draft, draft.fluidAt(`${name}.light`), [first, second]);
    draft.leaves(light, `${name}.light`);
    draft.leaves(heavy, `${name}.heavy`);
  } else {
    const [liquid, empty] = second && (!first || second.stored.flow > 0) ? [second, first] : [first, second];
    draft.leaves(liquid, draft.branchEmpty(`${name}.liquid`, empty));
    if (empty)
      draft.note(
        "approximated",
        block,
        `DWSIM found one liquid, so all liquid leaves together, and ${empty.tag} is empty.`,
      );
  }
  if (isHeated) drive(draft, block, `${name}.duty`);
  else draft.reports(block, `${quoted(name)}.duty`);
}
