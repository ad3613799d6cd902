// What the first rows of an unknown CSV file hold.
import { Rejection } from '@meterline/contracts';
import { splitRow } from '../csv/cells.ts';
import { Ambiguity } from '../csv/convention.ts';
import { findHeader, ownDialect, plainName } from '../csv/header.ts';
import { TimeReader } from '../csv/times.ts';

export interface ColumnProfile {
  name: string;
  /** In lower case, with only letters and digits. */
  plain: string;
  kind: 'time' | 'number' | 'text';
  /** The cells that are not empty. */
  values: string[];
  distinct: Set<string>;
  /** Whether its times lack an offset. */
  needsZone: boolean;
}

const MOST_TITLE_LINES = 100;
/** A column is of a kind if this share of its values is, since logs write such words as Unknown and NULL. */
const MOST = 0.6;
const NUMBER = /^[+-]?\d[\d.,' ]*(e[+-]?\d+)?$/i;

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

function profile(name: string, cells: string[]): ColumnProfile {
  const values = cells.filter((cell) => cell !== '' && cell !== 'NULL');
  const mostly = (matches: unknown[]) => matches.filter(Boolean).length > MOST * values.length;
  const [plain, times] = [plainName(name), values.slice(0, 20).map(readTime)];
  const isNumber = mostly(values.map((value) => NUMBER.test(value)));
  // Unix time is told from a large quantity by its column's name.
  const mayBeTime = !isNumber || /time|date|day|start|end|created|^(ts|at|when)$/.test(plain);
  const isTime = mayBeTime && times.filter(Boolean).length > MOST * times.length;
  const kind = isTime ? 'time' : isNumber ? 'number' : 'text';
  return { name, plain, kind, values, distinct: new Set(values), needsZone: times.includes('local') };
}

/** The header is the first line of names alone under which some column holds times. Undefined if there is none. */
export function profileColumns(lines: readonly string[]): ColumnProfile[] | undefined {
  for (const [at, line] of lines.slice(0, MOST_TITLE_LINES).entries()) {
    const header = findHeader(line, ownDialect());
    if (!header || header.cells.some((cell) => NUMBER.test(cell) || readTime(cell))) continue;
    const split = lines.slice(at + 1).map((text) => splitRow(text.trimEnd(), header.delimiter));
    const rows = split.filter((cells): cells is string[] => Array.isArray(cells) && cells.some(Boolean));
    const fitting = rows.filter((cells) => cells.findLastIndex(Boolean) < header.cells.length);
    if (fitting.length <= MOST * rows.length) continue;
    const columns = header.cells.map((name, index) =>
      profile(
        name,
        fitting.map((cells) => cells[index] ?? ''),
      ),
    );
    if (columns.some(({ kind }) => kind === 'time')) return columns.filter(({ name }) => name !== '');
  }
  return undefined;
}
