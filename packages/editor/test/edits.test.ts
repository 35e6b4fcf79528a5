/** The edits of a document, as plain functions. */
import { deflateSync } from "node:zlib";
import { readFlowsheet } from "@nomata/files";
import { solve } from "@nomata/solvers";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { copyUnits, paste } from "../src/document/clipboard.ts";
import { connect, disconnect, makeProduct, nameStream } from "../src/document/connections.ts";
import { removeFluid, renameFluid, setMethod } from "../src/document/fluids.ts";
import { withValue } from "../src/document/json.ts";
import { mostLinkBytes, pack, unpack } from "../src/document/link.ts";
import { memberNamed } from "../src/document/names.ts";
import { rename } from "../src/document/rename.ts";
import { savedText } from "../src/document/saved-text.ts";
import { removeUnits, setOptions, specify } from "../src/document/units.ts";
import { drum, drumText } from "./plants.ts";

/** It names the drum and the fuel gas in each way that a steady document can. */
const plant = {
  ...drum,
  units: {
    ...drum.units,
    drum: { ...drum.units.drum, T: "free" },
    H1: { kind: "Heater", fluid: "gas", duty: "free" },
    H2: { kind: "Heater", fluid: "gas", duty: "1 kW", pressureDrop: "1 bar" },
  },
  connections: [...drum.connections, ["drum.vapor", "H1"], ["drum.liquid", "H2.in"]],
  products: ["H1", "H2.out"],
  names: { fuel: "drum.vapor" },
  specifications: { fuel: { molarFlow: "70 kmol/h" }, tenth: "H1.duty = -0.1 * drum.duty + 0 * fuel.H" },
  wires: [["-drum.duty / 50", "H2.duty"]],
  adjustments: [{ vary: "H2.pressureDrop", until: "H2.out.P", equals: "fuel.P - 2 bar" }],
  settings: { "drum.P": "27 bar" },
  layout: { units: { drum: { x: 1, y: 2 } }, products: { H1: { x: 3, y: 4 } } },
};

const solved = (document) => solve(readFlowsheet(document).build());
const duties = (result, names) => names.map((name) => Number(result.unit(name).duty.si.toPrecision(8)));
const expected = duties(solved(plant), ["drum", "H1", "H2"]);

describe("renaming", () => {
  test("any name leaves the results as they were, and can be taken back", () => {
    const awkward = fc.constantFrom(
      "E-101",
      "knock out",
      "1st",
      "it's",
      'a"b',
      "__proto__",
      "bar",
      "exp",
      "T",
      "Kühler",
      "a\\b",
      "x+y",
    );
    fc.assert(
      fc.property(fc.uniqueArray(awkward, { minLength: 3, maxLength: 3 }), (names) => {
        const olds = ["drum", "H2", "fuel"];
        const renamed = olds.reduce((document, old, k) => rename(document, old, names[k]), plant);
        expect(duties(solved(renamed), [names[0], "H1", names[1]])).toEqual(expected);
        expect(olds.reduce((document, old, k) => rename(document, names[k], old), renamed)).toEqual(plant);
      }),
      { numRuns: 15 },
    );
  });

  test("a run follows, and a member or a longer name that looks alike does not", () => {
    const run = {
      until: "1 h",
      inputs: [{ kind: "step", parameter: "T.P" }],
      watch: { a: "T.T + T2.T + T2.flows.T + 'T/K1'.power" },
    };
    const document = { ...drum, units: { T: {}, T2: {} }, run };
    expect(rename(document, "T", "V 1").run).toEqual({
      ...run,
      inputs: [{ kind: "step", parameter: "V 1.P" }],
      watch: { a: "'V 1'.T + T2.T + T2.flows.T + 'V 1/K1'.power" },
    });
  });

  test.each([
    ["H1", "is taken"],
    ["fuel", "is taken"],
    ["tenth", "is taken"],
    ["a.b", "no dot"],
    ["", "no dot"],
  ])("%j is refused", (name, words) => {
    expect(() => rename(plant, "drum", name)).toThrow(words);
  });

  test("what used a stream's name uses its outlet once the name is gone", () => {
    const unnamed = nameStream(plant, "drum.vapor", "");
    expect(unnamed.names).toBeUndefined();
    expect(duties(solved(unnamed), ["drum", "H1", "H2"])).toEqual(expected);
  });

  test("a fluid's units follow it, and it cannot be removed from under them", () => {
    expect(duties(solved(renameFluid(plant, "gas", "wet gas")), ["drum", "H1", "H2"])).toEqual(expected);
    expect(() => removeFluid(plant, "gas")).toThrow("Units use the fluid gas");
    expect(() => setMethod(plant, "gas", "steam", false)).toThrow("pure water");
  });

  test("a fluid of one compound takes the steam tables only if that is water", () => {
    const asSteam = (components) =>
      setMethod({ ...drum, fluids: { gas: { method: "srk", components } } }, "gas", "steam", false).fluids.gas;
    expect(() => asSteam({ methane: "methane" })).toThrow("for pure water, and gas is methane");
    expect(asSteam({ feedwater: "H2O" })).toEqual({ method: "steam", component: "feedwater" });
  });
});

