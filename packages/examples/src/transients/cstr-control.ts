import { Flowsheet, q } from "@nomata/core";
import { CSTR, Feed, PID } from "@nomata/models";
import { type SimulateOptions, simulate, steadyState, step } from "@nomata/solvers";
import { ideal } from "@nomata/thermo";
import { ethyleneGlycol, ethyleneOxide, water } from "@nomata/thermo/compounds";

export const about =
  "An exothermic CSTR held at its unstable steady state by a PID, through a warm feed and a rich one";

const fluid = ideal({ ethyleneOxide, water, ethyleneGlycol });
const flows = { ethyleneOxide: q(10, "mol/s"), water: q(90, "mol/s") };
const hydrolysis = {
  stoichiometry: { ethyleneOxide: -1, water: -1, ethyleneGlycol: 1 },
  rate: { k0: q(6e7, "1/s"), Ea: q(75, "kJ/mol"), orders: { ethyleneOxide: 1 } },
};

// With its coolant fixed, the tank has three steady states. It leaves the middle one, for the cold or the hot.
const middle = q(365, "K");
const jacket = { UA: q(4, "kW/K"), coolantT: q(370, "K") };
const tank = new CSTR(fluid, {
  phase: "liquid",
  volume: q(2, "m^3"),
  reactions: [hydrolysis],
  ...jacket,
  near: middle,
});
const tuning = { gain: 12, integralTime: q(15, "min"), derivativeTime: q(10, "s") };

export const parts = Flowsheet.dynamic()
  .add("feed", new Feed(fluid, { flows, T: q(300, "K"), P: q(50, "bar") }))
  .add("R1", tank)
  .add("TC", new PID({ setpoint: middle, action: "reverse", ...tuning, min: q(290, "K"), max: q(450, "K") }))
  .connect("feed", "R1")
  .product("R1")
  .build();

const [feed, R1, TC] = [parts.unit("feed"), parts.unit("R1"), parts.unit("TC")];

export const plant = parts.wire(R1.T, TC.measurement).wire(TC.output, R1.coolantT);

export const run = (onProgress?: SimulateOptions["onProgress"]) =>
  simulate(plant, {
    from: steadyState(plant),
    onProgress,
    until: q(4, "h"),
    inputs: [
      step(feed.T, { at: q(15, "min"), to: q(310, "K") }),
      step(feed.flows.ethyleneOxide, { at: q(2, "h"), to: q(12, "mol/s") }),
    ],
  });

export const watch = {
  Reactor: R1.T,
  Setpoint: TC.setpoint,
  Coolant: R1.coolantT,
  Conversion: R1.conversion.ethyleneOxide,
};
