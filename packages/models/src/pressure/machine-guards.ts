/** Starting values, guards for zero flow, and messages for pumps, compressors and turbines. */
import { type Expr, type Phase, q, select, type UnitModel, withFallback } from "@nomata/core";
import { type MolarStream, pressureTolerance } from "../parts/conditions.ts";
import { shareOutside } from "../parts/dense-phase.ts";
import { perMole, requireFlowFor } from "../parts/empty.ts";
import { inPercent, showPressure } from "../parts/show.ts";
import type { Suction } from "./gas-path.ts";

/** A pump's work may be this much too high with no warning. Water that is raised by 200 bar stays within it. */
const workTolerance = 0.01;
/** A power that needs a ratio beyond a million is a mistake. */
const widestLogRatio = Math.log(1e6);
/** cp / R of a light hydrocarbon, for a starting value. */
const typicalHeatCapacity = 5;

export interface Machine {
  readonly raisesPressure: boolean;
  /** The phase that the starting value assumes. */
  readonly phase: Phase;
  /** The work w into each mole that leaves at `P`. */
  work(inlet: Suction, P: Expr<"pressure">, efficiency: Expr<"dimensionless">): Expr<"molar energy">;
}

/** The outlet's pressure at which `residual` is zero. The unknown is the logarithm of the pressure ratio. */
export function pressureForPower(
  model: UnitModel,
  inlet: MolarStream,
  { raisesPressure, phase }: Machine,
  { power, efficiency }: { readonly power: Expr<"power">; readonly efficiency: Expr<"dimensionless"> },
  residual: (P: Expr<"pressure">) => Expr<"power">,
): { readonly P: Expr<"pressure">; readonly ratio: Expr<"dimensionless"> } {
  const range = raisesPressure ? { min: 0, max: widestLogRatio } : { min: -widestLogRatio, max: 0 };
  const logRatio = model.algebraic("logRatio", 0, range);
  const ratio = logRatio.exp();
  const P = inlet.P.mul(ratio).asLevel();
  // An empty stream takes no work at any pressure, so it keeps its inlet's.
  model.equation("power", select(inlet.flow, residual(P), logRatio.withUnit("W")), q(0, "W"));
  requireFlowFor(model, "power", power, inlet);

  const reversible = raisesPressure ? power.mul(efficiency) : power.div(efficiency);
  model.guess(logRatio, startingLogRatio(inlet, phase, perMole(reversible, inlet)));
  return { P, ratio };
}

/** The outlet's pressure to which a gas is raised by the reversible work `head`, which `headAt` gives for any pressure. */
export function pressureForHead(
  model: UnitModel,
  inlet: MolarStream,
  head: Expr<"molar energy">,
  headAt: (P: Expr<"pressure">) => Expr<"molar energy">,
): Expr<"pressure"> {
  const logRatio = model.algebraic("logRatio", 0, { min: -widestLogRatio, max: widestLogRatio });
  const P = inlet.P.mul(logRatio.exp()).asLevel();
  model.equation("head", select(inlet.flow, headAt(P).sub(head), logRatio.withUnit("J/mol")), q(0, "J/mol"));
  model.guess(logRatio, startingLogRatio(inlet, "vapor", head));
  return P;
}

/** That of the pressure ratio which a reversible work gives an incompressible liquid or an ideal gas. */
function startingLogRatio(inlet: MolarStream, phase: Phase, reversible: Expr<"molar energy">): Expr<"dimensionless"> {
  const work = reversible.div(inlet.P.mul(inlet.molarVolume));
  const ofGas = work.div(typicalHeatCapacity).add(1).max(0.5).pow(typicalHeatCapacity);
  return (phase === "liquid" ? work.add(1) : ofGas).log();
}

/** Refuses a pump or compressor that lowers the pressure, and a turbine that raises it. */
export function checkDirection(
  model: UnitModel,
  inlet: MolarStream,
  P: Expr<"pressure">,
  { raisesPressure }: Machine,
): void {
  model.refuse((value) => {
    const change = value(P).si / value(inlet.P).si - 1;
    return (
      value(inlet.flow).si > 0 &&
      (raisesPressure ? -change : change) > pressureTolerance &&
      `its outlet's P, ${showPressure(value(P), P)}, is ${raisesPressure ? "below" : "above"} its inlet's, ${showPressure(value(inlet.P), P)}.`
    );
  });
}

/** Warns if a stream holds a phase that the machine is not built for. */
export function warnOfPhase(model: UnitModel, where: string, stream: Suction, phase: Phase): void {
  const unwanted = shareOutside(phase === "vapor" ? "liquid" : "vapor", stream.fluid, stream.flows, stream.equilibrium);
  model.warn("unexpected-phase", (value) => {
    const share = unwanted(value);
    return share > 0 && `Its ${where} is ${inPercent(share)} ${phase} by moles.`;
  });
}

/** Warns if a pump's v ΔP, at the inlet's volume, is well above ∫ v dP along the isentrope to `P`. */
export function warnOfCompression(
  model: UnitModel,
  inlet: Suction,
  P: Expr<"pressure">,
  flow: Expr,
  hasCurve: boolean,
): void {
  const { fluid, flows } = inlet;
  const { entropy, molarVolume } = inlet.equilibrium;
  const vapor = shareOutside("liquid", fluid, flows, inlet.equilibrium);
  const [middle, last] = [inlet.P.add(P).div(2), P].map((at) =>
    withFallback(fluid.equilibrium(flows, { P: at, entropy }).molarVolume, molarVolume),
  );
  // The mean volume is by Simpson's rule.
  const excess = molarVolume
    .mul(6)
    .div(molarVolume.add(middle.mul(4)).add(last))
    .sub(1);
  model.warn(
    "compressibility",
    (value) =>
      value(flow).si > 0 &&
      value(last).si < value(molarVolume).si * (1 - workTolerance) &&
      value(excess).si > workTolerance &&
      vapor(value) === 0 &&
      `It takes its fluid as incompressible, which makes ${
        hasCurve
          ? `its pressure rise about ${inPercent(value(excess).si)} too low.`
          : `the work ${inPercent(value(excess).si)} too high. Give it path: "isentropic".`
      }`,
  );
}
