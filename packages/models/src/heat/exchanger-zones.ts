/** The warning that an exchanger's log means do not follow a bend in its heating curves. */
import { type Expr, type Inspection, q, type UnitModel, type ValueReader } from "@nomata/core";
import { showTemperature } from "../parts/show.ts";
import { type Exchanger, pinchZones } from "./exchanger-profile.ts";
import { meanDifference } from "./mean-difference.ts";

/** A mean temperature difference, and so a UA, that is further off than this share is warned of. */
const meanTolerance = 0.05;
/** Where UA is given, the duty must also be off by this share. Near a pinch, the mean hardly affects it. */
const dutyTolerance = 0.01;
/** A few zones are tried first, to spare flashes. Curves whose mean they move by less than this are nearly straight. */
const screening = { zones: 4, tolerance: 0.01 };
/** A relative change in the operating point after which a dynamic run looks at the curves again. */
const notableChange = 0.1;

/** Curves bend at a bubble or dew point, and wherever a heat capacity varies, as it does near a critical point. */
export function warnOfMissingZones(
  model: UnitModel,
  exchanger: Exchanger,
  duty: Expr<"power">,
  UA: Expr<"thermal conductance"> | undefined,
  isStopped: (value: ValueReader) => boolean,
): void {
  const { zones = 0 } = exchanger.given;
  const [someZones, manyZones] = [screening.zones, pinchZones].map((least) => Math.max(least, 2 * zones));
  const used = meanDifference(exchanger.sections(duty));
  // Most exchangers need none but the first of these means, so each is built when it is first read.
  const meanOver = (count: number, share = 1): ((value: ValueReader) => number) => {
    let mean: Expr<"temperature"> | undefined;
    return (value) => {
      mean ??= exchanger.meanOver(share === 1 ? duty : duty.mul(share), count);
      return value(mean).si;
    };
  };
  const [rough, fine] = [meanOver(someZones), meanOver(manyZones)];
  const [atLess, atMore] = [-1, 1].map((sign) => meanOver(manyZones, 1 + sign * dutyTolerance));

  /** Whether UA passes a duty outside the tolerance, by the finer mean. */
  function missesDuty(value: ValueReader, conductance: number): boolean {
    const Q = Math.abs(value(duty).si);
    if (conductance * fine(value) < Q) return conductance * atLess(value) < Q * (1 - dutyTolerance);
    const more = Q * (1 + dutyTolerance);
    return more < Math.abs(value(exchanger.maximumDuty).si) && conductance * atMore(value) > more;
  }

  const inspect: Inspection = (value) => {
    const isOff = (mean: number, tolerance: number): boolean => Math.abs(value(used).si - mean) > tolerance * mean;
    return (
      isOff(rough(value), screening.tolerance) &&
      isOff(fine(value), meanTolerance) &&
      (!UA || missesDuty(value, value(UA).si)) &&
      `A stream boils, condenses or changes its heat capacity, so its mean temperature difference is nearer ` +
        `${showTemperature(q(fine(value), "K"))} than the ${showTemperature(value(used))} of its ${zones ? "zones" : "ends"}. ` +
        `For a true ${UA ? "duty" : "UA"}, give it ${zones ? "more zones" : "zones"}.`
    );
  };

  const { hot, cold } = exchanger;
  const operatingPoint: Expr[] = [
    hot.inlet.T.sub(cold.inlet.T),
    duty,
    hot.inlet.P,
    cold.inlet.P,
    hot.inlet.flow,
    cold.inlet.flow,
  ];
  const check = model.mode === "dynamic" ? afterChangesIn(operatingPoint, inspect) : inspect;
  model.warn("needs-zones", (value) => value(duty).si !== 0 && !isStopped(value) && check(value));
}

/** A run inspects every step. This repeats the last finding until one of `watched` has moved by `notableChange`. */
function afterChangesIn(watched: readonly Expr[], inspect: Inspection): Inspection {
  let last: { readonly values: number[]; readonly finding: ReturnType<Inspection> } | undefined;
  return (value) => {
    const values = watched.map((each) => value(each).si);
    if (!last?.values.every((before, i) => Math.abs(values[i] - before) <= notableChange * Math.abs(before))) {
      last = { values, finding: inspect(value) };
    }
    return last.finding;
  };
}
