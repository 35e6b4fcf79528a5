import { Flowsheet, q } from "@nomata/core";
import { ControlValve, Feed, HeatExchanger, PID } from "@nomata/models";
import { ramp, type SimulateOptions, simulate, steadyState, step } from "@nomata/solvers";
import { steam } from "@nomata/thermo";

export const about = "An exchanger's temperature loop, whose valve runs fully open and comes back with no windup";

const water = steam();
const supply = (T: number) => new Feed(water, { flows: { water: q(10, "t/h") }, T: q(T, "degC"), P: q(3, "bar") });
const volumes = { hotVolume: q(50, "L"), coldVolume: q(80, "L") };
const tuning = { gain: q(0.05, "1/K"), integralTime: q(30, "s") };

const parts = Flowsheet.dynamic()
  .add("hot", supply(90))
  .add("cold", supply(15))
  .add("TV", new ControlValve(water, { Cv: 12, P: q(2, "bar"), timeConstant: q(3, "s") }))
  .add("E1", new HeatExchanger(water, water, { UA: q(9, "kW/K"), ...volumes }))
  .add("TC", new PID({ setpoint: q(40, "degC"), action: "reverse", ...tuning, min: 0, max: 1 }))
  .connect("hot", "TV")
  .connect("TV", "E1.hotIn")
  .connect("cold", "E1.coldIn")
  .product("E1.hotOut", "E1.coldOut")
  .build();

const [hot, cold] = [parts.unit("hot"), parts.unit("cold")];
const [TV, E1, TC] = [parts.unit("TV"), parts.unit("E1"), parts.unit("TC")];

export const plant = parts
  .wire(E1.coldOutT, TC.measurement)
  .wire(TC.output, TV.opening)
  .wire(TV.massFlow, hot.flows.water);

// The load grows beyond what the exchanger can heat, and then the setpoint is lowered to what it can.
export const run = (onProgress?: SimulateOptions["onProgress"]) =>
  simulate(plant, {
    from: steadyState(plant),
    onProgress,
    until: q(20, "min"),
    inputs: [
      ramp(cold.flows.water, { start: q(2, "min"), end: q(6, "min"), to: q(18, "t/h") }),
      step(TC.setpoint, { at: q(12, "min"), to: q(32, "degC") }),
    ],
  });

export const watch = { Outlet: E1.coldOutT, Setpoint: TC.setpoint, Valve: TV.position, Duty: E1.duty };
