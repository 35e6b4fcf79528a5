/** Shortcut columns. DWSIM gives their products whether or not a column could make them. */
import type { Draft } from "../draft.ts";
import { measure, rounded } from "../file/measures.ts";
import type { Block } from "../file/simulation.ts";
import { quoted } from "../names.ts";
import { refuse } from "../notes.ts";
import { reachable } from "./column-plan.ts";
import { reportDuty } from "./columns.ts";
import { solveAlone } from "./solve-alone.ts";

/** The usual multiple of the minimum reflux. The products do not depend on it. */
const refluxFactor = 1.2;

interface Keys {
  readonly fluid: string;
  readonly lightKey: string;
  readonly heavyKey: string;
  readonly lightKeyInBottoms: number;
  readonly heavyKeyInDistillate: number;
  readonly condenser?: string;
  readonly P: string;
}

/** The products alone, by the keys' fractions. Any other compound goes with the key that boils nearer to it. */
function addSharpSplit(draft: Draft, block: Block, keys: Keys, bottomP: string): void {
  const { fluid, lightKey, heavyKey, lightKeyInBottoms: x, heavyKeyInDistillate: y } = keys;
  const why = "No column makes its products by this method, so it is a ComponentSeparator with its keys' fractions";
  draft.note("repaired", block, `${why}. Other compounds are split sharply, by their boiling points.`);
  const inlet = draft.inlet(block);
  const components = [...draft.fluids.mixtureOf(inlet).components.values()];
  // A normal boiling point is about two thirds of the critical temperature.
  const boiling = new Map(components.map(({ key, compound }) => [key, compound.Tb ?? (2 / 3) * compound.Tc]));
  const cut = ((boiling.get(lightKey) as number) + (boiling.get(heavyKey) as number)) / 2;
  const lights = [...boiling].flatMap(([key, Tb]) => (key === lightKey || (key !== heavyKey && Tb < cut) ? [key] : []));
  const fed = (key: string): string => `$.in.flows['${key}']`;
  const distillate = `(${lights.map(fed).join(" + ")} - ${x} * $.in.flow) / ${rounded(1 - x - y)}`;
  const shareOf = (flow: string, key: string): string =>
    `min(max(${flow} / max(${fed(key)}, q(1e-30, 'mol/s')), 0), 1)`;
  const name = draft.add(block, {
    ...{ kind: "ComponentSeparator", fluid, topP: keys.P, bottomP },
    ...{ topVaporFraction: keys.condenser ? 1 : 0, bottomVaporFraction: 0 },
    recoveries: Object.fromEntries([...lights.map((key) => [key, 1]), [heavyKey, 0]]),
    wires: {
      [`recoveries.${lightKey}`]: `1 - ${shareOf(`${x} * ($.in.flow - ${distillate})`, lightKey)}`,
      [`recoveries.${heavyKey}`]: shareOf(`${y} * ${distillate}`, heavyKey),
    },
  });
  draft.enters(inlet, `${name}.in`);
  draft.leaves(block.outlets[0], `${name}.top`);
  draft.leaves(block.outlets[1], `${name}.bottom`);
}

export function shortcutColumn(draft: Draft, block: Block): void {
  const { data } = block;
  const inlet = draft.inlet(block);
  const fluid = draft.fluids.of(block, inlet);
  const keyOf = (field: string): string =>
    draft.fluids.mixtureOf(inlet).components.get(data.text(field))?.key ??
    refuse(`Nothing feeds it its key, ${data.text(field)}.`);
  const [top, bottom] = [data.needed("m_condenserpressure"), data.needed("m_boilerpressure")];
  const json = {
    kind: "ShortcutColumn",
    fluid,
    lightKey: keyOf("m_lightkey"),
    heavyKey: keyOf("m_heavykey"),
    lightKeyInBottoms: reachable(draft, block, data.needed("m_lightkeymolarfrac")),
    heavyKeyInDistillate: reachable(draft, block, data.needed("m_heavykeymolarfrac")),
    refluxRatio: data.needed("m_refluxratio"),
    condenser: data.choice("condtype", ["TotalCond", "PartialCond"]) === "PartialCond" ? "partial" : undefined,
    P: measure(top, "Pa"),
    pressureDrop: bottom > top ? measure(bottom - top, "Pa") : undefined,
  };
  const reflux = {
    changes: { refluxRatio: undefined, refluxFactor },
    why: `Its reflux is below the minimum here, so it is ${refluxFactor} times that.`,
  };
  const condenser = {
    changes: { condenser: "partial" },
    why: "Its distillate has no bubble point, so it is a vapour.",
  };
  const pressure = {
    changes: { pressureDrop: undefined },
    why: "Its bottoms cannot boil at its reboiler's pressure, so it has the condenser's.",
  };
  const solves = (repairs: readonly { changes: object }[]): boolean =>
    solveAlone(
      draft,
      Object.assign({}, json, ...repairs.map(({ changes }) => changes)),
      { in: inlet },
      ["distillate", "bottoms"],
      "P",
    ) !== undefined;
  const repairs = [[], [reflux], [condenser], [reflux, condenser], [pressure]].find(solves);
  if (!repairs) {
    addSharpSplit(draft, block, json, measure(bottom, "Pa"));
    return;
  }
  for (const { why } of repairs) draft.note("repaired", block, why);
  const name = draft.add(block, Object.assign({}, json, ...repairs.map(({ changes }) => changes)));
  draft.enters(inlet, `${name}.in`);
  draft.leaves(block.outlets[0], `${name}.distillate`);
  const lowered = { kind: "Heater", fluid, P: measure(bottom, "Pa"), vaporFraction: 0 };
  if (bottom < top)
    draft.note(
      "repaired",
      block,
      "Its reboiler's pressure is below its condenser's, so the bottoms is let down after it.",
    );
  draft.leaves(
    block.outlets[1],
    bottom < top ? draft.after(`${name}.bottoms`, block, lowered, "bottom pressure") : `${name}.bottoms`,
  );
  for (const stream of block.energyOut) reportDuty(draft, stream, `${quoted(name)}.condenserDuty`, false);
  for (const stream of block.energyIn) reportDuty(draft, stream, `${quoted(name)}.reboilerDuty`, true);
}
