// `imports`: how the columns of another system's CSV become events.
import { z } from 'zod';
import { isObject } from '../fields.ts';
import { quote } from '../rejection.ts';
import type { ImportMapping, ImportSource } from './types.ts';
import { decimal, expected, list, name, named, object, oneOf, zone } from './values.ts';

/** Checks a value by the schema that `choose` picks, so that a problem is told once and in that schema's words. */
function either<T>(choose: (value: unknown) => z.ZodType<T>, ...published: z.ZodType[]) {
  const anyOf = published.map((one) => {
    const { $schema, ...shape } = z.toJSONSchema(one, { io: 'input', target: 'draft-7' });
    return shape;
  });
  const checked = z.unknown().transform((input, context) => {
    const parsed = choose(input).safeParse(input);
    for (const issue of parsed.error?.issues ?? []) context.issues.push({ ...issue, input } as z.core.$ZodRawIssue);
    return parsed.data as T;
  });
  return checked.meta({ anyOf });
}

function sourceOf(value: z.ZodType<string>) {
  const constant = object({ value });
  return either<ImportSource>((given) => (isObject(given) ? constant : name), name, constant);
}

const [text, quantity] = [sourceOf(name), sourceOf(decimal)];

const cell = z
  .union([z.string(), z.number(), z.boolean()], { error: ({ input }) => expected('a text', input) })
  .transform(String);
const cells = z.array(cell).min(1, 'is an empty list, which no row can match');
const wanted = either<string | string[]>((given) => (Array.isArray(given) ? cells : cell), cell, cells);

const columnNames = list(name).min(1, 'is an empty list; name at least one column');
const idColumns = either<string | string[]>((given) => (Array.isArray(given) ? columnNames : name), name, columnNames);

const fields = object({
  columns: columnNames.optional().describe('The names of the columns, in order, of a file that has no header.'),
  account: text.describe('The account.'),
  resource: text.optional().describe('The resource. An interval needs one.'),
  sku: text.optional().describe('The SKU.'),
  quantity: quantity.optional().describe('The quantity. Left out, each row is a count of 1.'),
  skus: named(quantity).describe('In place of sku and quantity: the quantity of each SKU, as an event of its own.'),
  time: text.optional().describe('The time of a count.'),
  start: text.optional().describe('The start of an interval.'),
  end: text.optional().describe('The end of an interval, which is not part of it.'),
  state: text.optional().describe('running or stopped.'),
  revision: text.optional().describe('The revision of an interval.'),
  key: text.optional().describe('What a unique SKU counts.'),
  id: idColumns
    .optional()
    .describe('The column, or columns, that tell rows apart across files. Left out, their content does.'),
  source: text.optional().describe('The system within which ids are unique. Left out, csv.'),
  recordedtime: text.optional().describe('When the row arrives, in a run over files.'),
  dimensions: named(text).describe('The value of each dimension.'),
  where: named(wanted).describe('The value, or values, that each of these columns must have. Other rows are skipped.'),
  timeZone: zone.optional().describe('The zone of times that have no offset. --time-zone beats it.'),
  dateOrder: oneOf('dmy', 'mdy').optional().describe('How to read a date such as 03/04/2026. --date-order beats it.'),
});

function* problemsOfColumns({ columns, ...mapping }: ImportMapping): Generator<string> {
  if (!columns) return;
  const twice = columns.find((column, index) => columns.indexOf(column) !== index);
  if (twice) yield `has ${quote(twice)} twice`;
  const { skus, dimensions, where, timeZone, dateOrder, ...sources } = mapping;
  const read = [...[sources, skus, dimensions].flatMap((some) => Object.values(some).flat()), ...Object.keys(where)];
  for (const column of new Set(read)) {
    if (typeof column === 'string' && !columns.includes(column))
      yield `lacks ${quote(column)}, which the mapping reads`;
  }
}

function* problemsOf(mapping: ImportMapping): Generator<[key: keyof ImportMapping, message: string]> {
  const { sku, quantity: amount, time, start, end, resource } = mapping;
  const hasSkus = Object.keys(mapping.skus).length > 0;
  if (hasSkus && (sku ?? amount)) yield ['skus', 'stands in place of sku and quantity; give one or the other'];
  if (!hasSkus && !sku) yield ['sku', 'is missing; name its column, write { value: NAME }, or give skus'];
  if (!time && !start) yield ['time', 'is missing; counts need time, and intervals start and end'];
  if (start && !end) yield ['end', 'is missing; an interval needs it, and a count has time in place of start'];
  if (end && !resource) yield ['resource', 'is missing; an interval needs its column, or { value: NAME }'];
  if (end && !hasSkus && !amount) yield ['quantity', 'is missing; an interval needs its column, or { value: 1 }'];
  for (const problem of problemsOfColumns(mapping)) yield ['columns', problem];
}

const mapping = fields.check(({ value, issues }) => {
  if (issues.length > 0) return;
  for (const [key, message] of problemsOf(value)) issues.push({ code: 'custom', path: [key], message, input: value });
});

export const importsSchema = named(mapping)
  .unwrap()
  .optional()
  .describe("How to read other systems' CSV files, by the name that --as takes.");
