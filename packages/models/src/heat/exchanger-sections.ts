import { type Equilibrium, Expr } from "@nomata/core";
import type { HeatingCurve } from "./heating-curve.ts";
import { type Point, smallestDifference } from "./mean-difference.ts";
import { type Course, PureCurves } from "./pure-curves.ts";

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

type SideName = "hot" | "cold";
const sideNames: readonly SideName[] = ["hot", "cold"];

export interface Sides extends Readonly<Record<SideName, HeatingCurve>> {
  /** 1, or -1 if the cold side enters hotter than the hot side. */
  readonly direction: Expr<"dimensionless">;
  readonly isCocurrent: boolean;
}

/** An exchanger's sections at one duty. Each is made once, so its equations, handles and checks share their flashes. */
export class Sections {
  /** The least temperature difference, once an equation has asked for it. */
  approachInUse: Expr<"temperature"> | undefined;
  readonly #sides: Sides;
  /** What each side takes up. */
  readonly #heat: Readonly<Record<SideName, Expr<"power">>>;
  readonly #ends: readonly Section[];
  /** By their shares of the duty. */
  readonly #inside = new Map<number, Section>();
  readonly #changesOfPure: { [Name in SideName]?: Section[] } = {};
  /** By the number of zones. */
  readonly #profiles = new Map<number, Profile>();
  #pureCurves: PureCurves | undefined;

  constructor(sides: Sides, duty: Expr<"power">) {
    const { hot, cold, isCocurrent } = sides;
    const [start, end] = [Expr.of(0), Expr.of(1)];
    const [coldIn, coldOut] = [cold.inlet.equilibrium, cold.stateAt(end, duty)];
    this.#sides = sides;
    this.#heat = { hot: duty.neg(), cold: duty };
    this.#ends = [
      this.#section(start, hot.inlet.equilibrium, isCocurrent ? coldIn : coldOut),
      this.#section(end, hot.stateAt(end, this.#heat.hot), isCocurrent ? coldOut : coldIn),
    ];
  }

  /** With no zones, it has only the two ends. */
  profile(zones: number | undefined): Profile {
    if (!zones) return { even: this.#ends, all: this.#ends };
    let profile = this.#profiles.get(zones);
    if (!profile) {
      const inside = Array.from({ length: zones - 1 }, (_, i) => this.#atShare((i + 1) / zones));
      const even = this.#ends.toSpliced(1, 0, ...inside);
      // The ends stay first and last, since points that coincide keep their order.
      profile = { even, all: even.toSpliced(-1, 0, ...this.#phaseChanges(even)) };
      this.#profiles.set(zones, profile);
    }
    return profile;
  }

  /**
   * For an equation: the least difference in the profile with these zones. For pure fluids, a search that `isQuick`
   * gives the same from the one section that is closest. It jumps between sections, so it suits only a steady state.
   */
  approach(zones: number, isQuick: boolean): Expr<"temperature"> {
    if (this.approachInUse) return this.approachInUse;
    const pure = isQuick ? this.pureCurves : undefined;
    this.approachInUse = pure
      ? this.#at(pure.pinchPosition(zones)).difference
      : smallestDifference(this.profile(zones).all);
    return this.approachInUse;
  }

  /** If both fluids are pure: their curves, which give what the profiles do with fewer flashes. */
  get pureCurves(): PureCurves | undefined {
    if (!this.#pureCurves && sideNames.every((name) => this.#isPure(name))) {
      const changes = this.#phaseChanges(this.#ends).map(({ position }) => position);
      this.#pureCurves = new PureCurves([this.#course("hot"), this.#course("cold")], this.#sides.direction, changes);
    }
    return this.#pureCurves;
  }

  #course(name: SideName): Course {
    const { inlet, P } = this.#sides[name];
    const entering = { P: inlet.P, H: inlet.H };
    const leaving = { P, H: inlet.H.add(this.#heat[name]) };
    const ends = name === "hot" || this.#sides.isCocurrent ? [entering, leaving] : [leaving, entering];
    return { fluid: inlet.fluid, flow: inlet.flow, ends: ends.map((end, k) => ({ ...end, T: this.#ends[k][name].T })) };
  }

  /** A pure fluid meets its bubble or dew point only if its ends are on each side of it. A mixture may meet one twice. */
  #phaseChanges(even: readonly Section[]): Section[] {
    const among = (name: SideName, sections: readonly Section[]): Section[] => {
      const states = sections.map((section) => section[name]);
      const shares = this.#sides[name].phaseChanges(this.#heat[name], states);
      return shares.map((share) => this.#at(name === "hot" ? share : this.#alongCold(share)));
    };
    return sideNames.flatMap((name) => {
      if (!this.#isPure(name)) return among(name, even);
      this.#changesOfPure[name] ??= among(name, this.#ends);
      return this.#changesOfPure[name];
    });
  }

  #isPure(name: SideName): boolean {
    return this.#sides[name].inlet.fluid.components.length === 1;
  }

  #atShare(share: number): Section {
    if (!this.#inside.has(share)) this.#inside.set(share, this.#at(Expr.of(share)));
    return this.#inside.get(share) as Section;
  }

  #at(position: Point["position"]): Section {
    const [{ hot, cold }, heat] = [this.#sides, this.#heat];
    return this.#section(position, hot.stateAt(position, heat.hot), cold.stateAt(this.#alongCold(position), heat.cold));
  }

  #section(position: Point["position"], hot: Section["hot"], cold: Section["cold"]): Section {
    return { position, hot, cold, difference: hot.T.sub(cold.T).mul(this.#sides.direction) };
  }

  #alongCold(position: Point["position"]): Point["position"] {
    return this.#sides.isCocurrent ? position : Expr.of(1).sub(position);
  }
}
