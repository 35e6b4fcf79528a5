// Correct by construction must not refuse what is correct. Every form here compiles and runs.
import assert from "node:assert/strict";
import { Dual } from "@nomata/autodiff";
import {
  Balance,
  type Dimension,
  type Dynamic,
  EquationSystem,
  type Equation,
  type Expr,
  Flowsheet,
  type Fluid,
  type MassBalance,
  type MassFlow,
  Model,
  type MolarFlow,
  type Plant,
  type Pressure,
  port,
  type Quantity,
  q,
  ResidualFunction,
  type Result,
  type Scalar,
  type Steady,
  Stream,
  sum,
  type Temperature,
  Unit,
} from "@nomata/core";
import { ComponentMapper, Feed, Flash, Heater, Mixer, Splitter } from "@nomata/models";
import { diagnose, estimate, optimize, sensitivity, solve } from "@nomata/solvers";
import { pengRobinson } from "@nomata/thermo";
import { ethane, methane, propane } from "@nomata/thermo/compounds";

const near = (got = Number.NaN, wanted = 0) => assert(Math.abs(got - wanted) < 1e-6, `${got} is not ${wanted}`);
const [T, P] = [q(250, "K"), q(10, "bar")];
const gas = pengRobinson({ methane, propane });
const feed = new Feed(gas, { flow: q(1, "mol/s"), composition: { methane: 0.5, propane: 0.5 }, T, P });
const start = Flowsheet.steady().add("feed", feed);

// The same components in another order.
const reversed = new Heater(pengRobinson({ propane, methane }), { T: q(300, "K") });
near(solve(start.add("H", reversed).connect("feed", "H").product("H").build()).stream("H").flows.propane.si, 0.5);

// Options in a variable, from a function, behind an interface, spread, or chosen at run time.
const conditions = { T, P };
const drumAt = (T: Quantity<Temperature>, P: Quantity<Pressure>) => ({ T, P });
interface HeaterOptions {
  readonly T: Quantity<Temperature>;
  readonly pressureDrop?: Quantity<Pressure>;
}
const typed: HeaterOptions = { T };
const isAdiabatic = process.argv.length > 9;
const fractions = [0.25, 0.75];
const flows = { methane: q(1, "kmol/h"), propane: q(2, "kg/h") };
const typedAtRunTime: string = "bar";
export const units: Unit[] = [
  new Flash(gas, conditions),
  new Flash(gas, drumAt(T, P)),
  new Heater(gas, typed),
  new Heater(gas, { ...typed, P: undefined }),
  new Heater(gas, isAdiabatic ? { duty: q(0, "W") } : { T }),
  new Heater(gas, { T, ...(isAdiabatic && { P }) }),
  new Heater(gas, { T, P: q(3, typedAtRunTime) }),
  new Heater(gas, JSON.parse('{ "vaporFraction": 1 }')),
  new Splitter(gas, { fractions }),
  new Mixer(gas, { inlets: fractions.length }),
  new Feed(gas, { flows, ...conditions }),
  new Feed(gas, { flows: gas.map(() => q(1, "mol/s")), T, P }),
  new Feed(gas, { flows: Object.fromEntries(gas.components.map((c) => [c, q(1, "mol/s")])), T, P }),
  new ComponentMapper(gas, pengRobinson({ methane, ethane }), { mapping: { propane: "ethane" } }),
];

