import { PropertyError, q, SpecificationError } from "@nomata/core";
import { steam } from "@nomata/thermo";
import * as compounds from "@nomata/thermo/compounds";
import { helmholtz } from "@nomata/thermo/helmholtz";
import * as fluids from "@nomata/thermo/helmholtz/fluids";
import { findFluid } from "@nomata/thermo/search";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { roughness } from "../../src/helmholtz/dome.ts";
import { EquationOfState } from "../../src/helmholtz/equation-of-state.ts";
import { PureDome } from "../../src/helmholtz/pure-dome.ts";
import { ResidualEnergy } from "../../src/helmholtz/residual-energy.ts";
import { fluidAliases } from "../../src/search/fluid-aliases.generated.ts";
import { expectClose, expectDerivatives, expectExact, flasherOf } from "../flash-checks.ts";

const { air, carbonDioxide, methane, R134a, R407C, SES36, water } = fluids;
const all = Object.values(fluids);
const pure = all.filter(({ glide }) => !glide);
const between = (low, high) => fc.integer({ min: 0, max: 1e9 }).map((n) => low + ((high - low) * n) / 1e9);
const at = (data, T, P) => helmholtz({ data }).flash({ T: q(T, "K"), P: q(P, "Pa") });

describe("every pure fluid", () => {
  it("has an interpolated saturation line well within the margin that the flashes allow it", () => {
    for (const data of pure) {
      const dome = new PureDome(new EquationOfState(data), data.least.T);
      for (let k = 0; k < 20; k++) {
        const P = dome.least.P * ((0.98 * dome.top.P) / dome.least.P) ** Math.sqrt((k + 0.5) / 20);
        const [rough, exact] = [dome.roughlyAtP(P), dome.atP(P)];
        for (const phase of ["liquid", "vapor"]) {
          expectClose(rough[phase].rho, exact[phase].rho, roughness / 5);
          expectClose(
            rough[phase].h - exact.liquid.h,
            exact[phase].h - exact.liquid.h,
            roughness / 5,
            exact.vapor.h - exact.liquid.h,
          );
        }
      }
    }
  });

  it("has fitted saturated states that are those of its equation", () => {
    for (const data of pure) {
      const equation = new EquationOfState(data);
      const dome = new PureDome(equation, 0.9 * data.least.T);
      for (let k = 0; k < 8; k++) {
        const T = data.least.T + ((0.99 * data.critical.T - data.least.T) * (k + 0.37)) / 7.37;
        const { P } = dome.atT(T).vapor;
        const [fitted, solved] = [dome.atP(P), dome.solveAtP(P)];
        const Z = P / (solved.vapor.rho * data.R * T);
        expectClose(fitted.logPhi, equation.residual(T, solved.vapor.rho).alpha + Z - 1 - Math.log(Z), 1e-11, 1);
        for (const phase of ["liquid", "vapor"]) {
          const [ours, exact] = [fitted[phase], equation.at(T, solved[phase].rho)];
          expectClose(ours.T, T, 1e-12);
          expectClose(ours.rho, exact.rho, 1e-11);
          expectClose(ours.h, exact.h, 1e-11, Math.abs(exact.h) + 10 * data.R * T);
          expectClose(ours.s, exact.s, 1e-11, Math.abs(exact.s) + 10 * data.R);
          for (const slope of ["cv", "PByT", "PByRho"]) expectClose(ours[slope], exact[slope], 1e-7);
        }
      }
    }
  });

  it("has the same saturated states, to the last bit, whatever was asked before", () => {
    const pressures = [700, 3e3, 1e5, 1.01e5, 5e6, 2.1e7, 2.2063e7];
    const [rising, falling] = [0, 1].map(() => new PureDome(new EquationOfState(water), 250));
    const down = pressures.toReversed().map((P) => falling.atP(P));
    expect(pressures.map((P) => rising.atP(P))).toEqual(down.reverse());
  });

  it("boils up to its critical point, in phases that are mechanically stable", () => {
    for (const data of pure) {
      const fluid = helmholtz({ data });
      for (const power of [-3, -5, -7, -9, -12]) {
        const state = fluid.flash({ T: q(data.critical.T * (1 - 10 ** power), "K"), vaporFraction: 0.5 });
        expect(state.liquid.density.si, data.name).toBeGreaterThan(state.vapor.density.si);
        expect(Math.min(state.liquid.heatCapacity.si, state.vapor.heatCapacity.si), data.name).toBeGreaterThan(0);
        expectClose(fluid.flash({ P: state.P, enthalpy: state.enthalpy }).density.si, state.density.si, 1e-6);
      }
    }
  });

  it("returns from PT by PH and PS around its critical point, cold and warm", () => {
    const offset = fc.tuple(fc.constantFrom(-1, 1), between(-12, -1)).map(([sign, power]) => 1 + sign * 10 ** power);
    const cases = pure.map((data) => helmholtz({ data })).map((fluid, i) => [pure[i], fluid, flasherOf(fluid)]);
    const property = fc.property(fc.nat(pure.length - 1), offset, offset, (index, ofP, ofT) => {
      const [{ critical }, fluid, warm] = cases[index];
      const { T, P, h, s, v } = flasherOf(fluid)("PT", ofP * critical.P, ofT * critical.T);
      for (const flash of [flasherOf(fluid), warm]) {
        for (const back of [flash("PH", P, h), flash("PS", P, s)]) {
          expectClose(back.T, T, 1e-8);
          expectClose(back.v, v, 1e-6);
        }
      }
    });
    fc.assert(property, { numRuns: 1500 });
  });
});

