import { Views } from '@meterline/engine';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY, periodAt, seconds } from '../model/clock.ts';
import { paint } from '../model/paint.ts';
import { q, total } from '../model/rational.ts';
import type { Scenario } from '../model/scenario.ts';
import { UNHURRIED, check } from './check.ts';
import { ZONES, array, integer, oneOf, record, stages } from './configs.ts';
import { chargedByPeriod, dataOf, finalRecords, sums } from './figures.ts';
import { logOf, run, type Edit } from './log.ts';
import { edited, onTime, patient, scenarios, scenariosOn } from './scenarios.ts';

const eventsOf = async (scenario: Scenario, edits?: Edit[]) => (await run(logOf(scenario, edits))).events;

test('invoices and corrections add up to what on-time arrival would have billed', UNHURRIED, () =>
  check(scenarios.map(patient), 30, async (scenario) => {
    const [late, punctual] = [await eventsOf(scenario), await eventsOf(onTime(scenario))];
    expect(chargedByPeriod(late)).toEqual(chargedByPeriod(punctual));
    expect(finalRecords(late)).toEqual(finalRecords(punctual));
    expect(
      dataOf(punctual, 'invoice.issued').flatMap(({ lines }) => lines.filter((line) => line.correctsPeriod)),
    ).toEqual([]);
  }),
);

test('backdated edits end in the bills of the last configuration', UNHURRIED, () =>
  check(edited, 30, async ({ scenario, edits }) => {
    const [corrected, direct] = [
      await eventsOf(patient(scenario), edits.map(patient)),
      await eventsOf(patient({ ...scenario, ...edits.at(-1) })),
    ];
    expect(chargedByPeriod(corrected)).toEqual(chargedByPeriod(direct));
    expect(finalRecords(corrected)).toEqual(finalRecords(direct));
  }),
);

test('a close with nothing new corrects nothing, and nor does a new wording of the same terms', UNHURRIED, () =>
  check(
    record({ drawn: edited, seconds: integer({ min: 1, max: 20 * DAY }) }),
    25,
    async ({ drawn, seconds: later }) => {
      const { scenario, edits } = drawn;
      const { catalog, account } = edits.at(-1) ?? scenario;
      const reworded = Object.entries(account.subscriptions).map(([name, one]) => [
        name,
        { ...one, description: 'new' },
      ]);
      const edit = {
        time: scenario.until + later,
        catalog,
        account: { ...account, subscriptions: Object.fromEntries(reworded) },
      };
      const events = await eventsOf({ ...scenario, until: scenario.until + 130 * DAY }, [...edits, edit]);
      const quiet = dataOf(events, 'invoice.issued').filter(({ periodEnd }) => seconds(periodEnd) > scenario.until);
      expect(quiet.length).toBeGreaterThan(2);
      expect(quiet.flatMap(({ lines }) => lines.filter((line) => line.correctsPeriod))).toEqual([]);
    },
  ),
);

const moved = stages.chain((stage) =>
  record({
    scenario: scenariosOn(stage).map(patient),
    moves: array(record({ time: stage.time, zone: oneOf(...ZONES), billingDay: integer({ min: 1, max: 31 }) }), {
      minLength: 1,
      maxLength: 3,
    }),
  }).map(({ scenario, moves }) => ({
    scenario: { ...scenario, until: scenario.until + 35 * DAY },
    edits: moves.map(({ time, zone: [timeZone], billingDay }) => ({
      time,
      catalog: scenario.catalog,
      account: { ...scenario.account, timeZone, billingDay },
    })),
  })),
);

test('a changed zone or billing day loses and repeats no second', UNHURRIED, () =>
  check(moved, 25, async (drawn) => {
    const [scenario, edits] = [onTime(drawn.scenario), drawn.edits];
    for (const sku of ['vm', 'disk'])
      Object.assign(scenario.catalog.skus[sku] ?? {}, { per: 'hour', roundUp: undefined });
    const events = await eventsOf(scenario, edits);
    const invoices = dataOf(events, 'invoice.issued');
    expect(invoices.slice(1).map((one) => seconds(one.periodStart))).toEqual(
      invoices.slice(0, -1).map((one) => seconds(one.periodEnd)),
    );
    const { cells, counts } = paint(scenario, scenario.until);
    const records = [...finalRecords(events).values()].flat().filter((one) => one.seconds);
    const timed = cells.filter(({ sku }) => sku !== 'peak');
    expect(sums(records.map((one) => [one.resource + one.sku, q(one.seconds)]))).toEqual(
      sums(timed.map((cell) => [cell.resource + cell.sku, q(scenario.grainSeconds)])),
    );
    const meters = invoices.flatMap(({ lines }) => lines.flatMap((line) => line.meters));
    const used = (sku: string) => total(meters.filter((meter) => meter.sku === sku).map((meter) => q(meter.used)));
    const held = total(timed.filter(({ sku }) => sku === 'vm').map(({ quantity }) => quantity));
    expect(used('vm').times(q(3600)).text(2)).toBe(held.times(q(scenario.grainSeconds)).text(2));
    expect(used('calls')).toEqual(
      total(counts.filter(({ sku }) => sku === 'calls').map(({ quantity }) => q(quantity))),
    );
  }),
);

test('deductions add up to the invoices', UNHURRIED, () =>
  check(fc.oneof(edited, moved), 30, async ({ scenario, edits }) => {
    const prepaid = <One extends Edit | Scenario>(one: One): One => ({
      ...one,
      catalog: { ...one.catalog, closeDelaySeconds: 0, settleDelaySeconds: 0 },
      account: { ...one.account, payment: 'balance' },
    });
    const longer = await eventsOf(prepaid({ ...scenario, until: scenario.until + 40 * DAY }), edits.map(prepaid));
    const invoices = dataOf(longer, 'invoice.issued');
    const until = seconds(invoices.at(-1)?.periodEnd ?? '');
    const { stores } = await run(logOf(prepaid({ ...scenario, until }), edits.map(prepaid)));
    const view = await new Views([stores], () => 0).read('acme', async (one) => ({
      ...one.summary(),
      paid: await one.payments(),
    }));
    const paid = total(view?.paid.map(({ amount }) => q(amount)) ?? []);
    expect(paid.minus(q(view?.balance ?? '')).text()).toBe(total(invoices.map((one) => q(one.total))).text());
  }),
);

test('the live bill at the end of a period is its invoice', UNHURRIED, () =>
  check(scenarios.map(onTime), 20, async (scenario) => {
    const { end } = periodAt(scenario.account, scenario.events.at(-1)?.time ?? 0);
    const early = { ...scenario, events: scenario.events.filter(({ time }) => time < end) };
    const { stores } = await run(logOf({ ...early, until: end }));
    const live = await new Views([stores], () => 0).read('acme', (view) => view.liveBill());
    const invoice = dataOf(await eventsOf(early), 'invoice.issued').find(
      ({ periodEnd }) => periodEnd === live?.periodEnd,
    );
    if (seconds(live?.periodEnd ?? '') === end) expect(live?.lines).toEqual(invoice?.lines);
    else expect([scenario.catalog.closeDelaySeconds, scenario.catalog.settleDelaySeconds]).toEqual([0, 0]);
  }),
);
