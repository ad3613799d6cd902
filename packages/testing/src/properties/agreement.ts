// Runs a scenario through the engine and the model, and puts both results in one shape.
import type { OutputEvent } from '@meterline/contracts';
import { Views, bill } from '@meterline/engine';
import { arrearsOf, type Step } from '../model/arrears.ts';
import { DAY, instant, periodAt, remembered, seconds } from '../model/clock.ts';
import { rateName } from '../model/prices.ts';
import { q } from '../model/rational.ts';
import { amountOf, recordsOf } from '../model/records.ts';
import type { Scenario } from '../model/scenario.ts';
import { alertsAt, balanceAt } from '../model/standing.ts';
import { Story } from '../model/story.ts';
import { firstActivity } from '../model/terms.ts';
import { alertsAtEnd } from '../model/usage-alerts.ts';
import { dataOf, finalRecords, sums } from './figures.ts';
import { cloudEvent, logOf, run } from './log.ts';

export interface Comparison {
  actual: unknown;
  expected: unknown;
}

export function billed({ catalog, account, events, until }: Scenario) {
  return bill({
    config: { ...catalog, accounts: { acme: account } },
    events: events.map((event) => cloudEvent('acme', event)),
    until: instant(until),
    withRecords: true,
  });
}

type Outputs = readonly OutputEvent[];
const QUIET_SECONDS = 4 * 3600;
const ALERT_SECONDS = 10;
const METER_FIGURES = ['used', 'included', 'amount'] as const;
const UNNAMED = ['usage_fee', 'true_up', 'credit', 'tax', 'plan_fee', 'adjustment', 'discount', 'surcharge'];

const stories = new WeakMap<Scenario, Story>();
export const storyOf = (scenario: Scenario) => remembered(stories, scenario, () => new Story(scenario));

export function compareInvoices(scenario: Scenario, outputs: Outputs): Comparison {
  const actual = dataOf(outputs, 'invoice.issued').map((invoice) => {
    const { number, periodStart, periodEnd, issuedAt, dueAt, replaces, total, lines } = invoice;
    const own = lines.filter((line) => !line.correctsPeriod);
    const meters = own.flatMap((line) => line.meters);
    return {
      number,
      replaces,
      times: [periodStart, periodEnd, issuedAt, dueAt].map(seconds),
      lines: sums(
        own.map(({ type, subscription, amount }) => [
          UNNAMED.includes(type) ? type : `${type} ${subscription}`,
          q(amount),
        ]),
      ),
      meters: sums(
        meters.flatMap((meter) =>
          METER_FIGURES.map((name) => [`${meter.sku} ${rateName(meter.where)} ${name}`, q(meter[name])] as const),
        ),
      ),
      corrections: sums(
        lines.filter((line) => line.correctsPeriod).map((line) => [seconds(line.from), q(line.amount)]),
      ),
      total: q(total).text(),
    };
  });
  const story = storyOf(scenario);
  const expected = story.invoices.map(
    ({ number, replaces, period, issuedAt, dueAt, draft: { cost, corrections }, total }) => ({
      number,
      replaces: replaces?.number,
      times: [period.start, period.end, issuedAt, dueAt],
      lines: sums(cost.lines),
      meters: sums(
        cost.meters.flatMap((meter) =>
          METER_FIGURES.map((name) => [`${meter.sku} ${meter.rate} ${name}`, meter[name].round(10)] as const),
        ),
      ),
      corrections: sums(corrections.map((item) => [item.period, item.amount])),
      total: total.text(),
    }),
  );
  const notes = dataOf(outputs, 'credit_note.issued').map(({ invoice, issuedAt, total, tax, writeOff }) => ({
    invoice,
    issuedAt: seconds(issuedAt),
    total: q(total).text(),
    tax: q(tax).text(),
    writeOff,
  }));
  const expectedNotes = story.notes.map((note) => ({ ...note, total: note.total.text(), tax: note.tax.text() }));
  return { actual: { invoices: actual, notes }, expected: { invoices: expected, notes: expectedNotes } };
}

