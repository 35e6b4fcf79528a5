/** The property method of a ChemSep case, which is often not the flowsheet's. */
import { gasConstant, q } from "@nomata/core";
import { ideal } from "@nomata/thermo";
import { entryOf } from "../../format/format.ts";
import type { Draft } from "../draft.ts";
import { siFactor } from "../file/measures.ts";
import type { Block, Stream } from "../file/simulation.ts";
import type { Component } from "../fluids/compounds.ts";
import {
  activityCandidates,
  type Candidate,
  kijJson,
  type Mixture,
  type Pair,
  type Terms,
  unifacCandidates,
} from "../fluids/methods.ts";
import { refuse } from "../notes.ts";
import type { Case } from "./case.ts";
import { compoundsOf, hasConstantOverflow, mixtureOf, unifacVariantOf } from "./compounds.ts";
import { wilsonVolumes } from "./constants.generated.ts";

export function fluidOf(draft: Draft, block: Block, chemsep: Case, feed: Stream): string {
  const model = chemsep.input("Thermodynamics").chosen("K model");
  if (model === "" || chemsep.input("Cape-Open").number(/^thermo$/) === 0) return draft.fluids.of(feed, feed);
  if (hasConstantOverflow(chemsep))
    draft.note(
      "method",
      block,
      "For constant molar overflow, its compounds have one heat of vaporization and almost no heat capacity. Its duties are only nominal.",
    );
  else if (chemsep.input("Enthalpy").lines[0]?.endsWith("None"))
    draft.note("method", block, "ChemSep takes its molar overflow as constant. Here its stages have energy balances.");
  const mixture = mixtureOf(draft, block, chemsep, feed);
  return draft.fluids.define(block.tag, mixture, candidatesOf(draft, block, chemsep, mixture));
}

