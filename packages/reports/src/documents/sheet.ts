// A4 pages that are filled from the top, a row of cells at a time.
import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import { fontBytes, type FontName } from './fonts.ts';
import { typeset, type Run } from './typeset.ts';

export interface Cell {
  text: string;
  /** In points, from the left margin. */
  left: number;
  width: number;
  right?: boolean;
  bold?: boolean;
  muted?: boolean;
  size?: number;
}

const MARGIN = 50;
const BOTTOM = 775;
const FOOT = 792;
export const WIDTH = 495;
const TEXT_SIZE = 9.5;
const LEADING = 1.45;
const COLOURS = { text: '#1a2230', muted: '#566072', rule: '#c5cbd5' };

/** PDFKit shapes and caches word by word, which is right only from left to right. With `features` it takes a run whole. */
const optionsFor = (font: FontName): PDFKit.Mixins.TextOptions => ({
  lineBreak: false,
  baseline: 'alphabetic',
  ...(font === 'arabic' && { features: [] }),
});

interface SetCell extends Cell {
  size: number;
  lines: Run[][];
}

const lineHeight = (cells: readonly SetCell[]) => Math.max(...cells.map(({ size }) => size)) * LEADING;
const lineCount = (cells: readonly SetCell[]) => Math.max(...cells.map(({ lines }) => lines.length));

export class Sheet {
  /** Draws what starts each page after this one. */
  onPage: (() => void) | undefined;
  private readonly pdf: PDFKit.PDFDocument;
  private readonly widths = new Map<string, number>();
  private y = MARGIN;

  /** `date` stands in for the time of writing, so that a document always has the same bytes. */
  constructor(title: string, date: Date) {
    const info = { Title: title, Creator: 'Meterline', CreationDate: date };
    this.pdf = new PDFDocument({ size: 'A4', margin: 0, font: '', bufferPages: true, lang: 'en', info });
  }

  skip(points: number): void {
    this.y += points;
  }

  rule(left = 0, strong = false): void {
    this.pdf.moveTo(MARGIN + left, this.y).lineTo(MARGIN + WIDTH, this.y);
    this.pdf.lineWidth(strong ? 1 : 0.5).stroke(strong ? COLOURS.text : COLOURS.rule);
  }

  /** Starts a new page unless these rows fit on this one, or would fit on none. */
  keepTogether(rows: readonly Cell[][], spacing: number): void {
    const set = rows.map((cells) => this.set(cells));
    const height = set.reduce((sum, cells) => sum + lineCount(cells) * lineHeight(cells), spacing);
    if (height < (BOTTOM - MARGIN) / 2) this.makeRoom(height);
  }

  row(cells: readonly Cell[]): void {
    const set = this.set(cells);
    const height = lineHeight(set);
    for (let index = 0; index < lineCount(set); index++) {
      this.makeRoom(height);
      for (const cell of set) this.draw(cell, cell.lines[index] ?? [], this.y + height * 0.75);
      this.y += height;
    }
  }

  finish(footer: (page: number, pages: number) => Cell[]): Promise<Buffer> {
    const { count } = this.pdf.bufferedPageRange();
    for (let page = 0; page < count; page++) {
      this.pdf.switchToPage(page);
      for (const cell of this.set(footer(page + 1, count))) this.draw(cell, cell.lines[0] ?? [], FOOT + cell.size);
    }
    this.pdf.end();
    return buffer(this.pdf);
  }

  private makeRoom(height: number): void {
    if (this.y + height <= BOTTOM) return;
    this.pdf.addPage();
    this.y = MARGIN;
    this.onPage?.();
  }

  private set(cells: readonly Cell[]): SetCell[] {
    return cells.map(({ size = TEXT_SIZE, ...cell }) => {
      const fits = (line: Run[]) => this.widthOf(line, size) <= cell.width;
      return { ...cell, size, lines: typeset(cell.text, cell.bold ? 'bold' : 'regular', fits) };
    });
  }

  private using(font: FontName, size: number): PDFKit.PDFDocument {
    return this.pdf.font(fontBytes(font), size);
  }

  private widthOf(line: readonly Run[], size: number): number {
    return line.reduce((sum, { font, text }) => {
      const key = `${font} ${text}`;
      const width = this.widths.get(key) ?? this.using(font, 1).widthOfString(text, optionsFor(font));
      this.widths.set(key, width);
      return sum + width * size;
    }, 0);
  }

  private draw({ left, width, right, muted, size }: SetCell, line: readonly Run[], baseline: number): void {
    let x = MARGIN + left + (right ? width - this.widthOf(line, size) : 0);
    this.pdf.fillColor(muted ? COLOURS.muted : COLOURS.text);
    for (const run of line) {
      this.using(run.font, size).text(run.text, x, baseline, optionsFor(run.font));
      x += this.widthOf([run], size);
    }
  }
}