export function compareRecords(scenario: Scenario, outputs: Outputs): Comparison {
  const actual = [...finalRecords(outputs)].flatMap(([hour, records]) =>
    records.map(({ sku, resource, state, start, seconds: length, quantity, unitPrice, amount, dimensions = {} }) => {
      const owner = length ? resource : '';
      const name = [hour, sku, owner, state, unitPrice && q(unitPrice).text(20)];
      return [
        [...name, ...(length ? [seconds(start), length, amount, Object.entries(dimensions).sort()] : [])].join(),
        q(quantity),
      ] as const;
    }),
  );
  const expected = recordsOf(scenario).map((record) => {
    const name = [record.hour, record.sku, record.resource, record.state, record.price?.text(20)];
    const timed = record.seconds ? [record.start, record.seconds, amountOf(record)?.text(), record.dimensions] : [];
    return [[...name, ...timed].join(), record.quantity.round(10)] as const;
  });
  // Counts are rounded record by record, and added up here.
  return { actual: sums(actual, 6), expected: sums(expected, 6) };
}

/** For a scenario whose money events arrive on time, and on a balance its usage too. */
export function compareArrears(scenario: Scenario, outputs: Outputs): Comparison {
  const known = periodAt(scenario.account, scenario.until - 2 * DAY).start;
  const steps = dataOf(outputs, 'arrears.changed').map(({ status, at, owed }) => ({
    status,
    at: seconds(at),
    owed: q(owed).text(),
  }));
  // A timer on a balance does not wait for the last hours to be settled, so what is owed then can lag.
  const lags = (status: string) => scenario.account.payment === 'balance' && status !== 'grace';
  const comparable = (all: Step[]) =>
    all.filter(({ at }) => at < known).map((step) => (lags(step.status) ? { ...step, owed: '' } : step));
  return { actual: comparable(steps), expected: comparable(arrearsOf(storyOf(scenario))) };
}

/** A balance, some hours after each of the last events to arrive, once late usage has been settled again. */
export async function compareBalances(scenario: Scenario): Promise<Comparison> {
  const arrivals = scenario.events.map(({ arrival }) => arrival).sort((a, b) => a - b);
  const quiet = arrivals.filter((time, index) => (arrivals[index + 1] ?? Infinity) > time + QUIET_SECONDS);
  const [actual, expected] = [new Map<string, string>(), new Map<string, string>()];
  for (const clock of quiet.slice(-4).map((time) => time + QUIET_SECONDS)) {
    const events = scenario.events.filter(({ arrival }) => arrival <= clock);
    const { stores } = await run(logOf({ ...scenario, events, until: clock }));
    const balance = await new Views([stores], () => 0).read('acme', async (view) => view.summary().balance);
    actual.set(instant(clock), q(balance ?? '').text());
    expected.set(instant(clock), balanceAt(storyOf(scenario), clock).text());
  }
  return { actual: Object.fromEntries(actual), expected: Object.fromEntries(expected) };
}

/**
 * At any instant, each alert must stand as its condition did at some time in the last 10 seconds. The model has a count
 * from the second after its own.
 */
export function compareAlerts(scenario: Scenario, outputs: Outputs): Comparison {
  const story = storyOf(scenario);
  const changes = dataOf(outputs, 'alert.changed').map((change) => ({ ...change, at: seconds(change.at) }));
  const known = new Map<number, string[]>();
  const raisedAt = (time: number) => remembered(known, time, () => alertsAt(story, time));
  const moments = [
    ...changes.flatMap(({ at }) => [at - 1, at]),
    ...scenario.events.map(({ arrival }) => arrival + ALERT_SECONDS),
    ...story.invoices.map(({ period }) => period.end + ALERT_SECONDS),
    scenario.until,
  ];
  const active = [...new Set(moments)].filter(
    (time) => time >= firstActivity(scenario) + ALERT_SECONDS && time <= scenario.until,
  );
  const wrong = Object.keys(scenario.account.alerts ?? {}).flatMap((name) =>
    active.flatMap((time) => {
      const raised = changes.findLast(({ alert, at }) => alert === name && at <= time)?.status === 'raised';
      const lately = Array.from({ length: ALERT_SECONDS + 2 }, (_, ago) => time + 1 - ago);
      if (lately.some((then) => raisedAt(then).includes(name) === raised)) return [];
      // The usage of a period's last seconds raises an alert in its last one, and the new period then clears it.
      const end = periodAt(scenario.account, time + 1).start;
      if (raised && time <= end + ALERT_SECONDS && alertsAtEnd(scenario, end, end + ALERT_SECONDS).includes(name))
        return [];
      return `${name} is ${raised ? '' : 'not '}raised at ${instant(time)}`;
    }),
  );
  return { actual: wrong, expected: [] };
}
