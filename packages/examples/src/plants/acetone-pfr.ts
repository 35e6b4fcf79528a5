import { Flowsheet, q } from "@nomata/core";
import { Feed, PFR } from "@nomata/models";
import { pengRobinson } from "@nomata/thermo";
import { acetone, ketene, methane } from "@nomata/thermo/compounds";

export const about = "Adiabatic cracking of acetone to ketene in a gas-phase tube";

const fluid = pengRobinson({ acetone, ketene, methane });

export const plant = Flowsheet.steady()
  .add("feed", new Feed(fluid, { flows: { acetone: q(38.3, "mol/s") }, T: q(1035, "K"), P: q(162, "kPa") }))
  .add(
    "R1",
    new PFR(fluid, {
      phase: "vapor",
      volume: q(5, "m^3"),
      duty: q(0, "W"),
      reactions: [
        {
          stoichiometry: { acetone: -1, ketene: 1, methane: 1 },
          rate: { k0: q(8.2e14, "1/s"), Ea: q(284.5, "kJ/mol"), orders: { acetone: 1 } },
        },
      ],
    }),
  )
  .connect("feed", "R1")
  .product("R1")
  .build();
