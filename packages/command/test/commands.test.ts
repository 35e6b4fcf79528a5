import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { readFlowsheet } from "@nomata/files";
import { openState, solve } from "@nomata/solvers";
import { expect, test } from "vitest";
import { derivedManifest, manifestIn } from "../../../scripts/nomata/contents.mjs";
import { aromatics, fileOf } from "../../files/test/dwsim/rig.ts";
import { readWorkbook } from "../../report/test/workbooks.ts";
import { nomata, scratch, stored } from "./rig.ts";

const dutyOf = (text: string) => solve(readFlowsheet(text).build()).unit("drum").duty.si;

test("the root's package.json is up to date; `npm run manifest` makes it so", () => {
  const derived = derivedManifest();
  const manifest = manifestIn(".");
  expect(Object.fromEntries(Object.keys(derived).map((key) => [key, manifest[key]]))).toEqual(derived);
});

test("solve prints tables and writes its files, through a link and with the old mode", async () => {
  const { drum, path, read, write, folder } = scratch();
  chmodSync(write("real.csv", "old"), 0o640);
  symlinkSync("real.csv", path("link.csv"));
  const { code, out } = await nomata("solve", drum, "--csv", path("link.csv"), "--xlsx", path("drum.xlsx"));
  expect([code, out]).toEqual([0, expect.stringContaining("-208.46")]);
  expect(read("real.csv")).toContain("drum.vapor");
  expect(read("drum.xlsx")).toMatch(/^PK/);
  expect([lstatSync(path("link.csv")).isSymbolicLink(), statSync(path("real.csv")).mode & 0o777]).toEqual([
    true,
    0o640,
  ]);
  expect(readdirSync(folder)).toHaveLength(4);
});

test("--set gives the answer of an edited document, in JSON that openState opens", async () => {
  const { drum, read } = scratch();
  const { out } = await nomata("solve", drum, "--set", "drum.T=-30degC", "--json");
  const duty = dutyOf(read("drum.json").replace("-20 degC", "-30 degC"));
  expect(JSON.parse(out).handles.drum.duty).toEqual([expect.closeTo(duty, 3), "W"]);
  expect(openState(readFlowsheet(read("drum.json")).build(), out).unit("drum").duty.si).toBeCloseTo(duty, 3);
});

test("a document's run is simulated, to the end that is asked for", async () => {
  const { code, out } = await nomata("solve", stored("controlled-reactor"), "--until", "1min", "--json");
  expect([code, JSON.parse(out).time]).toEqual([0, 60]);
});

test.each([
  [["--set", "drum.T=3bar"], "must be temperature"],
  [["--set", "drum.duty=3kW"], "is a result"],
  [["--set", "drum.T=1,5degC"], "decimal point"],
  [["--set", "durm.T=300K"], "durm"],
  [["--set", "drum.T"], "an equals sign"],
  [["--until", "1h"], "is for a dynamic plant"],
  [["--report", "missing/report.html"], "there is no folder"],
  [["--report", "other.json"], "the name of a flowsheet"],
  [["--jsno"], "--json"],
])("%j is bad input", async (options, words) => {
  const { code, out, err } = await nomata("solve", scratch().drum, ...options);
  expect([code, out, err]).toEqual([2, "", expect.stringContaining(words)]);
  expect(err).not.toMatch(/^\s+at /m);
});

test("no solution has its own code, and is JSON too", async () => {
  const { read, write } = scratch();
  const file = write("cold.json", read("drum.json").replace('"T": "-20 degC"', '"duty": "-900 MW"'));
  const { code, out } = await nomata("solve", file, "--json");
  expect([code, JSON.parse(out).error.message]).toEqual([3, expect.stringContaining("drum")]);
});

test("warnings are told beside JSON, and names carry no escapes", async () => {
  const { read, write } = scratch();
  const name = "d\\u001b[2J\\u009b";
  const file = write("odd.json", read("drum.json").replace("28 bar", "40 bar").replaceAll('"drum', `"${name}`));
  for (const options of [[], ["--json"]]) {
    const { code, out, err } = await nomata("solve", file, ...options);
    expect([code, err]).toEqual([0, expect.stringContaining("Warning: ")]);
    expect(out + err).not.toMatch(/(?!\n)\p{Cc}/u);
  }
});

