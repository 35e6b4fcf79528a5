/** The heating curves of an exchanger's two sides, set against each other. */
import { Expr, type Quantity, q, select, type UnitModel } from "@nomata/core";
import { dropForRatio, type MolarStream, pressureDropParameter, pressureRatioOption } from "../parts/conditions.ts";
import { optionParameter } from "../parts/option-parameter.ts";
import type { ExchangerOptions } from "./exchanger-options.ts";
import { type Profile, type Section, Sections, type Sides } from "./exchanger-sections.ts";
import { HeatingCurve } from "./heating-curve.ts";
import { meanDifference } from "./mean-difference.ts";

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

export class Exchanger implements Sides {
  readonly hot: Side;
  readonly cold: Side;
  readonly given: ExchangerOptions;
  readonly direction: Expr<"dimensionless">;
  readonly isCocurrent: boolean;
  /** The duty that takes each side to the other's inlet temperature. */
  readonly limits: Readonly<Record<Side["name"], Expr<"power">>>;
  /** The smaller of the two limits. */
  readonly maximumDuty: Expr<"power">;
  /** Zero if either side is empty. */
  readonly lesserFlow: Expr<"molar flow">;
  readonly #sections = new Map<Expr<"power">, Sections>();
  readonly #isSteady: boolean;

  constructor(model: UnitModel, ports: ExchangerPorts, given: ExchangerOptions) {
    const [hot, cold] = [new Side(model, "hot", ports, given), new Side(model, "cold", ports, given)];
    this.hot = hot;
    this.cold = cold;
    this.given = given;
    this.isCocurrent = given.arrangement === "cocurrent";
    this.#isSteady = model.mode === "steady";
    this.direction = select(cold.inlet.T.sub(hot.inlet.T), -1, 1);
    this.limits = { hot: hot.heatToTemperature(cold.inlet.T, -1).neg(), cold: cold.heatToTemperature(hot.inlet.T, 1) };
    this.maximumDuty = this.limits.hot.abs().min(this.limits.cold.abs()).mul(this.direction);
    this.lesserFlow = hot.inlet.flow.min(cold.inlet.flow);
  }

  /** The sections that the mean temperature difference is taken over: the two ends, unless there are `zones`. */
  sections(duty: Expr<"power">, zones = this.given.zones): readonly Section[] {
    return this.#at(duty).profile(zones).all;
  }

  /** The sections where the hot stream enters and where it leaves. */
  ends(duty: Expr<"power">): readonly Section[] {
    return this.#at(duty).profile(undefined).even;
  }

  /** Enough sections to find the pinch. */
  fineProfile(duty: Expr<"power">): Profile {
    return this.#at(duty).profile(this.#fineZones);
  }

  /** For an equation: the least difference among those sections. */
  approach(duty: Expr<"power">): Expr<"temperature"> {
    return this.#at(duty).approach(this.#fineZones, this.#isSteady);
  }

  /** That difference, if an equation has it already. */
  approachInUse(duty: Expr<"power">): Expr<"temperature"> | undefined {
    return this.#at(duty).approachInUse;
  }

  /** For a check: the mean temperature difference over some zones. */
  meanOver(duty: Expr<"power">, zones: number): Expr<"temperature"> {
    return this.#at(duty).pureCurves?.mean(zones) ?? meanDifference(this.sections(duty, zones));
  }

  /** For a check of pure fluids: the least difference in the fine profile if that is negative, and otherwise 0. */
  crossOfPure(duty: Expr<"power">): Expr<"temperature"> | undefined {
    return this.#at(duty).pureCurves?.cross(this.#fineZones);
  }

  get #fineZones(): number {
    return Math.max(this.given.zones ?? 0, pinchZones);
  }

  #at(duty: Expr<"power">): Sections {
    if (!this.#sections.has(duty)) this.#sections.set(duty, new Sections(this, duty));
    return this.#sections.get(duty) as Sections;
  }
}
