/** A case of reference/cycles as a plant with no guess in it, and the comparison of its result with TESPy's. */
import {
  type Expr,
  Flowsheet,
  interpolate,
  type LiveStream,
  type Plant,
  q,
  type Result,
  sum,
  type Var,
} from "@nomata/core";
import { type Changes, type CycleCase, type Expected, isExchanger, type Setting, settingsOf } from "./cycle-case.ts";
import { portOf, type Style, unitOf, unitsOfKeys } from "./cycle-units.ts";

type Handles = Readonly<Record<string, Expr<string>>>;
interface Scope {
  unit(name: string): unknown;
  stream(name: string): LiveStream;
}
/** The calls of a flowsheet, with no types: its names are read from a file. */
interface Sheet {
  add(name: string, unit: unknown): Sheet;
  connect(from: string, to: string): Sheet;
  product(outlet: string): Sheet;
  specify(name: string, given: object): Sheet;
  build(): Plant;
}

const streamProperties: Readonly<Record<string, string>> = {
  ...{
    m: "massFlow",
    p: "P",
    T: "T",
    x: "vaporFraction",
    v: "volumeFlow",
    td_dew: "superheat",
    td_bubble: "subcooling",
  },
};
const handleNames: Readonly<Record<string, string>> = {
  ...{ Q: "duty", P: "power", eta_s: "efficiency", UA: "UA", cone: "flowCapacity", D: "diameter", ti: "thermalInput" },
  ...{ td_pinch: "approach", ttd_u: "hotEndDifference", ttd_l: "coldEndDifference" },
};

/** What the cases allow for a friction factor other than Colebrook's. */
const pipeTolerance = { diameter: 5e-3, drop: 2e-2 };

const quantity = (key: string, value: number): unknown => (unitsOfKeys[key] ? q(value, unitsOfKeys[key]) : value);

export class CyclePlant {
  plant: Plant;
  readonly #cycle: CycleCase;
  /** The parameter behind each specified key. */
  readonly #parameters = new Map<string, () => Var>();

  constructor(cycle: CycleCase, style: Style, ...changes: Changes[]) {
    const { units, streams } = cycle;
    const settings = settingsOf(cycle, ...changes);
    this.#cycle = cycle;
    for (const [stream, { from }] of Object.entries(streams)) {
      const x = { Condenser: 0, Desuperheater: 1 }[units[from.split(".")[0]].type];
      if (x !== undefined && from.endsWith("1")) settings.set(`${stream}.x`, x);
    }
    const left = new Map(settings);
    let sheet = Flowsheet.steady() as unknown as Sheet;
    for (const name of Object.keys(units).filter((each) => units[each].type !== "Sink")) {
      const take = (key: string, option: string, sign = 1): unknown => {
        const value = left.get(key);
        if (typeof value !== "number") return undefined;
        left.delete(key);
        this.#parameters.set(key, () => (this.plant.unit(name) as Handles)[option] as Var);
        return quantity(key.split(".")[1], sign * value);
      };
      sheet = sheet.add(
        name,
        unitOf(cycle, name, style, take, (key) => settings.has(key)),
      );
      if (units[name].type === "Drum")
        sheet = sheet.specify(`${name} pressure`, (at: Scope) => [
          at.stream(`${name}.in1`).P,
          at.stream(`${name}.in0`).P,
        ]);
    }
    for (const { from, to } of Object.values(streams)) {
      const isProduct = units[to.split(".")[0]].type === "Sink";
      sheet = isProduct ? sheet.product(portOf(cycle, from)) : sheet.connect(portOf(cycle, from), portOf(cycle, to));
    }
    for (const [key, value] of left) sheet = this.#specify(sheet, key, value);
    this.plant = sheet.build();
  }

  /** Changes specifications that the plant has already. */
  set(changes: Changes): void {
    for (const [key, value] of Object.entries(changes))
      this.#parameterOf(key).set(quantity(key.split(".")[1], this.#signOf(key) * (value as number)) as number);
  }