test("check lists every mistake, with its line", async () => {
  const { drum, read, write } = scratch();
  const file = write("bad.json", read("drum.json").replace("25 degC", "25 bar").replace("28 bar", "28 K"));
  const { code, out } = await nomata("check", drum, file, "--json");
  const lines = JSON.parse(out).files.map(({ errors }) => errors.map(({ line }) => line));
  expect([code, lines]).toEqual([2, [[], [8, 9]]]);
});

test("convert replaces a file only when forced, and never its input", async () => {
  const { drum, path, read, write } = scratch();
  const [before, program] = [read("drum.json"), write("drum.ts", "mine")];
  expect([(await nomata("convert", drum, program)).code, read("drum.ts")]).toEqual([2, "mine"]);
  await nomata("convert", drum, program, "--force");
  expect(read("drum.ts")).toContain('from "nomata/core"');
  symlinkSync(drum, path("alias.json"));
  expect((await nomata("convert", drum, path("alias.json"), "--force")).err).toContain("it is the input");
  expect(readFileSync(drum, "utf8")).toBe(before);
});

test("a DWSIM file is solved, and converts to a document with the same answer", async () => {
  const { path, write } = scratch();
  const H1 = ["Heater", "feed", "warm", { CalcMode: "OutletTemperature", OutletTemperature: 320 }];
  const file = write("plant.dwxml", fileOf({ ...aromatics, blocks: { H1 } }));
  expect(await nomata("solve", file)).toMatchObject({ code: 0, out: expect.stringContaining("46.850") });
  await nomata("convert", file, path("plant.json"));
  expect(JSON.parse((await nomata("solve", path("plant.json"), "--json")).out).handles.H1.T).toEqual([320, "K"]);
});

test("a sweep gives each case's own answer", async () => {
  const { drum, read } = scratch();
  const axes = ["--vary", "drum.P=20bar,28bar", "--vary", "drum.T=-40degC:0degC:3"];
  const { cases } = JSON.parse((await nomata("sweep", drum, ...axes, "--record", "drum.duty", "--json")).out);
  expect(cases).toHaveLength(6);
  expect(cases[4].values["drum.duty"][0]).toBeCloseTo(dutyOf(read("drum.json")), 2);
});

test("compounds lists isomers, and suggests a spelling", async () => {
  const found = JSON.parse((await nomata("compounds", "C4H10", "--json")).out);
  expect(found.map(({ cas }) => cas).sort()).toEqual(["106-97-8", "75-28-5"]);
  expect(await nomata("compounds", "tolune")).toMatchObject({ code: 2, err: expect.stringMatching(/toluene/i) });
});

test("init leaves a folder that has a plant as it is", async () => {
  const { folder, write } = scratch();
  write("plant.mts", "mine");
  expect([(await nomata("init", folder)).code, readdirSync(folder).length]).toEqual([2, 2]);
});

test("a network has tables of its nodes and links, and no stream table to write", async () => {
  const { write, path, folder } = scratch();
  const reservoir = (P) => ({ kind: "Reservoir", fluid: "water", P, T: "20 degC" });
  const network = write(
    "network.json",
    JSON.stringify({
      ...{ format: "nomata-flowsheet", version: 1, fluids: { water: { method: "steam" } } },
      nodes: { A: reservoir("2 bar"), B: reservoir("1 bar") },
      links: { V: { kind: "Valve", fluid: "water", Kv: 10, from: "A", to: "B" } },
    }),
  );
  expect((await nomata("solve", network)).out).toMatch(/^Node +Kind.*^Link +Kind +From +To/ms);
  const { code, err } = await nomata("solve", network, "--csv", path("streams.csv"));
  expect([code, err]).toEqual([2, expect.stringContaining("no streams")]);
  expect(readdirSync(folder)).not.toContain("streams.csv");
});

test("a sweep's workbook numbers the cases as its table and its messages do", async () => {
  const { drum, path } = scratch();
  await nomata("sweep", drum, "--vary", "drum.P=20bar,28bar", "--record", "drum.duty", "--xlsx", path("cases.xlsx"));
  const [, ...rows] = readWorkbook(readFileSync(path("cases.xlsx"))).Cases;
  expect(rows.map(([number]) => number)).toEqual([1, 2]);
});
