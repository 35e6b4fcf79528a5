/** Seeded columns, each solved from cold: once as drawn, and then by other specifications read off that answer. */
import { Flowsheet, type Fluid, q } from "@nomata/core";
import { Column, Feed } from "@nomata/models";
import { solve } from "@nomata/solvers";
import { nrtl, pengRobinson, srk } from "@nomata/thermo";
import * as compounds from "@nomata/thermo/compounds";

type Options = Record<string, unknown>;
type FeedCase = { flows: Record<string, number>; P: number; T?: number; vaporFraction?: number };
export interface ColumnCase {
  fluid: Fluid;
  feeds: FeedCase[];
  options: Options;
  specifications: Options;
}

export class Draw {
  #state: number;
  constructor(seed: number) {
    this.#state = Math.imul(seed + 1, 0x9e3779b1);
  }
  /** Mulberry32. */
  between(low: number, high: number): number {
    this.#state = (this.#state + 0x6d2b79f5) | 0;
    let t = Math.imul(this.#state ^ (this.#state >>> 15), 1 | this.#state);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return low + ((high - low) * ((t ^ (t >>> 14)) >>> 0)) / 2 ** 32;
  }
  scale = (low: number, high: number) => Math.exp(this.between(Math.log(low), Math.log(high)));
  whole = (low: number, high: number) => Math.floor(this.between(low, high + 1));
  chance = (p: number) => this.between(0, 1) < p;
  pick = <T>(items: readonly T[]) => items[this.whole(0, items.length - 1)];
}

const databank: Record<string, unknown> = compounds;
const fluidOf = (method: (given: never) => Fluid, names: string[]) =>
  method(Object.fromEntries(names.map((name) => [name, databank[name]])) as never);
const total = (values: number[]) => values.reduce((a, b) => a + b, 0);
const molar = (flow: number) => q(flow, "mol/s");

interface Family {
  method: (given: never) => Fluid;
  /** Typical flows, from the lightest component to the heaviest. */
  flows: Record<string, number>;
  /** How many of them go to the top. */
  cuts: number[];
  bar: [number, number];
  trays: [number, number];
  reflux: [number, number];
  /** Where the feed has no bubble point, its range of temperature. */
  T?: [number, number];
  condenser?: "partial";
}

function distillation(family: Family, draw: Draw): ColumnCase {
  const names = Object.keys(family.flows);
  const fluid = fluidOf(family.method, names);
  const cut = draw.pick(family.cuts);
  const size = draw.chance(0.2) ? draw.scale(1e-4, 100) : 1;
  const amounts = names.map((name, i) => {
    const isKey = i === cut - 1 || i === cut;
    const scarcity = isKey || !draw.chance(0.2) ? 1 : draw.pick([0, 1e-6, 1e-12]);
    return family.flows[name] * draw.between(0.5, 1.5) * scarcity * size;
  });
  const flow = total(amounts);
  const flows = Object.fromEntries(names.map((name, i) => [name, amounts[i]]));
  const P = draw.scale(...family.bar) * 1e5;
  const trays = draw.whole(...family.trays);

  let state: Partial<FeedCase> = { vaporFraction: draw.pick([0, 0, draw.between(0, 1), 1]) };
  if (family.T) state = { T: draw.between(...family.T) };
  else if (Number.isInteger(state.vaporFraction) && draw.chance(0.5)) {
    const composition = fluid.map((c) => flows[c] / flow);
    const { T } = fluid.flash({ P: q(P, "Pa"), vaporFraction: state.vaporFraction as number, composition });
    state = { T: T.si + (state.vaporFraction ? 1 : -1) * draw.between(1, 50) };
  }
  const composition = fluid.map((c) => flows[c] / flow);
  const vapor = state.T
    ? fluid.flash({ P: q(P, "Pa"), T: q(state.T, "K"), composition }).vaporFraction
    : state.vaporFraction;

  // A distillate of just the light components gives the highest purities, and the worst conditioning.
  const light = total(amounts.slice(0, cut));
  const offset = draw.chance(0.25) ? draw.pick([0, 1e-4, -1e-4]) : draw.between(family.condenser ? -0.05 : -0.3, 0.3);
  const distillate = light + offset * Math.min(amounts[cut - 1], amounts[cut]);
  // The reboiler has something to boil only if the top takes more vapour than the feed brings.
  const leastReflux = (1.6 * (vapor as number) * flow) / distillate - 0.8;
  const refluxRatio = Math.max(draw.scale(...family.reflux), leastReflux);

  const options: Options = {
    trays,
    feedTray: Math.max(1, Math.round(trays * draw.between(0.2, 0.85))),
    P: q(P, "Pa"),
    condenser: family.condenser ?? draw.pick(["total", "total", "partial"]),
    pressureDrop: draw.chance(0.4) ? q(Math.min(700 * trays, 0.2 * P), "Pa") : undefined,
    efficiency: draw.chance(0.25) ? draw.between(0.4, 0.95) : undefined,
  };
  if (draw.chance(0.2)) {
    const drawn = 0.2 * draw.between(0, 1) * Math.min(flow - distillate, refluxRatio * distillate);
    options.sideDraws = [{ tray: draw.whole(1, trays), phase: draw.pick(["liquid", "vapor"]), flow: molar(drawn) }];
  }
  const specifications = { refluxRatio, distillateFlow: molar(distillate) };
  return { fluid, feeds: [{ flows, P, ...state }], options, specifications };
}

function extractive(draw: Draw): ColumnCase {
  const [light, heavy, solvent] = draw.pick([
    ["acetone", "methanol", "water"],
    ["ethanol", "water", "ethyleneGlycol"],
    ["acetone", "chloroform", "benzene"],
  ]);
  const [P, trays, share] = [draw.between(1e5, 2e5), draw.whole(20, 55), draw.between(0.5, 0.85)];
  return {
    fluid: fluidOf(nrtl, [light, heavy, solvent]),
    feeds: [
      { flows: { [solvent]: draw.between(60, 250) }, P, T: draw.between(310, 335) },
      { flows: { [light]: 100 * share, [heavy]: 100 * (1 - share) }, P, vaporFraction: 0 },
    ],
    options: { trays, feedTrays: [draw.whole(3, trays / 3), draw.whole(0.55 * trays, 0.8 * trays)], P: q(P, "Pa") },
    specifications: { refluxRatio: draw.scale(0.5, 6), distillateFlow: molar(100 * share * draw.between(0.9, 1.05)) },
  };
}

const vary = (draw: Draw, flows: Record<string, number>, factor = 1) =>
  Object.fromEntries(Object.entries(flows).map(([name, flow]) => [name, flow * factor * draw.between(0.5, 1.5)]));

function contactor(draw: Draw, fluid: Fluid, liquid: FeedCase, gas: FeedCase): ColumnCase {
  const trays = draw.whole(1, 30);
  const efficiency = draw.chance(0.3) ? draw.between(0.2, 0.9) : undefined;
  const options = { trays, feedTrays: [1, trays], P: q(gas.P, "Pa"), condenser: "none", reboiler: "none", efficiency };
  return { fluid, feeds: [liquid, gas], options, specifications: {} };
}

const naturalGas = { methane: 70, ethane: 15, propane: 10, nButane: 4, nPentane: 1 };
const aromatics = { benzene: 35, toluene: 40, pXylene: 25 };
const column = (family: Family) => (draw: Draw) => distillation(family, draw);

// biome-ignore format: a table
export const families: Record<string, (draw: Draw) => ColumnCase> = {
  "ethanol and water": column({ method: nrtl, flows: { ethanol: 25, water: 75 }, cuts: [1], bar: [0.3, 5], trays: [8, 60], reflux: [0.8, 15] }),
  "methanol and water": column({ method: nrtl, flows: { methanol: 45, water: 55 }, cuts: [1], bar: [0.5, 8], trays: [5, 50], reflux: [0.4, 6] }),
  "acetone and chloroform": column({ method: nrtl, flows: { acetone: 55, chloroform: 45 }, cuts: [1], bar: [0.5, 3], trays: [10, 50], reflux: [1, 15] }),
  alcohols: column({ method: nrtl, flows: { acetone: 10, methanol: 25, ethanol: 20, water: 45 }, cuts: [1, 2, 3], bar: [0.5, 4], trays: [10, 50], reflux: [1, 10] }),
  extractive,
  aromatics: column({ method: pengRobinson, flows: aromatics, cuts: [1, 2], bar: [0.1, 6], trays: [5, 70], reflux: [0.5, 10] }),
  depropanizer: column({ method: pengRobinson, flows: { ethane: 2, propane: 35, isobutane: 15, nButane: 25, nPentane: 15, nHexane: 8 }, cuts: [2, 4], bar: [10, 26], trays: [12, 50], reflux: [1, 10] }),
  demethanizer: column({ method: srk, flows: { nitrogen: 1, methane: 45, ethane: 25, propane: 18, nButane: 11 }, cuts: [2], bar: [18, 36], trays: [8, 35], reflux: [0.3, 4], T: [180, 240], condenser: "partial" }),
  "with hydrogen": column({ method: pengRobinson, flows: { hydrogen: 2, methane: 6, propane: 5, benzene: 60, toluene: 25, biphenyl: 2 }, cuts: [3], bar: [4, 20], trays: [5, 25], reflux: [0.3, 5], T: [300, 420], condenser: "partial" }),
  "close boiling": column({ method: pengRobinson, flows: { propylene: 60, propane: 40, isobutane: 1 }, cuts: [1], bar: [10, 22], trays: [100, 200], reflux: [8, 30] }),
  absorber(draw) {
    const P = draw.scale(5e5, 70e5);
    // More oil would dissolve all of the gas.
    const oil = { flows: { nDecane: draw.scale(10, Math.min(300, 6e8 / P)) }, P, T: draw.between(270, 320) };
    const fluid = fluidOf(pengRobinson, [...Object.keys(naturalGas), "nDecane"]);
    return contactor(draw, fluid, oil, { flows: vary(draw, naturalGas), P, T: draw.between(290, 330) });
  },
  "steam stripper"(draw) {
    const P = draw.scale(1e5, 3e5);
    const waste = { flows: vary(draw, { acetone: 1, methanol: 2, water: 97 }), P, T: draw.between(340, 360) };
    const steam = { flows: { water: draw.scale(20, 60) }, P, vaporFraction: 1 };
    return contactor(draw, fluidOf(nrtl, ["acetone", "methanol", "water"]), waste, steam);
  },
  "gas stripper"(draw) {
    const P = draw.scale(1e5, 5e5);
    const rich = { flows: vary(draw, { propane: 2, nPentane: 8, nDodecane: 90 }), P: 10e5, T: draw.between(320, 400) };
    const gas = { flows: { nitrogen: draw.scale(3, 100) }, P, T: draw.between(300, 400) };
    return contactor(draw, fluidOf(srk, ["nitrogen", "propane", "nPentane", "nDodecane"]), rich, gas);
  },
  "reboiled stripper"(draw) {
    const flows = vary(draw, { methane: 5, ethane: 10, propane: 20, nButane: 25, nHexane: 40 });
    const P = draw.scale(8e5, 25e5);
    const bottoms = total(Object.values(flows).slice(2)) * draw.between(0.6, 0.97);
    return {
      fluid: fluidOf(pengRobinson, Object.keys(flows)),
      feeds: [{ flows, P, vaporFraction: draw.between(0, 0.04) }],
      options: { trays: draw.whole(3, 25), feedTray: 1, P: q(P, "Pa"), condenser: "none" },
      specifications: { bottomsFlow: molar(bottoms) },
    };
  },
  rectifier(draw) {
    const [P, trays] = [draw.scale(0.5e5, 4e5), draw.whole(3, 30)];
    return {
      fluid: fluidOf(pengRobinson, Object.keys(aromatics)),
      feeds: [{ flows: vary(draw, aromatics), P, vaporFraction: 1 }],
      options: { trays, feedTray: trays, P: q(P, "Pa"), reboiler: "none" },
      specifications: { refluxRatio: draw.scale(0.5, 10) },
    };
  },
};

/** A plant of feeds and a column named C1. */
export function plantOf({ fluid, feeds, options, specifications }: ColumnCase) {
  const unit = new Column(fluid, { ...options, ...specifications } as Options);
  let sheet = Flowsheet.steady().add("C1" as string, unit);
  for (const [i, { flows, P, T, vaporFraction }] of feeds.entries()) {
    const given = { flows: fluid.map((c) => molar(flows[c] ?? 0)), P: q(P, "Pa"), T: T && q(T, "K"), vaporFraction };
    sheet = sheet.add(`F${i}` as string, new Feed(fluid, given as Options) as never);
    sheet = sheet.connect(`F${i}` as string, `C1.${unit.inlets[i].name}` as string) as never;
  }
  return sheet.product(...unit.outlets.map(({ name }) => `C1.${name}` as string)).build();
}

/** Every specification that a solved column meets, leaving out fractions too close to 0 or 1 to say anything. */
export function specificationsMet({ fluid, feeds, options }: ColumnCase, result: ReturnType<typeof solve>): Options {
  const handles = result.unit("C1") as Record<string, { si: number }>;
  const met: Options = { distillateFlow: handles.distillateFlow, bottomsFlow: handles.bottomsFlow };
  const { refluxRatio, refluxFlow, condenserDuty, boilupRatio, boilupFlow, reboilerDuty } = handles;
  if (options.condenser !== "none") Object.assign(met, { refluxRatio: refluxRatio.si, refluxFlow, condenserDuty });
  if (options.reboiler !== "none") Object.assign(met, { boilupRatio: boilupRatio.si, boilupFlow, reboilerDuty });

  const fed = fluid.map((c) => total(feeds.map(({ flows }) => flows[c] ?? 0)));
  const [top, bottom] = ["distillate", "bottoms"].map((port) => result.stream(`C1.${port}` as string));
  const major = fluid.components.filter((c) => fed[c] > 1e-3 * total(Object.values(fed)));
  // The keys: of the components that go mostly to each end, the one that does so least.
  const byRecovery = major.toSorted(
    (a, b) => top.flows[b].si / bottom.flows[b].si - top.flows[a].si / bottom.flows[a].si,
  );
  const cut = Math.min(
    Math.max(byRecovery.filter((c) => top.flows[c].si > bottom.flows[c].si).length, 1),
    major.length - 1,
  );
  for (const [port, stream, component] of [
    ["distillate", top, byRecovery[cut - 1]],
    ["bottoms", bottom, byRecovery[cut]],
  ] as const) {
    const fractions = {
      Purity: stream.flows[component].si / stream.flow.si,
      Recovery: stream.flows[component].si / fed[component],
    };
    for (const [kind, fraction] of Object.entries(fractions))
      if (fraction > 1e-9 && fraction < 1 - 1e-9) met[port + kind] = { component, fraction };
  }
  return met;
}

const redundant = [
  "bottomsFlow distillateFlow",
  "boilupFlow reboilerDuty",
  "boilupFlow condenserDuty",
  "condenserDuty reboilerDuty",
];

/** Every valid choice of `count` of some specifications. */
export function choices(met: Options, count: number): Options[] {
  const names = Object.keys(met).sort();
  const sets =
    count === 2
      ? names.flatMap((a, i) => names.slice(i + 1).map((b) => [a, b]))
      : count === 1
        ? names.map((a) => [a])
        : [];
  return sets
    .filter((set) => !redundant.includes(set.join(" ")))
    .map((set) => Object.fromEntries(set.map((name) => [name, met[name]])));
}

/** Solves one family's column of one seed, and `others` more specifications of it. Returns a line for each failure. */
export function survey(family: string, seed: number, others: number): { solved: number; failures: string[] } {
  const draw = new Draw(seed * 1009 + Object.keys(families).indexOf(family));
  const drawn = families[family](draw);
  const outcome = { solved: 0, failures: [] as string[] };
  const attempt = (specifications: Options) => {
    try {
      const result = solve(plantOf({ ...drawn, specifications }));
      outcome.solved++;
      return result;
    } catch (error) {
      outcome.failures.push(
        `${family} ${seed}, ${Object.keys(specifications).join(" and ")}: ${(error as Error).message}`,
      );
      return undefined;
    }
  };
  const result = attempt(drawn.specifications);
  const sets = result ? choices(specificationsMet(drawn, result), Object.keys(drawn.specifications).length) : [];
  for (let i = 0; i < others && sets.length > 0; i++) attempt(sets.splice(draw.whole(0, sets.length - 1), 1)[0]);
  return outcome;
}
