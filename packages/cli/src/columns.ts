// Text in columns, for a terminal.
import { Fraction, decimalPlaces } from '@meterline/money';
import { grouped, padded as withDecimalsOf } from '@meterline/reports/figures';
import stringWidth from 'string-width';
import wrapAnsi from 'wrap-ansi';
import { printable } from './terminal.ts';

export { grouped };

const MAX_WIDTH = 99;
const MIN_TEXT_WIDTH = 16;
const GAP = '  ';
const SIGNIFICANT_DECIMALS = 6;

const widthOf = (text: string) => (/^[ -~]*$/.test(text) ? text.length : stringWidth(text));

/** A quantity or price. A long run of decimals is rounded, and then marked with a tilde. */
export function figure(decimal: string): string {
  const zeros = /^-?0\.(0*)/.exec(decimal)?.[1]?.length ?? 0;
  const kept = zeros + SIGNIFICANT_DECIMALS;
  const long = decimalPlaces(decimal) > kept;
  return long ? `~${grouped(Fraction.of(decimal).toText(kept))}` : grouped(decimal);
}

/** A price, with at least the decimals of the amount beside it. */
export const price = (decimal: string, amount: string) => figure(withDecimalsOf(decimal, amount));

/** The length of a number's point and decimals. Undefined for other text. */
function decimalsOf(cell: string): number | undefined {
  const match = /^[~+-]*[\d,]+(\.\d+)?$/.exec(cell);
  return match ? (match[1]?.length ?? 0) : undefined;
}

function alignPoints(rows: readonly string[][], column: number): void {
  const most = rows.reduce((max, row) => Math.max(max, decimalsOf(row[column] ?? '') ?? 0), 0);
  for (const row of rows) {
    const cell = row[column] ?? '';
    row[column] = cell + ' '.repeat(most - (decimalsOf(cell) ?? most));
  }
}

/** Narrows the widest text columns until the table fits. Numbers are never broken. */
function fitted(widths: readonly number[], firstNumeric: number): number[] {
  const fit = widths.map((width, column) => (column < firstNumeric ? Math.min(width, MAX_WIDTH) : width));
  for (let over = fit.reduce((sum, width) => sum + width + GAP.length, -MAX_WIDTH); over > 0; over--) {
    const widest = Math.max(...fit.slice(0, firstNumeric));
    if (widest <= MIN_TEXT_WIDTH) break;
    fit[fit.indexOf(widest)] = widest - 1;
  }
  return fit;
}

/** Breaks text into lines, each with the indent of the first. */
export function wrapped(text: string, width = MAX_WIDTH): string[] {
  if (widthOf(text) <= width) return [text];
  const indent = ' '.repeat(Math.min(text.length - text.trimStart().length, width >> 1));
  const lines = wrapAnsi(text.trimStart(), width - indent.length, { hard: true }).split('\n');
  return lines.map((line) => indent + line);
}

/** Aligned columns under a heading row. Those from `firstNumeric` on are aligned to the right, on the decimal point. */
export function table(head: string[], rows: string[][], firstNumeric = head.length): string {
  const body = rows.map((row) => row.map(printable));
  for (let column = firstNumeric; column < head.length; column++) alignPoints(body, column);
  const all = [head.map(printable), ...body];
  const needed = head.map((_, column) => all.reduce((max, row) => Math.max(max, widthOf(row[column] ?? '')), 0));
  const widths = fitted(needed, firstNumeric);
  const padded = (text: string, column: number) => {
    const space = ' '.repeat(Math.max(0, (widths[column] ?? 0) - widthOf(text)));
    return GAP + (column < firstNumeric ? text + space : space + text);
  };
  const linesOf = (row: string[]) => {
    const cells = widths.map((width, column) => wrapped(row[column] ?? '', width));
    return Array.from({ length: Math.max(...cells.map(({ length }) => length)) }, (_, line) =>
      cells
        .map((cell, column) => padded(cell[line] ?? '', column))
        .join('')
        .trimEnd(),
    );
  };
  return all.flatMap(linesOf).join('\n');
}
