/**
 * Random numbers that are a function of their place, not the next of a sequence. So a sample of any size takes no
 * memory, and the draws of one parameter do not depend on which others are drawn.
 */

/** Two unsigned 32-bit words. */
export type Words = readonly [number, number];

const rotations = [13, 15, 26, 6, 17, 29, 16, 24];
const parity = 0x1bd11bda;

/** Threefry-2x32 with 20 rounds (Salmon, Moraes, Dror and Shaw, 2011). */
export function threefry(key: Words, first: number, second: number): Words {
  const keys = [key[0] | 0, key[1] | 0, key[0] ^ key[1] ^ parity];
  let a = (first + keys[0]) | 0;
  let b = (second + keys[1]) | 0;
  for (let round = 0; round < 20; round++) {
    const turn = rotations[round % 8];
    a = (a + b) | 0;
    b = ((b << turn) | (b >>> (32 - turn))) ^ a;
    if (round % 4 < 3) continue;
    const injection = (round + 1) / 4;
    a = (a + keys[injection % 3]) | 0;
    b = (b + keys[(injection + 1) % 3] + injection) | 0;
  }
  return [a >>> 0, b >>> 0];
}

/** Texts that differ have different digests, but for chance. It is no defense against a forger. */
export function digest(text: string, from: Words = [0, 0]): Words {
  let words = from;
  for (let i = 0; i < text.length; i++) words = threefry(words, text.charCodeAt(i), i);
  return words;
}

/** The draw at `place`, strictly between 0 and 1. */
export function uniform(key: Words, place: number): number {
  const [high, low] = threefry(key, place, 0);
  return (high * 2 ** 20 + (low >>> 12) + 0.5) / 2 ** 52;
}

/** A network of few bits mixes slowly, so it has more rounds than the usual four, and a least width. */
const feistel = { rounds: 8, leastHalf: 4 };

/**
 * Where `place` goes in a random order of 0 to `count` - 1. A Feistel network permutes a power of four, and is applied
 * again until it lands below `count` (Black and Rogaway, 2002).
 */
export function shuffled(key: Words, place: number, count: number): number {
  const half = Math.max(Math.ceil(Math.log2(count) / 2), feistel.leastHalf);
  const mask = (1 << half) - 1;
  let value = place;
  do {
    let [left, right] = [value >>> half, value & mask];
    for (let round = 1; round <= feistel.rounds; round++) {
      [left, right] = [right, left ^ (threefry(key, right, round)[0] & mask)];
    }
    value = ((left << half) | right) >>> 0;
  } while (value >= count);
  return value;
}
