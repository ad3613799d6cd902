import { parseInstant, subsecondDigits } from '@meterline/calendar';
import { invalid, quote } from '@meterline/contracts';
import { DecimalError, canonicalDecimal } from '@meterline/money';
import type { ReadOptions } from '../types.ts';
import { Ambiguity } from './convention.ts';
import type { Column, Header } from './header.ts';
import { NumberReader } from './numbers.ts';
import { RowIds } from './row-ids.ts';
import { TimeReader } from './times.ts';

const TIME_COLUMNS = new Set<Column>(['start', 'end', 'time', 'recordedtime']);

/** Terminal colours, NUL padding and zero-width spaces would open a second account that looks like the first. */
const HIDDEN = /(?!\t)[\p{Cc}\u200B\u200E\u200F\u2060\uFEFF]/u;

type Values = Partial<Record<Column, string>>;

function canonicalQuantity(text: string): string {
  try {
    return canonicalDecimal(text);
  } catch (error) {
    throw error instanceof DecimalError ? invalid(`quantity ${quote(text)} ${error.message}`) : error;
  }
}

function need(values: Values, column: Column): string {
  const value = values[column];
  if (value === undefined) throw invalid(`${column} is empty`);
  return value;
}

/** Turns the rows of one file into CloudEvents. */
export class RowEvents {
  private readonly numbers: NumberReader;
  private readonly times: TimeReader;
  private readonly ids = new RowIds();

  constructor(options: ReadOptions) {
    this.numbers = new NumberReader(options.decimal);
    this.times = new TimeReader(options);
  }

  /** Changes whenever a row has shown how the file writes numbers or dates. */
  get knowledge(): string {
    return `${this.numbers.mark.known} ${this.times.order.known}`;
  }

  /** The cells that are not empty, in standard spelling. Throws a `Rejection` or an `Ambiguity`. */
  values(cells: string[], { columns, width, delimiter }: Header): Values {
    if (cells.length < width || cells.findLastIndex((cell) => cell !== '') >= width) {
      throw invalid(`the row has ${cells.length} cells, but the header has ${width}`);
    }
    const values: Values = {};
    let undecided: Ambiguity | undefined;
    for (const [column, index] of columns) {
      const text = cells[index];
      if (!text) continue;
      try {
        values[column] = this.standard(column, text, delimiter === ',');
      } catch (error) {
        // The next cell may be the one that settles it.
        if (!(error instanceof Ambiguity && error.canWait)) throw error;
        undecided ??= error;
      }
    }
    if (undecided) throw undecided;
    return values;
  }

  /** Called once for each row, in the file's order. Throws a `Rejection`. */
  json(values: Values, { columns }: Header, line: number): string {
    const { source = 'csv', resource, key, recordedtime, revision } = values;
    const [subject, sku] = [need(values, 'account'), need(values, 'sku')];
    const event = (type: string, id: string, time: string, data: object) =>
      JSON.stringify({ specversion: '1.0', id, source, type, subject, time, recordedtime, data });

    // Where time is the only column for a start, every row is an interval.
    if (values.start ?? values.end ?? (columns.has('end') && !columns.has('start'))) {
      const start = need(values, columns.has('start') ? 'start' : 'time');
      return event('usage.interval', values.id ?? `line-${line}`, start, {
        resource: need(values, 'resource'),
        sku,
        quantity: need(values, 'quantity'),
        end: need(values, 'end'),
        state: values.state?.toLowerCase(),
        revision,
      });
    }
    const time = need(values, columns.has('time') ? 'time' : 'start');
    const quantity = canonicalQuantity(key === undefined ? need(values, 'quantity') : (values.quantity ?? '1'));
    if (Number(revision ?? 0) !== 0) throw invalid('a count cannot have a revision; only intervals can be revised');
    const meaning = [source, subject, resource ?? '', sku, quantity, key ?? ''];
    const id = values.id ?? this.ids.next([...meaning, parseInstant(time) ?? 0, subsecondDigits(time)]);
    return event('usage.count', id, time, { sku, quantity, key, resource });
  }

  private standard(column: Column, text: string, betweenCommas: boolean): string {
    if (text.includes('\n')) throw invalid(`${column} goes over several lines: is a quote missing?`);
    if (HIDDEN.test(text)) throw invalid(`${column} ${quote(text)} has a control or invisible character in it`);
    if (column === 'quantity') return this.numbers.read(column, text, betweenCommas);
    if (column === 'revision') return text.replace(/[.,]00?$/, '');
    return TIME_COLUMNS.has(column) ? this.times.read(column, text) : text;
  }
}
