import { hash } from 'node:crypto';
import { formatInstant, parseInstant, subsecondDigits } from '@meterline/calendar';
import { LIMITS, invalid, quote } from '@meterline/contracts';
import type { ReadOptions } from '../types.ts';
import { Ambiguity } from './convention.ts';
import { looksLikeQuantity, type Column, type Header, type Source } from './header.ts';
import { NumberReader } from './numbers.ts';
import { TimeReader, isDateAlone } from './times.ts';

/** Terminal colours, NUL padding and zero-width spaces would open a second account that looks like the first. */
const HIDDEN = /(?!\t)[\p{Cc}\u200B\u200E\u200F\u2060\uFEFF]/u;
/** How a spreadsheet saves a long number, which makes different names equal. */
const ROUNDED = /^\d[.,]\d{1,14}E\+\d\d$/;

const TIME_COLUMNS = ['time', 'start', 'end'] as const;

/** The cells of a row that are not empty, in standard spelling. */
export interface Values extends Record<Column, string | undefined> {
  /** Where the header has a column for each SKU. */
  skus: [sku: string, quantity: string][] | undefined;
  /** In the order of the header's. */
  dimensions: (string | undefined)[] | undefined;
}

export const cellAt = (cells: string[], source: Source | undefined) =>
  (typeof source === 'number' ? cells[source] : source) ?? '';

/** A program that has read 200 as a number may write it as 200.0 or 2E+2. */
const isAmong = (text: string, wanted: string[]) =>
  wanted.includes(text) ||
  (/^\d{1,9}([.,]00?|(\.\d+)?e\+?0?\d)$/i.test(text) && wanted.includes(String(Number(text.replace(',', '.')))));

/** One spelling for each instant, so that a file that was saved again keeps its ids. */
function inUtc(time: string): string {
  const digits = subsecondDigits(time);
  return formatInstant(parseInstant(time) ?? 0).replace('Z', digits ? `.${digits}Z` : 'Z');
}

function checkVisible(column: string, text: string): void {
  if (!HIDDEN.test(text)) return;
  if (text.includes('\n')) throw invalid(`${column} goes over several lines: is a quote missing?`);
  throw invalid(`${column} ${quote(text)} has a control or invisible character in it`);
}

/** A row with a key and no quantity counts 1, unless its quantity stands in a column that is not read. */
function checkNoQuantity(cells: string[], header: Header): void {
  const index = header.cells.findIndex((name, at) => cells[at] && looksLikeQuantity(name));
  if (index >= 0) throw invalid(`the row has no quantity, but has ${quote(header.cells[index])}; rename that column`);
}

/** Reads the cells of one file's rows. */
export class RowValues {
  private readonly numbers: NumberReader;
  private readonly times: TimeReader;
  private undecided: Ambiguity | undefined;

  constructor(private readonly options: ReadOptions) {
    this.numbers = new NumberReader(options.decimal);
    this.times = new TimeReader(options);
  }

  /** Changes whenever a row has shown how the file writes numbers or dates. */
  get knowledge(): number {
    return (this.numbers.mark.known ? 1 : 0) + (this.times.order.known ? 2 : 0);
  }

  /** For a row that `where` skips, the column and value that it is skipped for. Throws a `Rejection` or an `Ambiguity`. */
  read(cells: string[], header: Header): Values | string {
    const width = header.cells.length;
    if (cells.length !== width && (cells.length < width || cells.slice(width).some(Boolean))) {
      throw invalid(`the row has ${cells.length} cells, but the header has ${width}`);
    }
    const unmet = header.where.find(([index, wanted]) => !isAmong(cellAt(cells, index), wanted));
    if (unmet) return `${header.cells[unmet[0]]} ${quote(cells[unmet[0]])}`;
    this.undecided = undefined;
    const values = this.standard(cells, header);
    if (this.undecided) throw this.undecided as Ambiguity;
    if (values.quantity === undefined && !values.skus) checkNoQuantity(cells, header);
    if (values.end !== undefined) this.checkDays(values, cells, header);
    return values;
  }

  private standard(cells: string[], header: Header): Values {
    const { columns, skus, dimensions } = header;
    const name = (column: Column) => this.name(column, cellAt(cells, columns.get(column)));
    const time = (column: Column) => this.time(column, cellAt(cells, columns.get(column)));
    const quantities = ([sku, source]: [string, Source]): [string, string][] => {
      const quantity = this.quantity(`the quantity of ${sku}`, cells, source, header);
      return quantity === undefined ? [] : [[sku, quantity]];
    };
    return {
      account: name('account'),
      resource: name('resource'),
      sku: name('sku'),
      quantity: this.quantity('quantity', cells, columns.get('quantity'), header),
      start: time('start'),
      end: time('end'),
      time: time('time'),
      state: name('state')?.toLowerCase(),
      revision: name('revision')?.replace(/[.,]00?$/, ''),
      id: header.idParts.length > 0 ? this.joinedId(cells, header) : name('id'),
      source: name('source'),
      key: name('key'),
      recordedtime: time('recordedtime'),
      skus: skus.length > 0 ? skus.flatMap(quantities) : undefined,
      dimensions:
        dimensions.length > 0 ? dimensions.map((one) => this.name(one.name, cellAt(cells, one.source))) : undefined,
    };
  }

  /** With an empty part it would not tell rows apart, so the row has no id. */
  private joinedId(cells: string[], { idParts, columns }: Header): string | undefined {
    const parts = idParts.map((index) => {
      const text = cellAt(cells, index);
      const timeColumn = TIME_COLUMNS.find((column) => columns.get(column) === index);
      if (!timeColumn) return this.name('id', text)?.replace(/[\\|]/g, '\\$&');
      const time = this.time(timeColumn, text);
      return time && inUtc(time);
    });
    if (parts.includes(undefined)) return undefined;
    const id = parts.join('|');
    return id.length > LIMITS.nameLength ? hash('sha256', id) : id;
  }

  private name(column: string, text: string): string | undefined {
    if (!text) return undefined;
    checkVisible(column, text);
    if (text[text.length - 3] === '+' && ROUNDED.test(text)) {
      throw invalid(`${column} ${quote(text)} was rounded by a spreadsheet; export that column as text`);
    }
    return text;
  }

  private quantity(column: string, cells: string[], source: Source | undefined, { delimiter }: Header) {
    const text = cellAt(cells, source);
    if (!text || typeof source === 'string') return text || undefined;
    try {
      return this.numbers.read(column, text, delimiter === ',');
    } catch (error) {
      return this.putOff(error, column, text);
    }
  }

  private time(column: string, text: string): string | undefined {
    try {
      return text ? this.times.read(column, text) : undefined;
    } catch (error) {
      return this.putOff(error, column, text);
    }
  }

  /** The next cell may be the one that settles an ambiguity. */
  private putOff(error: unknown, column: string, text: string): undefined {
    checkVisible(column, text);
    if (!(error instanceof Ambiguity && error.canWait)) throw error;
    this.undecided ??= error;
    return undefined;
  }

  /** People write the last day of a span, and an interval ends before its `end`. */
  private checkDays({ start, time, end }: Values, cells: string[], { columns }: Header): void {
    const written = cellAt(cells, columns.get('end'));
    if (!isDateAlone(written)) return;
    const advice = 'a date is the start of its day, so write the day after the last one';
    if (end === (start ?? time)) throw invalid(`start and end are both ${quote(written)}, which is no time; ${advice}`);
    if (this.times.endsMonth(written)) {
      this.options.onNote?.(`an end on the last day of a month leaves that day out; ${advice}`);
    }
  }
}
