import { quote } from '@meterline/contracts';
import { distance } from 'fastest-levenshtein';
import { DELIMITERS, splitRow, type Delimiter } from './cells.ts';

/** Each column with its other names, which count only where the header lacks the first. */
const COLUMNS = {
  account: ['accountid', 'subject'],
  resource: ['resourceid'],
  sku: ['skuid'],
  quantity: ['qty'],
  start: ['starttime', 'startdate'],
  end: ['endtime', 'enddate'],
  time: ['timestamp', 'datetime'],
  state: [],
  revision: [],
  id: ['eventid'],
  source: [],
  key: [],
  recordedtime: [],
} satisfies Record<string, string[]>;

export type Column = keyof typeof COLUMNS;

const NAMES = Object.keys(COLUMNS) as Column[];
const LONGEST_HEADER = 64 * 1024;
/** With fewer known columns, a line is a title or data. */
const FEWEST_COLUMNS = 2;

export interface Header {
  delimiter: Delimiter;
  /** Up to the last cell that has a name. */
  width: number;
  columns: Map<Column, number>;
  missing: string[];
  /** Why the columns cannot be told without a guess. */
  fault: string | undefined;
}

function missingColumns(columns: Header['columns']): string[] {
  const intervals = columns.has('start') || columns.has('end');
  const needed: Column[] = intervals ? ['account', 'resource', 'sku', 'quantity', 'end'] : ['account', 'sku'];
  if (!intervals && !columns.has('key')) needed.push('quantity');
  const missing: string[] = needed.filter((column) => !columns.has(column));
  if (!columns.has('start') && !columns.has('time')) missing.push(intervals ? 'start' : 'time (or start and end)');
  return missing;
}

/** Other columns are ignored, so a repeated or misspelled one would change bills in silence. */
function findFault(names: string[], cells: string[], columns: Header['columns']): string | undefined {
  for (const [column, index] of columns) {
    if (names.lastIndexOf(names[index] ?? '') !== index) return `the header has the column ${column} twice`;
  }
  for (const column of NAMES.filter((name) => name.length > 4 && !columns.has(name))) {
    const index = names.findIndex(
      (name) => distance(name, column) <= (column.length > 6 ? 2 : 1) && !(name in COLUMNS),
    );
    if (index >= 0)
      return `the column ${quote(cells[index])} looks like ${column}; correct it, or rename it to be ignored`;
  }
  return undefined;
}

export function readHeader(cells: string[], delimiter: Delimiter): Header {
  const names = cells.map((cell) =>
    cell
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]/gu, ''),
  );
  const columns = new Map<Column, number>();
  for (const column of NAMES) {
    const name = [column, ...COLUMNS[column]].find((spelling) => names.includes(spelling));
    if (name) columns.set(column, names.indexOf(name));
  }
  const width = cells.findLastIndex((cell) => cell !== '') + 1;
  return { delimiter, width, columns, missing: missingColumns(columns), fault: findFault(names, cells, columns) };
}

/** The line as a header, with the delimiter that gives it the most known columns. */
export function findHeader(line: string): Header | undefined {
  if (line.length > LONGEST_HEADER) return undefined;
  let best: Header | undefined;
  for (const delimiter of DELIMITERS) {
    const cells = line.includes(delimiter) && splitRow(line.trimEnd(), delimiter);
    if (!Array.isArray(cells)) continue;
    const header = readHeader(cells, delimiter);
    if (header.columns.size >= Math.max(FEWEST_COLUMNS, best?.columns.size ?? 0)) best = header;
  }
  return best;
}
