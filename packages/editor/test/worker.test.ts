/** What the worker says of documents, with no browser. */
import { unitKinds } from "@nomata/files/internal";
import { boxAround, grow, overlaps, segmentsOf, shift } from "@nomata/report/internal";
import { expect, test } from "vitest";
import { formOf } from "../build/catalog.ts";
import { connect } from "../src/document/connections.ts";
import { removeComponent } from "../src/document/fluids.ts";
import { withValue } from "../src/document/json.ts";
import { withOption } from "../src/document/options.ts";
import { typedValue } from "../src/page/forms/entry.ts";
import { idOf } from "../src/views.ts";
import { services } from "../src/worker/services.ts";
import { standInFor } from "../src/worker/stand-ins.ts";
import { runStudy } from "../src/worker/study.ts";
import { drum } from "./plants.ts";

const survey = (document) => services.survey(document, new Map());
const withUnits = (units, more = {}) => ({ ...drum, units: { ...drum.units, ...units }, ...more });

test("every kind of unit has its ports before it has any option, and a form for each option", () => {
  const kinds = Object.keys(unitKinds);
  expect(kinds.filter((kind) => !standInFor({ kind }))).toEqual([]);
  expect(kinds.filter((kind) => JSON.stringify(formOf(unitKinds[kind].schema)).includes('"type":"json"'))).toEqual([]);
});

test("an incomplete unit has the ports that its options so far give it", () => {
  const portsOf = (json) => [standInFor(json).unit].flatMap(({ inlets, outlets }) => [inlets.length, outlets.length]);
  expect(portsOf({ kind: "Column", trays: 9, feedTrays: [2, 5], sideDraws: [{ tray: 3 }] })).toEqual([2, 3]);
  expect(portsOf({ kind: "Splitter", fractions: [0.5, "oops", 0.1] })).toEqual([1, 3]);
  expect(portsOf({ kind: "Flash", inlets: 3, T: "5 bar" })).toEqual([3, 2]);
});

test("degrees of freedom are counted while the plant is open", () => {
  const freedomOf = (units, more) => services.outcomeOf(withUnits(units, more), "metric").freedom;
  const heater = { kind: "Heater", fluid: "gas" };
  expect(freedomOf({ H1: heater })).toBe(1);
  expect(freedomOf({ H1: { ...heater, T: "free", P: "free" } })).toBe(2);
  expect(freedomOf({ H1: { ...heater, duty: "free" } }, { heat: [["drum", "H1"]] })).toBe(0);
  expect(freedomOf({}, { specifications: { "drum.vapor": { molarFlow: "1 mol/s" } } })).toBe(-1);
  expect(freedomOf({ C1: { kind: "Column", fluid: "gas", trays: 5, feedTray: 2, P: "1 bar" } })).toBe(2);
});

test("a solve starts from the last result, and from cold if that does not fit", () => {
  const recycle = withUnits(
    { M1: { kind: "Mixer", fluid: "gas", inlets: 2 }, S1: { kind: "Splitter", fluid: "gas", fractions: [0.6, 0.4] } },
    {
      connections: [
        ["feed", "M1.in0"],
        ["M1", "drum"],
        ["drum.liquid", "S1"],
        ["S1.out0", "M1.in1"],
      ],
      products: ["drum.vapor", "S1.out1"],
    },
  );
  const cold = services.outcomeOf(recycle, "metric").solution;
  const warm = services.outcomeOf(
    withValue(recycle, ["units", "drum", "T"], "253.15 K"),
    "metric",
    cold.saved,
  ).solution;
  expect(warm.units).toEqual(cold.units);
  expect(warm.iterations).toBeLessThan(cold.iterations);
  expect(services.outcomeOf(drum, "metric", cold.saved).solution.units.get("drum")).toEqual(["Q = -208.5 kW"]);
});

test("heat runs from the terminal that can give it, whichever end the drag began at", () => {
  const column = { kind: "Column", fluid: "gas" };
  const fits = services.fitsOf(withUnits({ HP: column, LP: column }), { role: "heat", name: "LP.reboiler" });
  expect(fits.get(idOf("heat", "HP.condenser"))).toEqual({ kind: "heat", from: "HP.condenser", to: "LP.reboiler" });
  expect(fits.get(idOf("heat", "HP.reboiler"))).toBe("LP.reboiler only takes heat.");
  expect(fits.get(idOf("inlet", "HP.in"))).toBe("LP.reboiler carries heat, and HP.in carries material.");
});

test("a network is joined link by link, and solved", async () => {
  const reservoir = (P) => ({ kind: "Reservoir", fluid: "water", T: "20 degC", P });
  let document = {
    ...{
      format: drum.format,
      version: 1,
      fluids: { water: { method: "steam" } },
      layout: { units: { A: { x: 0, y: 0 } } },
    },
    nodes: { A: reservoir("2 bar"), B: reservoir("1 bar") },
    links: { V: { kind: "Valve", fluid: "water", Kv: 10, from: "", to: "" } },
  };
  const { problems, symbols } = await survey(document);
  expect([
    problems,
    symbols.flatMap(({ ports }) => ports.filter(({ isOpen }) => isOpen).map(({ name }) => name)),
  ]).toEqual([[], ["V.in", "V.out"]]);
  for (const [role, name, node] of [
    ["inlet", "V.in", "A"],
    ["outlet", "V.out", "B"],
  ])
    document = connect(document, services.fitsOf(document, { role, name }).get(idOf("inlet", node)));
  // A Kv of 10 passes 10 m³/h of water at a drop of 1 bar.
  expect(Number.parseFloat(services.outcomeOf(document, "metric").solution.units.get("V")[0]) / 9990).toBeCloseTo(1, 2);
});

