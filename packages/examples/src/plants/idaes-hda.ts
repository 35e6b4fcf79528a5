/**
 * The toluene plant of the IDAES tutorial (github.com/IDAES/examples, hda_flowsheet), after Douglas (1988). Its
 * correlations and their constants are the tutorial's, written here as a property method of the user's own.
 */
import { Expr, Flowsheet, q, sum } from "@nomata/core";
import { Compressor, ConversionReactor, Feed, Flash, Heater, Mixer, Splitter } from "@nomata/models";
import { customFluid } from "@nomata/thermo";
import { benzene, hydrogen, methane, toluene } from "@nomata/thermo/compounds";

export const about = "The IDAES tutorial's toluene plant, on a property method that the user defines";

type Plain = Expr<"dimensionless">;

/** An enthalpy at 298.15 K in J/mol, and the terms of a heat capacity in powers of T. */
const gases = {
  benzene: { h: 33870, cp: [-33.92, 0.4739, -3.017e-4, 7.13e-8] },
  toluene: { h: 38262, cp: [-24.35, 0.5125, -2.765e-4, 4.911e-8] },
  hydrogen: { h: 0, cp: [27.14, 9.274e-3, -1.381e-5, 7.645e-9] },
  // The tutorial adds a heat of reaction. The reaction makes one methane, so methane's enthalpy can carry it.
  methane: { h: -108000, cp: [19.25, 0.05213, 1.197e-5, -1.132e-8] },
};

const liquids = {
  benzene: { h: 0, cp: [129, -0.17, 6.48e-4], antoine: [4.202, 1322, -38.56], rho: [1.0162, 0.2655, 562.16, 0.28212] },
  toluene: { h: 0, cp: [140, -0.152, 6.95e-4], antoine: [4.216, 1435, -43.33], rho: [0.8488, 0.26655, 591.8, 0.2878] },
};

function enthalpy({ h, cp }: { h: number; cp: number[] }, T: Plain): Expr<"molar energy"> {
  const rises = cp.map(
    (term, i) =>
      T.pow(i + 1)
        .sub(298.15 ** (i + 1))
        .mul(term / (i + 1)).si,
  );
  return sum(rises).add(h).withUnit("J/mol");
}

function liquidVolume([a, b, Tc, n]: number[], T: Plain): Expr<"molar volume"> {
  const exponent = Expr.of(1).sub(T.div(Tc)).max(1e-12).pow(n).si.add(1);
  return exponent.mul(Math.log(b)).exp().div(a).withUnit("m^3/kmol");
}

/** Raoult's law, with Antoine's vapour pressure in bar. */
function logK([A, B, C]: number[], T: Plain, P: Expr<"pressure">): Plain {
  return Expr.of(-B).div(T.add(C)).add(A).mul(Math.LN10).sub(P.in("bar").log());
}

const aromatics = ["benzene", "toluene"] as const;
const lights = ["hydrogen", "methane"] as const;

const fluid = customFluid(
  { benzene, toluene, hydrogen, methane },
  {
    name: "IDAES HDA",
    nonCondensable: lights,
    includesFormation: true,
    vapor: ({ T, x }) => ({ enthalpy: sum([...aromatics, ...lights].map((c) => enthalpy(gases[c], T.si).mul(x[c]))) }),
    liquid: ({ T, P, x }) => {
      const molarVolume = sum(aromatics.map((c) => liquidVolume(liquids[c].rho, T.si).mul(x[c])));
      const compression = P.sub(q(1, "atm")).mul(molarVolume);
      return {
        molarVolume,
        enthalpy: sum(aromatics.map((c) => enthalpy(liquids[c], T.si).mul(x[c]))).add(compression),
        logFugacityCoefficients: {
          benzene: logK(liquids.benzene.antoine, T.si, P),
          toluene: logK(liquids.toluene.antoine, T.si, P),
        },
      };
    },
  },
);

/** The tutorial writes 1e-5 mol/s in place of each flow that is absent from a phase, and these totals keep them. */
const feed = (flows: { toluene: number; hydrogen: number; methane: number }) =>
  new Feed(fluid, {
    flows: {
      benzene: q(2e-5, "mol/s"),
      toluene: q(flows.toluene, "mol/s"),
      hydrogen: q(flows.hydrogen, "mol/s"),
      methane: q(flows.methane, "mol/s"),
    },
    T: q(303.2, "K"),
    P: q(3.5, "bar"),
  });

const stoichiometry = { toluene: -1, hydrogen: -1, benzene: 1, methane: 1 };

export const plant = Flowsheet.steady()
  .add("I101", feed({ toluene: 0.30001, hydrogen: 1e-5, methane: 1e-5 }))
  .add("I102", feed({ toluene: 2e-5, hydrogen: 0.3, methane: 0.02 }))
  .add("M101", new Mixer(fluid, { inlets: 3 }))
  .add("H101", new Heater(fluid, { T: q(600, "K") }))
  .add(
    "R101",
    new ConversionReactor(fluid, { reactions: [{ stoichiometry, key: "toluene", conversion: 0.75 }], duty: q(0, "W") }),
  )
  .add("F101", new Flash(fluid, { T: q(325, "K"), pressureDrop: q(0, "Pa") }))
  .add("S101", new Splitter(fluid, { fractions: [0.2, 0.8] }))
  .add("C101", new Compressor(fluid, { P: q(3.5, "bar"), efficiency: 1 }))
  .add("F102", new Flash(fluid, { T: q(375, "K"), P: q(1.5, "bar") }))
  .connect("I101", "M101.in0")
  .connect("I102", "M101.in1")
  .connect("M101", "H101")
  .connect("H101", "R101")
  .connect("R101", "F101")
  .connect("F101.vapor", "S101")
  .connect("S101.out1", "C101")
  .connect("C101", "M101.in2")
  .connect("F101.liquid", "F102")
  .product("S101.out0", "F102.vapor", "F102.liquid")
  .build();

/** Heating and cooling, in US dollars a year. */
export const operatingCost = sum([
  plant.unit("H101").duty.in("W").mul(2.2e-7),
  plant.unit("F102").duty.in("W").mul(1.9e-7),
  plant.unit("F101").duty.in("W").mul(-2.12e-8),
  plant.unit("R101").duty.in("W").mul(-2.12e-8),
]).mul(365 * 24 * 3600);

const product = plant.stream("F102.vapor").flows;
export const purity = product.benzene.div(product.benzene.add(product.toluene));