// Functions that are generic over the fluid's components.
const cooler = <C extends string>(fluid: Fluid<C>) => new Heater(fluid, { T });
function feedOf<C extends string>(fluid: Fluid<C>, flows: Record<C, Quantity<MolarFlow>>) {
  return new Feed(fluid, { flows, T, P });
}
function knockOut<C extends string>(fluid: Fluid<C>) {
  return Flowsheet.steady()
    .add("cooler", cooler(fluid))
    .add("drum", new Flash(fluid, { duty: q(0, "W"), P }))
    .connect("cooler", "drum")
    .product("drum.liquid")
    .asModule("Knock-out")
    .inlet("in", "cooler")
    .outlet("out", "drum.vapor")
    .build();
}
function flashed<C extends string>(fluid: Fluid<C>, component: C) {
  const sheet = Flowsheet.steady()
    .add("feed", feedOf(fluid, fluid.map(() => q(1, "mol/s"))))
    .add("drum", new Flash(fluid, { T, P }));
  const result = solve(sheet.connect("feed", "drum").product("drum.vapor", "drum.liquid").build());
  return result.stream("drum.vapor").flows[component].in("mol/s");
}
assert(flashed(gas, "methane") > 0.9);
const modular = solve(start.add("K", knockOut(gas)).connect("feed", "K").product("K").build());
near(modular.unit("K").drum.T.in("K"), 250);
near(modular.unit("K/cooler").T.in("K"), 250);
assert(modular.stream("K/drum.liquid").flows.propane.in("mol/s") > 0);

// Built in a loop, by reduce, or from an empty flowsheet, and read with names that are only strings.
let grown: Flowsheet<Steady> = start;
for (let i = 0; i < 3; i++) grown = grown.add(`H${i}`, cooler(gas)).connect(i ? `H${i - 1}` : "feed", `H${i}`);
const loose: Plant<Steady> = grown.product("H2").build();
loose.unit("H2").T?.set(q(260, "K"));
const looseResult: Result = solve(loose);
near(looseResult.stream("H2.out").T.in("K"), 260);
near(looseResult.stream("H2").flows.methane?.in("mol/s"), 0.5);
assert(looseResult.unit("H2").duty?.in("kW"));

const names = ["A", "B"];
const reduced = names.reduce<Flowsheet<Steady>>((sheet, name) => sheet.add(name, cooler(gas)), start);
solve(reduced.connect("feed", "A").connect("A", "B").product("B").build());

let inferred = Flowsheet.steady();
for (const name of names) inferred = inferred.add(name, feed).product(name);
near(solve(inferred.build()).stream("B").flow.in("mol/s"), 1);

let continued = start.add("H0", cooler(gas)).connect("feed", "H0");
for (let i = 1; i < 3; i++) continued = continued.add(`H${i}`, cooler(gas)).connect(`H${i - 1}`, `H${i}`);

// Products by a spread, and ports whose number is known only at run time.
const drum = start.add("drum", new Flash(gas, conditions)).connect("feed", "drum");
const outlets = ["drum.vapor", "drum.liquid"] as const;
const known = drum.product(...outlets).build();
const anyPlant: Plant = known;
assert(diagnose(anyPlant).isWellPosed);
anyPlant.adjust({ vary: known.unit("drum").T, until: anyPlant.stream("drum.vapor").flow, equals: q(0.6, "mol/s") });
drum.product(...drum.openPorts.outlets).build();
drum.product("drum.vapor", ...[...outlets].slice(1)).build();
const split = start.add("S", new Splitter(gas, { fractions })).add("M", new Mixer(gas, { inlets: fractions.length }));
solve(split.connect("feed", "S").connect("S.out0", "M.in0").connectAt("S", 1, "M", 1).product("M").build());

// A result of a typed plant is a result, and a unit may be chosen at run time.
const anyResult: Result = solve(known);
assert(anyResult.streams.length === 3);
const either = isAdiabatic ? new Heater(gas, { duty: q(0, "W") }) : new Heater(gas, { T });
near(solve(start.add("H", either).connect("feed", "H").product("H").build()).unit("H").T.in("K"), 250);

// A user's unit, generic, with handles.
function pipe<C extends string>(fluid: Fluid<C>) {
  return new Unit({
    kind: "Pipe",
    inlets: [port("in", fluid)],
    outlets: [port("out", fluid)],
    equations(model, { in: inlet, out }) {
      const loss = model.parameter("loss", q(0.1, "bar"));
      for (const c of fluid.components) model.equation(`${c} balance`, out.flows[c], inlet.flows[c]);
      model.equation("pressure", out.P, inlet.P.sub(loss));
      model.balance("energy", Balance.energy().input(inlet.H).output(out.H));
      return { loss, moles: sum(fluid.components.map((c) => out.flows[c])) };
    },
  });
}
const piped = start.add("pipe", pipe(gas)).connect("feed", "pipe").product("pipe").build();
piped.unit("pipe").loss.set(q(1, "bar"));
near(solve(piped).stream("pipe").P.in("bar"), 9);

