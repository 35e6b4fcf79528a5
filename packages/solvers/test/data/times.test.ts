import { expect, it } from "vitest";
import { readExperiment } from "../../src/data.ts";
import { expectRefusal, near, siOf, T } from "./exchanger.ts";

function timesOf(cells, options = {}, heading = "time") {
  const file = [heading, ...cells].map((cell, row) => `${cell};${row ? 300 : "T [K]"}`).join("\n");
  return siOf(readExperiment(file, { time: "time", measured: { T }, ...options }).times);
}
const day = 86400;

it.each([
  [
    ["2024-02-28T23:59:59.5", "", "2024-03-01 00:00"],
    [0, undefined, day + 0.5],
  ],
  [
    ["2024-10-27T02:30:00+02:00", "2024-10-27T02:10:00+01:00", "2024-10-27T02:00:00Z"],
    [0, 2400, 5400],
  ],
  [
    ["01.02.2024 08:00:00,25", "02.02.2024 08:00"],
    [0, day - 0.25],
  ],
  [
    ["12/03/2024", "13/03/2024"],
    [0, day],
  ],
  [
    ["3/12/2024 11:30 PM", "3/13/2024 12:15 AM"],
    [0, 2700],
  ],
  [
    ["01/02/24 08:00", "01/02/24 08:10"],
    [0, 600],
  ],
  [
    ["Thu, 29-Feb-24 10:00", "March 1, 2024 10:00", "2 MAR 2024 10:00"],
    [0, day, 2 * day],
  ],
  [
    ["2024/05/03", "2024/05/02", "2024/05/01"],
    [2 * day, day, 0],
  ],
  [
    ["0:00:00", "36:00:30"],
    [0, 1.5 * day + 30],
  ],
  [
    ["11:50 am", "1:00 pm"],
    [0, 4200],
  ],
  [["01/02/2024", "02/02/2024"], [0, 31 * day], { dateOrder: "mdy" }],
  [["2024-05-01 08:20"], [1200], { start: "2024-05-01 08:00" }],
  [["08:20:00", "08:30:00"], [0, 600], { start: "08:20:00" }],
  [["0:00", "1:30"], [0, 90], {}, "time [mm:ss]"],
  [["0:00", "1:30"], [0, 5400], {}, "time (hh:mm)"],
  [["2", "0,5"], [120, 30], {}, "Time [MIN]"],
  [["45000,25", "45000,5"], [0, day / 4], { start: "45000,25" }, "time [d]"],
  [["01.05.2024;23:00", "02.05.2024;01:00"], [0, 7200], { time: ["date", "time"] }, "Date;Time"],
])("reads %j", (cells, seconds, options, heading) => expect(timesOf(cells, options, heading)).toEqual(near(seconds)));

it.each([
  ["3.5.2024 23.59.30", "4.5.2024 0.01"],
  ["03-MAY-24 11.59.30.000000 PM", "04-MAY-24 12.01.00.000000 AM"],
  ["2024. 05. 03. 23:59:30", "2024. 05. 04. 0:01"],
  ["2024年5月3日 23:59:30", "2024年5月4日 0:01"],
  ["2024-05-03 오후 11:59:30", "2024-05-04 오전 12:01:00"],
  ["13/05/2024 11:59:30 p. m.", "14/05/2024 12:01:00 a. m."],
  ["29. Feb. 2024 23:59:30", "01. März 2024 00:01 Uhr"],
  ["31-juil.-24 23:59:30", "01-août-24 00:01"],
  ["20240531235930", "202406010001"],
  ["20240531T235930Z", "20240601T000100Z"],
  ["2024-05-03_23-59-30", "2024-05-04 00:01:00:000"],
  ["2024-10-27 02:59:30 CEST", "2024-10-27 02:01:00 CET"],
  ["2024-11-03 01:59:30 UTC-4", "2024-11-03 01:01:00 EST"],
  ["Fri May  3 23:59:30 2024", "04MAY2024:00:01:00"],
  ["23:59:30 03.05.2024", "00:01:00 04.05.2024"],
])("reads 90 s from %s to %s", (...cells) => expect(timesOf(cells)).toEqual([0, 90]));

it.each([
  [["2024-05-03 0.25"], 2, "is not a timestamp in a known form"],
  [["01-jui-24 08:00"], 2, "is not a timestamp in a known form"],
  [["01/02/2024", "02/02/2024"], 3, "Give the option dateOrder"],
  [["13/02/2024", "02/14/2024"], 3, "no date in the order of the rows above"],
  [["2023-02-28", "2023-02-29"], 3, "is not a date"],
  [["2024-05-01", "17"], 3, "is not a date"],
  [["2024-05-01 08:00Z", "2024-05-01 09:00"], 3, "time zone"],
  [["2024-10-27 02:50", "2024-10-27 02:00", "2024-10-27 03:00"], 3, "if the clocks changed"],
  [["11:50 pm", "12:10 am"], 3, "add dates"],
  [["0:00", "1:30"], 2, "or minutes and seconds"],
  [["08:20:00", "08:30:00"], 2, "Give the option start"],
  [["2024-05-01"], 2, "is before the start", { start: "2024-05-02" }],
  [["1714550400 s", "1714550460 s"], 2, "seems not to count from the run's start"],
  [["-5 s", "5 s"], 2, "is before the start"],
  [["0", "5"], 1, "It has no unit"],
])("refuses %j", (cells, row, cause, options) => expectRefusal(() => timesOf(cells, options), row, "time", cause));
