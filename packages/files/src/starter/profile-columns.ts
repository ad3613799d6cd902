// What the first rows of an unknown CSV file hold.
import { Rejection } from '@meterline/contracts';
import { DELIMITERS, splitRow, type Delimiter } from '../csv/cells.ts';
import { Ambiguity } from '../csv/convention.ts';
import { findHeader, ownDialect, plainName } from '../csv/header.ts';
import { NumberReader } from '../csv/numbers.ts';
import { TimeReader } from '../csv/times.ts';

export interface ColumnProfile {
  name: string;
  /** In lower case, with only letters and digits. */
  plain: string;
  kind: 'time' | 'number' | 'text';
  /** The cells that are not empty. */
  values: string[];
  /** How many rows were looked at. */
  rows: number;
  distinct: Set<string>;
  /** Whether its times lack an offset. */
  needsZone: boolean;
}

const MOST_TITLE_LINES = 100;
const MOST_ROWS = 1000;
/** A column is of a kind if this share of its values is, since logs write such words as Unknown and NULL. */
const MOST = 0.6;
/** 192.168.100.200 would pass for a number with its digits grouped. */
const IP_ADDRESS = /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/;

function readTime(text: string): 'instant' | 'local' | undefined {
  try {
    new TimeReader({}).read('time', text);
    return 'instant';
  } catch (error) {
    if (error instanceof Ambiguity) return 'local';
    if (error instanceof Rejection) return undefined;
    throw error;
  }
}

/** Whether it is a number in either spelling, as the reader of rows would have it. */
function isNumber(text: string): boolean {
  if (!/^[+-]?[.,]?\d/.test(text) || IP_ADDRESS.test(text)) return false;
  try {
    new NumberReader(undefined).read('quantity', text, false);
    return true;
  } catch (error) {
    if (error instanceof Ambiguity) return true;
    if (error instanceof Rejection) return false;
    throw error;
  }
}

export const mostly = (values: readonly string[], holds: (value: string) => unknown) =>
  values.filter(holds).length > MOST * values.length;

/** Whether most rows have a value in it. */
export const isFilled = ({ values, rows }: ColumnProfile) => values.length > MOST * rows;

function profile(name: string, cells: string[]): ColumnProfile {
  const values = cells.filter((cell) => cell !== '' && cell !== 'NULL');
  const [plain, times] = [plainName(name), values.slice(0, 20).map(readTime)];
  const holdsNumbers = mostly(values, isNumber);
  // Unix time is told from a large quantity by its column's name.
  const mayBeTime = !holdsNumbers || /time|date|day|start|end|created|^(ts|at|when|column\d+)$/.test(plain);
  const isTime = mayBeTime && times.filter(Boolean).length > MOST * times.length;
  const kind = isTime ? 'time' : holdsNumbers ? 'number' : 'text';
  const needsZone = times.includes('local');
  return { name, plain, kind, values, rows: cells.length, distinct: new Set(values), needsZone };
}

/** Undefined unless most of the lines fit these names, and some column holds times. */
function profileUnder(names: string[], lines: readonly string[], delimiter: Delimiter): ColumnProfile[] | undefined {
  const rows = rowsOf(lines, delimiter);
  const fitting = rows.filter((cells) => cells.findLastIndex(Boolean) < names.length);
  if (fitting.length <= MOST * rows.length) return undefined;
  const columns = names.map((name, index) =>
    profile(
      name,
      fitting.map((cells) => cells[index] ?? ''),
    ),
  );
  return columns.some(({ kind }) => kind === 'time') ? columns.filter(({ name }) => name !== '') : undefined;
}

const rowsOf = (lines: readonly string[], delimiter: Delimiter) =>
  lines
    .slice(0, MOST_ROWS)
    .map((text) => splitRow(text.trimEnd(), delimiter))
    .filter((cells): cells is string[] => Array.isArray(cells) && cells.some(Boolean));

/** The header is the first line of names alone under which some column holds times. Undefined if there is none. */
export function profileColumns(lines: readonly string[]): ColumnProfile[] | undefined {
  for (const [at, line] of lines.slice(0, MOST_TITLE_LINES).entries()) {
    const header = findHeader(line, ownDialect());
    if (!header || header.cells.some((cell) => isNumber(cell) || readTime(cell))) continue;
    const columns = profileUnder(header.cells, lines.slice(at + 1), header.delimiter);
    if (columns) return columns;
  }
  return undefined;
}

/** For a file whose first line is a row already. Its columns are named by their place. */
export function profileUnnamedColumns(lines: readonly string[]): ColumnProfile[] | undefined {
  for (const delimiter of DELIMITERS.toReversed()) {
    const [first = []] = rowsOf(lines, delimiter);
    if (!first.some((cell) => readTime(cell))) continue;
    const names = first.map((_, index) => `column${index + 1}`);
    const columns = profileUnder(names, lines, delimiter);
    if (columns) return columns;
  }
  return undefined;
}
