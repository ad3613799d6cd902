import { secondsOf, type Range } from '@meterline/calendar';
import { quote } from '@meterline/contracts';
import { BurnDown, LiveBill, RecordPage, Usage } from '@meterline/contracts/responses';
import { burnDown, type AccountView } from '@meterline/engine';
import { z } from 'zod';
import { Problem } from '../problem.ts';
import { cursor, limit, moment, readMoment, text } from './parameters.ts';
import { readAccount, route } from './route.ts';

/** A page of records reads no more hours than this, however few of them match. */
const HOURS_PER_PAGE = 168;

const rangeQuery = {
  from: moment('By default, the start of the billing period that `to` lies in.'),
  to: moment('Exclusive. By default, now.'),
};

const recordsQuery = z.strictObject({
  ...rangeQuery,
  sku: text('Only this SKU.'),
  resource: text('Only this resource.'),
  limit: limit(1000, 10_000),
  cursor: cursor(/^\d{1,10}-\d{1,9}$/),
});

function readRange(view: AccountView, { from, to }: { from?: string | undefined; to?: string | undefined }): Range {
  const start = readMoment(view, 'from', from);
  const end = readMoment(view, 'to', to) ?? Math.max(view.now, start ?? 1);
  if (start !== undefined && start > end) throw new Problem(400, 'from must not be after to');
  return { start: start ?? view.terms.calendar.periodAt(end - 1).start, end };
}

function readGroups({ terms }: AccountView, given: string | undefined): string[] {
  const declared = new Set(Object.values(terms.catalog.skus).flatMap(({ dimensions = [] }) => dimensions));
  const names = given?.split(',') ?? [];
  const unknown = names.find((name) => !declared.has(name));
  if (unknown === undefined) return names;
  throw new Problem(
    400,
    `no SKU declares the dimension ${quote(unknown)}${declared.size ? `; there are ${[...declared].join(', ')}` : ''}`,
  );
}

async function recordPage(view: AccountView, query: z.infer<typeof recordsQuery>): Promise<RecordPage> {
  const range = readRange(view, query);
  const [resumeAt = 0, skipped = 0] = query.cursor?.split('-').map(Number) ?? [];
  const hours: RecordPage['hours'] = [];
  let [room, hoursRead] = [query.limit, 0];
  for await (const hour of view.records({ start: Math.max(range.start, resumeAt), end: range.end })) {
    const start = secondsOf(hour.start);
    if (++hoursRead > HOURS_PER_PAGE) return { hours, next: `${start}-0` };
    const skip = start === resumeAt ? skipped : 0;
    const matching = hour.records.filter(
      ({ sku, resource }) => sku === (query.sku ?? sku) && resource === (query.resource ?? resource),
    );
    const records = matching.slice(skip, skip + room);
    if (records.length) hours.push({ ...hour, records });
    if (matching.length > skip + room) return { hours, next: `${start}-${skip + room}` };
    room -= records.length;
  }
  return { hours, next: null };
}

export const usageRoutes = [
  route({
    id: 'getUsage',
    path: '/accounts/{account}/usage',
    summary: "Read usage by hour, day or billing period, on the account's wall clock",
    query: z.strictObject({
      granularity: z.enum(['hour', 'day', 'month'], 'must be hour, day or month').default('day'),
      groupBy: text('Dimensions, with commas between them. Each meter is split by their values.'),
      ...rangeQuery,
    }),
    returns: Usage,
    handle: (call) =>
      readAccount(call, async (view) => {
        const { granularity } = call.query;
        const range = readRange(view, call.query);
        const { calendar, currency } = view.terms;
        const [from, to] = [calendar.format(range.start), calendar.format(range.end)];
        const buckets = await view.usage(range, granularity, readGroups(view, call.query.groupBy));
        return { granularity, currency, timeZone: calendar.zoneAt(range.end).name, from, to, buckets };
      }),
  }),
  route({
    id: 'listRecords',
    path: '/accounts/{account}/records',
    summary: 'List hourly records as they stand now, oldest first',
    query: recordsQuery,
    returns: RecordPage,
    handle: (call) => readAccount(call, (view) => recordPage(view, call.query)),
  }),
  route({
    id: 'getLiveBill',
    path: '/accounts/{account}/bill',
    summary: 'Read the bill so far, and what is left of each allowance',
    returns: LiveBill,
    handle: (call) => readAccount(call, (view) => view.liveBill()),
  }),
  route({
    id: 'getBurnDown',
    path: '/accounts/{account}/burn-down',
    summary: "Read what was left of each SKU's pools, packs and commitments, day by day",
    query: z.strictObject({ at: moment('An instant in the billing period; by default, now.') }),
    returns: BurnDown,
    handle: (call) => readAccount(call, (view) => burnDown(view, readMoment(view, 'at', call.query.at) ?? view.now)),
  }),
];
