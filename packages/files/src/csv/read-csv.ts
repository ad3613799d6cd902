import { Rejection } from '@meterline/contracts';
import type { Chunks } from '../bytes.ts';
import { readLines } from '../lines.ts';
import { FileError, type FileEntry, type ReadOptions } from '../types.ts';
import { Ambiguity } from './convention.ts';
import { RowEvents } from './row-events.ts';
import { RowSplitter, type Row } from './rows.ts';

/** How much text waits behind an ambiguous value for a row that settles it. */
const MOST_WAITING_CHARACTERS = 4 * 1024 * 1024;

/** Converts rows in order, holding them back from the first ambiguous one until the file shows what it means. */
class Converter {
  private readonly events: RowEvents;
  private waiting: { rows: Row[]; characters: number; knowledge: string; error: FileError } | undefined;
  private entries: FileEntry[] = [];

  constructor(
    private readonly file: string,
    options: ReadOptions,
  ) {
    this.events = new RowEvents(options);
  }

  write(rows: Row[]): FileEntry[] {
    for (const row of rows) this.add(row);
    return this.entries.splice(0);
  }

  end(): void {
    if (this.waiting) throw this.waiting.error;
  }

  private add(row: Row): void {
    const { knowledge } = this.events;
    const entry = this.convert(row);
    if (entry instanceof FileError) this.waiting ??= { rows: [], characters: 0, knowledge, error: entry };
    else if (entry && !this.waiting) this.entries.push(entry);
    const { waiting } = this;
    if (!waiting) return;
    waiting.rows.push(row);
    if (waiting.knowledge !== this.events.knowledge) {
      this.waiting = undefined;
      for (const held of waiting.rows) this.add(held);
    } else if ((waiting.characters += row.text.length) > MOST_WAITING_CHARACTERS) throw waiting.error;
  }

  /** While rows wait, a row is only looked at. An error is returned if a later row may settle it. */
  private convert(row: Row): FileEntry | FileError | undefined {
    const { file, events } = this;
    const { line } = row;
    try {
      if ('rejection' in row) throw row.rejection;
      const values = events.values(row.cells, row.header);
      return this.waiting ? undefined : { file, line, json: events.json(values, row.header, line) };
    } catch (error) {
      if (error instanceof Rejection) return { file, line, original: Buffer.from(row.text), rejection: error };
      if (!(error instanceof Ambiguity)) throw error;
      if (error.canWait) return this.waiting?.error ?? new FileError(file, line, error.message);
      throw new FileError(file, line, error.message);
    }
  }
}

export async function* readCsv(file: string, chunks: Chunks, options: ReadOptions): AsyncIterable<FileEntry[]> {
  const splitter = new RowSplitter(file);
  const converter = new Converter(file, options);
  for await (const lines of readLines(chunks)) yield converter.write(splitter.write(lines));
  yield converter.write(splitter.end());
  converter.end();
}