  /** From the design, holds the equipment as the case's `offDesign` says. */
  rate(design: Result): void {
    const { release = [], hold = [], curves = {} } = this.#cycle.offDesign ?? {};
    this.plant = this.plant.respecify({
      release: release.filter((key) => !curves[`${key}_char`]).map((key) => this.#parameterOf(key)) as [],
      hold: hold.filter((key) => !curves[key]).map((key) => this.#measure(this.plant, key)) as [],
    });
    for (const [key, curve] of Object.entries(curves)) {
      const name = key.split(".")[0];
      const [{ massFlow }, efficiency] = [this.plant.stream(`${name}.in`), this.#parameterOf(`${name}.eta_s`)];
      const law = interpolate(curve, massFlow.div(design.value(massFlow))).mul(design.value(efficiency).si);
      this.plant = this.plant.wire(law, efficiency as Var<"parameter", "dimensionless">);
    }
  }

  /** The value of "name.key" in a result, in SI and with TESPy's sign. */
  read(result: Result, key: string): number {
    return this.#signOf(key) * result.value(this.#measure(this.plant, key)).si;
  }

  /** Each value that is further from TESPy's than the case's tolerance. */
  mismatches(result: Result, expected: Expected): string[] {
    const { tolerance, units } = this.#cycle;
    const pipes = Object.keys(units).filter((name) => units[name].type === "Pipe");
    const largestPipeDrop = Math.max(
      0,
      ...pipes.map((name) => result.value((this.plant.unit(name) as Handles).pressureDrop).si),
    );
    return Object.entries({ ...expected.streams, ...expected.units }).flatMap(([name, values]) =>
      Object.entries(values).flatMap(([key, right]) => {
        const got = this.read(result, `${name}.${key}`);
        const share = key === "D" ? pipeTolerance.diameter : tolerance.relative;
        const slack = key === "p" ? pipeTolerance.drop * largestPipeDrop : 0;
        const allowed = unitsOfKeys[key] === "K" ? tolerance.T : share * (key === "x" ? 1 : Math.abs(right)) + slack;
        return Math.abs(got - right) <= allowed ? [] : `${name}.${key} is ${got}, not ${right}`;
      }),
    );
  }

  #parameterOf = (key: string): Var => (this.#parameters.get(key) as () => Var)();

  /** TESPy's duty is the heat into the hot stream. */
  #signOf(key: string): number {
    const [name, member] = key.split(".");
    return member === "Q" && isExchanger(this.#cycle.units[name].type) ? -1 : 1;
  }

  #specify(sheet: Sheet, key: string, value: Setting): Sheet {
    const [name, member] = key.split(".");
    const { streams, units } = this.#cycle;
    const relation = key.replace(".", " ");
    if (typeof value === "object") {
      const { ref, times = 1, plus = 0 } = value;
      const right = (at: Scope): Expr =>
        this.#measure(at, `${ref}.${member}`).si.mul(times).add(plus).withUnit(unitsOfKeys[member]);
      return sheet.specify(relation, (at: Scope) => [this.#measure(at, key), right(at)]);
    }
    const target = quantity(member, this.#signOf(key) * (value as number));
    const isHandle = member in handleNames && !(units[name]?.type === "Condenser" && ["ttd_u", "UA"].includes(member));
    const [subject, property, given] = streams[name]
      ? [portOf(this.#cycle, streams[name].from), streamProperties[member]]
      : isHandle
        ? [name, handleNames[member]]
        : [relation, "target", (at: Scope) => [this.#measure(at, key), target]];
    this.#parameters.set(key, () => (this.plant.specification(subject) as Handles)[property] as Var);
    return sheet.specify(subject, given ?? { [property]: target });
  }

  #measure(scope: Scope, key: string): Expr<string> {
    const [name, member] = key.split(".");
    const { streams, units, netPower } = this.#cycle;
    const handlesOf = (unit: string): Handles => scope.unit(unit) as Handles;
    const at = (port: string): LiveStream => scope.stream(portOf(this.#cycle, `${name}.${port}`));
    if (streams[name])
      return (scope.stream(portOf(this.#cycle, streams[name].from)) as unknown as Handles)[streamProperties[member]];
    if (key === "net.E") {
      const from = Object.entries(netPower?.from ?? {}).map(([unit, efficiency]) =>
        handlesOf(unit).power.mul(-efficiency),
      );
      const to = Object.entries(netPower?.to ?? {}).map(([unit, efficiency]) => handlesOf(unit).power.div(-efficiency));
      return sum([...from, ...to]);
    }
    if (member === "pr") return at("out1").P.div(at("in1").P);
    if (units[name].type === "Condenser" && ["ttd_u", "UA"].includes(member)) {
      // A condenser's upper difference is taken from the dew point, and so is its log mean.
      const [upper, lower] = [at("in1").T.sub(at("in1").superheat).sub(at("out2").T), at("out1").T.sub(at("in2").T)];
      return member === "ttd_u" ? upper : handlesOf(name).duty.mul(upper.div(lower).log()).div(upper.sub(lower));
    }
    return handlesOf(name)[handleNames[member]];
  }
}