// Streams behind their plain types.
const weighed: Stream<MassFlow> = Stream.withFlows({ methane: q(1, "kg/s") }).atConditions(T, P);
const counted: Stream<MolarFlow> = weighed.toMolar(gas);
const evenly = <C extends string>(fluid: Fluid<C>) => Stream.withFlows(fluid.map(() => q(1, "mol/s")));
units.push(new Feed(gas, counted), new Feed(gas, evenly(gas).atConditions(T, P)));

// A function over Scalar takes dual numbers, expressions and variables.
const square = <S extends Scalar<S>>(x: S): S => x.mul(x);
const system = EquationSystem.steady("roots");
const [x, y, z] = [system.algebraic("x", 1), system.algebraic("y", 1), system.algebraic("z", 1)];
system.equation("x", square(x.si), 4);
system.equation("y", square<Expr>(y), 9);
system.addAlgebraic(ResidualFunction.fromRecord("z", { z, y }, ({ z, y }) => square(z).sub(square(y)).sub(7)));
near(solve(system).value(z).si, 4);
near(square(Dual.variable(3)).derivative, 6);

// A model behind its plain type, and a sum that grows in a loop.
function conserve(model: Model<Steady>): Equation<MassBalance> {
  let total: Expr<MassFlow> = model.parameter("first", q(1, "kg/s"));
  for (const name of names) total = total.add(model.parameter(name, q(1, "kg/s")));
  return model.balance("mass", Balance.mass().input(total).output(model.algebraic("out", q(3, "kg/s"))));
}
assert(conserve(Model.steady("junction")).isSatisfied());

// Functions that are generic over the dimension.
export const both = <D extends Dimension>(a: Expr<D>, b: Expr<D>): Expr<D> => sum([a, b]);
const midpoint = <D extends Dimension>(a: Quantity<D>, b: Quantity<D>): Quantity<D> => a.add(b).div(2);
near(midpoint(P, q(20, "bar")).in("bar"), 15);

// A variable that starts on a scale with an offset takes any quantity of its dimension.
let ramp = q(20, "degC");
ramp = q(68, "degF");
for (let i = 0; i < 3; i++) ramp = ramp.add(q(1, "K"));
near(ramp.in("degC"), 23);
const pressures = [q(1, "barg")];
pressures.push(P, q(5, "psig"));
units.push(...pressures.map((P) => new Flash(gas, { T: ramp, P })));

// A function that is generic over the mode.
const pin = <M extends Steady | Dynamic>(model: Model<M>) => model.equation("pin", model.algebraic("P", P), P);
assert(pin(Model.dynamic("either")).isSatisfied());

// A variable that is looked up by name may have any role, so a study takes it.
const lookup = Model.steady("lookup");
lookup.equation("double", lookup.algebraic("y", 0), lookup.parameter("k", 1).mul(2));
const [found, given] = ["y", "k"].map((name) => lookup.variable(name));
assert(found && given);
near(sensitivity(lookup, { of: found, to: given }).si, 2);
near(optimize(lookup, { minimize: found, vary: [{ parameter: given, min: -1 }] }).objective.si, -2);
near(estimate(lookup, { fit: [given], measured: [{ variable: found, values: [6] }] }).value(given).si, 3);
// @ts-expect-error one that is known to be computed is still refused
export const refused = () => optimize(lookup, { minimize: found, vary: [lookup.algebraic("z", 0)] });

// Units that an enum names. It is only declared, since this project's syntax is all erasable.
declare namespace Erased {
  enum Tag {
    Drum = "drum",
  }
}
const Tag = { Drum: "drum" as Erased.Tag.Drum };
const tagged = start.add(Tag.Drum, new Flash(gas, conditions)).connect("feed", Tag.Drum);
const byTag = solve(tagged.product(`${Tag.Drum}.vapor`, "drum.liquid").build());
near(byTag.unit(Tag.Drum).T.in("K"), byTag.stream("drum.vapor").T.in("K"));
