/** DWSIM's property packages. */
import { findFluid } from "@nomata/thermo/search";
import type { FluidJson, JsonObject } from "../../format/format.ts";
import { classOf } from "../file/simulation.ts";
import type { Element } from "../file/xml.ts";
import { type DwsimNote, refuse, unlessRefused } from "../notes.ts";
import {
  activityCandidates,
  type Candidate,
  gasOptions,
  kijJson,
  type Mixture,
  type Pair,
  staysInVapor,
  type Terms,
  unifacCandidates,
} from "./methods.ts";

type Note = (code: DwsimNote["code"], message: string) => void;

/** In cal/(mol K), the unit of DWSIM's pairs. */
const R = 1.98721;

const equations = new Map<string, FluidJson>(
  Object.entries({
    PengRobinson: { method: "pengRobinson", volumeShift: true },
    PengRobinson1978: { method: "pengRobinson78", volumeShift: true },
    SRK: { method: "srk", volumeShift: true },
    PRSV2: { method: "prsv2", volumeShift: true },
    PRSV2VL: { method: "prsv2", volumeShift: true },
    PengRobinsonLK: { method: "leeKeslerEnthalpy" },
    LKP: { method: "leeKeslerPlocker" },
  }),
);

/** The ways to state a package for a mixture, the most faithful first. */
export function packageCandidates(data: Element, given: Mixture, note: Note): Candidate[] {
  const mixture = data.flag("UseHenryConstants") === false ? { ...given, gases: [] } : given;
  const type = classOf(data).replace(/PropertyPackage$/, "");
  if (!/^(\{\s*\})?$/.test(data.text("PropertyOverrides")))
    note("left-out", "Its scripts that override properties are not run.");
  const advanced = /^(PengRobinson1978|SoaveRedlichKwong)Advanced$/.exec(type)?.[1];
  if (advanced) note("method", "Its kij that follow temperature are taken as constants.");
  const equation = equations.get(advanced === "SoaveRedlichKwong" ? "SRK" : (advanced ?? type));
  if (equation) return equationCandidates(equation, data, mixture, note);
  const inPlace = (why: string): Candidate => ({
    json: { method: "pengRobinson", volumeShift: true },
    caveat: `${why}, so Peng-Robinson is used.`,
  });
  switch (type) {
    case "Raoult":
      noteGases(mixture, note);
      return [{ json: { method: "ideal", ...gasOptions(mixture) } }];
    case "ChaoSeader":
      return [{ json: { method: "chaoSeader" } }, inPlace("Its compounds lack Chao and Seader's constants")];
    case "GraysonStreed":
      return [{ json: { method: "graysonStreed" } }, inPlace("Its compounds lack Chao and Seader's constants")];
    case "NRTL":
    case "UNIQUAC":
    case "Wilson":
      return pairCandidates(type, data, mixture, note);
    case "UNIFAC":
      return unifacCandidates("original", mixture, switchesOf(data, mixture, note));
    case "UNIFACLL":
      return unifacCandidates("lle", mixture, switchesOf(data, mixture, note));
    case "NISTMFAC":
      note("method", "NIST's UNIFAC is read as Dortmund's, which has the same equations and other parameters.");
      return unifacCandidates("dortmund", mixture, switchesOf(data, mixture, note));
    case "MODFAC":
      return unifacCandidates("dortmund", mixture, switchesOf(data, mixture, note));
    case "SteamTables": {
      const [only, ...others] = mixture.components.values();
      const isWater = others.length === 0 && only.data.text("CAS_Number") === "7732-18-5" && !mixture.reacts;
      return [isWater ? { json: { method: "steam", component: only.key } } : inPlace("Its streams are not all water")];
    }
    case "CoolProp":
    case "GERG2008":
      return [...referenceFluids(mixture), inPlace("There is no reference equation for its mixture")];
    default:
      return refuse(`Its property package, ${data.text("ComponentName") || type}, has no counterpart.`);
  }
}

function referenceFluids({ components, reacts }: Mixture): Candidate[] {
  const names = [...components].map(([name, { key, data }]) => [
    key,
    [data.text("CAS_Number"), name].map((text) => unlessRefused(() => findFluid(text).name)).find(Boolean),
  ]);
  if (reacts || names.some(([, name]) => !name)) return [];
  return [{ json: { method: "helmholtz", components: Object.fromEntries(names) } }];
}

/** Finds a pair's row. A file may list a pair in both orders, and then the first that is not 0 counts. */
function rowFinder(rows: readonly Element[], fields: readonly [string, string], note: Note) {
  const byPair = new Map(rows.map((row) => [`${row.text("@Compound1")}\n${row.text("@Compound2")}`, row]));
  return (i: string, j: string): { row: Element; isReversed: boolean } | undefined => {
    const [forward, backward] = [`${i}\n${j}`, `${j}\n${i}`]
      .map((key) => byPair.get(key))
      .map((row) => ([...fields, "@B12", "@B21", "@kij"].some((field) => row?.number(field)) ? row : undefined));
    if (forward && backward && forward.number(fields[0]) !== backward.number(fields[1]))
      note("pairs", `${i} and ${j} are listed in both orders, with different values. Those for this order are used.`);
    const row = forward ?? backward;
    return row && { row, isReversed: !forward };
  };
}

