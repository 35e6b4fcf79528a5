import { Flowsheet, q } from "@nomata/core";
import { Feed, Flash, Mixer } from "@nomata/models";
import { pengRobinson } from "@nomata/thermo";
import {
  carbonDioxide,
  ethane,
  hydrogenSulfide,
  isobutane,
  isopentane,
  methane,
  nButane,
  nDecane,
  nHeptane,
  nHexane,
  nitrogen,
  nNonane,
  nOctane,
  nPentane,
  nUndecane,
  propane,
} from "@nomata/thermo/compounds";

export const about = "Cavett's problem: 16 components, four flash drums, three recycles";

// biome-ignore format: lightest to heaviest
const oil = pengRobinson({
  nitrogen, carbonDioxide, hydrogenSulfide, methane, ethane, propane, isobutane, nButane,
  isopentane, nPentane, nHexane, nHeptane, nOctane, nNonane, nDecane, nUndecane,
});

const flows = {
  nitrogen: q(45.1324, "mol/s"),
  carbonDioxide: q(625.6551, "mol/s"),
  hydrogenSulfide: q(42.7637, "mol/s"),
  methane: q(377.4267, "mol/s"),
  ethane: q(301.8279, "mol/s"),
  propane: q(288.6611, "mol/s"),
  isobutane: q(76.1153, "mol/s"),
  nButane: q(194.0241, "mol/s"),
  isopentane: q(99.5887, "mol/s"),
  nPentane: q(142.365, "mol/s"),
  nHexane: q(222.3485, "mol/s"),
  nHeptane: q(328.4387, "mol/s"),
  nOctane: q(232.4031, "mol/s"),
  nNonane: q(210.2905, "mol/s"),
  nDecane: q(104.7924, "mol/s"),
  nUndecane: q(153.0244, "mol/s"),
};

// As in the classic problem, each drum sets its own pressure, even above its inlet's. The result warns of that.
export const plant = Flowsheet.steady()
  .add("feed", new Feed(oil, { flows, T: q(120, "degF"), P: q(284.7, "psia") }))
  .add("M1", new Mixer(oil, { inlets: 3 }))
  .add("F1", new Flash(oil, { T: q(100, "degF"), P: q(814.7, "psia") }))
  .add("F2", new Flash(oil, { T: q(120, "degF"), P: q(284.7, "psia") }))
  .add("M2", new Mixer(oil, { inlets: 2 }))
  .add("F3", new Flash(oil, { T: q(96, "degF"), P: q(63.7, "psia") }))
  .add("F4", new Flash(oil, { T: q(85, "degF"), P: q(27.7, "psia") }))
  .connect("feed", "M1.in0")
  .connect("F1.liquid", "M1.in1")
  .connect("F3.vapor", "M1.in2")
  .connect("M1", "F2")
  .connect("F2.vapor", "F1")
  .connect("F2.liquid", "M2.in0")
  .connect("F4.vapor", "M2.in1")
  .connect("M2", "F3")
  .connect("F3.liquid", "F4")
  .product("F1.vapor", "F4.liquid")
  .build();
