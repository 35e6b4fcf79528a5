import { Model, q } from "@nomata/core";
import { progressBar } from "@nomata/report";
import { simulate, solve } from "@nomata/solvers";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { modular } from "./plants.ts";

const erase = "\r\x1b[2K";
const terminal = (isTTY = true, columns = 80) => ({ isTTY, columns, write: vi.fn() });
const written = ({ write }) => write.mock.calls.map(([text]) => text.replace(erase, ""));

beforeEach(() => {
  vi.useFakeTimers({ toFake: ["performance"] });
  vi.stubEnv("TERM", "xterm");
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

it("waits, counts cases with the time left, does not flicker, and erases itself at the end", () => {
  const stream = terminal();
  const { update } = progressBar({ label: "Sweep", stream });
  update({ done: 1, total: 100 });
  vi.advanceTimersByTime(30_000);
  update({ done: 25, total: 100, failed: 2 });
  update({ done: 26, total: 100 });
  update({ done: 100, total: 100 });
  expect(written(stream)).toEqual([`Sweep ${"█".repeat(6)}${"░".repeat(18)} 25/100, 2 failed, 1:30 left`, ""]);
});

it("takes a solver's progress, and is silent where there is no terminal", () => {
  const streams = [terminal(), terminal(false)];
  const bars = streams.map((stream) => progressBar({ stream }));
  vi.advanceTimersByTime(1000);
  solve(modular(), { onProgress: (progress) => bars.map(({ update }) => update(progress)) });
  for (const bar of bars) bar.close();
  expect(streams.map(written)).toEqual([[expect.stringMatching(/^[█░]{24} 0:01 iteration 1, residual \d/), ""], []]);
});

it("shows how far a run has come, after each of its steps", () => {
  const stream = terminal();
  const { update } = progressBar({ stream });
  const model = Model.dynamic("decay");
  const x = model.differential("x", 1);
  model.equation("decay", x.derivative(), x.div(q(-1, "h")));
  const onProgress = (progress) => {
    vi.advanceTimersByTime(1000);
    update(progress);
  };
  simulate(model, { until: q(3, "h"), method: "rk4", step: q(1, "h"), onProgress });
  expect(written(stream)).toEqual(
    [1, 2, 3].map((k) => `${"█".repeat(8 * k).padEnd(24, "░")} 0:0${k} ${k}/3 h, step ${k}`),
  );
  expect(() => simulate(model, { until: q(3, "h"), onProgress: true })).toThrow(/onProgress must be a function/);
});

it("keeps a name to plain text on one line", () => {
  const stream = terminal(true, 70);
  const { update } = progressBar({ label: "\x1b[31m\n", stream });
  vi.advanceTimersByTime(1000);
  update({ at: "loop ".repeat(40), iteration: 3, residual: 0.1 });
  expect(written(stream)[0]).toHaveLength(69);
  expect(written(stream)[0]).not.toMatch(/\p{Cc}/u);
});