function equationCandidates(json: FluidJson, data: Element, mixture: Mixture, note: Note): Candidate[] {
  const lists = data.all("InteractionParameters");
  const find = rowFinder(data.all("InteractionParameters/InteractionParameter"), ["@Value", "@Value"], note);
  const kijOf = (i: string, j: string): number | undefined => {
    // Where the two orders differ, DWSIM takes a compound's fugacity from the row that has it second. The lighter's counts most.
    const [first, second] = [i, j].map((name) => mixture.components.get(name)?.compound.Tc ?? 0);
    const row = (first < second ? find(j, i) : find(i, j))?.row;
    const [kij, kji] = [row?.number("@Value", "@kij"), row?.number("@kji")];
    if (!kij || !kji || kij === kji) return kij;
    note("pairs", `${i} and ${j} have a kij and a kji, whose mean is used.`);
    return (kij + kji) / 2;
  };
  const kij = lists.length > 0 ? kijJson(mixture, kijOf, json.method === "leeKeslerPlocker" ? 1 : 0) : undefined;
  const caveat = "Its liquid densities are the equation's own, since no volume shift could be fitted.";
  return [{ json: { ...json, kij } }, { json: { ...json, kij, volumeShift: undefined }, caveat }];
}

function pairCandidates(type: "NRTL" | "UNIQUAC" | "Wilson", data: Element, mixture: Mixture, note: Note): Candidate[] {
  const method = ({ NRTL: "nrtl", UNIQUAC: "uniquac", Wilson: "wilson" } as const)[type];
  const options = switchesOf(data, mixture, note);
  if (data.all(`InteractionParameters_${type}`).length === 0 || type === "Wilson") {
    const caveat = "Its pairs are not read from the file: the databank's are used, and UNIFAC predicts the rest.";
    const candidates = activityCandidates(method, mixture, options, () => undefined);
    return [
      { json: { ...candidates[0].json, pairs: undefined, missingPairs: "unifac" }, caveat },
      ...candidates.slice(2),
    ];
  }
  const find = rowFinder(data.all(`InteractionParameters_${type}/InteractionParameter`), ["@A12", "@A21"], note);
  const predictor = data.flag("AutoEstimateMissingNRTLUNIQUACParameters") ? "unifac" : undefined;
  function pairOf(i: string, j: string): Pair | undefined {
    const found = find(i, j);
    if (!found && predictor) note("pairs", `DWSIM estimates the pair ${i} and ${j}. UNIFAC predicts it here.`);
    if (!found) return undefined;
    // NRTL has τ = (A + B T + C T²)/RT, and UNIQUAC has ln τ = (-A + B T + C T²)/RT.
    const terms = (order: string): Terms => {
      const [A, B, C] = [..."ABC"].map((letter) => (found.row.number(`@${letter}${order}`) ?? 0) / R);
      return [B, type === "NRTL" ? A : -A, C];
    };
    const [ij, ji] = (found.isReversed ? ["21", "12"] : ["12", "21"]).map(terms);
    return { ij, ji, alpha: type === "NRTL" ? found.row.number("@alpha12") : undefined };
  }
  return activityCandidates(method, mixture, options, pairOf, predictor);
}

/** An activity package's options. Older files list them as parameters, and newer ones as elements. */
function switchesOf(data: Element, mixture: Mixture, note: Note): JsonObject {
  const older = (id: string): number | undefined =>
    data
      .all("Parameters/Parameter")
      .find((parameter) => parameter.text("@ID") === id)
      ?.number("@Value");
  noteGases(mixture, note);
  const vapor = data.text("VaporPhaseFugacityCalculationMode");
  const isReal = vapor ? vapor !== "Ideal" : older("PP_IDEAL_VAPOR_PHASE_FUG") === 0;
  if (isReal) note("method", "Its vapour is by SRK with every kij 0, where DWSIM has Peng-Robinson.");
  const enthalpy =
    data.text("EnthalpyEntropyCpCvCalculationMode") ||
    ["LeeKesler", "Ideal", "Excess"][older("PP_ENTH_CP_CALC_METHOD") ?? 1];
  const isLeeKesler = enthalpy === "LeeKesler";
  return {
    vapor: isReal ? "srk" : undefined,
    poynting: (data.flag("LiquidFugacity_UsePoyntingCorrectionFactor") ?? older("PP_POYNTING") !== 0) || undefined,
    excessEnthalpy: enthalpy?.endsWith("Excess") || isLeeKesler ? undefined : false,
    enthalpy: isLeeKesler ? "leeKesler" : undefined,
    liquidEnthalpy: enthalpy?.includes("Liq") ? "heatCapacity" : undefined,
  };
}

function noteGases(mixture: Mixture, note: Note): void {
  for (const { key } of staysInVapor(mixture))
    note("method", `${key} does not dissolve. DWSIM takes its solubility in water, which is slight, for any solvent.`);
}
