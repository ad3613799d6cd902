// A blocked Bloom filter. An id sets one bit in each pair of words of one 64-byte line, so a look-up is one cache miss.

export const LINE_WORDS = 16;

/** At 14 bits an id, about one in 500 absent ids passes. */
export const linesFor = (ids: number, bitsPerId = 14) => Math.ceil((ids * bitsPerId) / (32 * LINE_WORDS));

/** The first word of the line that a 32-bit key falls in. */
export const lineOf = (key: number, lines: number) => (((key >>> 0) / 4_294_967_296) * lines) << 4;

/** Each half of a line takes four bits, which six bits of a hash pick each. These are for the second half. */
const moreBits = (bits: number) => Math.imul(bits ^ (bits >>> 16), 0x9e3779b1) >>> 8;

function setHalf(words: Int32Array, first: number, bits: number): void {
  for (let pair = 0; pair < 4; pair++) {
    const picked = bits >>> (6 * pair);
    (words[first + 2 * pair + ((picked >>> 5) & 1)] as number) |= 1 << picked;
  }
}

/** It has no branch, so that the processor can run ahead to the next filter. A shift uses the low five bits. */
const hasHalf = (words: Int32Array, first: number, bits: number) =>
  ((words[first + ((bits >>> 5) & 1)] as number) >>> bits) &
  ((words[first + 2 + ((bits >>> 11) & 1)] as number) >>> (bits >>> 6)) &
  ((words[first + 4 + ((bits >>> 17) & 1)] as number) >>> (bits >>> 12)) &
  ((words[first + 6 + ((bits >>> 23) & 1)] as number) >>> (bits >>> 18)) &
  1;

export function insert(words: Int32Array, line: number, bits: number): void {
  setHalf(words, line, bits);
  setHalf(words, line + LINE_WORDS / 2, moreBits(bits));
}

export const mayHold = (words: Int32Array, line: number, bits: number) =>
  hasHalf(words, line, bits) === 1 && hasHalf(words, line + LINE_WORDS / 2, moreBits(bits)) === 1;
