import { NomataError, q } from "@nomata/core";
import { pengRobinson } from "@nomata/thermo";
import { ethane, ethylene, hydrogen } from "@nomata/thermo/compounds";
import { expect, it } from "vitest";
import { Compressor, ConversionReactor, Feed, Heater, Mixer, Splitter } from "../src/index.ts";

const gas = pengRobinson({ ethane, ethylene, hydrogen });
const [T, P, flow] = [q(300, "K"), q(1, "bar"), q(1, "mol/s")];
const cracking = { stoichiometry: { ethane: -1, ethylene: 1, hydrogen: 1 }, key: "ethane", conversion: 0.6 };
const reactor = (...changes) =>
  new ConversionReactor(gas, { T, reactions: changes.map((change) => ({ ...cracking, ...change })) });

it.each([
  [() => new Heater(gas, { T: q(Number.NaN, "K") }), /Heater.T must be a finite number/],
  [() => new Heater(gas, { T: q(-300, "degC") }), /Heater.T must be above 0 K/],
  [() => new Heater(gas, { T, pressureDrop: q(-1, "bar") }), /Heater.pressureDrop must be at least 0 Pa/],
  [() => new Heater({ T }), /Heater needs a fluid/],
  [() => new Feed(gas, { flows: { ethane: q(-1, "kg/h") }, T, P }), /Feed.flows.ethane must be at least 0/],
  [
    () => new Feed(gas, { flow, composition: { ethane: 0.5, hydrogen: 0.4 }, T, P }),
    /Feed.composition must sum to 1, but sums to 0.9/,
  ],
  [() => new Splitter(gas, { fractions: [0.5, 0.6] }), /Splitter.fractions must sum to 1/],
  [() => new Splitter(gas, { fractions: [Number.NaN, 1] }), /Splitter.fractions.* must be a finite number/],
  [() => new Mixer(gas, { inlets: 1.5 }), /Mixer.inlets must be a whole number/],
  [() => new Compressor(gas, { P, efficiency: 0 }), /Compressor.efficiency must be above 0/],
  [() => new Compressor(gas, { P, efficiency: 75 }), /Compressor.efficiency must be at most 1/],
  [
    () => reactor({ stoichiometry: { ethane: -1, ethylene: 1 } }),
    /stoichiometry does not balance H: 6 in the reactants, 4 in the products/,
  ],
  [() => reactor({ key: "hydrogen" }), /key must be a reactant/],
  [() => reactor({}, {}), /conversions of ethane sum to 1.2/],
])("is refused at construction: %#, %s", (construct, message) => {
  expect(construct).toThrow(message);
  expect(construct).toThrow(NomataError);
});
