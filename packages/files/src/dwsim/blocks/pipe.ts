/** A pipe, as one unit for each of its straight sections. */
import type { JsonObject } from "../../format/format.ts";
import type { Draft } from "../draft.ts";
import { measure, rounded } from "../file/measures.ts";
import type { Block } from "../file/simulation.ts";
import type { Element } from "../file/xml.ts";
import { quoted } from "../names.ts";
import { refuse } from "../notes.ts";

const inch = 0.0254;

/** Customary roughnesses in m, by the material's name in English or Portuguese. Any other is steel. */
const roughnesses: readonly [RegExp, number][] = [
  [/cast|fundido/i, 2.6e-4],
  [/pvc|copper|cobre/i, 1.5e-6],
];

/** Customary losses in velocity heads, for fully turbulent flow. The first that fits a fitting's name counts. */
const fittings: readonly [RegExp, number][] = [
  [/180/, 1.2],
  [/45/, 0.35],
  [/90/, 0.6],
  [/angle|angular/i, 3],
  [/butterfly|borboleta/i, 0.8],
  [/ball|esfera/i, 0.06],
  [/gate|gaveta/i, 0.15],
  [/glob/i, 6.5],
  [/check|reten/i, 2],
  [/tee|\bt[eê]\b/i, 1],
  [/contra|redu|inlet|entr|bord/i, 0.5],
];

const isStraight = (section: Element): boolean => /^(Tubula|Straight|$)/i.test(section.text("TipoSegmento"));

export function pipe(draft: Draft, block: Block): void {
  const { data } = block;
  const inlet = draft.inlet(block);
  const fluid = draft.fluids.of(block, inlet);
  const sections = data.all("Profile/Sections/Section");
  const straight = sections.filter(isStraight);
  if (straight.length === 0) refuse("It has no straight section.");
  const specified = data.choice("Specification", ["Length", "OutletPressure", "OutletTemperature"]);
  if (specified !== "Length" && sections.length > 1) refuse("It finds its length, so it must have one section.");
  const isTwoPhase = [inlet, block.outlets[0] ?? inlet].some(({ stored }) => stored.vaporFraction % 1 !== 0);
  if (isTwoPhase && data.text("SelectedFlowPackage") !== "Beggs_Brill")
    draft.note("approximated", block, "Its two phases flow by the correlation of Beggs and Brill.");
  const heat = heatOf(draft, block);
  let outlet = "";
  const heated: string[] = [];
  for (const [k, section] of straight.entries()) {
    const [count, diameter] = [section.number("Quantidade") || 1, section.needed("DI")];
    const [from, to] = [
      k === 0 ? 0 : sections.indexOf(section),
      straight[k + 1] ? sections.indexOf(straight[k + 1]) : undefined,
    ];
    const losses = sections
      .slice(from, to)
      .map((each) => (isStraight(each) ? 0 : lossOf(draft, block, each, diameter)));
    const roughness = roughnesses.find(([name]) => name.test(section.text("Material")))?.[1];
    const own = /user|usu/i.test(section.text("Material")) ? section.number("PipeWallRugosity") : roughness;
    const json = {
      kind: "Pipe",
      fluid,
      length: measure(count * section.needed("Comprimento"), "m"),
      diameter: measure(diameter * inch, "m"),
      elevation: section.number("Elevacao") ? measure(count * section.needed("Elevacao"), "m") : undefined,
      roughness: own === undefined ? undefined : measure(own, "m"),
      lossCoefficient: rounded(losses.reduce((sum, loss) => sum + loss, 0)) || undefined,
      twoPhase: isTwoPhase ? "beggsBrill" : undefined,
      ...heat.options,
    };
    if (k > 0) outlet = draft.after(outlet, block, json, `section ${k + 1}`);
    else {
      const name = draft.add(block, json);
      draft.enters(inlet, `${name}.in`);
      outlet = `${name}.out`;
    }
    if (heat.options) heated.push(`${quoted(outlet.split(".")[0])}.duty`);
  }
  if (heat.duty) outlet = draft.after(outlet, block, { kind: "Heater", fluid, duty: measure(heat.duty, "kW") }, "heat");
  draft.leaves(block.outlets[0], outlet);
  draft.reports(block, `-(${[...heated, `q(${heat.duty ?? 0}, 'kW')`].join(" + ")})`);
  if (specified === "Length") return;
  const [handle, unit] = specified === "OutletPressure" ? ["P", "Pa"] : ["T", "K"];
  const [name] = draft.unitsOf.get(block) as string[];
  const equals = measure(data.needed(specified), unit);
  draft.adjustments.push({ vary: `${name}.length`, until: `${quoted(outlet)}.${handle}`, equals });
}

/** In velocity heads of a section whose diameter, in inches, is given. */
function lossOf(draft: Draft, block: Block, fitting: Element, diameter: number): number {
  const name = fitting.text("TipoSegmento").replace(/ ?\[\d+\]/, "");
  const K = fittings.find(([words]) => words.test(name))?.[1] ?? 1;
  draft.note(
    "approximated",
    block,
    `Each ${name} loses ${K} velocity heads, which is a customary value and not DWSIM's.`,
  );
  return K * (fitting.number("Quantidade") || 1) * (diameter / (fitting.number("DI") || diameter)) ** 4;
}

function heatOf(draft: Draft, block: Block): { options?: JsonObject; duty?: number } {
  const [profile] = block.data.all("ThermalProfile");
  switch (profile?.choice("TipoPerfil", ["Definir_CGTC", "Definir_Q", "Estimar_CGTC"])) {
    case "Definir_CGTC": {
      const U = profile.number("CGTC_Definido");
      return U
        ? { options: { U: measure(U, "W/(m^2*K)"), ambientT: measure(profile.needed("Temp_amb_definir"), "K") } }
        : {};
    }
    case "Definir_Q":
      return { duty: profile.number("Calor_trocado") };
    case "Estimar_CGTC": {
      const why =
        "DWSIM estimates its heat transfer coefficient. Here only any insulation, and 10 W/(m² K) outside, resist.";
      draft.note("approximated", block, why);
      const [thickness, conductivity] = [profile.number("Espessura"), profile.number("Condtermica")];
      const wall =
        profile.flag("Incluir_isolamento") && thickness && conductivity
          ? { insulation: { thickness: measure(thickness, "m"), conductivity: measure(conductivity, "W/(m*K)") } }
          : { U: "10 W/(m^2*K)" };
      return { options: { ...wall, ambientT: measure(profile.needed("Temp_amb_estimar"), "K") } };
    }
    default:
      return {};
  }
}
