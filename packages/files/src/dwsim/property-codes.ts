/** The codes by which Spec and Adjust blocks name a property, and the units in which DWSIM has each. */
import { entryOf, type Named } from "../format/format.ts";
import { kelvins, siFactor } from "./file/measures.ts";
import type { Element } from "./file/xml.ts";

/** By DWSIM's name for each quantity: the unit in which a file stores it. */
const storedUnits = {
  ...{ temperature: "K", deltaT: "K", pressure: "Pa", deltaP: "Pa", heatflow: "kW", density: "kg/m^3" },
  ...{ massflow: "kg/s", molarflow: "mol/s", volumetricFlow: "m^3/s", molecularWeight: "g/mol" },
  ...{ distance: "m", area: "m^2", volume: "m^3", heat_transf_coeff: "W/(m^2*K)", number: "" },
};
export type QuantityName = keyof typeof storedUnits;

export const storedUnitOf = (quantity: QuantityName): string => storedUnits[quantity];

/** The handle, its quantity, and the handle's value for each one that DWSIM has. */
export type Property = readonly [handle: string, quantity: QuantityName, factor?: number];

const T: Property = ["T", "temperature"];
const P: Property = ["P", "pressure"];
const drop: Property = ["pressureDrop", "deltaP"];
const rise: Property = ["pressureRise", "deltaP"];
const duty: Property = ["duty", "heatflow"];
const volume: Property = ["volume", "volume"];
const efficiency: Property = ["efficiency", "number", 0.01];
const plain = (handle: string): Property => [handle, "number"];

/** By the code's letters, and then its number. */
const numbered: Named<Named<Property>> = {
  MS: {
    ...{ 0: T, 1: P, 2: ["massFlow", "massflow"], 3: ["flow", "molarflow"], 4: ["volumeFlow", "volumetricFlow"] },
    ...{ 5: ["density", "density"], 6: ["molarMass", "molecularWeight"], 27: plain("vaporFraction") },
    ...{ 102: plain("moleFractions"), 103: plain("massFractions") },
    ...{ 104: ["flows", "molarflow"], 105: ["massFlows", "massflow"] },
  },
  HT: { 0: drop, 2: T, 3: duty, 4: plain("vaporFraction"), 5: ["temperatureRise", "deltaT"] },
  PU: { 0: rise, 1: efficiency, 3: ["power", "heatflow"], 5: P },
  CO: { 0: rise, 1: efficiency, 3: ["power", "heatflow"], 4: P },
  TU: { 0: drop, 1: efficiency, 3: ["power", "heatflow", -1], 4: P },
  VA: { 1: drop, 2: P, 4: plain("Kv") },
  SV: { 0: T, 1: P },
  TK: { 0: drop },
  HX: {
    ...{ 0: ["U", "heat_transf_coeff"], 1: ["area", "area"], 2: duty },
    ...{ 3: ["coldOutT", "temperature"], 4: ["hotOutT", "temperature"] },
    ...{ 25: ["effectiveness", "number", 0.01], 27: ["approach", "deltaT"] },
    ...{ 32: ["coldPressureDrop", "deltaP"], 33: ["hotPressureDrop", "deltaP"] },
  },
  SC: {
    ...{ 0: plain("refluxRatio"), 1: plain("heavyKeyInDistillate"), 2: plain("lightKeyInBottoms"), 3: P },
    ...{ 5: plain("minimumRefluxRatio"), 12: ["condenserDuty", "heatflow", -1], 13: ["reboilerDuty", "heatflow"] },
  },
  DC: { 3: plain("refluxRatio"), 5: ["condenserDuty", "heatflow", -1], 6: ["reboilerDuty", "heatflow", -1] },
  CS: { 0: drop, 2: volume, 4: duty, 5: T },
  PF: { 2: volume, 8: duty },
  CR: { 0: drop, 1: T },
  EQ: { 0: drop, 1: T },
  GR: { 0: drop, 1: T },
};

const named: Named<Property> = {
  SR1: plain("fractions[0]"),
  SR2: plain("fractions[1]"),
  PressureRatio: plain("ratio"),
  PolytropicEfficiency: ["polytropicEfficiency", "number", 0.01],
};

/** `owner` is the block's or the stream's data. */
export function propertyOf(code: string, owner: Element): Property | undefined {
  const [, letters = "", number = ""] = /^PROP_([A-Z]+)_(\d+)$/.exec(code) ?? [];
  if (letters === "SP") {
    const byMass = /^(StreamMassFlowSpec|1)$/.test(owner.text("OperationMode"));
    return [`flows[${Number(number) - 1}]`, byMass ? "massflow" : "molarflow"];
  }
  return entryOf(entryOf(numbered, letters === "CL" ? "HT" : letters) ?? {}, number) ?? entryOf(named, code);
}

/** A value as the file stores it is `scale` times the one that DWSIM shows, plus `offset`. */
export function shownScale(root: Element, quantity: QuantityName): { scale: number; offset: number } {
  const unit = root.text(`Settings/SelectedUnitSystem1/${quantity}`);
  if (unit === "") return { scale: 1, offset: 0 };
  if (quantity === "temperature" || quantity === "deltaT") {
    const [zero, one] = [0, 1].map((value) => kelvins(value, unit.replace(".", "").toUpperCase()));
    return { scale: one - zero, offset: quantity === "deltaT" ? 0 : zero };
  }
  const isGauge = quantity === "pressure" && unit.endsWith("g") && !unit.endsWith("Hg");
  const scale =
    siFactor(isGauge ? unit.replace(/_?g$/, "") : unit) /
    siFactor(storedUnits[quantity].replace(/[()^]/g, "").replace("*", "."));
  return { scale, offset: isGauge ? 101_325 : 0 };
}
