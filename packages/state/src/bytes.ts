import type { Codec } from './workspace.ts';

/** A stored value behind this character is binary, and is kept at one byte a character. */
export const BINARY_MARK = '\x01';

/** The codec of bytes that are held as a latin1 string. */
export const binary: Codec<string> = { encode: (value) => BINARY_MARK + value, decode: (text) => text.slice(1) };
