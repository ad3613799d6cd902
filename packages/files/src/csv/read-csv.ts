import { Rejection, quote, type Catalog } from '@meterline/contracts';
import type { Chunks } from '../bytes.ts';
import { readLines } from '../lines.ts';
import { FileError, nameOf, type FileEntry, type ReadOptions } from '../types.ts';
import { Ambiguity } from './convention.ts';
import { ownDialect, unreadColumns } from './header.ts';
import { findMapping, importDialect } from './imports.ts';
import { RowEvents } from './row-events.ts';
import { RowValues } from './row-values.ts';
import { RowSplitter, type Row } from './rows.ts';

/** How much text waits behind an ambiguous value for a row that settles it. */
const MOST_WAITING_CHARACTERS = 4 * 1024 * 1024;
const MOST_REASONS = 5;

/** Converts rows in order, holding them back from the first ambiguous one until the file shows what it means. */
class Converter {
  /** How many rows `where` left out, by the first few reasons. */
  readonly skipped = new Map<string, number>();
  private readonly values: RowValues;
  private readonly events: RowEvents;
  private waiting: { rows: Row[]; characters: number; knowledge: number; error: FileError } | undefined;
  private entries: FileEntry[] = [];

  constructor(
    private readonly file: string,
    options: ReadOptions,
    skus: Catalog['skus'] | undefined,
  ) {
    this.values = new RowValues(options);
    this.events = new RowEvents(skus);
  }

  write(rows: Row[]): FileEntry[] {
    for (const row of rows) this.add(row);
    return this.entries.splice(0);
  }

  end(): void {
    if (this.waiting) throw this.waiting.error;
  }

  private add(row: Row): void {
    const { knowledge } = this.values;
    const error = this.convert(row);
    if (error) this.waiting ??= { rows: [], characters: 0, knowledge, error };
    const { waiting } = this;
    if (!waiting) return;
    waiting.rows.push(row);
    if (waiting.knowledge !== this.values.knowledge) {
      this.waiting = undefined;
      for (const held of waiting.rows) this.add(held);
    } else if ((waiting.characters += row.text.length) > MOST_WAITING_CHARACTERS) throw waiting.error;
  }

  private skip(reason: string): void {
    const { skipped } = this;
    const told = skipped.has(reason) || skipped.size < MOST_REASONS ? reason : 'other values';
    skipped.set(told, (skipped.get(told) ?? 0) + 1);
  }

  /** While rows wait, a row is only looked at. An error is returned if a later row may settle it. */
  private convert(row: Row): FileError | undefined {
    const { file, entries, waiting } = this;
    const { line } = row;
    try {
      if ('rejection' in row) throw row.rejection;
      const values = this.values.read(row.cells, row.header);
      if (waiting) return undefined;
      if (typeof values === 'string') this.skip(values);
      else for (const json of this.events.json(values, row.header, line)) entries.push({ file, line, json });
    } catch (error) {
      if (error instanceof Ambiguity) {
        if (error.canWait) return waiting?.error ?? new FileError(file, line, error.message);
        throw new FileError(file, line, error.message);
      }
      if (!(error instanceof Rejection)) throw error;
      if (!waiting) entries.push({ file, line, original: Buffer.from(row.text), rejection: error });
    }
    return undefined;
  }
}

export async function* readCsv(file: string, chunks: Chunks, options: ReadOptions): AsyncIterable<FileEntry[]> {
  const { skus, imports } = (await options.catalog?.()) ?? {};
  const imported =
    options.as === undefined ? undefined : ([options.as, findMapping(file, options.as, imports)] as const);
  const declared = new Set(Object.values(skus ?? {}).flatMap(({ dimensions }) => dimensions ?? []));
  const splitter = new RowSplitter(file, imported ? importDialect(...imported) : ownDialect([...declared]));
  const told = new Set<string>();
  const onNote = (note: string) => told.size < told.add(note).size && options.onNote?.(`${nameOf(file)}: ${note}`);
  const { timeZone = imported?.[1].timeZone, dateOrder = imported?.[1].dateOrder } = options;
  const converter = new Converter(file, { ...options, onNote, timeZone, dateOrder }, skus);
  for await (const lines of readLines(chunks)) yield converter.write(splitter.write(lines));
  yield converter.write(splitter.end());
  converter.end();
  const unread = skus || !splitter.header ? '' : unreadColumns(splitter.header).map(quote).join(', ');
  if (unread) onNote(`the columns ${unread} are ignored; if a SKU has one as a dimension, give --config`);
  const skipped = [...converter.skipped];
  if (skipped.length === 0) return;
  const rows = skipped.reduce((sum, [, count]) => sum + count, 0);
  const reasons = skipped.map(([reason, count]) => `${count} for ${reason}`).join(', ');
  onNote(`skipped ${rows} ${rows === 1 ? 'row' : 'rows'} by the where of imports.${options.as}: ${reasons}`);
}
