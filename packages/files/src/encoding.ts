import iconv from 'iconv-lite';
import { peek, type Chunks } from './bytes.ts';
import { FileError } from './types.ts';

export const LF = 0x0a;
const CR = 0x0d;
const LONGEST_FIRST_LINE_BYTES = 64 * 1024;

export const NOT_UTF_8 =
  'the text is not UTF-8; save the file as UTF-8, or name its encoding with --encoding (such as windows-1252 or gbk)';

/** By the first bytes in hex: a byte-order mark, or else the zeros that these encodings put around ASCII. */
const MARKS: [RegExp, string][] = [
  [/^efbbbf/, 'utf-8'],
  [/^(fffe0000|(?!00)..000000(?!00)..000000)/, 'utf-32le'],
  [/^(0000feff|000000(?!00)..000000(?!00))/, 'utf-32be'],
  [/^(fffe|((?!00)..00){2})/, 'utf-16le'],
  [/^(feff|(00(?!00)..){2})/, 'utf-16be'],
];

export function countLines(bytes: Buffer): number {
  let count = 0;
  for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1)) count++;
  return count;
}

/** A decoder writes U+FFFD for what it cannot read, which would bill a name that nobody has. */
async function* transcoded(file: string, chunks: Chunks, encoding: string): Chunks {
  const wide = /^utf-16[lb]e$/.test(encoding) ? new TextDecoder(encoding) : undefined;
  const other = iconv.getDecoder(encoding);
  let line = 1;
  const checked = (text: string) => {
    const bytes = Buffer.from(text);
    const bad = bytes.indexOf('\uFFFD');
    line += countLines(bad < 0 ? bytes : bytes.subarray(0, bad));
    if (bad < 0) return bytes;
    throw new FileError(file, line, `the text is not valid ${encoding}: it is damaged, or needs another --encoding`);
  };
  for await (const chunk of chunks) yield checked(wide ? wide.decode(chunk, { stream: true }) : other.write(chunk));
  yield checked((wide ? wide.decode() : other.end()) ?? '');
}

/** Where the first line ends in a bare CR, as in the CSV of Excel for Mac, every CR becomes LF. */
async function* withLineFeeds(chunks: Chunks): Chunks {
  const { head, all } = await peek(chunks, (read) => read.includes(LF) || read.length > LONGEST_FIRST_LINE_BYTES);
  if (!/^[^\r\n]*\r+[^\r\n]/.test(head.toString('latin1'))) return yield* all;
  let afterReturn = false;
  for await (const chunk of all) {
    const text = chunk.toString('latin1', afterReturn && chunk[0] === LF ? 1 : 0);
    if (chunk.length > 0) afterReturn = chunk.at(-1) === CR;
    yield Buffer.from(text.replace(/\r\n?/g, '\n'), 'latin1');
  }
}

async function* withoutMark(chunks: Chunks): Chunks {
  let skip = 3;
  for await (const chunk of chunks) {
    yield chunk.subarray(skip);
    skip = 0;
  }
}

/** UTF-8 with no byte-order mark. What is already meant to be UTF-8 passes unchecked, so that a bad line keeps its bytes. */
export async function* asUtf8(file: string, chunks: Chunks, named: string | undefined): Chunks {
  if (named !== undefined && (!iconv.encodingExists(named) || /^(hex|base64)$/i.test(named))) {
    throw new FileError(file, undefined, `--encoding ${JSON.stringify(named)} is unknown; try windows-1252 or gbk`);
  }
  const { head, all } = await peek(chunks, ({ length }) => length >= 8);
  const marked = MARKS.find(([pattern]) => pattern.test(head.toString('hex', 0, 8)))?.[1];
  const encoding = marked ?? named ?? 'utf-8';
  if (!/^utf-?8$/i.test(encoding)) yield* withLineFeeds(transcoded(file, all, encoding));
  else yield* withLineFeeds(marked ? withoutMark(all) : all);
}
