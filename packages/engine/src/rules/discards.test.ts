import { readConfig, readEvent } from '@meterline/contracts';
import { describe, expect, it } from 'vitest';
import { charge, credit, hold, ledgersOn, preview, refund, reissue, statuses } from './books-support.ts';
import { Session, arriving, billed, config, count, event, held, payment, reversal, state } from './support.ts';

const unlisted = (more = {}) => config({}, {}, { accounts: {}, ...more });
const discard = (time, data = {}) => event('account.discarded', time, { reason: 'a bug', ...data });
const rejections = (outputs) => outputs.of('event.rejected').map(({ code, reason }) => `${code}: ${reason}`);
const notes = (outputs) =>
  outputs.of('credit_note.issued').map(({ number, invoice, total }) => [number, invoice, total]);
const totals = (outputs) => outputs.of('invoice.issued').map(({ number, total }) => [number, total]);

describe('unknownAccounts: reject', () => {
  const REJECT = { unknownAccounts: 'reject' };
  const UNKNOWN = 'the account is not configured';

  it('is the same catalog as one without the key while it is open', () => {
    expect(readConfig({ unknownAccounts: 'open' })).toStrictEqual(readConfig({}));
  });

  it('rejects every kind of usage and opens nothing, but bills an account that is listed with no keys', async () => {
    const usage = [count('01-05', 1), held('01-05', '01-06'), state('01-05', 'deleted'), reversal('01-06', 1)];
    const strangers = usage.map((one) => ({ ...one, subject: 'stranger' }));
    const outputs = await billed(config({}, {}, REJECT), [...strangers, count('01-05', 7)]);
    expect(rejections(outputs)).toEqual(Array(4).fill(`unknown_account: ${UNKNOWN}`));
    expect(totals(outputs)).toEqual([[1, '7.00']]);
  });

  it('takes a rejected count once its account is configured, and no more once it is removed', async () => {
    const [session, first] = [await Session.open(unlisted(REJECT)), count('01-05', 7)];
    await expect(session.at('01-05', first)).rejects.toThrow(UNKNOWN);
    await session.edit('01-06', config({}, {}, REJECT));
    await session.at('01-06', first);
    await session.edit('01-07', unlisted(REJECT));
    await expect(session.at('01-07', count('01-07', 1))).rejects.toThrow(UNKNOWN);
    await session.at('02-02');
    expect(totals(session)).toEqual([[1, '7.00']]);
  });

  it('lets an account that usage opened end its resources and pay', async () => {
    const session = await Session.open(unlisted());
    await session.at('01-05', state('01-05', 'running', { items: { vm: 1 } }));
    await session.edit('01-05 12:00', unlisted(REJECT));
    await expect(session.at('01-06', count('01-06', 1))).rejects.toThrow(UNKNOWN);
    await session.at('01-06', state('01-06', 'deleted'), payment('01-06', 24));
    await session.at('02-02');
    expect([totals(session), await statuses(session)]).toEqual([[[1, '24.00']], ['paid 0.00']]);
  });
});

