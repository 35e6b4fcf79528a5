/** Just enough of WebAssembly's binary format to write one loop over a memory. Each helper returns its bytes. */
type Code = readonly number[];

/** A whole number from 0 to 2^31, in the base-128 form that serves signed and unsigned alike. */
const whole = (n: number): Code => (n < 64 ? [n] : [(n & 127) | 128, ...whole(n >> 7)]);
const sized = (bytes: Code): Code => [...whole(bytes.length), ...bytes];
const name = (text: string): Code => sized(Array.from(text, (letter) => letter.charCodeAt(0)));
const binary =
  (opcode: number) =>
  (a: Code, b: Code): Code => [...a, ...b, opcode];

export const get = (local: number): Code => [0x20, local];
export const set = (local: number, value: Code): Code => [...value, 0x21, local];

export const int = {
  type: 0x7f,
  of: (n: number): Code => [0x41, ...whole(n)],
  load: (address: Code, offset = 0): Code => [...address, 0x28, 2, offset],
  add: /* @__PURE__ */ binary(0x6a),
  isBelow: /* @__PURE__ */ binary(0x49),
};

export const float = {
  type: 0x7c,
  load: (address: Code): Code => [...address, 0x2b, 3, 0],
  store: (address: Code, value: Code): Code => [...address, ...value, 0x39, 3, 0],
  sub: /* @__PURE__ */ binary(0xa1),
  mul: /* @__PURE__ */ binary(0xa2),
};

export function whileTrue(condition: Code, ...body: Code[]): Code {
  const [ifThen, loop, noResult, branchIf, end] = [0x04, 0x03, 0x40, 0x0d, 0x0b];
  return [...condition, ifThen, noResult, loop, noResult, ...body.flat(), ...condition, branchIf, 0, end, end];
}

/** A module that imports `env.memory` and exports `run`. Its locals are numbered on from its parameters. */
export function moduleOf(parameters: Code, locals: Code, body: Code): Uint8Array<ArrayBuffer> {
  const section = (id: number, entry: Code): Code => [id, ...sized([1, ...entry])];
  return new Uint8Array([
    ...[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0], // "\0asm", version 1
    ...section(1, [0x60, ...sized(parameters), 0]), // the function's type
    ...section(2, [...name("env"), ...name("memory"), 2, 0, 1]),
    ...section(3, [0]), // one function, of that type
    ...section(7, [...name("run"), 0, 0]),
    ...section(10, sized([locals.length, ...locals.flatMap((type) => [1, type]), ...body, 0x0b])),
  ]);
}
