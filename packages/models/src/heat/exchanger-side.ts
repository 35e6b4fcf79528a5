/** One stream's way through an exchanger, and the temperature differences between two of them. */
import { type Equilibrium, Expr, type Quantity, q, type UnitModel } from "@nomata/core";
import { flashable, type MolarStream } from "../parts/conditions.ts";
import { perMole } from "../parts/empty.ts";
import { orElse } from "../parts/fallible.ts";
import type { Point } from "./mean-difference.ts";

/** Far beyond any fluid's enthalpy: it stands for a state that the stream can never reach. */
const unreachable = q(1e12, "J/mol");
/** Keeps a quotient finite where a stream's enthalpy does not change. */
const leastChange = q(1e-30, "J/mol");

export interface ExchangerPorts {
  readonly hotIn: MolarStream;
  readonly coldIn: MolarStream;
  readonly hotOut: MolarStream;
  readonly coldOut: MolarStream;
}

export class Side {
  readonly name: "hot" | "cold";
  readonly inlet: MolarStream;
  readonly out: MolarStream;
  /** 1 if the duty goes into it, and -1 if it comes out. */
  readonly sign: number;
  readonly pressureDrop: Expr<"pressure">;
  /** At the outlet. */
  readonly P: Expr<"pressure">;
  readonly losesPressure: boolean;

  constructor(model: UnitModel, name: "hot" | "cold", ports: ExchangerPorts, drop: Quantity<"pressure"> | undefined) {
    const limits = { min: q(0, "Pa"), nominal: q(0.1, "bar"), difference: true };
    this.name = name;
    this.inlet = ports[`${name}In`];
    this.out = ports[`${name}Out`];
    this.sign = name === "cold" ? 1 : -1;
    this.pressureDrop = drop ? model.parameter(`${name}PressureDrop`, drop, limits) : Expr.of(q(0, "Pa"));
    this.P = drop ? flashable(this.inlet.P.sub(this.pressureDrop), this.inlet) : this.inlet.P;
    this.losesPressure = drop !== undefined;
  }

  /** The duty with which it leaves at this enthalpy. */
  dutyFor(enthalpy: Expr<"molar energy">): Expr<"power"> {
    return this.inlet.flow.mul(enthalpy).sub(this.inlet.H).mul(this.sign);
  }

  /** The duty with which it leaves at the other side's inlet temperature. */
  limit(other: Side): Expr<"power"> {
    const { enthalpy } = this.inlet.fluid.equilibrium(this.inlet.flows, { P: this.P, T: other.inlet.T });
    return this.dutyFor(orElse(enthalpy, unreachable.mul(this.sign)));
  }

  /** Its state once it has passed a share of the duty, and lost that share of its pressure drop. */
  stateAt(share: Expr<"dimensionless">, duty: Expr<"power">): Equilibrium<string> {
    const { fluid, flows, P, H } = this.inlet;
    return fluid.equilibrium(flows, {
      P: P.sub(P.sub(this.P).mul(share)),
      H: H.add(duty.mul(share).mul(this.sign)),
    });
  }

  /**
   * The shares of the duty at which it meets its bubble and dew points; 0 or 1 for one that it does not meet. A point
   * is sought only if the states along its `path` lie on both sides of it.
   */
  phaseChanges(duty: Expr<"power">, path: readonly Equilibrium<string>[]): Expr<"dimensionless">[] {
    const { inlet } = this;
    const pressures: Expr<"pressure">[] = this.losesPressure ? [inlet.P, this.P] : [inlet.P];
    return [0, 1].map((vaporFraction) => {
      const isAway = path.map((state) => state.vaporFraction.sub(vaporFraction).abs().sign());
      const isMet = isAway.reduce((a, b) => a.max(b)).sub(isAway.reduce((a, b) => a.min(b)));
      const [atInlet, atOutlet = atInlet] = pressures.map((P) =>
        orElse(inlet.fluid.equilibrium(inlet.flows, { P, vaporFraction }).enthalpy, unreachable, isMet),
      );
      const closing = perMole(duty, inlet).mul(this.sign).sub(atOutlet.sub(atInlet));
      const share = atInlet.sub(inlet.enthalpy).mul(closing.sign()).div(closing.abs().max(leastChange));
      return share.max(0).min(1);
    });
  }
}

export interface Station extends Point {
  readonly hot: Equilibrium<string>;
  readonly cold: Equilibrium<string>;
}

export interface Profile {
  /** From the hot inlet to the hot outlet, in equal shares of the duty. */
  readonly even: readonly Station[];
  /** Those, and the bubble and dew points. */
  readonly all: readonly Station[];
}

/** The states at the two ends and, with `zones`, at the cuts between zones. */
export function profileOf(hot: Side, cold: Side, duty: Expr<"power">, isCocurrent: boolean, zones?: number): Profile {
  const alongCold = (position: Expr<"dimensionless">): Expr<"dimensionless"> =>
    isCocurrent ? position : position.neg().add(1);
  const station = (position: Expr<"dimensionless">, hot: Station["hot"], cold: Station["cold"]): Station => ({
    position,
    hot,
    cold,
    difference: hot.T.sub(cold.T),
  });
  const cut = (at: Expr<"dimensionless">): Station =>
    station(at, hot.stateAt(at, duty), cold.stateAt(alongCold(at), duty));
  const [hotOut, coldOut] = [hot, cold].map((side) => side.stateAt(Expr.of(1), duty));
  const even = [
    station(Expr.of(0), hot.inlet.equilibrium, isCocurrent ? cold.inlet.equilibrium : coldOut),
    ...Array.from({ length: (zones ?? 1) - 1 }, (_, i) => cut(Expr.of((i + 1) / (zones as number)))),
    station(Expr.of(1), hotOut, isCocurrent ? coldOut : cold.inlet.equilibrium),
  ];
  if (!zones) return { even, all: even };
  const [hotChanges, coldChanges] = [hot, cold].map((side) =>
    side.phaseChanges(
      duty,
      even.map((at) => at[side.name]),
    ),
  );
  // The ends stay first and last, since points that coincide keep their order.
  return { even, all: even.toSpliced(-1, 0, ...[...hotChanges, ...coldChanges.map(alongCold)].map(cut)) };
}
