/** What pumps, compressors, turbines and valves tell a plant that makes its own start. */
import { Expr, type UnitModel } from "@nomata/core";
import { describeStart } from "@nomata/core/internal";
import type { MolarStream } from "../parts/conditions.ts";
import type { Machine } from "./machine-guards.ts";

/** That of one stage of compression. It counts only where nothing else sets a pressure. */
const typicalRatio = 3;
const typicalEfficiency = 0.8;

export function describeMachineStart(
  model: UnitModel,
  inlet: MolarStream,
  out: MolarStream,
  machine: Machine,
  { power, efficiency }: { readonly power: Expr<"power">; readonly efficiency: Expr<"dimensionless"> },
): void {
  describeStart(model, () => {
    const logRatio = model.find("logRatio");
    const common = {
      pressureRatio: machine.raisesPressure ? typicalRatio : 1 / typicalRatio,
      inletPhase: machine.phase,
      violations: () => [
        out.P.div(inlet.P)
          .log()
          .mul(machine.raisesPressure ? -1 : 1),
      ],
    };
    const offers = [[efficiency, () => Expr.of(typicalEfficiency)] as const];
    if (!logRatio) return { ...common, offers };
    const work = machine.work(inlet, out.P, efficiency);
    return {
      ...common,
      shaft: { power, work },
      offers: [...offers, [power, () => inlet.flow.mul(work)], [logRatio, () => out.P.div(inlet.P).log()]],
    };
  });
}

export function describeValveStart(model: UnitModel): void {
  describeStart(model, () => ({ pressureRatio: 1 / typicalRatio }));
}
