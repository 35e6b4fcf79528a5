/** The tables of machines and valves. */
import type { JsonObject } from "../../format/format.ts";
import { measure, rounded, siFactor } from "../file/measures.ts";
import { type Element, numberIn } from "../file/xml.ts";
import { refuse } from "../notes.ts";

type Point = readonly [x: number, y: number];

/** By rising x. A list is either elements or text with commas. */
export function pointsIn(table: Element, xTag: string, yTag: string): Point[] {
  const [xs, ys] = [xTag, yTag].map((tag) => {
    const list = table.children.find((child) => child.tag.toLowerCase() === tag.toLowerCase());
    const texts = list?.children.length
      ? list.children.map(({ content }) => content)
      : (list?.content.split(",") ?? []);
    return texts.flatMap((text) => numberIn(text.trim()) ?? []);
  });
  const byX = new Map(xs.slice(0, ys.length).map((x, k) => [x, ys[k]]));
  return [...byX].sort(([a], [b]) => a - b);
}

export function interpolate(points: readonly Point[], x: number): number {
  const next = points.findIndex(([at]) => at >= x);
  if (next <= 0) return points[next === 0 ? 0 : points.length - 1][1];
  const [[x0, y0], [x1, y1]] = [points[next - 1], points[next]];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

/** In SI, against the inlet's volume flow or its molar flow. */
interface Curve {
  readonly points: readonly Point[];
  readonly isMolar: boolean;
}

export interface MachineCurves {
  /** A head is in m. */
  readonly head?: Curve;
  readonly power?: Curve;
  readonly efficiency?: Curve;
  /** The machine's speed over that of its curves, if they differ. */
  readonly speed?: number;
}

/** A pump's curves, or a compressor's or an expander's for the speed that is nearest to its own. */
export function curvesOf(data: Element): MachineCurves {
  const speed = data.number("Speed") ?? 0;
  const offset = (set: Element): number => Math.abs((set.number("@RotationSpeed") ?? 0) - speed);
  const [set] = data.all("Curves/CurveSet").sort((a, b) => offset(a) - offset(b));
  const listed = set?.children ?? [...data.all("Curves/Curve"), ...data.all("PumpCurveSet/*")];
  function read(...names: string[]): Curve | undefined {
    const curve = listed.find(
      (each) => each.flag("Enabled") && (names.includes(each.tag) || names.includes(each.text("@ID"))),
    );
    const points = curve ? pointsIn(curve, "x", "y") : [];
    if (!curve || points.length === 0) return undefined;
    const [xUnit, yUnit] = [curve.text("xunit"), curve.text("yunit")];
    const isPercent = names[0] === "EFF" && (yUnit === "%" || points.some(([, y]) => y > 1));
    const yScale = isPercent ? 0.01 : siFactor(yUnit);
    return {
      points: points.map(([x, y]) => [x * siFactor(xUnit), y * yScale]),
      isMolar: set !== undefined && xUnit !== "" && !xUnit.includes("@ P,T"),
    };
  }
  const [head, power] = [read("HEAD", "CurveHead"), read("POWER", "CurvePower")];
  if (((head ?? power)?.points.length ?? 0) < 2)
    refuse("It runs on its curves, but the file has no curve of its head or its power.");
  const ratio = set && offset(set) > 0 ? speed / set.needed("@RotationSpeed") : undefined;
  return { head, power, efficiency: read("EFF", "CurveEfficiency"), speed: ratio };
}

/** The `curve` of a Pump or a Compressor, which is a head against a volume flow. */
export function curveJson({ head, efficiency }: MachineCurves, efficiencyKey: string): JsonObject[] | undefined {
  if (!head || head.isMolar || efficiency?.isMolar) return undefined;
  return head.points.map(([x, y]) => ({
    flow: measure(x, "m^3/s"),
    head: measure(y, "m"),
    [efficiencyKey]: efficiency && rounded(interpolate(efficiency.points, x)),
  }));
}

/** A formula of straight lines between the points, in the unit's own inlet. It is level beyond its ends. */
export function curveFormula({ points, isMolar }: Curve): string {
  const flow = isMolar ? "$.in.flow / q(1, 'mol/s')" : "$.in.volumeFlow / q(1, 'm^3/s')";
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => rounded(point[axis])).join(", "));
  return points.length > 1 ? `interpolate(${flow}, [${xs}], [${ys}])` : ys;
}
