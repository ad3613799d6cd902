import { open } from 'node:fs/promises';
import { Readable, pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { FileError, type ReadOptions } from './types.ts';

export type Chunks = AsyncIterable<Buffer>;

const CHUNK_BYTES = 64 * 1024;
const MOST_GZIP_LAYERS = 3;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'this is a folder; name the files in it',
  EACCES: 'permission to read it is denied',
  Z_BUF_ERROR: 'the gzip data is cut short',
  Z_DATA_ERROR: 'the gzip data is damaged',
};

/** By their first bytes, in hex. */
const OTHER_FORMATS: [RegExp, string][] = [
  [/^504b0304/, 'a zip archive or an Excel workbook; unpack it, or save the sheet as CSV'],
  [/^d0cf11e0/, 'an Excel workbook; save the sheet as CSV'],
  [/^(28b52ffd|fd377a58|425a683.3141)/, 'compressed, but not with gzip; unpack it'],
  [/^(5041523115|4f626a01)/, 'a Parquet or Avro file; export it as JSON Lines or CSV'],
  [/^.{514}7573746172(00|2020)/, 'a tar archive; unpack it'],
];

/** Reads ahead until `enough` holds or the input ends. `all` still starts at the first byte. */
export async function peek(chunks: Chunks, enough: (head: Buffer) => boolean): Promise<{ head: Buffer; all: Chunks }> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  let next;
  while (!enough(head) && !(next = await iterator.next()).done) head = Buffer.concat([head, next.value]);
  async function* all() {
    try {
      if (head.length > 0) yield head;
      for (let rest = await iterator.next(); !rest.done; rest = await iterator.next()) yield rest.value;
    } finally {
      await iterator.return?.();
    }
  }
  return { head, all: all() };
}

async function* stored(path: string, onProgress: ReadOptions['onProgress']): AsyncGenerator<Buffer, void> {
  const handle = path === '-' ? undefined : await open(path);
  try {
    const stats = await handle?.stat();
    const totalBytes = stats?.isFile() ? stats.size : undefined;
    let bytes = 0;
    for await (const chunk of (handle?.createReadStream({ highWaterMark: CHUNK_BYTES }) ?? process.stdin) as Chunks) {
      onProgress?.((bytes += chunk.length), totalBytes);
      yield chunk;
    }
  } finally {
    await handle?.close();
  }
}

async function* unpacked(file: string, chunks: Chunks, layers: number): Chunks {
  const { head, all } = await peek(chunks, ({ length }) => length >= 8);
  const magic = head.toString('hex', 0, 264);
  if (magic.startsWith('1f8b')) {
    if (layers === MOST_GZIP_LAYERS) throw new FileError(file, undefined, 'it is compressed too many times over');
    // A failure destroys the last stream, and so reaches whoever reads it.
    const plain = pipeline(Readable.from(all), createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined);
    return yield* unpacked(file, plain, layers + 1);
  }
  const other = OTHER_FORMATS.find(([pattern]) => pattern.test(magic));
  if (other) throw new FileError(file, undefined, `this is ${other[1]}`);
  yield* all;
}

async function* withPlainErrors(path: string, chunks: Chunks): Chunks {
  try {
    yield* chunks;
  } catch (error) {
    if (!(error instanceof Error) || !('errno' in error && 'code' in error)) throw error;
    throw new FileError(path, undefined, CAUSES[String(error.code)] ?? `it cannot be read (${error.message})`);
  }
}

export interface OpenFile {
  chunks: Chunks;
  /** Needed however reading ends: a reader that refuses a file by its first bytes never asks for the rest. */
  close: () => Promise<void>;
}

/** The bytes of a file, or of standard input for "-", without any gzip around them. */
export function openBytes(path: string, onProgress?: ReadOptions['onProgress']): OpenFile {
  const source = stored(path, onProgress);
  return {
    chunks: withPlainErrors(path, unpacked(path, source, 0)),
    async close() {
      // Standard input is not ours to close, and a read of it may be waiting.
      if (path !== '-') await source.return();
    },
  };
}
