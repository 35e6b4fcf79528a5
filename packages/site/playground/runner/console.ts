import { inspect } from "loupe";
import type { Level, Message } from "../messages.ts";

/** Past these, a program that prints without end would keep the page too busy to stop it. */
const mostEntries = 1000;
const mostCharacters = 20_000;

function describe(value: unknown): string {
  if (typeof value === "string") return value;
  const hasOwnWords =
    value instanceof Object && ![Object, Array].some((of) => value.toString === of.prototype.toString);
  return hasOwnWords ? String(value) : inspect(value, { depth: 4, truncate: mostCharacters });
}

/** Sends what is printed to the page. A picture, such as a plot, goes as a picture. */
export function relayConsole(send: (message: Message) => void): void {
  let count = 0;
  const relay =
    (level: Level) =>
    (...values: unknown[]): void => {
      if (++count === mostEntries + 1)
        send({ kind: "printed", level: "warn", text: `Only the first ${mostEntries} entries are shown.` });
      if (count > mostEntries) return;
      const text = values.map(describe).join(" ");
      if (/^<svg[\s>]/.test(text)) send({ kind: "drawn", svg: text });
      else
        send({
          kind: "printed",
          level,
          text: text.length > mostCharacters ? `${text.slice(0, mostCharacters)}…` : text,
        });
    };
  const log = relay("log");
  Object.assign(console, {
    log,
    info: log,
    debug: log,
    dir: log,
    table: log,
    warn: relay("warn"),
    error: relay("error"),
  });
}
