import { Flowsheet, q } from "@nomata/core";
import { ControlValve, Feed, Flash, PID } from "@nomata/models";
import { type SimulateOptions, simulate, steadyState, step } from "@nomata/solvers";
import { pengRobinson } from "@nomata/thermo";
import { methane, nHexane, propane } from "@nomata/thermo/compounds";

export const about = "A drum's level and pressure, held through a surge of gas and then one of liquid";

const fluid = pengRobinson({ methane, propane, nHexane });
const flows = { methane: q(4, "mol/s"), propane: q(3, "mol/s"), nHexane: q(3, "mol/s") };
const outflows = { liquidFlow: q(0, "mol/s"), vaporFlow: q(0, "mol/s") }; // the valves set these
const onValve = { action: "direct", min: 0, max: 1 } as const;

const parts = Flowsheet.dynamic()
  .add("feed", new Feed(fluid, { flows, T: q(320, "K"), P: q(12, "bar") }))
  .add("drum", new Flash(fluid, { duty: q(0, "W"), P: q(10, "bar"), volume: q(0.5, "m^3"), ...outflows }))
  .add("LV", new ControlValve(fluid, { Cv: 1.5, P: q(3, "bar"), timeConstant: q(2, "s") }))
  .add("PV", new ControlValve(fluid, { Cv: 10, P: q(6, "bar"), timeConstant: q(2, "s") }))
  .add("LC", new PID({ ...onValve, setpoint: 0.5, gain: 3, integralTime: q(4, "min") }))
  .add("PC", new PID({ ...onValve, setpoint: q(10, "bar"), gain: q(0.3, "1/bar"), integralTime: q(30, "s") }))
  .connect("feed", "drum")
  .connect("drum.liquid", "LV")
  .connect("drum.vapor", "PV")
  .product("LV", "PV")
  .build();

const [feed, drum] = [parts.unit("feed"), parts.unit("drum")];
const [LV, PV, LC, PC] = [parts.unit("LV"), parts.unit("PV"), parts.unit("LC"), parts.unit("PC")];

export const plant = parts
  .wire(drum.level, LC.measurement)
  .wire(LC.output, LV.opening)
  .wire(LV.flow, drum.liquidFlow)
  .wire(drum.P, PC.measurement)
  .wire(PC.output, PV.opening)
  .wire(PV.flow, drum.vaporFlow);

export const run = (onProgress?: SimulateOptions["onProgress"]) =>
  simulate(plant, {
    from: steadyState(plant),
    onProgress,
    until: q(30, "min"),
    inputs: [
      step(feed.flows.methane, { at: q(2, "min"), to: q(7, "mol/s") }),
      step(feed.flows.nHexane, { at: q(10, "min"), to: q(5, "mol/s") }),
    ],
  });

export const watch = { Pressure: drum.P, Level: drum.level, "Gas valve": PV.position, "Liquid valve": LV.position };