test("a line goes round a unit in its way, and a connection to a port that has gone is a problem", async () => {
  const layout = { units: { feed: { x: 0, y: 27 }, H1: { x: 200, y: 16 }, drum: { x: 400, y: 0 } } };
  const { symbols, lines, problems } = await survey(
    withUnits({ H1: { kind: "Heater", fluid: "gas", T: "300 K" } }, { layout, products: ["drum.gone"] }),
  );
  const { at, size } = symbols.find(({ name }) => name === "H1");
  expect(
    segmentsOf(lines[0].points).filter((ends) => overlaps(grow(boxAround(ends), 1), boxAround([at, shift(at, size)]))),
  ).toEqual([]);
  expect(problems).toMatchObject([{ severity: "error", units: ["drum"], path: ["products", 0] }]);
});

test("a compound is found by name, synonym, formula or CAS number, and leaves its feeds when it is removed", () => {
  const first = (text, method = "fluidFor") => services.searchSubstances(method, text, [])[0].value;
  expect(["Tolu", "ethene", "H2S", "7732-18-5"].map((text) => first(text))).toEqual([
    "toluene",
    "ethylene",
    "hydrogen sulfide",
    "water",
  ]);
  expect(first("MEG-30%", "incompressible")).toBe("MEG-30%");
  const kinds = new Map([["Feed", { form: formOf(unitKinds.Feed.schema), fluids: ["fluid"] }]]);
  expect(removeComponent(drum, "gas", "C3", kinds).units.feed.flows).toEqual({ methane: "60 kmol/h" });
});

const flash = (options) => ({ drum: { kind: "Flash", fluid: "gas", ...options } });
const needing = (molarFlow) =>
  withUnits(flash({ T: "free", P: "28 bar" }), {
    names: { LPG: "drum.liquid" },
    specifications: { LPG: { molarFlow } },
  });

test("each bad field of a unit is flagged, and a rule is put in the form's labels", async () => {
  const problemsOf = async (units) => (await survey(withUnits(units))).problems;
  const feed = { ...drum.units.feed, flows: { methane: "-1 mol/s", C3: "2 bar" }, T: "60 X", P: "3 kg/h" };
  expect((await problemsOf({ feed })).map(({ path }) => path.slice(2).join(".")).sort()).toEqual([
    "P",
    "T",
    "flows.C3",
    "flows.methane",
  ]);
  const messagesOf = async (units) => (await problemsOf(units)).map(({ message }) => message);
  expect(await messagesOf(flash({ T: "5 bar", pressureDrop: "-2 psi" }))).toEqual([
    "Temperature needs a unit of temperature, but 5 bar has one of pressure.",
    "Pressure drop must be at least 0 Pa, but is -2 psi.",
  ]);
  expect(await messagesOf({ S1: { kind: "Splitter", fluid: "gas", fractions: [0.5, 2] } })).toEqual([
    "Split fractions (2) must be at most 1, but is 2.",
  ]);
  expect(await messagesOf({ S1: { kind: "Splitter", fluid: "gas", fractions: [0.5, 0.4] } })).toEqual([
    "Split fractions must sum to 1, but sums to 0.9.",
  ]);
  expect(await problemsOf(flash({ duty: "0 kW" }))).toMatchObject([
    { severity: "missing", message: expect.stringMatching(/^Give one more of temperature, .*pressure drop/) },
  ]);
  expect(await problemsOf(flash({ T: "250 K", P: "1 bar", duty: "0 kW" }))).toMatchObject([
    { severity: "error", message: "Give only two of temperature, pressure and duty." },
  ]);
});

test("C and F are degrees in a temperature field, and nowhere else", () => {
  const { T, P } = formOf(unitKinds.Feed.schema).fields;
  expect(["60 C", "140F", "-5 deg c", "300 K"].map((text) => typedValue(T, text, "US"))).toEqual([
    "60 degC",
    "140 degF",
    "-5 degC",
    "300 K",
  ]);
  expect(typedValue(P, "60 C", "metric")).toBe("60 C");
});

test("a total flow makes the component flows a composition", () => {
  const form = formOf(unitKinds.Feed.schema);
  const withTotal = (flows) => withOption(form, { flows }, "flow", "9 kg/s").options;
  expect(withTotal({ A: "3.6 kmol/h", B: "3 mol/s" })).toEqual({ flow: "9 kg/s", moleFractions: { A: 0.25, B: 0.75 } });
  expect(withTotal({ A: "1 t/h", B: "4000 kg/h" }).massFractions).toEqual({ A: 0.2, B: 0.8 });
  for (const B of ["1 kg/s", "free"]) expect(withTotal({ A: "1 mol/s", B })).toEqual({ flow: "9 kg/s" });
  const flows = { A: "1 mol/s" };
  expect(withOption(form, withTotal(flows), "flows", flows).options).toEqual({ flows });
});

test("a specification that cannot be met marks its stream and the unit that is free", () => {
  expect(services.outcomeOf(needing("500 kmol/h"), "metric").problems).toMatchObject([
    { units: ["drum"], streams: ["drum.liquid"] },
  ]);
});

test("a study names a stream as its user did, and gives a failed case's reason", async () => {
  const document = needing("25 kmol/h");
  const { name } = services
    .studyChoices(document, "metric")
    .inputs.find(({ label }) => label === "LPG: molar flow, as specified");
  const axes = [{ name, from: "25 kmol/h", to: "500 kmol/h", points: "2" }];
  const { rows, csv } = await runStudy(document, { axes, records: ["drum.T"] }, "metric", () => {});
  expect(rows).toMatchObject([
    { hasFailed: false },
    { hasFailed: true, note: expect.stringContaining("cannot be met") },
  ]);
  expect(csv.split("\r\n")[2]).toMatch(/^[\d.]+,,.*cannot be met/);
});
