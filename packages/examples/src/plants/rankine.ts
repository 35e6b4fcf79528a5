import { Flowsheet, q } from "@nomata/core";
import { Circulation, Heater, Pump, Turbine } from "@nomata/models";
import { steam } from "@nomata/thermo";

export const about = "A reheat steam cycle whose last expansion ends wet";

const water = steam({ component: "Water" });
const T = q(600, "degC");
const [high, middle, low] = [q(150, "bar"), q(30, "bar"), q(0.1, "bar")];

export const plant = Flowsheet.steady()
  .add("loop", new Circulation(water, { flows: { Water: q(1000, "mol/s") } }))
  .add("boiler", new Heater(water, { P: high, T }))
  .add("HP", new Turbine(water, { P: middle, efficiency: 0.9 }))
  .add("reheater", new Heater(water, { P: middle, T }))
  .add("LP", new Turbine(water, { P: low, efficiency: 0.9 }))
  .add("condenser", new Heater(water, { P: low, vaporFraction: 0 }))
  .add("P1", new Pump(water, { P: high, efficiency: 0.8 }))
  .connect("loop", "boiler")
  .connect("boiler", "HP")
  .connect("HP", "reheater")
  .connect("reheater", "LP")
  .connect("LP", "condenser")
  .connect("condenser", "P1")
  .connect("P1", "loop")
  .build();
