/** The heating curves of an exchanger's two sides, set against each other. */
import { type Equilibrium, Expr, type Quantity, q, select, type UnitModel } from "@nomata/core";
import { dropForRatio, type MolarStream, pressureDropParameter, pressureRatioOption } from "../parts/conditions.ts";
import { optionParameter } from "../parts/option-parameter.ts";
import type { ExchangerOptions } from "./exchanger-options.ts";
import { HeatingCurve } from "./heating-curve.ts";
import type { Point } from "./mean-difference.ts";

/** The pinch is sought over at least this many zones. Between phase changes, the curves bend little within one. */
export const pinchZones = 20;

export type ExchangerPorts = Readonly<Record<`${Side["name"]}${"In" | "Out"}`, MolarStream>>;

export class Side extends HeatingCurve {
  readonly name: "hot" | "cold";
  readonly out: MolarStream;
  /** The heat that it takes up is the duty times this: 1 for the cold side, and -1 for the hot. */
  readonly sign: number;
  readonly pressureDrop: Expr<"pressure">;
  readonly pressureRatio: Expr<"dimensionless">;
  readonly volume: Quantity<"volume"> | undefined;

  constructor(model: UnitModel, name: Side["name"], ports: ExchangerPorts, given: ExchangerOptions) {
    const [inlet, drop, ratio] = [ports[`${name}In`], given[`${name}PressureDrop`], given[`${name}PressureRatio`]];
    const pressureRatio = ratio
      ? optionParameter(model, pressureRatioOption, `${name}PressureRatio`, ratio)
      : undefined;
    const pressureDrop = pressureRatio
      ? dropForRatio(inlet, pressureRatio)
      : drop && pressureDropParameter(model, drop, `${name}PressureDrop`);
    super(inlet, pressureDrop);
    this.pressureRatio = pressureRatio ?? this.P.div(inlet.P);
    this.name = name;
    this.out = ports[`${name}Out`];
    this.sign = name === "cold" ? 1 : -1;
    this.pressureDrop = pressureDrop ?? Expr.of(q(0, "Pa")).asDifference();
    this.volume = given[`${name}Volume`];
  }
}

/** Both streams at one place in the exchanger. Their `difference` is negative where the temperatures have crossed. */
export interface Section extends Point {
  readonly hot: Equilibrium<string>;
  readonly cold: Equilibrium<string>;
}

export interface Profile {
  /** From the hot inlet to the hot outlet, in equal shares of the duty. */
  readonly even: readonly Section[];
  /** Those, and the bubble and dew points. */
  readonly all: readonly Section[];
}

export class Exchanger {
  readonly hot: Side;
  readonly cold: Side;
  readonly given: ExchangerOptions;
  /** 1, or -1 if the cold side enters hotter than the hot side. */
  readonly direction: Expr<"dimensionless">;
  /** The duty that takes each side to the other's inlet temperature. */
  readonly limits: Readonly<Record<Side["name"], Expr<"power">>>;
  /** The smaller of the two limits. */
  readonly maximumDuty: Expr<"power">;
  /** Zero if either side is empty. */
  readonly lesserFlow: Expr<"molar flow">;
  readonly #sectionings = new Map<Expr<"power">, Sectioning>();

  constructor(model: UnitModel, ports: ExchangerPorts, given: ExchangerOptions) {
    const [hot, cold] = [new Side(model, "hot", ports, given), new Side(model, "cold", ports, given)];
    this.hot = hot;
    this.cold = cold;
    this.given = given;
    this.direction = select(cold.inlet.T.sub(hot.inlet.T), -1, 1);
    this.limits = { hot: hot.heatToTemperature(cold.inlet.T, -1).neg(), cold: cold.heatToTemperature(hot.inlet.T, 1) };
    this.maximumDuty = this.limits.hot.abs().min(this.limits.cold.abs()).mul(this.direction);
    this.lesserFlow = hot.inlet.flow.min(cold.inlet.flow);
  }

  /** The sections that the mean temperature difference is taken over: the two ends, unless there are `zones`. */
  sections(duty: Expr<"power">, zones = this.given.zones): readonly Section[] {
    return this.#profile(duty, zones).all;
  }

