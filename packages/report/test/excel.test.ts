import { Model, q } from "@nomata/core";
import { Column, Feed } from "@nomata/models";
import { excelWorkbook } from "@nomata/report/excel";
import { defineStudy, estimate, simulate, solve, step, sweep } from "@nomata/solvers";
import { readExperiment } from "@nomata/solvers/data";
import { strFromU8, unzipSync } from "fflate";
import { expect, it } from "vitest";
import { withinLimits } from "../src/excel/sheet.ts";
import { compression, gas, sheet } from "./plants.ts";
import { readWorkbook as read } from "./workbooks.ts";

it("holds a result's numbers to the last digit, under words and units", () => {
  const result = solve(compression());
  const book = read(excelWorkbook(result, { units: "SI" }));
  expect(Object.keys(book)).toEqual(["Streams", "Units", "Balances", "Warnings", "Property methods"]);
  const column = book.Streams[0].indexOf("K1.out");
  expect(book.Streams.find(([title]) => title === "Temperature")[column]).toBe(result.stream("K1").T.si);
  expect(book.Units).toContainEqual(["K1", "Compressor", "power", result.unit("K1").power.si, "W", undefined, "power"]);
  expect(book.Balances[0].slice(0, 2)).toEqual(["Around", "Mass in (kg/s)"]);
  expect(book.Warnings.slice(1)).toEqual(result.warnings.map(({ at, code, message }) => [at, code, message]));
});

it("lists a column's profile by tray, and keeps a user's name as text", () => {
  const [name, P] = ["=1+1 [a]:_x0041_", q(5, "bar")];
  const feed = new Feed(gas, { flows: { methane: q(1, "mol/s"), nPentane: q(9, "mol/s") }, T: q(320, "K"), P });
  const column = new Column(gas, { trays: 3, feedTray: 2, P, condenser: "partial", refluxRatio: 1, boilupRatio: 0.5 });
  const result = solve(sheet({ feed, [name]: column }, [["feed", name]]));
  const bytes = excelWorkbook(result, { units: "SI" });
  const [headings, ...rows] = read(bytes)["=1+1 -a--_x005F_x0041_ profile"];
  expect(headings.slice(1, 3)).toEqual(["Temperature (K)", "Pressure (Pa)"]);
  expect(rows.map(([tray, T]) => [tray, T])).toEqual(result.unit(name).profile.T.map(({ si }, k) => [k, si]));
  for (const part of Object.values(unzipSync(bytes))) expect(strFromU8(part)).not.toMatch(/<f[ >]/);
});

const model = Model.dynamic("lag");
const room = model.parameter("room", q(20, "degC"));
const lag = model.parameter("lag", q(10, "min"), { above: q(0, "s") });
const T = model.differential("T", q(80, "degC"));
model.equation("cooling", T.derivative().mul(lag), room.sub(T));

it("gives a run with both sides of a jump, and reads back as measured data", () => {
  const run = simulate(model, { until: q(1, "h"), inputs: [step(room, { at: q(30, "min"), to: q(50, "degC") })] });
  const bytes = excelWorkbook(run, { watch: { cup: T, room } });
  const [headings, ...rows] = read(bytes).Trajectories;
  expect(headings).toEqual(["Time (min)", "cup (°C)", "room (°C)"]);
  expect(rows.filter(([time]) => time === 30).map((row) => Math.round(row[2]))).toEqual([20, 50]);
  const { measured } = readExperiment(bytes, { time: "Time", measured: { cup: T } });
  expect(measured[0].values.map(({ si }) => si)).toEqual(run.series(T).values.map(({ si }) => expect.closeTo(si, 11)));
  expect(read(excelWorkbook(run)).Trajectories[0]).toEqual(["Time (min)", "room (°C)", "lag (s)", "T (°C)"]);
});

it("gives a fit's parameters and residuals", () => {
  const measured = [{ variable: T, values: [56.5, 42, 33.5], unit: "degC" }];
  const fit = estimate(model, { fit: [lag], times: [5, 10, 15].map((time) => q(time, "min")), measured });
  const book = read(excelWorkbook(fit));
  const interval = fit.confidenceInterval(lag).map(({ si }) => si);
  expect(book.Parameters[1].slice(0, 6)).toEqual([
    "lag",
    "s",
    fit.value(lag).si,
    fit.standardError(lag).si,
    ...interval,
  ]);
  const [headings, ...rows] = book["Residuals of T"];
  const gaps = rows.map((row) => row[headings.indexOf("Measured less fitted (K)")]);
  expect(gaps).toEqual(fit.residuals.map(({ residual }) => residual.si));
});

it("gives a sweep's cases, with the reason for one that failed", async () => {
  const plant = compression();
  const { efficiency, power } = plant.unit("K1");
  const cases = await sweep(defineStudy(plant, { vary: { efficiency }, record: { power } }), {
    grid: { efficiency: [0.8, 1e-9] },
  }).toArray();
  const [headings, solved, failed] = read(excelWorkbook(cases)).Cases;
  expect(headings).toEqual(["Case", "efficiency", "power (kW)", "Error", "Warnings"]);
  expect(solved.slice(0, 3)).toEqual([0, 0.8, cases[0].values.power.in("kW")]);
  expect(failed).toEqual([1, 1e-9, undefined, cases[1].error.message]);
  expect(() => excelWorkbook(plant)).toThrow("excelWorkbook needs a result, a run, a fit");
});

it("continues a sheet that passes Excel's limits, and gives each a name that Excel accepts", () => {
  const rows = [0, 1, 2].map((i) => [`row ${i}`, i, i + 10, i + 20]);
  const limits = { rows: 3, columns: 3, name: 31, text: 40 };
  const parts = withinLimits([{ name: "Cases", headings: ["key", "a", "b", "c"], rows, keys: 1 }], limits);
  expect(parts.map(({ name }) => name)).toEqual(["Cases", "Cases (2)", "Cases (3)", "Cases (4)"]);
  expect([parts[3].headings, parts[3].rows]).toEqual([["key", "c"], [["row 2", 22]]]);
  const names = ["history", "'a/b'", "A-B", "x".repeat(40), "X".repeat(40), "''"];
  const named = withinLimits(
    names.map((name) => ({ name, headings: ["y".repeat(50)], rows: [], keys: 1 })),
    limits,
  );
  expect(named.map(({ name }) => name)).toEqual([
    "history (2)",
    "a-b",
    "A-B (2)",
    "x".repeat(31),
    `${"X".repeat(27)} (2)`,
    "Sheet",
  ]);
  expect(named[0].headings[0]).toMatch(/^y{16}… \(cut at Excel's limit\)$/);
});
