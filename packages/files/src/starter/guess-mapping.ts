// Which column is which, by its name and what it holds. A person checks the result.
import type { ImportMapping } from '@meterline/contracts';
import { isFilled, mostly, type ColumnProfile } from './profile-columns.ts';

export interface Guess {
  mapping: ImportMapping;
  /** What the file is, where its header tells. */
  costExport?: string;
  /** A column that says whether a row counts, with its values. */
  filter: ColumnProfile | undefined;
  unused: string[];
}

// Each list has the likeliest name first.
const START = [/(charge|usage).*start/, /^(?!.*billing).*(start|begin)/, /^from$/];
const END = [/^(?!.*billing).*(end|stop|finish)/, /^(to|until)$/];
const TIME = [/^(time|timestamp|datetime)$/, /^(?!.*billing).*(time|created|when)/, /^(?!.*billing)/, /^/];
const ACCOUNT = [
  /^(account|subject)(id|name)?$/,
  /^subaccount(id)?$/,
  /^(customer|tenant|client|org|organi[sz]ation|team)(id|name)?$/,
  /account(id|name)$|customer|tenant/,
  /^(project|user)(id|name)?$/,
];
const RESOURCE = [/^resource(id|name)?$/, /^(instance|host|vm|machine|server|node|pod|container|job)(id|name)?$/];
const ID = [/^(event|request|record|call|trace|usage|transaction)?(id|uuid)$/];
const SKU = [/^sku(id|name)?$/, /^(product|meter|metric|item|usagetype|service)(id|name|code)?$/, /usagetype$/];
const QUANTITY = [
  /(consumed|usage)(quantity|amount)$/,
  /^(quantity|qty)$/,
  /quantity|qty/,
  /^(usage|used|units|value|count|amount)$/,
];
const FILTER = [/^chargecategory$/, /status|^(state|result|outcome)$/];

/** Such a quantity was used up during its period, where that of an interval is held all through it. */
const CONSUMED = /consumed|usage|used|pricing|tokens|bytes|requests|calls|hours|minutes|seconds/;
export const NO_QUANTITY =
  /id$|ids$|cost|price|rate|total|status|code|latency|elapsed|ms$|port$|year|version|priority|^(id|no|row|index)/;
/** Numbers that name a party or a place. */
const LABEL = /phone|caller|callee|calling|called|msisdn|imsi|zip|postal|^(src|dst|from|to|ip|number|extension)$/;
const DIMENSION = /model|region|zone|project|partition|queue|tier|environment|^env$/;
const MOST_DIMENSIONS = 3;

const snakeCase = (name: string) =>
  name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1_$2')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '_')
    .replace(/^_|_$/g, '') || name;

const byOwnName = (columns: ColumnProfile[]) => Object.fromEntries(columns.map(({ name }) => [snakeCase(name), name]));

/** Row numbers start again in the next file, whose rows would be taken for repeats. */
const tellsRowsApart = ({ values, distinct }: ColumnProfile) =>
  distinct.size >= 0.8 * values.length && !values.every((value) => /^\d{1,6}$/.test(value));

/** Telephone numbers and codes have a plus or zeros in front, or are long and all of one length. */
const holdsLabels = ({ values }: ColumnProfile) =>
  values.some((value) => /^(\+\d{7}|0\d{3})\d*$/.test(value)) ||
  (values.length >= 5 && values.every((value) => /^\d{10,}$/.test(value) && value.length === values[0]?.length));

const holdsQuantities = (column: ColumnProfile) =>
  column.kind === 'number' && mostly(column.values, (value) => value[0] !== '-') && !holdsLabels(column);

const mayBeQuantity = (column: ColumnProfile) =>
  holdsQuantities(column) && !NO_QUANTITY.test(column.plain) && !LABEL.test(column.plain);

/** A time that all rows share, beside one that differs, is the report's own date. */
function datesRows(column: ColumnProfile, columns: readonly ColumnProfile[]): boolean {
  const isTime = (one: ColumnProfile) => one.kind === 'time' && isFilled(one);
  const varies = ({ distinct }: ColumnProfile) => distinct.size > 1;
  const isOtherStart = (one: ColumnProfile) => isTime(one) && !END.some((pattern) => pattern.test(one.plain));
  return isTime(column) && (varies(column) || !columns.filter(isOtherStart).some(varies));
}

/** With no names to go by, no number can be told for a quantity, so each row counts 1. */
export function guessUnnamedMapping(columns: readonly ColumnProfile[], timeZone: string | undefined): Guess {
  const guess = guessMapping(
    columns.filter(({ kind }) => kind === 'time'),
    timeZone,
  );
  const names = columns.map(({ name }) => name);
  const unused = names.filter((name) => name !== guess.mapping.time);
  return { ...guess, mapping: { columns: names, ...guess.mapping }, unused };
}

export function guessMapping(columns: readonly ColumnProfile[], timeZone: string | undefined): Guess {
  const free = new Set(columns.filter(({ values }) => values.length > 0));
  const find = (patterns: RegExp[], fits: (column: ColumnProfile) => boolean) =>
    patterns.flatMap((pattern) => [...free].filter((column) => pattern.test(column.plain) && fits(column)));
  const takeAll = (found: ColumnProfile[]) => found.filter((column) => free.delete(column));
  const take = (patterns: RegExp[], fits = (column: ColumnProfile) => column.kind !== 'time') =>
    takeAll(find(patterns, fits).slice(0, 1))[0];
  const isTime = ({ kind }: ColumnProfile) => kind === 'time';
  const isRowTime = (column: ColumnProfile) => datesRows(column, columns);
  // A row that has nothing in one of the columns that it needs is rejected.
  const namesRows = (column: ColumnProfile) => !isTime(column) && isFilled(column);

  const start = take(START, isRowTime) ?? take(TIME, isRowTime) ?? take(TIME, isTime);
  const [account, resource, id] = [take(ACCOUNT, namesRows), take(RESOURCE), take(ID, tellsRowsApart)];
  const filter = take(FILTER);
  const sku = take(SKU, namesRows);
  const quantity =
    sku &&
    (take(QUANTITY, (one) => isFilled(one) && holdsQuantities(one)) ??
      take([/^/], (one) => isFilled(one) && mayBeQuantity(one)));
  const skus = sku ? [] : takeAll(find([/^/], mayBeQuantity));
  const isHeld = resource && ![quantity, ...skus].some((one) => CONSUMED.test(one?.plain ?? ''));
  const end = isHeld ? take(END, isTime) : undefined;
  const dimensions = takeAll(find([DIMENSION], ({ kind }) => kind === 'text').slice(0, MOST_DIMENSIONS));
  const mapping: ImportMapping = {
    account: account?.name ?? { value: 'my-account' },
    resource: resource?.name,
    ...(end ? { start: start?.name, end: end.name } : { time: start?.name }),
    ...(skus.length === 0 && { sku: sku?.name ?? { value: 'usage' }, quantity: quantity?.name ?? { value: '1' } }),
    id: id?.name,
    timeZone: start?.needsZone ? (timeZone ?? 'UTC') : undefined,
    skus: byOwnName(skus),
    dimensions: byOwnName(dimensions),
    where: {},
  };
  return { mapping, filter, unused: [...free].map(({ name }) => name) };
}
