import { Views } from '@meterline/engine';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY, periodAt, seconds } from '../model/clock.ts';
import { ofKind, once, paint } from '../model/paint.ts';
import { q, total } from '../model/rational.ts';
import type { Scenario } from '../model/scenario.ts';
import { UNHURRIED, check } from './check.ts';
import { TIMED, ZONES, array, integer, oneOf, record, stages } from './stages.ts';
import { chargedByPeriod, dataOf, finalRecords, sums } from './figures.ts';
import { logOf, run, type Edit } from './log.ts';
import { edited, onTime, patient, scenarios, prepaid, scenariosOn, without } from './scenarios.ts';

const lasting = (one) => ({ ...one, account: { ...one.account, end: undefined } });
const eventsOf = async (scenario: Scenario, edits?: Edit[]) => (await run(logOf(scenario, edits))).events;

test('invoices and corrections add up to what on-time arrival would have billed', UNHURRIED, () =>
  check(scenarios.map(patient), 30, async (drawn) => {
    // A charge or a credit note belongs to an invoice, not to a period.
    const scenario = without(drawn, 'charge', 'credit');
    const [late, punctual] = [await eventsOf(scenario), await eventsOf(onTime(scenario))];
    expect(chargedByPeriod(late)).toEqual(chargedByPeriod(punctual));
    expect(finalRecords(late)).toEqual(finalRecords(punctual));
    expect(
      dataOf(punctual, 'invoice.issued').flatMap(({ lines }) => lines.filter((line) => line.correctsPeriod)),
    ).toEqual([]);
  }),
);

test('backdated edits end in the bills of the last configuration', UNHURRIED, () =>
  check(edited, 30, async (drawn) => {
    const [scenario, edits] = [without(drawn.scenario, 'credit'), drawn.edits];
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
      const [scenario, edits] = [lasting(drawn.scenario), drawn.edits.map(lasting)];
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
    // What a reversal can take back depends on where periods end.
    const scenario = lasting(without(onTime(drawn.scenario), 'reversal'));
    const edits = drawn.edits.map(lasting);
    for (const sku of ['vm', 'disk'])
      Object.assign(scenario.catalog.skus[sku] ?? {}, { per: 'hour', roundUp: undefined, minimumSeconds: undefined });
    const events = await eventsOf(scenario, edits);
    const invoices = dataOf(events, 'invoice.issued');
    expect(invoices.slice(1).map((one) => seconds(one.periodStart))).toEqual(
      invoices.slice(0, -1).map((one) => seconds(one.periodEnd)),
    );
    const { cells, counts } = paint(scenario, scenario.until);
    const records = [...finalRecords(events).values()].flat().filter((one) => one.seconds);
    const timed = cells.filter(({ sku }) => TIMED.includes(sku));
    expect(sums(records.map((one) => [one.resource + one.sku, q(one.seconds)]))).toEqual(
      sums(timed.map((cell) => [cell.resource + cell.sku, q(scenario.grainSeconds)])),
    );
    const meters = invoices.flatMap(({ lines }) => lines.flatMap((line) => line.meters));
    const used = (sku: string) => total(meters.filter((meter) => meter.sku === sku).map((meter) => q(meter.used)));
    const held = total(timed.filter(({ sku }) => sku === 'vm').map(({ quantity }) => quantity));
    expect(used('vm').times(q(3600)).text(2)).toBe(held.times(q(scenario.grainSeconds)).text(2));
    expect(used('calls')).toEqual(total(counts.filter(({ sku }) => sku === 'calls').map(({ quantity }) => quantity)));
  }),
);

/** Invoices, less credit notes, less payments, plus refunds: from the events in and out alone. */
function debtOf({ events, until }: Scenario, outputs) {
  const arrived = once(events.filter(({ arrival }) => arrival <= until));
  const moved = (kind) => total(ofKind(arrived, kind).map(({ amount }) => q(amount)));
  const issued = (type) => total(dataOf(outputs, type).map((one) => q(one.total)));
  return issued('invoice.issued').minus(issued('credit_note.issued')).minus(moved('payment')).plus(moved('refund'));
}

async function runUntil(scenario: Scenario, edits: Edit[], until: number) {
  const early = { ...scenario, until, events: scenario.events.filter(({ arrival }) => arrival <= until) };
  const { events, stores } = await run(
    logOf(
      early,
      edits.filter(({ time }) => time <= until),
    ),
  );
  const read = async (view) => ({ ...view.summary(), statement: await view.statement() });
  return { debt: debtOf(early, events), view: await new Views([stores], () => 0).read('acme', read) };
}

test('at any moment, invoices less credit notes less payments plus refunds are the debt', UNHURRIED, () =>
  check(fc.tuple(fc.oneof(edited, moved), fc.nat(), oneOf(0, 1, 4000, 9 * DAY)), 30, async ([drawn, pick, later]) => {
    const { scenario, edits } = drawn;
    for (const until of [scenario.events[pick % scenario.events.length].arrival + later, scenario.until]) {
      const { debt, view } = await runUntil(scenario, edits, until);
      const told = [view.statement.debt, view.statement.ledgerDebt].map(q);
      if (view.payment === 'invoice') told.push(q(view.upcoming).minus(q(view.balance)));
      expect(told.map((amount) => amount.text())).toEqual(told.map(() => debt.text()));
    }
  }),
);

test('deductions add up to the invoices', UNHURRIED, () =>
  check(fc.oneof(edited, moved), 25, async (drawn) => {
    const prompt = (one) =>
      prepaid({ ...one, catalog: { ...one.catalog, closeDelaySeconds: 0, settleDelaySeconds: 0 } });
    const [scenario, edits] = [prompt(drawn.scenario), drawn.edits.map(prompt)];
    const longer = await eventsOf({ ...scenario, until: scenario.until + 40 * DAY }, edits);
    const lastClose = seconds(dataOf(longer, 'invoice.issued').at(-1).periodEnd);
    const { debt, view } = await runUntil(
      scenario,
      edits,
      Math.max(lastClose, scenario.account.end ? scenario.until + 40 * DAY : 0),
    );
    expect(q(view.balance).negated().text()).toBe(debt.text());
  }),
);

test('the live bill at the end of a period is its invoice', UNHURRIED, () =>
  check(scenarios.map(onTime).map(lasting), 20, async (scenario) => {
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
