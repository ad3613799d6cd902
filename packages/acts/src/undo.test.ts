import { readConfig } from '@meterline/contracts';
import { describe, expect, test } from 'vitest';
import { addSubscription, applyDocument, changePlan, closeAccount, datedEdits, revert, rollBack } from './index.ts';
import { BY_TEST, TestDeployment, at, iso } from './test-backend.ts';

const FIRST = {
  timeZone: 'UTC',
  skus: { calls: { measure: 'sum', price: '0.08' } },
  plans: { basic: { fee: 31 } },
  accounts: { acme: {} },
};
const price = (value) => (document) => (document.skus.calls.price = value);
const PACK = { type: 'pack', sku: 'calls', quantity: 1000, fee: 5, start: '2026-01-15', months: 1 };

/** It uses 1,000 calls on each of these days. */
async function use(deployment, ...days) {
  for (const day of days) {
    await deployment.tick(day);
    expect(await deployment.send('usage.count', day, { sku: 'calls', quantity: 1000 })).toBeUndefined();
    await deployment.tick(`${day}T12:00`);
  }
}

async function open(more = {}) {
  const deployment = await TestDeployment.open({ ...FIRST, ...more });
  await use(deployment, '01-10');
  return deployment;
}

describe('a rollback', () => {
  test('mends a mistyped price that was first rolled back only from then on', async () => {
    const deployment = await open();
    await deployment.edit(price('0.80'));
    await use(deployment, '01-15');
    const first = await rollBack(deployment.backend, 1, { ...BY_TEST, from: 'now' });
    expect(first.warnings).toEqual([expect.stringContaining('stays billed')]);
    await use(deployment, '01-20', '02-02');
    expect((await deployment.edit(price('0.08'))).noEffect).toContain('for version 3');

    const tried = await rollBack(deployment.backend, 1, { ...BY_TEST, dryRun: true });
    expect(tried).toMatchObject({ changes: ['versions 2, 3: undone'], price: { totals: [{ invoiced: '-1440.00' }] } });
    await rollBack(deployment.backend, 1, BY_TEST);
    await deployment.tick('03-02');
    expect(deployment.invoiced()).toEqual(['1680.00', '-1360.00']);
  });

  test('keeps the date of the version that it goes back to', async () => {
    const deployment = await open();
    await deployment.edit(price('0.10'), '03-01');
    await use(deployment, '02-02');
    await deployment.edit(price('1.00'));
    await expect(rollBack(deployment.backend, 2, { ...BY_TEST, from: 'now' })).rejects.toThrow('bring that forward');
    const dates = () => deployment.backend.config.read(datedEdits);
    expect(await dates()).toEqual([]);
    await rollBack(deployment.backend, 2, BY_TEST);
    expect(await dates()).toEqual([{ version: 2, from: iso('03-01'), places: ['skus.calls.price'] }]);
    await use(deployment, '02-20', '03-05');
    await deployment.tick('04-02');
    expect(deployment.invoiced()).toEqual(['80.00', '160.00', '100.00']);
  });

  test.each([
    [false, { kept: 1, overwritten: [] }, ['85.00']],
    [true, { kept: 0, overwritten: ['acme'] }, ['160.00', '0.00']],
  ])('with prune %s, of a pack and a closing since', async (prune, result, invoiced) => {
    const deployment = await open();
    await deployment.edit(price('0.80'));
    await deployment.act(addSubscription, PACK, { target: 'pack' });
    await deployment.act(closeAccount, { at: '2026-01-25' });
    await use(deployment, '01-20');
    expect(await rollBack(deployment.backend, 1, { ...BY_TEST, prune })).toMatchObject(result);
    await deployment.tick('03-02');
    expect(deployment.invoiced()).toEqual(invoiced);
  });

  test('keeps the revert of an act, and says when only acts are left', async () => {
    const deployment = await open();
    const { version } = await deployment.act(closeAccount, { at: '2026-01-25' });
    expect((await rollBack(deployment.backend, 1, BY_TEST)).noEffect).toContain('only acts');
    await revert(deployment.backend, version, BY_TEST);
    await deployment.edit(price('0.80'));
    await rollBack(deployment.backend, version, BY_TEST);
    expect(deployment.document).toEqual(readConfig(FIRST));
  });

  test('does not keep a default subscription that an act only copied', async () => {
    const deployment = await open();
    await deployment.edit((document) => (document.accountDefaults = { subscriptions: { wrong: PACK } }));
    await deployment.act(addSubscription, PACK, { target: 'bought' });
    await rollBack(deployment.backend, 1, BY_TEST);
    expect(Object.keys(deployment.document.accounts.acme.subscriptions)).toEqual(['bought']);
  });

  test('names an act that needs what it would undo', async () => {
    const deployment = await open();
    await deployment.edit(({ plans }) => (plans.pro = { fee: 90 }));
    await deployment.act(changePlan, { plan: 'pro' });
    await expect(rollBack(deployment.backend, 1, BY_TEST)).rejects.toThrow(/^version 3 depends on .*"pro"/);
  });

  test('warns of a period that is final, and corrects the later ones', async () => {
    const deployment = await open({ acceptLateDays: 20 });
    await deployment.edit(price('0.80'));
    await use(deployment, '02-05', '03-02');
    const { warnings } = await rollBack(deployment.backend, 1, { ...BY_TEST, dryRun: true });
    expect(warnings).toEqual([expect.stringMatching(/: This edit reaches behind the horizon\. .* from 2026-02-01T/)]);
    await rollBack(deployment.backend, 1, BY_TEST);
    await deployment.tick('04-02');
    expect(deployment.invoiced()).toEqual(['800.00', '800.00', '-640.00']);
  });

  test('bills the time after an end that a document set by mistake', async () => {
    const deployment = await open({ accounts: { acme: { plan: 'basic' } } });
    await deployment.edit(({ accounts }) => (accounts.acme.end = '2026-01-16'));
    await deployment.tick('02-10');
    await rollBack(deployment.backend, 1, BY_TEST);
    await deployment.tick('03-02');
    expect(deployment.invoiced()).toEqual(['95.00', '47.00']);
  });

  test('warns that an account which it removes stays open, on the default plan', async () => {
    const deployment = await open({ accountDefaults: { plan: 'basic' } });
    await deployment.edit(({ accounts }) => (accounts.typo = { start: '2026-01-01' }));
    const { warnings } = await rollBack(deployment.backend, 1, BY_TEST);
    expect(warnings).toEqual([expect.stringContaining('"typo": it goes on with accountDefaults')]);
  });

  test('gives an account that a document opened the dates of the defaults that stay', async () => {
    const deployment = await open({ accountDefaults: { dueDays: 10 } });
    await deployment.edit(({ accountDefaults }) => (accountDefaults.plan = 'basic'), '02-01');
    const wrong = await deployment.edit(({ accountDefaults }) => (accountDefaults.taxRate = '0.5'), '02-01');
    await deployment.edit(({ accounts }) => (accounts.bolt = { start: '2026-01-10' }));
    await revert(deployment.backend, wrong.version, BY_TEST);
    await deployment.tick('03-02');
    expect(deployment.invoiced('bolt')).toEqual(['0.00', '31.00']);
  });
});

