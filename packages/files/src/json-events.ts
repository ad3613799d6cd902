import type { Chunks } from './bytes.ts';
import { LF } from './encoding.ts';
import { Pending, readLines } from './lines.ts';
import { FileError, type FileEntry } from './types.ts';

export async function* readJsonLines(file: string, chunks: Chunks): AsyncIterable<FileEntry[]> {
  let line = 0;
  for await (const lines of readLines(chunks)) {
    const entries: FileEntry[] = [];
    for (const json of lines) {
      line++;
      if (typeof json !== 'string') entries.push({ file, line, ...json });
      else if (json[0] === '{' || json.trim() !== '') entries.push({ file, line, json });
    }
    yield entries;
  }
}

const SPACE = 0x20;
const [QUOTE, COMMA, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('",\\[]{}');

/** Finds where values start and end, in arrays or one after another. It parses nothing, so no digit can change. */
class Splitter {
  private readonly pending = new Pending();
  private line = 1;
  /** The line on which the current value started. */
  private valueLine: number | undefined;
  private arrayLine: number | undefined;
  private depth = 0;
  private inString = false;
  private escaped = false;

  constructor(private readonly file: string) {}

  write(chunk: Buffer): FileEntry[] {
    const entries: FileEntry[] = [];
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at] ?? 0;
      if (this.inString) {
        this.readString(byte);
        continue;
      }
      if (this.depth === 0 && this.valueLine !== undefined && this.endsBareValue(byte)) {
        entries.push(this.take(chunk.subarray(start, at)));
      }
      if (byte === LF) this.line++;
      if (this.valueLine === undefined) {
        if (!this.startsValue(byte)) continue;
        [start, this.valueLine] = [at, this.line];
      }
      if (byte === QUOTE) this.inString = true;
      else if (byte === OPEN_OBJECT || byte === OPEN_LIST) this.depth++;
      else if ((byte === CLOSE_OBJECT || byte === CLOSE_LIST) && this.depth > 0 && --this.depth === 0) {
        entries.push(this.take(chunk.subarray(start, at + 1)));
      }
    }
    if (this.valueLine !== undefined) this.pending.add(chunk.subarray(start));
    return entries;
  }

  end(): FileEntry[] {
    const open = this.depth > 0 || this.inString ? this.valueLine : this.arrayLine;
    if (open === undefined) return this.valueLine === undefined ? [] : [this.take(Buffer.alloc(0))];
    throw new FileError(this.file, open, 'the JSON that starts here is never closed: is the file cut short?');
  }

  private readString(byte: number): void {
    if (byte === LF) throw new FileError(this.file, this.line, 'a JSON string is not closed on this line');
    if (this.escaped) this.escaped = false;
    else if (byte === BACKSLASH) this.escaped = true;
    else if (byte === QUOTE) this.inString = false;
  }

  private endsBareValue(byte: number): boolean {
    return byte === LF || byte === COMMA || byte === CLOSE_LIST || byte === OPEN_OBJECT;
  }

  private startsValue(byte: number): boolean {
    if (byte === OPEN_LIST && this.arrayLine === undefined) this.arrayLine = this.line;
    else if (byte === CLOSE_LIST && this.arrayLine !== undefined) this.arrayLine = undefined;
    else return byte > SPACE && byte !== COMMA;
    return false;
  }

  private take(last: Buffer): FileEntry {
    this.pending.add(last);
    const [json, line] = [this.pending.take(), this.valueLine ?? this.line];
    this.valueLine = undefined;
    return typeof json === 'string' ? { file: this.file, line, json } : { file: this.file, line, ...json };
  }
}

/** JSON arrays of events, and events that are spread over several lines. */
export async function* readJsonValues(file: string, chunks: Chunks): AsyncIterable<FileEntry[]> {
  const splitter = new Splitter(file);
  for await (const chunk of chunks) yield splitter.write(chunk);
  yield splitter.end();
}
