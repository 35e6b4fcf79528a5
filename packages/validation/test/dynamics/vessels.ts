import { gasConstant, port, q, sum, Unit } from "@nomata/core";
import { ideal } from "@nomata/thermo";
import { diethyleneGlycol, ethyleneGlycol, ethyleneOxide, water } from "@nomata/thermo/compounds";

export const glycols = ideal({ ethyleneOxide, water, ethyleneGlycol, diethyleneGlycol });

/** A user's own cooled tank, full of liquid, written as a textbook does. Its index is 2. */
export function fullTank(fluid, { volume, UA = 0, coolantT = 300, reactions = [] }) {
  return new Unit({
    kind: "FullTank",
    inlets: [port("in", fluid)],
    outlets: [port("out", fluid)],
    dynamics(model, { in: inlet, out }) {
      const V = model.parameter("volume", q(volume, "m^3"));
      const coolant = model.parameter("coolantT", q(coolantT, "K"));
      const n = fluid.map((c) =>
        model.differential(`n.${c}`, q(0, "mol"), { min: q(0, "mol"), nominal: q(1, "kmol") }),
      );
      const H = model.differential("H", q(0, "J"), { nominal: q(1, "GJ") });
      const T = model.algebraic("T", q(300, "K"));
      const outflow = model.algebraic("outflow", q(1, "mol/s"));
      const N = sum(Object.values(n));
      const liquid = fluid.phase("liquid", n, { T, P: out.P });
      const duty = coolant.sub(T).mul(q(UA, "W/K"));
      const rates = reactions.map(({ orders, k0, Ea }) =>
        Object.entries(orders)
          .reduce(
            (rate, [c, order]) => rate.mul(n[c].div(V).si.pow(order)),
            T.si
              .pow(-1)
              .mul(-Ea / gasConstant.si)
              .exp(),
          )
          .mul(k0)
          .mul(V.si),
      );
      const made = fluid.map((c) =>
        reactions
          .reduce((total, { stoichiometry }, k) => total.add(rates[k].mul(stoichiometry[c] ?? 0)), V.si.mul(0))
          .withUnit("mol/s"),
      );
      for (const c of fluid.components) {
        model.equation(`${c} balance`, n[c].derivative(), inlet.flows[c].sub(out.flows[c]).add(made[c]));
        model.equation(`${c} outflow`, out.flows[c], outflow.mul(n[c]).div(N));
      }
      model.equation("energy", H.derivative(), inlet.H.sub(out.H).add(duty));
      model.equation("enthalpy", H, N.mul(liquid.enthalpy));
      model.equation("full", V, N.mul(liquid.molarVolume));
      model.equation("outlet enthalpy", out.H, outflow.mul(liquid.enthalpy));
      model.equation("pressure", out.P, inlet.P);
      model.receivesEnergy(duty);
      model.generates(made);

      model.guess(T, inlet.T);
      model.guess(out.P, inlet.P);
      model.guess(outflow, inlet.flow);
      for (const c of fluid.components) model.guess(n[c], inlet.composition[c].mul(V).div(inlet.molarVolume));
      model.guess(H, N.mul(inlet.enthalpy));
      return { volume: V, coolantT: coolant, T, n, H, N, duty };
    },
  });
}

/** A proportional and integral controller with limits, and back-calculation against windup. Signals are temperatures. */
export function controller({ setpoint, gain, resetTime, bias, min, max }) {
  return new Unit({
    kind: "Controller",
    inlets: [],
    outlets: [],
    dynamics(model) {
      const measurement = model.parameter("measurement", q(setpoint, "K"));
      const target = model.parameter("setpoint", q(setpoint, "K"));
      const integral = model.differential("integral", q(bias, "K"));
      const output = target.sub(measurement).mul(gain).add(integral).max(q(min, "K")).min(q(max, "K"));
      model.equation("reset", integral.derivative().mul(q(resetTime, "s")), output.sub(integral));
      return { measurement, setpoint: target, output };
    },
  });
}
