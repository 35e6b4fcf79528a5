/** One line of either side's output. Two sides that solved the same problem report the same `check`. */
export interface Measurement {
  readonly seconds: number;
  readonly check?: number;
  /** The process's peak resident memory. */
  readonly megabytes?: number;
  /** The same, when half of the work was done. */
  readonly megabytesHalfway?: number;
  /** Other tasks that the same process timed, by name. */
  readonly later?: Readonly<Record<string, Measurement>>;
}

/** Prepares one task, times it and reports. Each runs in a process of its own. */
export type Task = () => Measurement | Promise<Measurement>;

const now = (): number => performance.now() / 1000;

export const median = (times: readonly number[]): number => times.toSorted((a, b) => a - b)[times.length >> 1];

/** The time of one call, which returns its check value. */
export function once(run: () => number): Measurement {
  const start = now();
  const check = run();
  return { seconds: now() - start, check };
}

/** The median time of the calls that fit in a second, after one that is not counted; at least three. */
export function repeated(run: () => number): Measurement {
  const check = run();
  const times: number[] = [];
  for (const end = now() + 1; times.length < 3 || now() < end; ) times.push(once(run).seconds);
  return { seconds: median(times), check };
}