describe('discarding an account', () => {
  const defaults = {
    plans: { basic: { fee: 10 } },
    accountDefaults: { plan: 'basic', taxRate: '0.1', dueDays: 1, alerts: { cap: { spend: 5, block: true } } },
  };

  async function mistaken(more = defaults) {
    const session = await Session.open(unlisted(more));
    await session.at('01-05', count('01-05', 100));
    await session.at('03-01', state('03-01', 'running', { items: { vm: 1 } }));
    await session.at('03-10', count('03-10', 5), charge('03-10', 9));
    return session;
  }

  it.each(['invoice', 'balance'])('voids its invoices, clears it and ends its billing, paying by %s', async (kind) => {
    const more = { ...defaults, accountDefaults: { ...defaults.accountDefaults, payment: kind } };
    const session = await mistaken(more);
    const dryRun = await preview(session, discard('03-10'));
    expect(await session.read((view) => view.discardEffect())).toEqual({ refusal: undefined, voided: '132.00' });
    await session.at('03-10', discard('03-10'));
    expect(notes(session)).toEqual([
      [1, 1, '121.00'],
      [2, 2, '11.00'],
    ]);
    expect([dryRun.verdict, dryRun.effect.debtAfter]).toEqual([{ status: 'accepted', amount: '132.00' }, '0.00']);
    expect(session.arrears.at(-1)).toBe('cleared 03-10 0.00');
    expect(session.of('alert.changed').at(-1).status).toBe('cleared');
    expect([await ledgersOn(session), await statuses(session)]).toEqual([{}, ['credited 0.00', 'credited 0.00']]);
    expect(await session.pipeline.views().access('acme')).toMatchObject({ allowed: true });

    const published = session.events.length;
    await session.edit('04-05', unlisted({ ...more, plans: { basic: { fee: 20 } } }));
    await session.at('09-02');
    expect(session.events.slice(published)).toEqual([]);
    expect(await session.read((view) => [view.isDiscarded, view.summary().balance])).toEqual([true, '0.00']);
    const keys = [...session.pipeline.stores.windowing.entries()].map(({ key }) => key);
    expect(keys.filter((key) => key.endsWith(':acme'))).toEqual(['payments:acme', 'payments:acme']);
  });

  it('goes on numbering when its name is used again, and bills nothing from before', async () => {
    const session = await mistaken({});
    await session.at('03-10', discard('03-10'));
    await expect(session.at('03-11', count('03-09', 1))).rejects.toThrow("before the account's discarding");
    await session.at('05-20', count('05-20', 3));
    await session.at('06-02', reissue('06-02'), credit('06-02', { invoice: 3, amount: 1 }));
    expect(totals(session).slice(2)).toEqual([[3, '3.00']]);
    expect(notes(session).at(-1)).toEqual([2, 3, '1.00']);
    expect(rejections(session)).toEqual(['invalid_event: invoice 1 was voided when the account was discarded']);
    expect(await ledgersOn(session)).toEqual({ 'assets:receivable': '2', 'revenue:calls': '-2' });
  });

  it('bills only the new usage of the period in which it was discarded', async () => {
    const outputs = await billed(unlisted(), [count('01-05', 100), discard('01-10'), count('01-20', 3)]);
    expect([totals(outputs), notes(outputs)]).toEqual([[[1, '3.00']], []]);
  });

  it('is opened again by a configuration', async () => {
    const session = await mistaken({});
    await session.at('03-10', discard('03-10'));
    await session.edit('04-01', config({ plan: 'basic', start: '2026-04-01' }, {}, { plans: defaults.plans }));
    await session.at('05-02');
    expect(totals(session).slice(2)).toEqual([[3, '10.00']]);
  });

  it('leaves nothing owed after corrections, credits and a fee paid in advance', async () => {
    const subscriptions = { seats: { type: 'license', price: 365, quantity: 1, cycle: 'annual', start: '2026-01-01' } };
    const session = await Session.open(unlisted({ accountDefaults: { subscriptions } }));
    await session.at('01-05', count('01-05', 100));
    await session.at('02-05', reversal('01-06', 30), count('02-05', 50));
    await session.at('03-05', credit('03-05', { invoice: 2, amount: 5 }));
    await session.at('03-10', discard('03-10'));
    await session.at('2027-02-02');
    const ledgers = await ledgersOn(session);
    expect(Object.keys(ledgers).filter((name) => !name.startsWith('revenue:'))).toEqual([]);
    expect(session.of('invoice.issued').at(-1).periodEnd).toBe('2026-03-01T00:00:00Z');
  });

  it('drops a held invoice and the commands that wait, and takes no more', async () => {
    const events = [count('01-05', 1), hold('01-06'), arriving('01-07', credit('06-01')), discard('02-10')];
    const outputs = await billed(unlisted(), [...events, hold('02-11'), discard('02-12')], '07-02');
    expect(totals(outputs)).toEqual([]);
    expect(rejections(outputs)).toEqual([
      'invalid_event: the account was discarded before its time',
      ...Array(2).fill('invalid_event: the account is discarded'),
    ]);
  });

  it.each([
    [config(), [], 'the account is or was configured'],
    [unlisted(), [payment('01-06', 1)], 'the account has a payment or a refund'],
    [unlisted(), [arriving('01-06', refund('05-01', 1))], 'the account has a payment or a refund'],
  ])('is refused, and changes nothing (%#)', async (document, money, reason) => {
    const outputs = await billed(document, [count('01-05', 100), ...money, discard('01-10')]);
    expect([rejections(outputs), totals(outputs)]).toEqual([[`invalid_event: ${reason}`], [[1, '100.00']]]);
  });

  it('is refused once a configuration is removed', async () => {
    const session = await Session.open(config());
    await session.edit('01-06', unlisted());
    expect((await preview(session, discard('01-06'))).verdict).toMatchObject({ status: 'refused' });
  });

  it('opens no account, and takes no assumptions', async () => {
    expect(rejections(await billed(unlisted(), [discard('01-10')]))).toEqual([
      'unknown_account: there is no such account',
    ]);
    expect(() => readEvent(discard('01-10', { assumes: { debt: 0 } }))).toThrow('cannot have data.assumes');
  });
});
