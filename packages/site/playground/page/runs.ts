import type { Job, Message } from "../messages.ts";

/** Runs a program in a worker of its own, and returns the function that stops it. */
export function startRun(job: Job, listener: (message: Message) => void): () => void {
  const worker = new Worker(new URL("runner.js", import.meta.url), { type: "module" });
  const stop = (): void => {
    worker.onmessage = null;
    worker.onerror = null;
    worker.terminate();
  };
  const hear = (message: Message): void => {
    if (message.kind === "ended") stop();
    listener(message);
  };
  worker.onmessage = ({ data }) => hear(data);
  worker.onerror = ({ message = "The solvers could not be loaded." }) =>
    hear({ kind: "ended", failure: { name: "Error", message } });
  worker.postMessage(job);
  return stop;
}
