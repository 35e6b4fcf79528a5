import type { Trial } from "./plan.ts";
import type { Measurement } from "./timing.ts";

export interface Outcome extends Trial {
  readonly ours: Measurement;
  readonly theirs?: Measurement;
}

/** A target that is no ratio to a peer's time. */
export interface Limit {
  readonly what: string;
  readonly value: number;
  readonly atMost?: number;
  readonly atLeast?: number;
}

/** The limits that these outcomes are enough to judge. */
export function limitsOf(outcomes: readonly Outcome[]): Limit[] {
  const find = (workload: string, task: string): Outcome | undefined =>
    outcomes.find((outcome) => outcome.workload === workload && outcome.task === task);
  const ratio = (a?: Measurement, b?: Measurement): number | undefined => a && b && a.seconds / b.seconds;
  const largest = outcomes.filter(({ workload }) => workload === "cascade-10000");
  const imports = find("import", "extra")?.ours.seconds;
  const [one, two] = ["one-thread", "two-threads"].map((task) => find("sweep", task)?.ours);
  const slowestAgain = outcomes.filter(({ task }) => task === "again-slowest");
  /** The worst ratio, over a family's workloads and kinds of flash, of a case's time to that of the `plain` case. */
  const worstOver = (family: string, plain: string): number | undefined => {
    const ratios = outcomes.flatMap(({ workload, task, ours }) => {
      const [name, kind] = task.split("-");
      return (
        (workload.startsWith(family) && name !== plain && ratio(ours, find(workload, `${plain}-${kind}`)?.ours)) || []
      );
    });
    return ratios.length > 0 ? Math.max(...ratios) : undefined;
  };

  const limits: (Omit<Limit, "value"> & Partial<Limit>)[] = [
    ...largest.map(({ task, ours, theirs }) => ({
      what: `${task}: time at 10,000 cells over time at 1,000`,
      value: ratio(ours, find("cascade-1000", task)?.ours),
      atMost: ratio(theirs, find("cascade-1000", task)?.theirs),
    })),
    ...largest.map(({ task, ours }) => ({
      what: `${task}: peak memory at 60,000 equations, MB`,
      value: ours.megabytes,
      atMost: 250,
    })),
    {
      what: "Time for 100 drums over time for 10",
      value: ratio(find("drums-100", "cold")?.ours, find("drums-10", "cold")?.ours),
      atMost: 15,
    },
    {
      what: "Time for 10,000 pipes over time for 1,000",
      value: ratio(find("pipes-10000", "cold")?.ours, find("pipes-1000", "cold")?.ours),
      atMost: 20,
    },
    { what: "Peak memory at 10,000 pipes, MB", value: find("pipes-10000", "cold")?.ours.megabytes, atMost: 1000 },
    ...slowestAgain.map(({ workload, ours }) => ({
      what: `${workload}: time again after its slowest input, over time from cold`,
      value: ratio(ours, find(workload, "cold")?.ours),
      atMost: 0.1,
    })),
    { what: "A flash by UNIFAC over one by NRTL, at worst", value: worstOver("activity-", "nrtl"), atMost: 3 },
    { what: "A flash with two liquids over one with one, at worst", value: worstOver("liquids-", "one"), atMost: 5 },
    { what: "Sweep: time on one thread over time on two", value: ratio(one, two), atLeast: 1.7 },
    { what: "Sweep: peak memory on two threads, MB", value: two?.megabytes },
    {
      what: "Sweep: that over the peak at half of the cases",
      value: two && Number(two.megabytes) / Number(two.megabytesHalfway),
      atMost: 1.1,
    },
    { what: "Time to import four packages, ms", value: imports && 1000 * imports, atMost: 100 },
  ];
  return limits.filter((limit): limit is Limit => limit.value !== undefined);
}