test("removing a unit takes all that names it, and nothing else", () => {
  const { units, ...rest } = removeUnits(plant, ["drum"]);
  expect(Object.keys(units)).toEqual(["feed", "H1", "H2"]);
  expect(rest).toEqual({
    format: drum.format,
    version: 1,
    fluids: drum.fluids,
    products: plant.products,
    layout: { products: plant.layout.products },
  });
});

test("a copy is a plant of its own, and is pasted with its specifications", () => {
  const copy = copyUnits(plant, new Set(Object.keys(plant.units)));
  const { document, names } = paste(plant, copy, { x: 0, y: 100 });
  expect(names).toEqual(["feed1", "drum1", "H3", "H4"]);
  expect(document.layout.units.drum1).toEqual({ x: 1, y: 102 });
  expect(duties(solved(document), ["drum", "H1", "H2", "drum1", "H3", "H4"])).toEqual([...expected, ...expected]);
  const elsewhere = paste(setMethod(drum, "gas", "srk", true), copy, { x: 0, y: 0 }).document;
  expect(duties(solved(elsewhere), ["drum1", "H1", "H2"])).toEqual(expected);
});

test("a connection replaces a product, and a product a connection", () => {
  const joined = connect(plant, { kind: "stream", from: "H1.out", to: "H9.in" });
  expect([joined.products, joined.layout.products, joined.connections.at(-1)]).toEqual([
    ["H2.out"],
    undefined,
    ["H1.out", "H9.in"],
  ]);
  expect(makeProduct(joined, "H1.out").connections).toEqual(plant.connections);
});

test("machines join one shaft, and leave it one at a time", () => {
  const shaft = (from, to) => ({ kind: "work", from: `${from}.shaft`, to: `${to}.shaft` });
  const both = connect({ ...drum, work: [["T1", "K1"]] }, shaft("T1", "G1"));
  expect(both.work).toEqual([["T1", ["K1", "G1.shaft"]]]);
  const one = disconnect(both, shaft("T1", "K1"));
  expect(one.work).toEqual([["T1", "G1.shaft"]]);
  expect(disconnect(one, shaft("T1", "G1"))).toEqual(drum);
});

test("a changed option is not overridden by a setting, and an emptied specification goes", () => {
  const member = memberNamed(plant, "drum");
  expect(setOptions(plant, member, { ...member.json, T: "0 degC" }).settings).toEqual(plant.settings);
  expect(setOptions(plant, member, { ...member.json, P: "20 bar" }).settings).toBeUndefined();
  const path = ["drum.vapor", "moleFractions", "C3"];
  expect(specify(specify(drum, path, 0.1), path, undefined)).toEqual(drum);
});

describe("saved text", () => {
  const commented = `// Case A\n${drumText.replace('"drum": {', '/* Rev. 2 */ "drum": {')}`;

  test("is the file itself if nothing has changed", () => {
    expect(savedText(drum, commented)).toEqual({ text: commented, commentsLost: 0 });
  });

  test("holds the document after any edit, and counts the comments that it lost", () => {
    const edits = [
      plant,
      rename(drum, "feed", "gas in"),
      removeUnits(drum, ["drum"]),
      withValue(drum, ["units", "feed", "T"], undefined),
    ];
    for (const document of edits) {
      const { text, commentsLost } = savedText(document, commented);
      expect(readFlowsheet(text).toJSON()).toEqual(document);
      expect(text).toContain("// Case A");
      expect(commentsLost).toBe(text.includes("Rev. 2") ? 0 : 1);
    }
    expect(savedText(plant, commented).commentsLost).toBe(0);
  });
});

test("a link holds a document, and one that unpacks past the limit is refused", async () => {
  const titled = { ...plant, title: "Kühler ♨" };
  expect(readFlowsheet(await unpack(await pack(titled))).toJSON()).toEqual(titled);
  await expect(unpack(deflateSync(Buffer.alloc(20 * mostLinkBytes, " ")).toString("base64url"))).rejects.toThrow(
    "unpacks to more than",
  );
  await expect(unpack("not a link")).rejects.toThrow("damaged");
});