describe("derivatives", () => {
  it.each(["R134a", "CO2", "Ammonia", "Methanol", "R125", "Fluorine", "n-Undecane", "R407C", "Air"])(
    "are exact for %s",
    (name) => {
      const data = findFluid(name);
      const fluid = helmholtz({ data });
      const { T, P } = data.critical;
      const flash = flasherOf(fluid);
      const boiling = flash("TV", 0.9 * T, 0.3);
      for (const state of [flash("PT", 1.2 * P, 1.03 * T), flash("PT", P, 0.8 * T), flash("PT", 0.1 * P, T), boiling]) {
        expectDerivatives(fluid, "PH", state.P, state.h, { step: 2e-6 });
        expectDerivatives(fluid, "PS", state.P, state.s, { step: 2e-6 });
        if (state !== boiling || data.glide) expectDerivatives(fluid, "PT", state.P, state.T, { step: 1e-6 });
      }
      expectDerivatives(fluid, "TV", boiling.T, 0.3, { step: 2e-6 });
      expectDerivatives(fluid, "PV", boiling.P, 0.3, { step: 2e-6 });
      for (const phase of ["liquid", "vapor"])
        expectExact(fluid.propertyMethod.createPhase(phase), [1, boiling.T, 1.02 * boiling.P], 4);
    },
  );
});

describe("a pseudo-pure fluid", () => {
  it("glides from its bubble point to its dew point", () => {
    const flash = flasherOf(helmholtz({ R407C }));
    const [bubble, dew] = [0, 1].map((beta) => flash("PV", 101325, beta).T);
    // By CoolProp 8.0.0.
    expectClose(bubble, 229.524198, 1e-7);
    expectClose(dew, 236.519587, 1e-7);
    expectClose(flash("PT", 101325, 0.75 * bubble + 0.25 * dew).beta, 0.25, 1e-9);
  });

  it("refuses a vapor fraction where its fitted lines give no two phases", () => {
    const boil = (data, T) => () => helmholtz({ data }).flash({ T: q(T, "K"), vaporFraction: 0 });
    expect(boil(R407C, 359.3)).toThrow(/above the critical one/);
    expect(boil(SES36, 450.5)).toThrow(/only one phase/);
  });
});

describe("the range", () => {
  it.each([
    [R134a, 169.85, 1e5, []],
    [R134a, 455, 70e6, []],
    [R134a, 500, 1e5, ["extrapolated"]],
    [R134a, 300, 80e6, ["extrapolated"]],
    [R134a, 160, 1e5, ["freezing"]],
    [carbonDioxide, 200, 1e5, ["extrapolated"]],
    [carbonDioxide, 230, 50e6, []],
    [carbonDioxide, 230, 100e6, ["freezing"]],
    [methane, 200, 900e6, ["freezing"]],
    [water, 260, 1e5, ["freezing"]],
    [R407C, 190, 1e5, ["extrapolated"]],
  ])("warns only outside it: case %#", (data, T, P, codes) => {
    expect(at(data, T, P).warningCodes).toEqual(codes);
  });

  it("has no warning at the lower end of any fluid's saturation line", () => {
    for (const data of all) {
      const T = q(Math.max(data.least.T, data.tripleT), "K");
      expect(helmholtz({ data }).flash({ T, vaporFraction: 0 }).warnings).toEqual([]);
    }
  });

  it("refuses what is far beyond it, and says what it covers", () => {
    const fluid = helmholtz({ R134a });
    const P = q(1, "bar");
    for (const given of [
      { T: q(100, "K"), P },
      { T: q(5000, "K"), P },
      { T: q(300, "K"), P: q(1e12, "Pa") },
      { P, enthalpy: q(-1e5, "J/mol") },
      { P, entropy: q(1e4, "J/(mol*K)") },
      { T: q(300, "K"), density: q(5000, "kg/m^3") },
    ])
      expect(() => fluid.flash(given)).toThrow(/R134a has no state at .* from 144 to 2275 K/);
    expect(() => fluid.flash({ P: q(50, "bar"), vaporFraction: 1 })).toThrow(PropertyError);
  });
});

