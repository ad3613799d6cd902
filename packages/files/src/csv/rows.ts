import { invalid, type Rejection } from '@meterline/contracts';
import type { Unreadable } from '../lines.ts';
import { FileError } from '../types.ts';
import { DELIMITERS, splitRow } from './cells.ts';
import { byLikelihood, findHeader, isWhole, type Dialect, type Header, type Source } from './header.ts';
import { cellAt } from './row-values.ts';

const MOST_TITLE_LINES = 100;
const MOST_LINES_IN_A_ROW = 50;
const TIME_COLUMNS = ['start', 'time'] as const;
const TIME = /\d{4}|\d[-/.:]\w+[-/.:]\d/;

export type Row = { line: number; text: string } & ({ cells: string[]; header: Header } | { rejection: Rejection });

/** A row has a time where its header has a name. */
const hasTime = (cells: string[], { columns }: Header) =>
  TIME_COLUMNS.some(
    (column) => typeof columns.get(column) === 'number' && TIME.test(cellAt(cells, columns.get(column))),
  );

/** Whether a line would be usage under this header. */
function fits(text: string, header: Header): boolean {
  const cells = text.split(header.delimiter).map((cell) => cell.replaceAll('"', '').trim());
  const isFilled = (source: Source | undefined) => source === undefined || cellAt(cells, source) !== '';
  const quantity = cellAt(cells, header.columns.get('quantity'));
  const named = isFilled(header.columns.get('account')) && isFilled(header.columns.get('sku'));
  return cells.length >= header.cells.length && named && !/[a-df-z]|\d-\d/i.test(quantity) && hasTime(cells, header);
}

/** A line above the header with a date and this many cells is usage, whatever its columns. */
const looksLikeData = (text: string) =>
  /\d[-/.]\d\d?[-/.]\d/.test(text) && /\d:\d\d/.test(text) && text.split(/[,;\t|]/).filter(Boolean).length > 3;

/** The header that a mapping's `columns` stand for, if this line is a row under it. */
function assumeHeader(text: string, dialect: Dialect): Header | undefined {
  const { columns: cells } = dialect;
  if (!cells) return undefined;
  // Commas come last, since they are also decimal marks.
  return DELIMITERS.toReversed()
    .map((delimiter) => ({ delimiter, cells, ...dialect.read(cells) }))
    .find((header) => {
      const row = splitRow(text, header.delimiter);
      if (!Array.isArray(row) || row.length < cells.length || row.slice(cells.length).some(Boolean)) return false;
      const isSplitElsewhere = cells.length === 1 && header.delimiter !== ',';
      return !isSplitElsewhere && hasTime(row, header);
    });
}

/** Finds the header and the rows below it, and drops titles, comments and blank rows. */
export class RowSplitter {
  header: Header | undefined;
  private line = 0;
  private titles: { line: number; text: string; header: Header | undefined }[] = [];
  /** The lines of a row whose quoted cell is not closed yet. */
  private open: string[] = [];
  private rows: Row[] = [];

  constructor(
    private readonly file: string,
    private readonly dialect: Dialect,
  ) {}

  write(lines: (string | Unreadable)[]): Row[] {
    for (const text of lines) {
      if (typeof text === 'string') this.add(text);
      else if (text.rejection.code !== 'too_large')
        throw new FileError(this.file, this.line + 1, text.rejection.message);
      else {
        this.giveUpOpenRows();
        this.rows.push({ line: ++this.line, text: text.original.toString(), rejection: text.rejection });
      }
    }
    return this.rows.splice(0);
  }

  end(): Row[] {
    this.giveUpOpenRows();
    if (!this.header && this.titles.length > 0) throw this.noHeader();
    return this.rows.splice(0);
  }

  private add(lineText: string): void {
    this.line++;
    if (!this.header) return this.seekHeader(lineText);
    const line = this.line - this.open.length;
    const text = this.open.length > 0 ? [...this.open, lineText].join('\n') : lineText;
    // A stray quote that another closes further down would take in the rows between them.
    const cells =
      this.open.length > 0 && fits(lineText, this.header) && fits(this.open[0] ?? '', this.header)
        ? 'broken'
        : splitRow(text, this.header.delimiter);
    if (typeof cells === 'string') {
      this.open.push(lineText);
      if (cells === 'broken' || this.open.length > MOST_LINES_IN_A_ROW) this.giveUpFirstLine();
      return;
    }
    if (this.open.length > 0) this.open = [];
    if (cells.every((cell) => cell === '')) return;
    // Files that were joined have a header each.
    if (!hasTime(cells, this.header) && this.adopt(findHeader(text, this.dialect))) return;
    if (text[0] === '#' && cells.filter(Boolean).length < Math.min(3, this.header.cells.length)) return;
    this.rows.push({ line, text, cells, header: this.header });
  }

  /** A stray quote costs its own line, and the lines that it seemed to take in are read again. */
  private giveUpFirstLine(): void {
    const [text = '', ...rest] = this.open.splice(0);
    this.line -= rest.length;
    this.rows.push({ line: this.line, text, rejection: invalid('a quote is not closed at the end of its cell') });
    for (const next of rest) this.add(next);
  }

  private giveUpOpenRows(): void {
    while (this.open.length > 0) this.giveUpFirstLine();
  }

  private adopt(header: Header | undefined): header is Header {
    if (!isWhole(header)) return false;
    if (header.fault) throw new FileError(this.file, this.line, header.fault);
    this.header = header;
    return true;
  }

  private seekHeader(text: string): void {
    if (text.trim() === '') return;
    if (this.adopt(assumeHeader(text, this.dialect))) return this.readFromTop(text);
    const header = findHeader(text, this.dialect);
    if (this.adopt(header)) {
      const rejection = invalid('the row is above the header');
      for (const title of this.titles)
        if (looksLikeData(title.text) || fits(title.text, header)) this.rows.push({ ...title, rejection });
    } else if (this.titles.push({ line: this.line, text, header }) > MOST_TITLE_LINES) throw this.noHeader();
  }

  /** A file with no header has no title either, so the lines before its first whole row are rows too. */
  private readFromTop(text: string): void {
    for (const earlier of [...this.titles.splice(0), { line: this.line, text }]) {
      this.line = earlier.line - 1;
      this.add(earlier.text);
    }
  }

  private noHeader(): FileError {
    const headers = this.titles.flatMap(({ line, header }) => (header ? [{ ...header, line }] : []));
    const [nearest] = headers.sort(byLikelihood);
    return new FileError(this.file, (nearest ?? this.titles[0])?.line, this.dialect.explain(nearest));
  }
}