  /** The sections where the hot stream enters and where it leaves. */
  ends(duty: Expr<"power">): readonly Section[] {
    return this.#profile(duty, undefined).even;
  }

  /** Enough sections to find the pinch. */
  fineProfile(duty: Expr<"power">): Profile {
    return this.#profile(duty, Math.max(this.given.zones ?? 0, pinchZones));
  }

  #profile(duty: Expr<"power">, zones: number | undefined): Profile {
    if (!this.#sectionings.has(duty)) this.#sectionings.set(duty, new Sectioning(this, duty));
    return (this.#sectionings.get(duty) as Sectioning).profile(zones);
  }
}

/** An exchanger's sections at one duty. Each is made once, so its equations, handles and checks share their flashes. */
class Sectioning {
  readonly #exchanger: Exchanger;
  /** What each side takes up. */
  readonly #heat: Readonly<Record<Side["name"], Expr<"power">>>;
  readonly #ends: readonly Section[];
  /** By their shares of the duty. */
  readonly #inside = new Map<number, Section>();
  readonly #changesOfPure = new Map<Side, Section[]>();
  /** By the number of zones. */
  readonly #profiles = new Map<number, Profile>();

  constructor(exchanger: Exchanger, duty: Expr<"power">) {
    const { hot, cold } = exchanger;
    const [start, end] = [Expr.of(0), Expr.of(1)];
    const [coldIn, coldOut] = [cold.inlet.equilibrium, cold.stateAt(end, duty)];
    this.#exchanger = exchanger;
    this.#heat = { hot: duty.neg(), cold: duty };
    this.#ends = [
      this.#section(start, hot.inlet.equilibrium, this.#isCocurrent ? coldIn : coldOut),
      this.#section(end, hot.stateAt(end, this.#heat.hot), this.#isCocurrent ? coldOut : coldIn),
    ];
  }

  /** With no zones, it has only the two ends. */
  profile(zones: number | undefined): Profile {
    if (!zones) return { even: this.#ends, all: this.#ends };
    let profile = this.#profiles.get(zones);
    if (!profile) {
      const inside = Array.from({ length: zones - 1 }, (_, i) => this.#atShare((i + 1) / zones));
      const even = this.#ends.toSpliced(1, 0, ...inside);
      const changes = [this.#exchanger.hot, this.#exchanger.cold].flatMap((side) => this.#phaseChanges(side, even));
      // The ends stay first and last, since points that coincide keep their order.
      profile = { even, all: even.toSpliced(-1, 0, ...changes) };
      this.#profiles.set(zones, profile);
    }
    return profile;
  }

  /** A pure fluid meets its bubble or dew point only if its ends are on each side of it. A mixture may meet one twice. */
  #phaseChanges(side: Side, even: readonly Section[]): Section[] {
    const among = (sections: readonly Section[]): Section[] =>
      side
        .phaseChanges(
          this.#heat[side.name],
          sections.map((section) => section[side.name]),
        )
        .map((share) => this.#at(side.name === "hot" ? share : this.#alongCold(share)));
    if (side.inlet.fluid.components.length > 1) return among(even);
    if (!this.#changesOfPure.has(side)) this.#changesOfPure.set(side, among(this.#ends));
    return this.#changesOfPure.get(side) as Section[];
  }

  #atShare(share: number): Section {
    if (!this.#inside.has(share)) this.#inside.set(share, this.#at(Expr.of(share)));
    return this.#inside.get(share) as Section;
  }

  #at(position: Point["position"]): Section {
    const [{ hot, cold }, heat] = [this.#exchanger, this.#heat];
    return this.#section(position, hot.stateAt(position, heat.hot), cold.stateAt(this.#alongCold(position), heat.cold));
  }

  #section(position: Point["position"], hot: Section["hot"], cold: Section["cold"]): Section {
    return { position, hot, cold, difference: hot.T.sub(cold.T).mul(this.#exchanger.direction) };
  }

  #alongCold(position: Point["position"]): Point["position"] {
    return this.#isCocurrent ? position : Expr.of(1).sub(position);
  }

  get #isCocurrent(): boolean {
    return this.#exchanger.given.arrangement === "cocurrent";
  }
}
