/** A web worker that runs one program and reports on it. The page ends it afterwards, or to stop the program. */
import { Plant } from "@nomata/core/internal";
import type { UnitSystem } from "@nomata/report";
import type { ReportOptions } from "@nomata/report/html";
import type { Ending, Job, Message } from "../messages.ts";
import { relayConsole } from "./console.ts";
import { latest } from "./latest.ts";
import { failureOf, runProgram } from "./program.ts";
import { solve } from "./watched-solvers.ts";

const send = (message: Message): void => postMessage(message);

async function reportOf({ about, watch }: Readonly<Record<string, unknown>>, units: UnitSystem): Promise<Ending> {
  const { outcome } = latest;
  if (!outcome) return {};
  const isRun = "final" in outcome;
  const { htmlReport } = await import("@nomata/report/html");
  const report = await htmlReport(outcome, {
    units,
    title: typeof about === "string" ? about : undefined,
    watch: isRun ? (watch as ReportOptions["watch"]) : undefined,
  });
  const summary = `${isRun ? "Simulated" : "Solved"} in ${(1000 * outcome.statistics.seconds).toFixed(0)} ms`;
  return { report, summary };
}

/** A plant that fails to solve is still drawn, since the error names its units. */
async function diagramOf(subject: unknown): Promise<string | undefined> {
  if (!(subject instanceof Plant)) return undefined;
  const { flowDiagram } = await import("@nomata/report/diagram");
  return flowDiagram(subject);
}

async function perform({ code, units }: Job): Promise<Ending> {
  try {
    const exported = await runProgram(code);
    if (typeof exported.run === "function") await exported.run();
    else if (exported.plant && !latest.outcome) solve(exported.plant as never); // which refuses what it cannot take
    return await reportOf(exported, units);
  } catch (thrown) {
    return { failure: failureOf(thrown), diagram: await diagramOf(latest.subject).catch(() => undefined) };
  }
}

Error.stackTraceLimit = 100; // the program's own frame lies under the library's
relayConsole(send);
addEventListener("error", ({ error }) => send({ kind: "ended", failure: failureOf(error) }));
addEventListener("unhandledrejection", ({ reason }) => send({ kind: "ended", failure: failureOf(reason) }));
addEventListener("message", async ({ data }: MessageEvent<Job>) => {
  send({ kind: "started" });
  send({ kind: "ended", ...(await perform(data)) });
});
