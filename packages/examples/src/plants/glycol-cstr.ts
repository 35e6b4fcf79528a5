import { Flowsheet, q } from "@nomata/core";
import { CSTR, Feed } from "@nomata/models";
import { ideal } from "@nomata/thermo";
import { diethyleneGlycol, ethyleneGlycol, ethyleneOxide, water } from "@nomata/thermo/compounds";

export const about = "Ethylene glycol from its oxide, in a cooled tank with a side reaction";

const fluid = ideal({ ethyleneOxide, water, ethyleneGlycol, diethyleneGlycol });
const flows = { ethyleneOxide: q(5, "mol/s"), water: q(95, "mol/s") };
const Ea = q(75, "kJ/mol");

export const plant = Flowsheet.steady()
  .add("feed", new Feed(fluid, { flows, T: q(350, "K"), P: q(20, "bar") }))
  .add(
    "R1",
    new CSTR(fluid, {
      phase: "liquid",
      volume: q(2, "m^3"),
      UA: q(15, "kW/K"),
      coolantT: q(375, "K"),
      reactions: [
        {
          stoichiometry: { ethyleneOxide: -1, water: -1, ethyleneGlycol: 1 },
          rate: { k0: q(6e7, "1/s"), Ea, orders: { ethyleneOxide: 1 } },
        },
        {
          stoichiometry: { ethyleneOxide: -1, ethyleneGlycol: -1, diethyleneGlycol: 1 },
          rate: { k0: q(2500, "m^3/(mol*s)"), Ea, orders: { ethyleneOxide: 1, ethyleneGlycol: 1 } },
        },
      ],
    }),
  )
  .connect("feed", "R1")
  .product("R1")
  .build();
