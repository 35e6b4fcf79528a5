import { Flowsheet, q } from "@nomata/core";
import { Circulation, Compressor, Heater, Valve } from "@nomata/models";
import { pengRobinson } from "@nomata/thermo";
import { propane } from "@nomata/thermo/compounds";

export const about = "A closed refrigeration loop of propane";

const refrigerant = pengRobinson({ propane });
const [low, high] = [q(2.4, "bar"), q(13.7, "bar")];

// Nothing enters or leaves, so a Circulation states how much goes round.
export const plant = Flowsheet.steady()
  .add("loop", new Circulation(refrigerant, { flows: { propane: q(20, "mol/s") } }))
  .add("evaporator", new Heater(refrigerant, { P: low, T: q(-15, "degC") }))
  .add("K1", new Compressor(refrigerant, { P: high, efficiency: 0.78 }))
  .add("condenser", new Heater(refrigerant, { P: high, vaporFraction: 0 }))
  .add("V1", new Valve(refrigerant, { P: low }))
  .connect("loop", "evaporator")
  .connect("evaporator", "K1")
  .connect("K1", "condenser")
  .connect("condenser", "V1")
  .connect("V1", "loop")
  .build();