describe("helmholtz", () => {
  it("gives water as steam() does", () => {
    const given = { P: q(30, "bar"), enthalpy: q(30_000, "J/mol") };
    const [ours, theirs] = [helmholtz({ water }), steam()];
    expect(ours.flash(given).entropy).toEqual(theirs.flash(given).entropy);
    expect(ours.propertyMethod.enthalpyBasis).toBe(theirs.propertyMethod.enthalpyBasis);
  });

  it("measures from the elements when asked, and changes no difference", () => {
    const [own, shifted] = [{}, { referenceState: "elements" }].map((options) => helmholtz({ methane }, options));
    const { Hf, Gf } = compounds.methane;
    const gas = flasherOf(shifted)("PT", 1e-3, 298.15);
    expectClose(gas.h, Hf, 1e-9);
    expectClose(gas.s - methane.R * Math.log(1e8), (Hf - Gf) / 298.15, 1e-8);
    const latent = (flash) => flash("TV", 120, 1).h - flash("TV", 120, 0).h;
    expectClose(latent(flasherOf(shifted)), latent(flasherOf(own)), 1e-12);
    expect([own, shifted].map((fluid) => fluid.hasFormationEnthalpy("methane"))).toEqual([false, true]);
    expectExact(shifted.propertyMethod.createStandardGibbs(), [700], 1);
    expect(helmholtz({ R407C }, { referenceState: "elements" }).hasFormationEnthalpy("R407C")).toBe(false);
  });

  it("names its source and range", () => {
    expect(helmholtz({ R134a }).describe()).toMatch(/Tillner-Roth and Baehr.*\(1994\), valid from 169.85 to 455 K/);
    expect(helmholtz({ air }).describe()).toMatch(/pseudo-pure/);
  });

  it("refuses what is not a record of reference fluids", () => {
    for (const bad of [R134a, [R134a], "R134a", {}, { R134a: "R134a" }, { R134a: undefined }, undefined])
      expect(() => helmholtz(bad)).toThrow(SpecificationError);
    expect(() => helmholtz({ water: compounds.water })).toThrow(/not the compound Water/);
    expect(() => helmholtz({ water }, { referenceState: "IIR" })).toThrow(/CoolProp, elements/);
  });

  it("needs few evaluations for a cold flash", () => {
    const fluid = helmholtz({ R134a });
    const states = Array.from({ length: 100 }, (_, i) =>
      flasherOf(fluid)("PT", 4e4 * 1.055 ** ((37 * i) % 100), 180 + 2.7 * i),
    );
    const boiling = Array.from({ length: 100 }, (_, i) => flasherOf(fluid)("TV", 180 + 1.8 * i, 0.5));
    for (const { P } of [...states, ...boiling]) if (P < 4e6) flasherOf(fluid)("PV", P, 0); // fits the line's pieces
    const evaluations = vi.spyOn(ResidualEnergy.prototype, "at");
    const mean = (listed, pair, key) => {
      evaluations.mockClear();
      for (const state of listed) flasherOf(fluid)(pair, state.P, state[key]);
      return evaluations.mock.calls.length / listed.length;
    };
    const counts = [mean(states, "PT", "T"), mean(states, "PH", "h"), mean(boiling, "PH", "h")];
    evaluations.mockRestore();
    for (const [i, most] of [3.5, 6].entries()) expect(counts[i]).toBeLessThan(most);
    expect(Math.min(counts[0], counts[1])).toBeGreaterThan(1);
    expect(counts[2]).toBe(0);
  });
});

describe("findFluid", () => {
  it("finds each fluid by its name, CAS number, export and aliases", () => {
    expect(all).toHaveLength(136);
    for (const [exported, data] of Object.entries(fluids))
      for (const text of [data.name, data.cas, exported, ...fluidAliases[data.name]])
        expect(findFluid(text), text).toBe(data);
    expect(["R-744", "carbon dioxide", " co2 "].map(findFluid)).toEqual(Array(3).fill(carbonDioxide));
  });

  it("suggests, and never guesses", () => {
    expect(() => findFluid("R134")).toThrow(/Did you mean: .*R134a/);
    expect(() => findFluid("R1336mzz")).toThrow(/R1336mzz\(E\); R1336mzz\(Z\)/);
    expect(() => findFluid("C8H10")).toThrow(/EthylBenzene; m-Xylene/);
    for (const bad of ["", "constructor", 134, undefined]) expect(() => findFluid(bad)).toThrow(SpecificationError);
  });
});
