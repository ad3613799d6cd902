// What else has happened to the simulated accounts: payments, credits, a charge, and their producers' mistakes.
import { DAY_SECONDS, formatInstant } from '@meterline/calendar';
import type { InvoiceEvent } from '@meterline/contracts';
import { bill } from '@meterline/engine';
import { EventWriter } from '@meterline/producer/events';
import { CLOSED_DAYS, fleetConfig } from './config.ts';
import { tellHistory } from './fleet.ts';
import { draw } from './workloads.ts';

type Happening = [account: string, time: number, type: string, data: object];

/** The debtor has paid no invoice that was issued since. */
const UNPAID_DAYS = 55;

function happenings(now: number): Happening[] {
  const ago = (days: number) => now - days * DAY_SECONDS;
  const blink = { resource: 'warm-up', sku: 'gpu', quantity: 1, end: formatInstant(ago(2)).replace('Z', '.4Z') };
  return [
    // Small enough to be spent.
    ['quokka-games', ago(5), 'payment.received', { amount: '5' }],
    ['lindwurm-ci', ago(45), 'charge.added', { amount: '600', description: 'Migration workshop' }],
    ['lantern-ai', ago(3), 'usage.count', { sku: 'vector-search', quantity: 18_000 }],
    ['lantern-ai', ago(2), 'usage.interval', blink],
    // From a producer whose clock is a year ahead, so it is rejected.
    ['lindwurm-ci', ago(-365), 'usage.count', { sku: 'build-minutes', quantity: 42 }],
    ['yeti-maps', ago(1), 'resource.state', { resource: 'importer', state: 'running' }],
  ];
}

function settlementOf({ subject, data: { number, total, periodEnd } }: InvoiceEvent, now: number): Happening[] {
  const issued = Date.parse(periodEnd) / 1000;
  const time = issued + (2 + draw(9, subject, number)) * DAY_SECONDS;
  const daysAgo = (now - issued) / DAY_SECONDS;
  const credit = (data: object): Happening => [subject, now, 'invoice.credited', { invoice: number, ...data }];
  if (time > now || !/^[\d.]*[1-9]/.test(total) || (subject === 'yeti-maps' && daysAgo < UNPAID_DAYS)) return [];
  if (subject === 'fjord-charts' && daysAgo < CLOSED_DAYS + 2) return [credit({ reason: 'Insolvent', writeOff: true })];
  const payment: Happening = [subject, time, 'payment.received', { amount: total, invoice: number }];
  const hadOutage = subject === 'harbor-freightworks' && number === 2;
  return hadOutage ? [payment, credit({ amount: '40', reason: 'Service level missed' })] : [payment];
}

const asEvent = ([subject, time, type, data]: Happening, id: string) =>
  JSON.stringify({ specversion: '1.0', id, source: 'meterline/dev', type, subject, time: formatInstant(time), data });

/** The events, as JSON. The history is billed here first, so that each payment is what its invoice asks. */
export async function fleetLedger(now: number): Promise<string[]> {
  const writer = new EventWriter('fleet');
  const others = happenings(now).map((one, index) => asEvent(one, `happening-${index}`));
  const events = [...others];
  const keep = ({ json }: { json: string }) => Promise.resolve(void events.push(json));
  await tellHistory({
    now,
    producer: {
      interval: (usage) => keep(writer.interval(usage)),
      state: (usage) => keep(writer.state(usage)),
      count: (usage) => keep(writer.count(usage)),
    },
  });
  const config = fleetConfig(now);
  // Alerts change no invoice, and take long to follow.
  const accounts = Object.entries(config.accounts).map(
    ([name, account]) => [name, { ...account, alerts: {} }] as const,
  );
  const outputs = await bill({
    config: { ...config, accounts: Object.fromEntries(accounts) },
    events,
    until: formatInstant(now),
  });
  const settlements = outputs.flatMap((event) => (event.type === 'invoice.issued' ? settlementOf(event, now) : []));
  return [...others, ...settlements.map((one, index) => asEvent(one, `settlement-${index}`))];
}
