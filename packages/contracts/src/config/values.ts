// The building blocks of the configuration's schema. Each also says how it appears in the published JSON Schema.
import { DAY_SECONDS, Zone, isZone, parseDate, parseInstant } from '@meterline/calendar';
import { DecimalError, canonicalDecimal, isCurrency } from '@meterline/money';
import { z } from 'zod';
import { isAbsent, isName, isObject } from '../fields.ts';
import { EARLIEST, LATEST, LIMITS } from '../limits.ts';
import { quote } from '../rejection.ts';
import { nearestHint, type ConfigProblem } from './problems.ts';

class Fault {
  constructor(readonly message: string) {}
}

export function expected(what: string, value: unknown): string {
  if (value === undefined) return 'is missing';
  return value === null ? `is empty, but must be ${what}` : `must be ${what}, not ${quote(value)}`;
}

const not = (what: string, value: unknown) => new Fault(expected(what, value));

function scalar<T>(published: Record<string, unknown>, read: (value: unknown) => T | Fault) {
  const checked = z.unknown().transform((input, context) => {
    const value = read(input);
    if (!(value instanceof Fault)) return value;
    context.issues.push({ code: 'custom', message: value.message, input });
    return z.NEVER;
  });
  return checked.meta(published);
}

function textWhere(what: string, published: Record<string, unknown>, holds: (text: string) => boolean) {
  return scalar({ type: 'string', ...published }, (value) =>
    typeof value === 'string' && holds(value) ? value : not(what, value),
  );
}

const NAME = `a text of 1 to ${LIMITS.nameLength} characters`;
const NAME_LENGTHS = { minLength: 1, maxLength: LIMITS.nameLength };

const inRange = (instant: number | undefined) => instant !== undefined && instant >= EARLIEST && instant < LATEST;
const isDate = (text: string) => inRange((parseDate(text) ?? 0) * DAY_SECONDS);

export const name = textWhere(NAME, NAME_LENGTHS, isName);

/** A number or boolean stands for its spelling, as it does in an event. */
export const dimensionValue = scalar({ type: ['string', 'number', 'boolean'] }, (value) =>
  typeof value !== 'object' && value !== undefined && isName(String(value)) ? String(value) : not(NAME, value),
);

export const currency = textWhere('an ISO 4217 code such as USD', { pattern: '^[A-Z]{3}$' }, isCurrency);

// Naming the zone caches it, which spares every later account the look-up.
export const zone = textWhere(
  'a time zone such as Asia/Kathmandu, "+05:45" or UTC+8',
  {},
  (text) => isZone(text) && Boolean(Zone.named(text)),
);

export const date = textWhere(
  'a real date in the years 2000 to 2099, written like 2026-01-15',
  { pattern: '^20\\d\\d-\\d\\d-\\d\\d$' },
  isDate,
);

export const moment = textWhere(
  'a date (2026-01-15) or a time with an offset (2026-01-15T09:30:00Z) in the years 2000 to 2099',
  { pattern: '^20\\d\\d-\\d\\d-\\d\\d([Tt ]\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?([Zz]|[+-]\\d\\d:\\d\\d))?$' },
  (text) => isDate(text) || inRange(parseInstant(text)),
);

const DECIMAL_PATTERN = '^\\+?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?$';

/** Never negative. */
export const decimal = scalar({ type: ['string', 'number'], minimum: 0, pattern: DECIMAL_PATTERN }, (value) => {
  if (typeof value !== 'string' && typeof value !== 'number') return not('a decimal number', value);
  try {
    const canonical = canonicalDecimal(String(value));
    return canonical[0] === '-' ? new Fault(`must not be negative, but is ${canonical}`) : canonical;
  } catch (error) {
    if (error instanceof DecimalError) return new Fault(`is ${quote(value)}, which ${error.message}`);
    throw error;
  }
});

/** Digits in a string count too, because the readers of files keep every number as text. */
export function whole(minimum: number, maximum: number) {
  return scalar({ type: ['integer', 'string'], minimum, maximum, pattern: '^\\d+$' }, (value) => {
    const number = typeof value === 'string' && /^\d+(\.0)?$/.test(value) ? Number(value) : value;
    if (typeof number === 'number' && Number.isInteger(number) && number >= minimum && number <= maximum) return number;
    return not(`a whole number from ${minimum} to ${maximum}`, number);
  });
}

export function expectedWord(words: readonly string[], value: unknown): string {
  const list = words.length > 1 ? `${words.slice(0, -1).join(', ')} or ${words.at(-1)}` : words.join('');
  return expected(list, value) + (typeof value === 'string' && words.length > 2 ? nearestHint(value, words) : '');
}

export function oneOf<const Word extends string>(...words: Word[]) {
  return scalar(
    { enum: words },
    (value) => words.find((word) => word === value) ?? new Fault(expectedWord(words, value)),
  );
}

export function list<Item extends z.ZodType>(item: Item) {
  return z.array(item, { error: ({ input }) => expected('a list', input) });
}

/** An object with fixed keys. An issue about unknown keys carries the valid ones as its message. */
export function object<Shape extends z.ZodRawShape>(shape: Shape) {
  const keys = Object.keys(shape).join();
  return z.strictObject(shape, {
    error: ({ code, input }) => (code === 'unrecognized_keys' ? keys : expected('an object', input)),
  });
}

/** zod drops a key named __proto__, so that name passes through it behind this mark. */
const MARK = '\0';

const needsMark = (key: string) => key === '__proto__' || key[0] === MARK;
const unmark = (key: string) => (key[0] === MARK ? key.slice(1) : key);

function marked(record: unknown): unknown {
  if (!isObject(record)) return record ?? {};
  if (!Object.keys(record).some((key) => needsMark(key) || isAbsent(record[key]))) return record;
  return Object.fromEntries(
    Object.entries(record).map(([key, entry]) => [needsMark(key) ? MARK + key : key, entry ?? {}]),
  );
}

function unmarked<Entry>(record: Record<string, Entry>): Record<string, Entry> {
  if (!Object.keys(record).some(needsMark)) return record;
  return Object.fromEntries(Object.entries(record).map(([key, entry]) => [unmark(key), entry]));
}

/** An object whose keys are users' names. It and its entries may be empty, as `acme:` is in YAML. */
export function byName<Entry extends z.ZodType>(entry: Entry) {
  const key = z.string().refine((text) => isName(unmark(text)));
  const record = z.record(key.meta(NAME_LENGTHS), entry, {
    error: ({ code, input }) =>
      code === 'invalid_key' ? `is not a usable name: it must be ${NAME}` : expected('an object of names', input),
  });
  return z.preprocess(marked, record).transform(unmarked);
}

/** The same, and empty if it is left out. */
export const named = <Entry extends z.ZodType>(entry: Entry) => byName(entry).prefault({});

export function problemsOf(issue: z.core.$ZodIssue): ConfigProblem[] {
  const path = issue.path.map((key) => (typeof key === 'number' ? key : unmark(String(key))));
  if (issue.code !== 'unrecognized_keys') return [{ path, message: issue.message }];
  return issue.keys.map((key) => ({
    path: [...path, key],
    message: `is not a known key${nearestHint(key, issue.message.split(','), 'valid key')}`,
  }));
}

/** The words count too, because the reader of YAML keeps them as text. */
export const flag = scalar(
  { type: ['boolean', 'string'], pattern: '^(true|True|TRUE|false|False|FALSE)$' },
  (value) => {
    const word = typeof value === 'object' ? '' : String(value).toLowerCase();
    return word === 'true' || word === 'false' ? word === 'true' : not('true or false', value);
  },
);
