import { stringify } from 'csv-stringify/sync';
import type { Stream } from '../explain/types.ts';

/** Each column, in order, and what it holds. Only a number may start with a minus sign. */
export type Columns<Name extends string> = Record<Name, 'text' | 'number'>;

/** A cell that is left out is empty. */
export type Cells<Name extends string> = Partial<Record<Name, string | number | null | undefined>>;

/** Spreadsheets skip leading blanks, and read the full-width signs as the plain ones. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
/** Where a spreadsheet splits at these instead of commas, an unquoted one would start a new cell. */
const OTHER_SEPARATORS = /[;\t\r\n]/;

/** CSV text in pieces: the header, then each batch of rows. */
export async function* csv<Name extends string>(
  columns: Columns<Name>,
  batches: Stream<readonly Cells<NoInfer<Name>>[]>,
): AsyncGenerator<string> {
  const names = Object.keys(columns) as Name[];
  const cell = (name: Name, value: Cells<Name>[Name]) => {
    const text = String(value ?? '');
    return columns[name] === 'text' && FORMULA.test(text) ? `'${text}` : text;
  };
  yield stringify([names]);
  for await (const rows of batches) {
    const cells = rows.map((row) => names.map((name) => cell(name, row[name])));
    if (cells.length) yield stringify(cells, { quoted_match: OTHER_SEPARATORS });
  }
}

export async function* mapped<From, To>(
  items: Stream<From>,
  change: (item: From) => To | Promise<To>,
): AsyncGenerator<To> {
  for await (const item of items) yield change(item);
}
