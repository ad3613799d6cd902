import { isZone } from '@meterline/calendar';
import { isObject, quote } from '@meterline/contracts';
import { openBytes, peek, type Chunks, type OpenFile } from './bytes.ts';
import { findHeader, isWhole, ownDialect } from './csv/header.ts';
import { readCsv } from './csv/read-csv.ts';
import { asUtf8 } from './encoding.ts';
import { readJsonLines, readJsonValues } from './json-events.ts';
import { MOST_KEPT_BYTES } from './lines.ts';
import { FileError, type FileEntry, type ReadOptions } from './types.ts';
import { readYamlEvents } from './yaml-events.ts';

type Reader = (file: string, chunks: Chunks, options: ReadOptions) => AsyncIterable<FileEntry[]>;

const MOST_HEAD_BYTES = 2 * MOST_KEPT_BYTES;
const HEAD_LINES = 100;

const isObjectLine = (line: string) => /^\{\s*".*\}\s*$/s.test(line);

const opensArray = (line: string) => line.trimEnd() === '[';
const opensIndentedJson = (line: string) => /^(\[\s*|\{\s*|\[\{".*)$/s.test(line);

function isJsonObject(line: string): boolean {
  try {
    return isObject(JSON.parse(line));
  } catch {
    return false;
  }
}

/** Undefined while more of the file could change the answer, so that a slow pipe is read as it comes. */
function chooseReader(head: Buffer, complete: boolean): Reader | undefined {
  const text = head.toString().trimStart();
  if (/^\[\s*\{\s*["}]/.test(text)) return readJsonValues;
  const lines = text.split('\n', HEAD_LINES + 1);
  const settled = complete || lines.length > HEAD_LINES;
  if (!complete) lines.pop();
  if (isJsonObject(lines[0] ?? '')) return readJsonLines;
  if (text[0] !== '{' && lines.some((line) => isWhole(findHeader(line, ownDialect())))) return readCsv;
  if (!settled) return undefined;
  // From here on, the first line may be damaged or no part of the data.
  const hasObjectLines = lines.slice(1).some(isObjectLine);
  if (lines.some(hasObjectLines ? opensArray : opensIndentedJson)) return readJsonValues;
  if (hasObjectLines) return readJsonLines;
  if (/^\[\s*(\]|null|[\d"[])/.test(text)) return readJsonValues;
  if (text[0] === '{') return /[,{]\s*$|\}\s*,?\s*\{/.test(lines[0] ?? '') ? readJsonValues : readJsonLines;
  if (lines.some((line) => /^[\s[{-]*["']?(specversion|subject)["']?\s*:|^\s*- +\{/.test(line))) return readYamlEvents;
  // It skips what is blank, and explains what a header lacks.
  return readCsv;
}

export interface EventFile extends OpenFile {
  reader: Reader;
}

/** A file's text, and the reader for its format. */
export async function openEventFile(path: string, options: ReadOptions): Promise<EventFile> {
  if (options.timeZone !== undefined && !isZone(options.timeZone)) {
    const reason = `--time-zone ${quote(options.timeZone)} is no time zone such as Europe/Paris, UTC or UTC+8`;
    throw new FileError(path, undefined, reason);
  }
  const { chunks, close } = openBytes(path, options.onProgress);
  try {
    const text = asUtf8(path, chunks, options.encoding);
    const { head, all } = await peek(text, (read) => read.length > MOST_HEAD_BYTES || !!chooseReader(read, false));
    return { reader: chooseReader(head, true) ?? readCsv, chunks: all, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/**
 * The events of a file, or of standard input for "-", in batches and in the file's order. The format is told by the
 * content. Throws a `FileError`, possibly after some batches, where the file cannot be read without a guess.
 */
export async function* readEventFile(path: string, options: ReadOptions = {}): AsyncIterable<FileEntry[]> {
  const { reader, chunks, close } = await openEventFile(path, options);
  try {
    for await (const entries of reader(path, chunks, options)) if (entries.length > 0) yield entries;
  } finally {
    await close();
  }
}
