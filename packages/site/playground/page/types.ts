/** How the editor's compiler is set up, and how its messages are read. */
import type { Library } from "../messages.ts";

const placeOf = (path: string): string => `file:///nomata/${path}`;

/** TypeScript's own numbers, which Monaco's enumerations lack. */
const [es2023, preserve, bundler, always]: readonly number[] = [10, 200, 100, 3];

export const compilerOptions = ({ entries }: Library) => ({
  strict: true,
  target: es2023,
  module: preserve,
  moduleResolution: bundler,
  moduleDetection: always,
  lib: ["lib.es2023.d.ts", "lib.webworker.d.ts"],
  paths: Object.fromEntries(Object.entries(entries).map(([specifier, path]) => [specifier, [placeOf(path)]])),
  noErrorTruncation: true,
  skipLibCheck: true,
});

export const declarationFiles = ({ declarations }: Library) =>
  Object.entries(declarations).map(([path, content]) => ({ filePath: placeOf(path), content }));

/** Nomata's sentence, which the compiler prints as the type that it expected, or else all of the message. */
export function sentenceOf(message: string): string {
  const quoted = /(?:to|of|constraint)(?: type)? '("(?:[^"\\]|\\.)+\.")'/.exec(message)?.[1];
  return quoted ? JSON.parse(quoted) : message;
}