test('a revert names the later edit in its way, and undoes a version once', async () => {
  const deployment = await open();
  await deployment.edit(price('0.80'));
  await deployment.edit(({ plans }) => (plans.basic.fee = 40));
  await deployment.edit(price('0.09'), '01-20');
  const undo = (version) => revert(deployment.backend, version, BY_TEST);
  await expect(undo(2)).rejects.toThrow('version 4 has edited skus.calls.price since');
  await expect(undo(1)).rejects.toThrow('is the first');
  await expect(undo(9)).rejects.toMatchObject({ kind: 'not-found' });
  await undo(4);
  expect(await undo(2)).toMatchObject({ changes: ['skus.calls.price: "0.8" -> "0.08"'], undone: [2] });
  expect((await undo(2)).noEffect).toBe('version 2 is undone already');
  expect(deployment.document.plans.basic.fee).toBe('40');
});

describe('an edit that shortens acceptLateDays', () => {
  const late = (deployment) => deployment.send('usage.count', '01-05', { sku: 'calls', quantity: 1000 });

  test('takes effect a day later', async () => {
    const deployment = await open();
    await deployment.edit((document) => (document.acceptLateDays = 0));
    await deployment.tick('01-11T11:59');
    expect(await late(deployment)).toBeUndefined();
    await deployment.tick('01-11T12:00');
    expect(await late(deployment)).toBe('too_late');
  });

  test('loses nothing if it is undone within the day, even across a close', async () => {
    const deployment = await open();
    await deployment.tick('01-31T23:00');
    const { version } = await deployment.edit((document) => (document.acceptLateDays = 0));
    await deployment.tick('02-01T09:00');
    await revert(deployment.backend, version, BY_TEST);
    await deployment.tick('02-05');
    expect(await late(deployment)).toBeUndefined();
    await deployment.tick('03-02');
    expect(deployment.invoiced()).toEqual(['80.00', '80.00']);
  });

  test('takes effect at once if its record is of an earlier format', async () => {
    const deployment = await open();
    const { accounts, ...catalog } = readConfig({ ...FIRST, acceptLateDays: 0 });
    await deployment.pipeline.applyEdit({ version: 2, catalog, accounts: [], partial: true });
    await deployment.pipeline.tick(at('01-10T12:01'));
    expect(await late(deployment)).toBe('too_late');
  });
});

test('a dry run gives the fees of later periods', async () => {
  const deployment = await open();
  const later = async (result) =>
    (await result).price.later.map(({ periodStart, amount }) => [periodStart.slice(0, 7), amount]);
  const once = { type: 'one-time', price: 5000, start: '2028-03-15' };
  const bought = deployment.act(addSubscription, once, { target: 'setup', dryRun: true });
  expect(await later(bought)).toEqual([['2028-03', '5000.00']]);
  const planned = await later(deployment.act(changePlan, { plan: 'basic', from: '2026-12-17' }, { dryRun: true }));
  expect(planned).toEqual([
    ['2026-12', '15.00'],
    ['2027-01', '31.00'],
  ]);
  const priced = readConfig({ ...FIRST, skus: { calls: { measure: 'sum', price: 1 } } });
  expect(await later(applyDocument(deployment.backend, priced, { ...BY_TEST, dryRun: true }))).toEqual([]);
});
