import { Flowsheet, q } from "@nomata/core";
import { Column, Feed, HeatExchanger, Pump } from "@nomata/models";
import { nrtl } from "@nomata/thermo";
import { ethanol, water } from "@nomata/thermo/compounds";

export const about = "Ethanol from water, close to the azeotrope, with the bottoms heating the feed";

const fluid = nrtl({ ethanol, water });
const flows = { ethanol: q(10, "mol/s"), water: q(90, "mol/s") };
const P = q(1, "atm");

export const plant = Flowsheet.steady()
  .add("feed", new Feed(fluid, { flows, T: q(25, "degC"), P }))
  .add("P1", new Pump(fluid, { P: q(2, "bar"), efficiency: 0.7 }))
  .add("E1", new HeatExchanger(fluid, fluid, { UA: q(12, "kW/K") }))
  .add("C1", new Column(fluid, { trays: 15, feedTray: 11, P, refluxRatio: 3, distillateFlow: q(12, "mol/s") }))
  .connect("feed", "P1")
  .connect("P1", "E1.coldIn")
  .connect("E1.coldOut", "C1")
  .connect("C1.bottoms", "E1.hotIn")
  .product("C1.distillate", "E1.hotOut")
  .build();
