import { COLUMN_NAMES, type Printable, type PrintedRow } from './printable.ts';
import { Sheet, WIDTH, type Cell } from './sheet.ts';

const SMALL = 8.5;
const INDENT = 12;
const PADDING = 4;
const HALF = WIDTH / 2;
const LABEL_WIDTH = 95;
const COLUMNS = {
  label: { left: 0, width: 205 },
  quantity: { left: 210, width: 105, right: true },
  unitPrice: { left: 320, width: 85, right: true },
  amount: { left: 410, width: 85, right: true },
};
/** About as many digits as fit in the narrowest column of figures. A longer figure is set smaller, and not broken. */
const FIGURE_CHARACTERS = 15;

function figureCell(column: 'quantity' | 'unitPrice' | 'amount', text: string, size = 9.5): Cell {
  const fitting = (9.5 * FIGURE_CHARACTERS * COLUMNS[column].width) / COLUMNS.amount.width / Math.max(1, text.length);
  return { ...COLUMNS[column], text, size: Math.max(5, Math.min(size, fitting)) };
}

function rowCells({ label, detail, quantity, unit, unitPrice, amount, part }: PrintedRow): Cell[][] {
  const indent = part ? INDENT : 0;
  const small = { muted: true, size: SMALL };
  const first = [
    { text: label, left: indent, width: COLUMNS.label.width - indent, ...(part && small) },
    ...Object.entries({ quantity, unitPrice, amount }).map(([column, text = '']) => ({
      ...figureCell(column as 'amount', text, part ? SMALL : undefined),
      muted: part === true,
    })),
  ];
  const second = [
    { ...COLUMNS.label, text: detail ?? '', ...small },
    { ...COLUMNS.quantity, text: unit ?? '', ...small },
  ];
  return detail || unit ? [first, second] : [first];
}

function drawHeading(sheet: Sheet, { title, facts, parties }: Printable): void {
  sheet.row([{ text: title, left: 0, width: WIDTH, size: 20, bold: true }]);
  sheet.skip(10);
  for (const { label, value } of facts) {
    sheet.row([
      { text: label, left: 0, width: LABEL_WIDTH, muted: true },
      { text: value, left: LABEL_WIDTH, width: WIDTH - LABEL_WIDTH },
    ]);
  }
  sheet.skip(16);
  const place = (index: number) => ({ left: index * HALF, width: HALF - 20 });
  sheet.row(parties.map(({ label }, index) => ({ ...place(index), text: label, muted: true })));
  sheet.row(parties.map(({ lines }, index) => ({ ...place(index), text: lines.join('\n') })));
  sheet.skip(20);
}

function drawRows(sheet: Sheet, { rows }: Printable): void {
  const head = () => {
    sheet.row(Object.entries(COLUMN_NAMES).map(([name, text]) => ({ ...COLUMNS[name as 'label'], text, muted: true })));
    sheet.skip(PADDING);
  };
  head();
  sheet.onPage = head;
  for (const [index, row] of rows.entries()) {
    if (!row.part) {
      const next = rows.findIndex((other, at) => at > index && !other.part);
      sheet.keepTogether(rows.slice(index, next < 0 ? undefined : next).flatMap(rowCells), 2 * PADDING);
      sheet.rule();
      sheet.skip(PADDING);
    }
    for (const cells of rowCells(row)) sheet.row(cells);
    if (!rows[index + 1]?.part) sheet.skip(PADDING);
  }
  sheet.onPage = undefined;
}

function drawTotals(sheet: Sheet, { totals, notes }: Printable): void {
  const rows = totals.map(({ label, amount }, index) => {
    const bold = index === totals.length - 1;
    return [
      { text: label, left: 0, width: COLUMNS.amount.left - 5, right: true, bold },
      { ...figureCell('amount', amount), bold },
    ];
  });
  sheet.keepTogether(rows, PADDING * (rows.length + 1));
  sheet.rule(0, true);
  for (const cells of rows) {
    sheet.skip(PADDING);
    sheet.row(cells);
  }
  sheet.skip(16);
  for (const text of notes) sheet.row([{ text, left: 0, width: WIDTH, muted: true, size: SMALL }]);
}

export function pdfOf(printable: Printable): Promise<Buffer> {
  const name = `${printable.title} ${printable.reference}`;
  const sheet = new Sheet(name, new Date(printable.issuedAt));
  drawHeading(sheet, printable);
  drawRows(sheet, printable);
  drawTotals(sheet, printable);
  const small = { muted: true, size: SMALL };
  return sheet.finish((page, pages) => [
    { text: name, left: 0, width: WIDTH - LABEL_WIDTH, ...small },
    { text: `Page ${page} of ${pages}`, left: 0, width: WIDTH, right: true, ...small },
  ]);
}
