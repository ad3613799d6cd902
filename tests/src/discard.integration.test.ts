import { ConfigLog, takeCheckpoints } from '@meterline/deployment';
import { readConfig } from '@meterline/contracts';
import { testEnv } from '@meterline/testing';
import { expect, test } from 'vitest';
import { JANUARY_CLOSED, SIMPLE_CONFIG, hour, testStack, withWorkers } from './support/in-process.ts';
import { bytesById, count, eventually, payment } from './support/index.ts';
import { dropCovered, published, wipe } from './support/recovery.ts';

const CONFIG = { ...SIMPLE_CONFIG, accounts: { 'req-listed': {} } };
const MISTAKES = Array.from({ length: 120 }, (_, index) => `req-${index}`);
const KEPT = ['acme', 'req-listed', 'req-paid'];
const DOCUMENTS = ['invoice.issued', 'credit_note.issued'];

const lines = ({ stdout }) => stdout.split('\n').filter(Boolean).map(JSON.parse);
const audit = async (stack) => expect(await stack.run(['audit'])).toMatchObject({ code: 0 });

async function resharded(old, shards) {
  const namespace = testEnv().METERLINE_NAMESPACE;
  expect(await old.run(['reshard', '--to', namespace, '--shards', String(shards)])).toMatchObject({ code: 0 });
  return testStack({ ...old.env, METERLINE_NAMESPACE: namespace }, shards);
}

test('accounts are discarded by pattern, and stay so through an audit, a rebuild and both ways of resharding', async () => {
  const stack = await testStack();
  const api = stack.start(['api']);
  const listed = async () => {
    const { accounts } = await (await fetch(`${await api.url()}/api/v1/accounts?limit=500`)).json();
    return accounts.map(({ account }) => account);
  };
  await stack.apply(CONFIG);
  await withWorkers(stack, async () => {
    const usage = [...MISTAKES, ...KEPT].flatMap((account) =>
      [3, 800].map((at) => count(account, hour(at), { quantity: '100' })),
    );
    await stack.play([...usage, payment('req-paid', hour(4), '1')], JANUARY_CLOSED);
    await stack.settle();
    expect(await listed()).toHaveLength(123);

    const dryRun = await stack.run(['discard', 'req-*', '--dry-run']);
    expect(dryRun).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('Would discard 120 of 122 accounts, and void 120.00 USD.'),
    });
    expect(await stack.run(['discard', 'req-*'])).toMatchObject({ code: 2, stderr: expect.stringContaining('--yes') });
    expect(await stack.outputs('credit_note.issued')).toEqual([]);

    const done = lines(await stack.run(['discard', 'req-*', '--yes', '--format', 'json']));
    expect(done[0]).toEqual({ account: 'req-0', invoices: 1, currency: 'USD', voided: '1.00', refusal: null });
    expect(done.filter(({ refusal }) => refusal)).toMatchObject([
      { account: 'req-listed', refusal: expect.stringContaining('configured') },
      { account: 'req-paid', refusal: expect.stringContaining('payment') },
    ]);
    await eventually('the list', async () => (await listed()).length === KEPT.length);
    expect(await listed()).toEqual(KEPT);
    expect(await stack.run(['discard', 'req-?', '--yes'])).toMatchObject({ code: 0, stdout: 'No account matches.\n' });
    await stack.play([count('req-7', hour(900), { quantity: '300' })], '2026-03-01T02:00:00Z');
  });
  expect(await listed()).toEqual(['acme', 'req-7', 'req-listed', 'req-paid']);
  await api.stop();
  const february = (await stack.outputs('invoice.issued')).filter(({ data }) => data.number === 2);
  expect(february.map(({ subject, data }) => `${subject} ${data.total}`).sort()).toEqual([
    'acme 1.00',
    'req-7 3.00',
    'req-listed 1.00',
    'req-paid 1.00',
  ]);
  expect(await stack.outputs('credit_note.issued')).toHaveLength(120);
  await audit(stack);

  const before = await published(stack);
  await wipe(stack);
  await withWorkers(stack);
  expect(await published(stack)).toEqual(before);
  await audit(stack);

  const fromLog = await resharded(stack, 3);
  await withWorkers(stack, () => takeCheckpoints(stack.deployment));
  await dropCovered(stack);
  const fromState = await resharded(stack, 1);
  for (const one of [stack, fromLog, fromState]) await withWorkers(one, () => one.tick('2026-04-01T02:00:00Z'));
  const expected = bytesById(await stack.outputs(...DOCUMENTS));
  expect(expected).toHaveLength(123 + 120 + 4 + 4);
  for (const moved of [fromLog, fromState]) {
    expect(bytesById(await moved.outputs(...DOCUMENTS))).toEqual(expected);
    await audit(moved);
  }
});

test('rejecting unknown accounts spares those that an earlier format stored with no mark', async () => {
  const stack = await testStack(testEnv(), 1);
  const { deployment } = stack;
  await stack.apply(CONFIG);
  await withWorkers(stack, () => stack.send([count('stranger', hour(1))]));
  const heads = `${deployment.store('windowing', 0).prefix}accounts`;
  const { isConfigured, ...unmarked } = JSON.parse(await deployment.redis.hget(heads, 'req-listed'));
  expect(isConfigured).toBe(true);
  await deployment.redis.hset(heads, 'req-listed', JSON.stringify(unmarked));

  const unchanged = await new ConfigLog(deployment).apply(() => readConfig({ ...CONFIG, unknownAccounts: 'open' }));
  expect([unchanged.changes, unchanged.catalog]).toEqual([[], undefined]);
  await stack.apply({ ...CONFIG, unknownAccounts: 'reject' });
  await withWorkers(stack, () =>
    stack.send(['req-listed', 'stranger', 'new'].map((account) => count(account, hour(2)))),
  );
  expect((await stack.outputs('event.rejected')).map(({ subject, data }) => [subject, data.code])).toEqual([
    ['stranger', 'unknown_account'],
    ['new', 'unknown_account'],
  ]);
});
