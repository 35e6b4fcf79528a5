import { init, parse } from "es-module-lexer";
import { transform } from "sucrase";
import type { Failure } from "../messages.ts";

/** The specifiers that the site serves. Its build fills this in. */
declare const IMPORTABLE: readonly string[];

class ImportError extends Error {
  override readonly name = "ImportError";
  readonly loc: { readonly line: number };

  constructor(specifier: string, line: number) {
    super(`The playground cannot import ${specifier}. It has ${IMPORTABLE.join(", ")}.`);
    this.loc = { line };
  }
}

const addressOf = (specifier: string): string => new URL(`${specifier.slice(1)}.js`, location.href).href;

/** Strips the program's types, points its imports at the site, and runs it as a module. Lines keep their numbers. */
export async function runProgram(source: string): Promise<Readonly<Record<string, unknown>>> {
  let { code } = transform(source, { transforms: ["typescript"], disableESTransforms: true });
  await init();
  for (const { type, specifier, start, end } of parse(code)[0].toReversed()) {
    if (typeof specifier !== "string") continue;
    if (!IMPORTABLE.includes(specifier)) throw new ImportError(specifier, code.slice(0, start).split("\n").length);
    const address = type === "dynamic" ? JSON.stringify(addressOf(specifier)) : addressOf(specifier);
    code = code.slice(0, start) + address + code.slice(end);
  }
  return import(URL.createObjectURL(new Blob([code], { type: "text/javascript" })));
}

/** What was thrown, with the innermost line of the program that it passed through. */
export function failureOf(thrown: unknown): Failure {
  if (!(thrown instanceof Error)) return { name: "Error", message: String(thrown) };
  const { name, stack = "", loc } = thrown as Error & { loc?: { line: number } }; // as a syntax error has it
  const message = IMPORTABLE.reduce((text, entry) => text.replaceAll(addressOf(entry), entry), thrown.message);
  const line = loc?.line ?? Number(/blob:\S+:(\d+):\d+/.exec(stack)?.[1]);
  return { name, message, line: line || undefined };
}
