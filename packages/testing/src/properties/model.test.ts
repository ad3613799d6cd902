import { bill } from '@meterline/engine';
import { describe, expect, test } from 'vitest';
import { arrearsOf, type Step } from '../model/arrears.ts';
import { instant, periodAt, seconds } from '../model/clock.ts';
import { closeDelay, invoicesOf } from '../model/invoices.ts';
import { q } from '../model/rational.ts';
import { amountOf, recordsOf } from '../model/records.ts';
import type { Scenario } from '../model/scenario.ts';
import { UNHURRIED, check } from './check.ts';
import { dataOf, finalRecords, sums } from './figures.ts';
import { cloudEvent } from './log.ts';
import { onTime, scenarios } from './scenarios.ts';

function billed({ catalog, account, events, until }: Scenario) {
  return bill({
    config: { ...catalog, accounts: { acme: account } },
    events: events.map((event) => cloudEvent('acme', event)),
    until: instant(until),
    withRecords: true,
  });
}

type Outputs = Awaited<ReturnType<typeof billed>>;
const METER_FIGURES = ['used', 'included', 'amount'] as const;
const UNNAMED = ['usage_fee', 'true_up', 'credit', 'tax'];

function expectInvoices(scenario: Scenario, outputs: Outputs) {
  const actual = dataOf(outputs, 'invoice.issued').map(({ number, periodStart, periodEnd, dueAt, total, lines }) => {
    const own = lines.filter((line) => !line.correctsPeriod);
    const meters = own.flatMap((line) => line.meters);
    return {
      number,
      times: [periodStart, periodEnd, dueAt].map(seconds),
      lines: sums(
        own.map(({ type, subscription, amount }) => [
          UNNAMED.includes(type) ? type : `${type} ${subscription}`,
          q(amount),
        ]),
      ),
      meters: sums(
        meters.flatMap((meter) => METER_FIGURES.map((name) => [`${meter.sku} ${name}`, q(meter[name])] as const)),
      ),
      corrections: sums(
        lines.filter((line) => line.correctsPeriod).map((line) => [seconds(line.from), q(line.amount)]),
      ),
      total: q(total).text(),
    };
  });
  const expected = invoicesOf(scenario).map(({ period, dueAt, cost, corrections, total }, index) => ({
    number: index + 1,
    times: [period.start, period.end, scenario.account.payment === 'balance' ? period.end : dueAt],
    lines: sums(cost.lines),
    meters: sums(
      [...cost.meters].flatMap(([sku, meter]) =>
        METER_FIGURES.map((name) => [`${sku} ${name}`, meter[name].round(10)] as const),
      ),
    ),
    corrections: sums(corrections),
    total: total.text(),
  }));
  expect(actual).toEqual(expected);
}

function expectRecords(scenario: Scenario, outputs: Outputs) {
  const actual = [...finalRecords(outputs)].flatMap(([hour, records]) =>
    records.map(({ sku, resource, state, start, seconds: length, quantity, unitPrice, amount }) => {
      const owner = length || sku === 'calls' ? resource : '';
      const name = [hour, sku, owner, state, unitPrice && q(unitPrice).text(20)];
      return [[...name, ...(length ? [seconds(start), length, amount] : [])].join(), q(quantity)] as const;
    }),
  );
  const expected = recordsOf(scenario).map((record) => {
    const name = [record.hour, record.sku, record.resource, record.state, record.price?.text(20)];
    const timed = record.seconds ? [record.start, record.seconds, amountOf(record)?.text()] : [];
    return [[...name, ...timed].join(), record.quantity.round(10)] as const;
  });
  expect(sums(actual)).toEqual(sums(expected));
}

describe('the engine agrees with the second-by-second model', () => {
  test('on invoices, corrections and hourly records', UNHURRIED, () =>
    check(scenarios, 75, async (scenario) => {
      const outputs = await billed(scenario);
      expectInvoices(scenario, outputs);
      expectRecords(scenario, outputs);
    }),
  );

  test('on arrears', UNHURRIED, () =>
    check(scenarios.map(onTime), 30, async (scenario) => {
      const known = periodAt(scenario.account, scenario.until - closeDelay(scenario)).start;
      const steps = dataOf(await billed(scenario), 'arrears.changed').map(({ status, at, owed }) => ({
        status,
        at: seconds(at),
        owed: q(owed).text(),
      }));
      // A timer on a balance does not wait for the last hours to be settled, so what is owed then can lag.
      const lags = (status: string) => scenario.account.payment === 'balance' && status !== 'grace';
      const comparable = (all: Step[]) =>
        all.filter(({ at }) => at < known).map((step) => (lags(step.status) ? { ...step, owed: '' } : step));
      expect(comparable(steps)).toEqual(comparable(arrearsOf(scenario)));
    }),
  );
});
