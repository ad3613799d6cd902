// Text as lines of runs that PDFKit can draw. It shapes one font and direction at a time, and knows nothing of mixing them.
import bidiFactory from 'bidi-js';
import { fontFor, type FontName } from './fonts.ts';

export interface Run {
  text: string;
  font: FontName;
}

/** A grapheme. Its bidirectional level is odd where it runs from right to left. */
interface Letter extends Run {
  level: number;
}

const bidi = bidiFactory();
const graphemes = new Intl.Segmenter('en', { granularity: 'grapheme' });
const PLAIN = /^[ -~]*$/;
const ARABIC = /\p{Script=Arabic}/u;
/** What has no shape, except the joiners, which Persian is spelt with. */
const INVISIBLE = /(?![\u200c\u200d])\p{Default_Ignorable_Code_Point}/gu;
const BREAKS_AFTER = /[ \-/\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}、。，）]/u;
const NEVER_FIRST = /[ \p{Pe}\p{Po}]/u;

const codesOf = (text: string) =>
  [...text].map((character) => `<U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}>`).join('');

/** A character that no font has is spelt as its code point, so that the reader can tell what was there. */
function lettersOf(paragraph: string, font: FontName): Letter[] {
  if (PLAIN.test(paragraph)) return [...paragraph].map((text) => ({ text, font, level: 0 }));
  const parts = [...graphemes.segment(paragraph)].flatMap(({ segment }): Run[] => {
    const visible = segment.replace(INVISIBLE, '');
    const found = visible ? fontFor(visible, font) : font;
    return found ? [{ text: segment, font: found }] : [...codesOf(visible)].map((text) => ({ text, font }));
  });
  const { levels } = bidi.getEmbeddingLevels(parts.map(({ text }) => text).join(''));
  let index = 0;
  return parts.map((part) => {
    const level = levels[index] ?? 0;
    index += part.text.length;
    const text = part.text.replace(INVISIBLE, '');
    return { font: part.font, level, text: (level % 2 ? bidi.getMirroredCharacter(text) : null) ?? text };
  });
}

/** Splits `items` between each pair of neighbours that is `apart`. */
function grouped<T>(items: readonly T[], apart: (before: T, after: T) => boolean): [T, ...T[]][] {
  const groups: [T, ...T[]][] = [];
  for (const item of items) {
    const group = groups.at(-1);
    if (!group || apart(group.at(-1) as T, item)) groups.push([item]);
    else group.push(item);
  }
  return groups;
}

/** A line's runs from left to right. */
function runsOf(letters: readonly Letter[]): Run[] {
  let runs = grouped(letters, (a, b) => a.font !== b.font || a.level !== b.level).map((own) => {
    const [{ font, level }] = own;
    const texts = own.map(({ text }) => text);
    // The shaper turns Arabic script round by itself, its digits too, and nothing else.
    const turned = texts.some((text) => ARABIC.test(text));
    return { font, level, text: (turned === (level % 2 === 1) ? texts : texts.reverse()).join('') };
  });
  for (let level = Math.max(0, ...runs.map((run) => run.level)); level > 0; level--) {
    const stretches = grouped(runs, (a, b) => a.level < level || b.level < level);
    runs = stretches.flatMap((stretch) => stretch.reverse());
  }
  return runs.filter(({ text }) => text).map(({ font, text }) => ({ font, text }));
}

const trimmed = (letters: readonly Letter[]) => letters.slice(0, letters.findLastIndex(({ text }) => text !== ' ') + 1);

/** Breaks between words, and inside one only if it is wider than a line. */
function wrap(letters: readonly Letter[], fits: (line: readonly Letter[]) => boolean): Letter[][] {
  if (fits(letters)) return [[...letters]];
  const lines: Letter[][] = [];
  let line: Letter[] = [];
  for (const word of grouped(letters, (a, b) => BREAKS_AFTER.test(a.text) && !NEVER_FIRST.test(b.text))) {
    for (const piece of fits(word) ? [word] : word.map((letter) => [letter])) {
      if (line.length && !fits([...line, ...piece])) lines.push(line.splice(0));
      line = [...line, ...piece];
    }
  }
  return [...lines, line];
}

/** Each paragraph takes its direction from its first letter. */
export function typeset(text: string, font: FontName, fits: (line: Run[]) => boolean): Run[][] {
  return text.split(/\r\n|[\n\r\u2028\u2029]/).flatMap((paragraph) => {
    const letters = lettersOf(paragraph.normalize('NFC').replace(/\p{Cc}/gu, ' '), font);
    return wrap(letters, (line) => fits(runsOf(trimmed(line)))).map((line) => runsOf(trimmed(line)));
  });
}
