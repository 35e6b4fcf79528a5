import { Flowsheet, q } from "@nomata/core";
import { Compressor, Feed, Flash, Mixer } from "@nomata/models";
import { pengRobinson } from "@nomata/thermo";
import { ethane, methane, nButane, nHexane, nitrogen, nPentane, propane } from "@nomata/thermo/compounds";

export const about = "Two compression stages with knock-out drums";

const gas = pengRobinson({ nitrogen, methane, ethane, propane, nButane, nPentane, nHexane });
const composition = {
  nitrogen: 0.02,
  methane: 0.78,
  ethane: 0.09,
  propane: 0.06,
  nButane: 0.03,
  nPentane: 0.015,
  nHexane: 0.005,
};

// The first drum stays dry, so an empty stream enters the mixer.
export const plant = Flowsheet.steady()
  .add("feed", new Feed(gas, { flow: q(100, "mol/s"), composition, T: q(30, "degC"), P: q(4, "bar") }))
  .add("K1", new Compressor(gas, { P: q(14, "bar"), efficiency: 0.78 }))
  .add("D1", new Flash(gas, { T: q(40, "degC"), P: q(14, "bar") }))
  .add("K2", new Compressor(gas, { P: q(55, "bar"), efficiency: 0.78 }))
  .add("D2", new Flash(gas, { T: q(15, "degC"), P: q(55, "bar") }))
  .add("M1", new Mixer(gas, { inlets: 2 }))
  .connect("feed", "K1")
  .connect("K1", "D1")
  .connect("D1.vapor", "K2")
  .connect("K2", "D2")
  .connect("D1.liquid", "M1.in0")
  .connect("D2.liquid", "M1.in1")
  .product("D2.vapor", "M1")
  .build();
