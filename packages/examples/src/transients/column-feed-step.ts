import { Flowsheet, q } from "@nomata/core";
import { Column, Feed, PID } from "@nomata/models";
import { type SimulateOptions, simulate, steadyState, step } from "@nomata/solvers";
import { nrtl } from "@nomata/thermo";
import { methanol, water } from "@nomata/thermo/compounds";

export const about = "A methanol column gets a richer feed, and its reboiler brings a tray's temperature back";

const fluid = nrtl({ methanol, water });
const flows = { methanol: q(40, "mol/s"), water: q(60, "mol/s") };
const duty = q(3.45, "MW");

const open = Flowsheet.dynamic()
  .add("feed", new Feed(fluid, { flows, T: q(60, "degC"), P: q(1.5, "bar") }))
  .add(
    "C1",
    new Column(fluid, {
      trays: 18,
      feedTray: 12,
      P: q(1, "atm"),
      pressureDrop: q(12, "kPa"),
      refluxRatio: 1.3,
      reboilerDuty: duty,
      diameter: q(1.5, "m"),
      drumVolume: q(2.5, "m^3"),
      sumpVolume: q(2, "m^3"),
    }),
  )
  .add(
    "TC",
    new PID({
      setpoint: q(85, "degC"),
      action: "reverse",
      gain: q(50, "kW/K"),
      integralTime: q(10, "min"),
      min: q(0, "MW"),
      max: q(6, "MW"),
      bias: duty,
    }),
  )
  .connect("feed", "C1")
  .product("C1.distillate", "C1.bottoms")
  .build();

const [feed, column, controller] = [open.unit("feed"), open.unit("C1"), open.unit("TC")];
const { T, x } = column.profile;

export const plant = open.wire(T[16], controller.measurement).wire(controller.output, column.reboilerDuty);

export const run = (onProgress?: SimulateOptions["onProgress"]) =>
  simulate(plant, {
    from: steadyState(plant),
    onProgress,
    until: q(2, "h"),
    inputs: [step(feed.flows.methanol, { at: q(15, "min"), to: q(46, "mol/s") })],
  });

export const watch = {
  "Tray 16": T[16],
  "Reboiler duty": column.reboilerDuty,
  Distillate: column.distillateFlow,
  "Water in the distillate": x.water[0],
  "Methanol in the bottoms": x.methanol[19],
};
