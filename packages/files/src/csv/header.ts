import { quote } from '@meterline/contracts';
import { distance } from 'fastest-levenshtein';
import { DELIMITERS, splitRow, type Delimiter } from './cells.ts';

/** Each column with its other names, which count only where the header lacks the first. */
export const COLUMNS = {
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

/** The place of a cell in its row, or a constant. */
export type Source = number | string;

export const NAMES = Object.keys(COLUMNS) as Column[];
const LONGEST_HEADER = 64 * 1024;
/** With fewer known columns, a line is a title or data. */
const FEWEST_COLUMNS = 2;
const DIMENSION = /^dimensions?[.:/] *(.+)$/i;

/** What a header's cells stand for. */
export interface Meaning {
  columns: Map<Column, Source>;
  /** In place of `sku` and `quantity`: the quantity of each SKU. */
  skus: [sku: string, quantity: Source][];
  /** One that only the configuration makes a dimension has no part in a row's id, which no edit may change. */
  dimensions: { name: string; source: Source; inId: boolean }[];
  where: [index: number, values: string[]][];
  /** In place of `id`: the columns that make up an id together. */
  idParts: number[];
  /** How many of the cells are known. */
  known: number;
  missing: string[];
  /** Why the columns cannot be told without a guess. */
  fault: string | undefined;
}

export interface Header extends Meaning {
  delimiter: Delimiter;
  /** Up to the last one that has a name. */
  cells: string[];
}

/** One kind of header: Meterline's own, or that of an import. */
export interface Dialect {
  /** The names of the columns, where the file need not have a header. */
  columns?: string[] | undefined;
  read(cells: string[]): Meaning;
  /** Why a file has no header, given the line that came nearest. */
  explain(nearest: Header | undefined): string;
}

export const plainName = (cell: string) =>
  cell
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

export const looksLikeQuantity = (cell: string) =>
  /qty|qnty|quantit/.test(plainName(cell)) || distance(plainName(cell), 'quantity') <= 2;

/** The columns that have no meaning. */
export function unreadColumns({ cells, columns, dimensions }: Header): string[] {
  const read = [...columns.values(), ...dimensions.map(({ source }) => source)];
  return cells.filter((cell, index) => cell !== '' && !read.includes(index));
}

export const listColumns = ({ cells }: Header) => cells.map(quote).join(', ');

function missingColumns(columns: Meaning['columns']): string[] {
  const intervals = columns.has('start') || columns.has('end');
  const needed: Column[] = intervals ? ['account', 'resource', 'sku', 'quantity', 'end'] : ['account', 'sku'];
  if (!intervals && !columns.has('key')) needed.push('quantity');
  const missing: string[] = needed.filter((column) => !columns.has(column));
  if (!columns.has('start') && !columns.has('time')) missing.push(intervals ? 'start' : 'time (or start and end)');
  return missing;
}

/** Other columns are ignored, so a repeated or misspelled one would change bills in silence. */
function findFault(names: string[], cells: string[], columns: Map<Column, number>): string | undefined {
  for (const [column, index] of columns) {
    if (names.lastIndexOf(names[index] ?? '') !== index) return `the header has the column ${column} twice`;
  }
  const twice = cells.find((cell, index) => DIMENSION.test(cell) && cells.lastIndexOf(cell) !== index);
  if (twice) return `the header has the column ${quote(twice)} twice`;
  for (const column of NAMES.filter((name) => name.length > 4 && !columns.has(name))) {
    const index = names.findIndex(
      (name) => distance(name, column) <= (column.length > 6 ? 2 : 1) && !(name in COLUMNS),
    );
    if (index >= 0)
      return `the column ${quote(cells[index])} looks like ${column}; correct it, or rename it to be ignored`;
  }
  return undefined;
}

function findDimensions(cells: string[], names: string[], declared: readonly string[]): Meaning['dimensions'] {
  const marked = cells.flatMap((cell, source) => {
    const name = DIMENSION.exec(cell)?.[1];
    return name
      ? [{ name: declared.find((one) => plainName(one) === plainName(name)) ?? name, source, inId: true }]
      : [];
  });
  const plain = declared
    .map((name) => ({ name, source: names.indexOf(plainName(name) || name), inId: false }))
    .filter(({ name, source }) => source >= 0 && !marked.some((one) => one.name === name));
  return [...marked, ...plain];
}

/** Meterline's own columns. `dimensions` are the names that the SKUs declare. */
export const ownDialect = (dimensions: readonly string[] = []): Dialect => ({
  read(cells) {
    const names = cells.map(plainName);
    const columns = new Map<Column, number>();
    for (const column of NAMES) {
      const name = [column, ...COLUMNS[column]].find((spelling) => names.includes(spelling));
      if (name) columns.set(column, names.indexOf(name));
    }
    return {
      columns,
      skus: [],
      dimensions: findDimensions(cells, names, dimensions),
      where: [],
      idParts: [],
      known: columns.size,
      missing: missingColumns(columns),
      fault: findFault(names, cells, columns),
    };
  },
  explain(nearest) {
    const cause =
      nearest && nearest.known >= FEWEST_COLUMNS
        ? `the header has no column for ${nearest.missing.join(', ')}`
        : 'this is none of JSON events, YAML events, or CSV with the columns account, resource, sku, quantity and either start and end, or time';
    return `${cause}. Other columns are read with --as; "meterline init-config FILE" writes the mapping`;
  },
});

/** The likelier header first. */
export const byLikelihood = (a: Header, b: Header) => b.known - a.known || b.cells.length - a.cells.length;

/** The line as a header, with the delimiter that gives it the most known columns. */
export function findHeader(line: string, dialect: Dialect): Header | undefined {
  if (line.length > LONGEST_HEADER) return undefined;
  const present = DELIMITERS.filter((delimiter) => line.includes(delimiter));
  const readings = (present.length > 0 ? present : ([','] as const)).flatMap((delimiter) => {
    const split = splitRow(line.trimEnd(), delimiter);
    if (!Array.isArray(split)) return [];
    const cells = split.slice(0, split.findLastIndex((cell) => cell !== '') + 1);
    return [{ delimiter, cells, ...dialect.read(cells) }];
  });
  return readings.sort(byLikelihood)[0];
}

export const isWhole = (header: Header | undefined): header is Header => header?.missing.length === 0;