function candidatesOf(draft: Draft, block: Block, chemsep: Case, mixture: Mixture): Candidate[] {
  const thermo = chemsep.input("Thermodynamics");
  const [model, activity, cubic] = ["K model", "Activity coefficient", "Cubic EOS"].map((label) =>
    thermo.chosen(label),
  );
  const names = compoundsOf(draft, chemsep);

  /** A pair's values, and whether they are for j with i. The last that is listed is the one that ChemSep used. */
  function rowFinder(table: string): (i: string, j: string) => [(number | undefined)[], boolean] | undefined {
    const sections = [
      chemsep.input(`${table} Data`),
      ...chemsep.results(`Applied ${table}`),
      ...chemsep.results(`${table} Data`),
    ];
    const rows = sections.flatMap(({ rows }) => rows).filter(([, , ij, ji]) => ij || ji);
    return (i, j) => {
      const [a, b] = [i, j].map((name) => names.indexOf(name) + 1);
      const listed = rows.filter(([first, second]) => (first === a && second === b) || (first === b && second === a));
      const last = listed.at(-1);
      const alpha = listed
        .map((row) => row[4])
        .filter((value) => value !== undefined)
        .at(-1);
      return last && [[last[2], last[3], alpha], last[0] !== a];
    };
  }

  if (model.startsWith("Raoult")) return [{ json: { method: "ideal" } }];
  if (model.startsWith("Chao")) return [{ json: { method: "chaoSeader" } }];
  if (model === "EOS") {
    const method = cubic.includes("78") ? "pengRobinson78" : cubic.startsWith("Peng") ? "pengRobinson" : "srk";
    if (method === "srk" && cubic !== "Soave-RK")
      draft.note("method", block, `Its equation of state, ${cubic}, is read as SRK.`);
    const find = rowFinder(cubic);
    return [{ json: { method, kij: kijJson(mixture, (i, j) => find(i, j)?.[0][0]) } }];
  }
  if (!/^(Gamma-Phi|DECHEMA|Liquid-Liquid)/.test(model)) refuse(`ChemSep's K model, ${model}, has no counterpart.`);
  const isReal = model === "Gamma-Phi" && !thermo.chosen("Equation of State").startsWith("Ideal");
  const isVirial = isReal && thermo.chosen("Equation of State") === "Virial";
  if (isReal) draft.note("method", block, "Its vapour is by SRK with every kij 0.");
  const options = {
    vapor: isReal ? "srk" : undefined,
    poynting: model === "Gamma-Phi" || undefined,
    dimers: isVirial || undefined,
    excessEnthalpy: chemsep.input("Enthalpy").lines[0]?.endsWith("Excess") ? undefined : false,
  };
  if (activity.startsWith("Ideal")) return [{ json: { method: "ideal", ...options } }];
  const variant = unifacVariantOf(chemsep);
  if (variant) return unifacCandidates(variant, mixture, options);
  const method = (["nrtl", "uniquac", "wilson"] as const).find((name) => name === activity.toLowerCase());
  if (!method) {
    draft.note(
      "method",
      block,
      `Its activity model, ${activity || "not named"}, has no counterpart, so UNIFAC is used.`,
    );
    return unifacCandidates("original", mixture, options);
  }
  const find = rowFinder(activity);
  const estimates =
    chemsep.text.includes("Estimating activity model") || chemsep.input("Properties").number(/^Estimation BIPs/) === 1;
  const unit = /^Interaction parameter=(.*)/m.exec(chemsep.input("Units").lines.join("\n"))?.[1] ?? "J/mol";
  /** One of the pairs' unit, over R. */
  const kelvins = unit === "K" ? 1 : siFactor(unit) / gasConstant.si;
  /** ChemSep's default is 0.2, and it takes any value. */
  function alphaOf(i: string, j: string, given = 0.2): number {
    const alpha = Math.min(Math.max(given, -1), 1);
    if (alpha !== given)
      draft.note("repaired", block, `The α of ${i} and ${j}, ${given}, is out of range, so it is ${alpha}.`);
    return alpha;
  }
  function pairOf(i: string, j: string): Pair | undefined {
    const found = find(i, j);
    if (!found) {
      const instead = estimates ? "which ChemSep estimates. UNIFAC predicts it here" : "so it is 0";
      draft.note("pairs", block, `Its case lacks the pair ${i} and ${j}, ${instead}.`);
      if (estimates || method !== "wilson") return undefined;
    }
    const [[first = 0, second = 0, alpha], isReversed] = found ?? [[], false];
    const [Aij, Aji] = isReversed ? [second, first] : [first, second];
    // NRTL has τ = A/RT, UNIQUAC has ln τ = -A/RT, and Wilson has ln Λij = ln(vj/vi) - Aij/RT.
    const volumes =
      method === "wilson"
        ? Math.log(volumeOf(draft.fluids.compounds.get(j)) / volumeOf(draft.fluids.compounds.get(i)))
        : 0;
    const terms = (a: number, A: number): Terms => [a, (method === "nrtl" ? 1 : -1) * A * kelvins, 0];
    return {
      ij: terms(volumes, Aij),
      ji: terms(-volumes, Aji),
      alpha: method === "nrtl" ? alphaOf(i, j, alpha) : undefined,
    };
  }
  const qPrime = (method === "uniquac" && thermo.chosen("UNIQUAC model") === "Q'") || undefined;
  return activityCandidates(method, mixture, { ...options, qPrime }, pairOf, estimates ? "unifac.original" : undefined);
}

/** In m3/mol: ChemSep's own, or else that of the liquid at 25 °C or well below its critical point. */
function volumeOf({ compound, data }: Component): number {
  const listed = entryOf(wilsonVolumes, data.text("CAS_Number"));
  if (listed) return listed / 1000;
  const T = q(Math.min(298.15, 0.8 * compound.Tc), "K");
  return ideal({ compound }).flash({ T, vaporFraction: 0 }).molarVolume.si;
}
