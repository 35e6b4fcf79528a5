/** The correlations that a file holds for a compound. Their units depend on the databank that they came from. */
import { measure } from "../file/measures.ts";
import type { Element } from "../file/xml.ts";

type Correlation = { form: number; coefficients: number[]; factor?: number; range?: string[] };
type Correlations = Partial<
  Record<"cpIdealGas" | "vaporPressure" | "heatOfVaporization" | "liquidDensity", Correlation>
>;

/** The forms that have the same numbers here. Those from 2 to 5 are polynomials of rising degree, and 207 and 208 are Antoine's. */
const sharedForms = [1, 10, 16, 100, 101, 102, 105, 106, 116];
/** These databanks give heat capacities in kJ/(kg K). */
const byMass = ["CoolProp", "ChEDL Thermo", "Biodiesel"];

export function correlationsIn(data: Element): Correlations {
  const databank = data.text("OriginalDB");
  const molarMass = data.needed("Molar_Weight");
  const isDwsim = databank === "DWSIM";

  function read(equation: string, prefix: string, usualForm: number, limits?: string): Correlation | undefined {
    const number = data.number(equation) || (isDwsim ? usualForm : 0);
    const all = [..."ABCDE"].map((letter) => data.number(prefix + letter) ?? 0);
    if (all.every((value) => value === 0)) return undefined;
    if (number >= 2 && number <= 5) return { form: 100, coefficients: all.slice(0, number) };
    const [low = 0, high = 0] = ["TMIN", "TMAX"].map((end) => (limits ? data.number(limits + end) : undefined));
    const range = low > 0 && high > low ? [measure(low, "K"), measure(high, "K")] : undefined;
    if (number === 207) return { form: 10, coefficients: all.slice(0, 3), range };
    if (number === 208) return { form: 10, coefficients: [all[0] * Math.LN10, all[1] * Math.LN10, all[2]], range };
    return sharedForms.includes(number) ? { form: number, coefficients: all, range } : undefined;
  }

  const cp = read("IdealgasCpEquation", "Ideal_Gas_Heat_Capacity_Const_", 100);
  // A user's compound keeps the units of the databank that it was copied from. In J/(kmol K), the values are thousands.
  const isSmall = cp?.form === 100 && Math.abs(cp.coefficients.reduceRight((sum, c) => sum * 400 + c, 0)) < 20;
  const factor = isDwsim ? 1 : byMass.includes(databank) || isSmall ? molarMass : 1e-3;
  const heat = read("VaporizationEnthalpyEquation", "HVap_", 106);
  const density = databank === "ChemSep" ? read("LiquidDensityEquation", "Liquid_Density_Const_", 0) : undefined;
  const pressure = read("VaporPressureEquation", "Vapor_Pressure_Constant_", 101, "Vapor_Pressure_");
  return {
    cpIdealGas: cp && { ...cp, factor },
    vaporPressure: pressure && boilsNear(pressure, data.number("Normal_Boiling_Point")) ? pressure : undefined,
    heatOfVaporization: heat?.form === 106 && heat.coefficients[1] !== 0 ? { ...heat, factor: 1e-3 } : undefined,
    liquidDensity: density && { ...density, factor: 1000 },
  };
}

/** Whether it gives 1 atm at the normal boiling point, within a factor of 20, and rises there. Some are placeholders. */
function boilsNear({ form, coefficients: [A, B, C, D, E] }: Correlation, Tb: number | undefined): boolean {
  if (form !== 101 || !Tb) return true;
  const logP = (T: number): number => A + B / T + C * Math.log(T) + D * T ** E;
  return Math.abs(logP(Tb) - Math.log(101_325)) < 3 && logP(1.05 * Tb) > logP(Tb);
}
