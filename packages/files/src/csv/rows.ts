import { invalid, type Rejection } from '@meterline/contracts';
import type { Unreadable } from '../lines.ts';
import { FileError } from '../types.ts';
import { splitRow } from './cells.ts';
import { findHeader, type Header } from './header.ts';

const MOST_TITLE_LINES = 100;
const MOST_LINES_IN_A_ROW = 50;

const FORMATS =
  'JSON events, YAML events, or CSV with the columns account, resource, sku, quantity and either start and end, or time';

export type Row = { line: number; text: string } & ({ cells: string[]; header: Header } | { rejection: Rejection });

/** A line above the header with a date and this many cells is usage, not a title. */
const looksLikeData = (text: string) =>
  /\d[-/.]\d\d?[-/.]\d/.test(text) && /\d:\d\d/.test(text) && text.split(/[,;\t|]/).filter(Boolean).length > 3;

/** Finds the header and the rows below it, and drops titles, comments and blank rows. */
export class RowSplitter {
  private line = 0;
  private header: Header | undefined;
  private titles: { line: number; text: string; header: Header | undefined }[] = [];
  /** The lines of a row whose quoted cell is not closed yet. */
  private open: string[] = [];
  private rows: Row[] = [];

  constructor(private readonly file: string) {}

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
    const cells = splitRow(text, this.header.delimiter);
    if (typeof cells === 'string') {
      this.open.push(lineText);
      if (cells === 'broken' || this.open.length > MOST_LINES_IN_A_ROW) this.giveUpFirstLine();
      return;
    }
    if (this.open.length > 0) this.open = [];
    if (cells.every((cell) => cell === '')) return;
    // Files that were joined have a header each.
    if (/sku/i.test(text) && /account|subject/i.test(text) && this.adopt(findHeader(text))) return;
    if (text[0] === '#' && cells.filter(Boolean).length < 3) return;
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

  private adopt(header: Header | undefined): boolean {
    if (!header || header.missing.length > 0) return false;
    if (header.fault) throw new FileError(this.file, this.line, header.fault);
    this.header = header;
    return true;
  }

  private seekHeader(text: string): void {
    if (text.trim() === '') return;
    const header = findHeader(text);
    if (this.adopt(header)) {
      const rejection = invalid('the row is above the header');
      for (const title of this.titles) if (looksLikeData(title.text)) this.rows.push({ ...title, rejection });
    } else if (this.titles.push({ line: this.line, text, header }) > MOST_TITLE_LINES) throw this.noHeader();
  }

  private noHeader(): FileError {
    const [nearest] = this.titles.toSorted((a, b) => (b.header?.columns.size ?? 0) - (a.header?.columns.size ?? 0));
    const missing = nearest?.header?.missing.join(', ');
    const reason = missing ? `the header has no column for ${missing}` : `this is none of ${FORMATS}`;
    return new FileError(this.file, nearest?.line, reason);
  }
}
