/** Valves and orifice plates. */
import type { Draft } from "../draft.ts";
import { evaluate } from "../file/expression.ts";
import { measure, rounded } from "../file/measures.ts";
import type { Block } from "../file/simulation.ts";
import type { Element } from "../file/xml.ts";
import { refuse } from "../notes.ts";
import { interpolate, pointsIn } from "./curves.ts";
import { dropOf, valveDrop } from "./simple.ts";

export function valve(draft: Draft, block: Block): void {
  const { data } = block;
  const mode = data.choice("CalcMode", ["DeltaP", "OutletPressure", "Kv_Liquid", "Kv_Gas", "Kv_Steam", "Kv_General"]);
  if (mode === "DeltaP") draft.inLine(block, { kind: "Valve", ...valveDrop(dropOf(draft, block)) });
  else if (mode === "OutletPressure")
    draft.inLine(block, { kind: "Valve", P: measure(data.needed("OutletPressure"), "Pa") });
  else {
    if (mode === "Kv_Steam" || (mode === "Kv_Gas" && data.number("xT") === undefined))
      draft.note("approximated", block, "Its drop is by IEC 60534, where DWSIM has a simpler equation for a gas.");
    const share = data.flag("EnableOpeningKvRelationship") ? openShare(data) : 1;
    const coefficient = data.text("FlowCoefficient") === "Cv" ? "Cv" : "Kv";
    const size = {
      [coefficient]: rounded(data.needed("Kv") * Math.max(share, 1)),
      opening: rounded(Math.min(share, 1)),
    };
    draft.inLine(block, { kind: "Valve", ...size, xT: data.number("xT") });
  }
}

/** The share of the flow coefficient that the opening gives. */
function openShare(data: Element): number {
  const percent = data.needed("OpeningPct");
  switch (data.text("DefinedOpeningKvRelationShipType")) {
    case "Linear":
      return percent / 100;
    case "QuickOpening":
      return Math.sqrt(percent / 100);
    case "EqualPercentage":
      return data.needed("CharacteristicParameter") ** (percent / 100 - 1);
    case "DataTable": {
      const points = pointsIn(data, "OpeningKvRelDataTableX", "OpeningKvRelDataTableY");
      return points.length > 1 ? interpolate(points, percent) / 100 : refuse("Its characteristic's table is empty.");
    }
    default:
      return evaluate(data.text("PercentOpeningVersusPercentKvExpression") || "OP", "OP", percent) / 100;
  }
}

export function orificePlate(draft: Draft, block: Block): void {
  const { data } = block;
  const taps = data.choice("OrifType", ["CornerTaps", "FlangeTaps", "RadiusTaps"]).replace("Taps", "").toLowerCase();
  // Some versions store millimetres.
  const given = data.needed("OrificeDiameter");
  const diameter = given > 2 ? given / 1000 : given;
  if ((data.number("CorrectionFactor") ?? 1) !== 1)
    draft.note("left-out", block, "Its correction factor is not applied.");
  const pipeDiameter = measure(diameter / data.needed("Beta"), "m");
  draft.inLine(block, { kind: "Orifice", diameter: measure(diameter, "m"), pipeDiameter, taps });
}
