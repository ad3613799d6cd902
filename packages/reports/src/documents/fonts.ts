import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { create, type Font } from 'fontkit';
import FILES from './fonts.json' with { type: 'json' };

export type FontName = keyof typeof FILES;

const loaded = new Map<FontName, { bytes: Buffer; font: Font }>();

/** The build copies each font beside the bundle, since the packages hold many more weights than are used. */
function load(name: FontName) {
  let found = loaded.get(name);
  if (!found) {
    const bundled = new URL(`fonts/${basename(FILES[name])}`, import.meta.url);
    const bytes = readFileSync(existsSync(bundled) ? bundled : createRequire(import.meta.url).resolve(FILES[name]));
    loaded.set(name, (found = { bytes, font: create(bytes) as Font }));
  }
  return found;
}

/** Each PDF parses these anew: a parsed font remembers which text its glyphs stood for in the last one. */
export const fontBytes = (name: FontName) => load(name).bytes;

/** The first font that has every character of a grapheme. A font is read only once some text needs it. */
export function fontFor(grapheme: string, preferred: FontName): FontName | undefined {
  const points = [...grapheme].map((character) => character.codePointAt(0) ?? 0);
  const order = /\p{Script=Arabic}/u.test(grapheme)
    ? (['arabic'] as const)
    : ([preferred, 'arabic', 'chinese'] as const);
  return order.find((name) => points.every((point) => load(name).font.hasGlyphForCodePoint(point)));
}
