import { setTimeout as sleep } from 'node:timers/promises';
import { readPipelineStatus, registerPipelineMetrics, takeCheckpoints } from '@meterline/deployment';
import { Views } from '@meterline/engine';
import { createMetrics } from '@meterline/runtime';
import { toOutgoing } from '@meterline/store';
import { testEnv } from '@meterline/testing';
import { WindowingProcessor, checkDrained } from '@meterline/windowing';
import { expect, test, vi } from 'vitest';
import { bytesById, cloudEvent, count, eventually, interval, payment, readCases } from './support/index.ts';
import { JANUARY_CLOSED, SIMPLE_CONFIG, expectBilled, hour, testStack, withWorkers } from './support/in-process.ts';
import { dropCovered, wipe } from './support/recovery.ts';

const ACCOUNTS = ['acme', 'bee', 'cat:{x}', 'dog', 'eel'];
const CONFIG = { ...SIMPLE_CONFIG, accounts: { acme: { payment: 'balance' } } };

const usageAt = (at) =>
  ACCOUNTS.flatMap((account) => [
    interval(account, hour(at), hour(at + 0.4), { resource: `r${(at * 7) % 5}` }),
    count(account, hour(at), { resource: `r${(at * 3) % 4}` }),
    cloudEvent('resource.state', account, hour(at), {
      resource: `s${at}`,
      state: 'running',
      items: { vm: '2' },
      expires: hour(at + 2),
    }),
  ]);

async function audit(stack) {
  const { code, stdout, stderr } = await stack.run(['audit', '--format', 'json']);
  const shards = stdout.split('\n').filter(Boolean).map(JSON.parse);
  const differences = shards.flatMap((shard) => shard.differences ?? []);
  return { code, stderr, errors: shards.flatMap(({ error }) => error ?? []), differences, shards };
}

const CLEAN = { code: 0, errors: [], differences: [] };

test('the audit agrees with workers that are running and were restarted, and finds what was tampered with', async () => {
  const stack = await testStack();
  const { deployment } = stack;
  expect(await audit(stack)).toMatchObject(CLEAN);
  await stack.apply(CONFIG);
  await withWorkers(stack, () =>
    stack.play([...usageAt(3), ...usageAt(800), payment('acme', hour(0), '2')], JANUARY_CLOSED),
  );
  await withWorkers(stack, async () => {
    let auditing = true;
    const result = audit(stack).finally(() => (auditing = false));
    for (let at = 747; auditing && at < 800; at++, await sleep(100))
      await stack.play([...usageAt(at), ...usageAt(at % 9)], hour(at));
    expect(await result).toMatchObject(CLEAN);
    await stack.send(usageAt(5000));
  });
  const clean = await audit(stack);
  expect(clean).toMatchObject(CLEAN);
  expect(clean.shards.every(({ position, end, invoices }) => position === end && invoices > 0)).toBe(true);

  const { redis } = deployment;
  const key = (role, account, name) => deployment.store(role, deployment.homeOf(account)).prefix + name;
  const ledger = JSON.parse(await redis.hget(key('month-close', 'acme', 'ledgers'), 'acme'));
  await redis.hset(
    key('month-close', 'acme', 'ledgers'),
    'acme',
    JSON.stringify({ ...ledger, journal: { ...ledger.journal, paid: '900' } }),
  );
  const entry = JSON.parse(await redis.hget(key('month-close', 'dog', 'books:dog'), 'entry:1'));
  entry.postings.push({ ledger: 'revenue:vm', amount: '-7' });
  await redis.hset(key('month-close', 'dog', 'books:dog'), 'entry:1', JSON.stringify(entry));
  await redis.del(key('windowing', 'bee', 'open:bee'));
  await redis.hdel(key('windowing', 'dog', 'usage:dog'), `hour:${Date.parse(hour(3)) / 1000}`);
  await redis.hset(key('windowing', 'eel', 'payments:eel'), 'x', '{}');
  await redis.hdel(key('windowing', 'eel', 'id-journal'), '0');
  const invoice = (await stack.outputs('invoice.issued')).find(({ subject }) => subject === 'cat:{x}');
  const changed = { ...invoice, data: { ...invoice.data, total: '0.01' } };
  const invented = { ...invoice, id: 'invented', data: { ...invoice.data, number: 99 } };
  await deployment.producer.send([changed, invented].map((event) => toOutgoing(deployment.outputMessage(event, 0))));

  const { code, differences } = await audit(stack);
  expect(code).toBe(1);
  expect(differences.map(({ account, where, detail }) => `${account} | ${where} | ${detail}`).sort()).toEqual([
    'acme | Redis, month-close: ledgers acme | journal.paid is "900", and the log gives "2"',
    expect.stringMatching(/^acme \| journal \| its totals are .*"900".*, and its balances give .*"2"/),
    expect.stringMatching(/^bee \| Redis, windowing: open:bee \| spans/),
    `cat:{x} | invoice 1 | data.total is "0.01", and the log gives "${invoice.data.total}"`,
    'cat:{x} | invoice 99 | it does not follow from the log',
    expect.stringMatching(/^dog \| Redis, month-close: books:dog entry:1 /),
    expect.stringMatching(/^dog \| .* it is missing/),
    'dog | journal | entry 1 sums to -7, not to 0',
    expect.stringMatching(/^eel \| .* it does not follow from the log/),
    expect.stringMatching(/^null \| Redis, windowing: ids \| .*, and the log gives /),
  ]);

  await deployment.kafka.deleteRecords(deployment.topics.usage, 1, 2);
  expect(await stack.run(['audit'])).toMatchObject({
    code: 2,
    stdout: expect.stringMatching(/Shard 0: [^]*Shard 1 could not be audited: Kafka no longer has .* before offset 2/),
  });
});

test('the audit agrees with a worker that stopped in the middle of a tick', async () => {
  const stack = await testStack(testEnv(), 1);
  await stack.apply(CONFIG);
  await stack.play([...usageAt(3), ...usageAt(10)], JANUARY_CLOSED);
  // Every step is committed, and after five of the tick's steps the worker is held.
  const { process } = WindowingProcessor.prototype;
  const tickOffset = (await stack.deployment.kafka.endOffset(stack.deployment.topics.usage, 0)) - 1;
  let steps = 0;
  vi.spyOn(WindowingProcessor.prototype, 'isFull', 'get').mockReturnValue(true);
  vi.spyOn(WindowingProcessor.prototype, 'process').mockImplementation(async function* (records) {
    for await (const offset of process.call(this, records)) {
      if (offset === tickOffset && ++steps > 5) throw new Error('held');
      yield offset;
    }
  });
  const held = async () => {
    await eventually('the worker to be held', () => steps > 5);
    throw new Error('stop');
  };
  await expect(withWorkers(stack, held).finally(() => vi.restoreAllMocks())).rejects.toThrow('stop');
  expect((await stack.outputs('period.settled')).length).toBeGreaterThan(0);
  expect(await audit(stack)).toMatchObject({ ...CLEAN, shards: [{ position: tickOffset, invoices: 0 }] });
});

test('after a rotation of the secret, what the old one signed still replays', async () => {
  const old = await testStack();
  const withSecrets = (secret, others) =>
    testStack({ ...old.env, METERLINE_SECRET: secret, METERLINE_OLD_SECRETS: others });
  const [first, second] = [old.env.METERLINE_SECRET, testEnv().METERLINE_SECRET];
  const events = [payment('acme', hour(0), '1'), payment('acme', hour(1), '2'), ...usageAt(3)];
  await old.apply(CONFIG);
  await old.send(events.slice(0, 1));
  const [phaseOne, phaseTwo] = [await withSecrets(first, second), await withSecrets(second, first)];
  await withWorkers(phaseOne, () => phaseTwo.play(events.slice(1), JANUARY_CLOSED));
  await expectBilled(phaseTwo, CONFIG, events, JANUARY_CLOSED);
  expect(await audit(phaseTwo)).toMatchObject(CLEAN);
  expect(await audit(old)).toMatchObject({ code: 2, errors: Array(2).fill(expect.stringContaining('OLD_SECRETS')) });
});

async function resharded(old, shards, ...flags) {
  const namespace = testEnv().METERLINE_NAMESPACE;
  expect(await old.run(['reshard', '--to', namespace, '--shards', String(shards), ...flags])).toMatchObject({
    code: 0,
    stderr: '',
  });
  return testStack({ ...old.env, METERLINE_NAMESPACE: namespace }, shards);
}

const BILLED = ['period.settled', 'invoice.issued', 'arrears.changed', 'credit_note.issued', 'alert.changed'];

const credit = (account, at, amount) =>
  cloudEvent('invoice.credited', account, hour(at), { invoice: 1, amount, reason: 'outage' });
const moneyAt = (at) => [
  credit('bee', at, '0.5'),
  cloudEvent('payment.refunded', 'acme', hour(at), { amount: '0.25' }),
  cloudEvent('charge.added', 'dog', hour(at), { amount: '3', description: 'setup' }),
];

test('money events must be signed, and credit notes are facts through a rebuild and are audited', async () => {
  const stack = await testStack(testEnv(), 1);
  const { deployment } = stack;
  await stack.apply(CONFIG);
  await stack.play(usageAt(3), JANUARY_CLOSED);
  const [unsigned, tooLarge] = [credit('eel', 750, '1'), credit('dog', 750, '9999')];
  await deployment.producer.send([{ topic: deployment.topics.usage, partition: 0, value: JSON.stringify(unsigned) }]);
  await withWorkers(stack, () => stack.play([...moneyAt(750), tooLarge], hour(760)));
  const rejected = (await stack.outputs('event.rejected')).map(({ data }) => [data.code, JSON.parse(data.original).id]);
  expect(rejected).toEqual([
    ['unauthorized', unsigned.id],
    ['invalid_event', tooLarge.id],
  ]);
  await wipe(stack);
  await withWorkers(stack);
  expect(await deployment.kafka.endOffset(deployment.topics['credit-notes'], 0)).toBe(1);
  expect(await audit(stack)).toMatchObject({ ...CLEAN, shards: [{ creditNotes: 1, debtsUnchecked: 0 }] });

  const [note] = await stack.outputs('credit_note.issued');
  await deployment.producer.send([
    toOutgoing(deployment.outputMessage({ ...note, data: { ...note.data, total: '5.00' } }, 0)),
  ]);
  expect((await audit(stack)).differences).toMatchObject([
    { account: 'bee', where: 'credit note 1', detail: expect.stringContaining('"0.50"') },
  ]);
});

test.each([4, 3])(
  'with the start of the log gone, the state is resharded from 2 to %i, and goes on as it would have',
  async (shards) => {
    const old = await testStack();
    const alerts = { budget: { spend: '1' } };
    const early = [...usageAt(3), ...usageAt(750), ...usageAt(800), payment('acme', hour(0), '2')];
    await old.apply({ ...CONFIG, accounts: { ...CONFIG.accounts, eel: { alerts } } });
    await withWorkers(old, async () => {
      await old.play(early, JANUARY_CLOSED);
      await takeCheckpoints(old.deployment);
      await old.play(moneyAt(750), hour(751.5));
    });
    await dropCovered(old);
    expect(await audit(old)).toMatchObject(CLEAN);
    await old.send(usageAt(801));
    await expect(checkDrained(old.deployment)).rejects.toThrow('windowing has not finished');
    await withWorkers(old);

    const moved = await resharded(old, shards);
    const before = new Set(
      (await old.outputs('period.settled', 'arrears.changed', 'alert.changed')).map(({ id }) => id),
    );
    const later = [...early, ...usageAt(5), ...usageAt(900), ...moneyAt(900)];
    for (const stack of [old, moved]) {
      await stack.apply({ ...CONFIG, accounts: { ...CONFIG.accounts, eel: { alerts, taxRate: '0.1' } } });
      await withWorkers(stack, () => stack.play(later, '2026-04-01T02:00:00Z'));
    }
    const since = (await old.outputs(...BILLED)).filter(({ id }) => !before.has(id));
    expect(new Set(since.map(({ type }) => type)).size).toBe(BILLED.length);
    expect(bytesById(await moved.outputs(...BILLED))).toEqual(bytesById(since));
    expect(await audit(moved)).toMatchObject(CLEAN);
  },
);

test('resharding keeps every output and the numbering, and billing goes on as it would have', async () => {
  const old = await testStack();
  const { producer, topics } = old.deployment;
  const { config, events } = readCases().find(({ name }) => name === 'arrears-topped-up');
  const priced = (price) => ({
    ...config,
    skus: { ...config.skus, ...CONFIG.skus, vm: { price } },
    acceptLateDays: 40,
  });
  const strays = (all) =>
    producer.send(all.map((event) => ({ topic: topics.usage, partition: 0, value: JSON.stringify(event) })));
  await withWorkers(old, async () => {
    await old.apply(priced('1'));
    await strays([...usageAt(3), payment('bee', hour(0), '1000')]);
    await old.play(events, JANUARY_CLOSED);
    await old.play([...usageAt(700), ...usageAt(800), ...moneyAt(800)], '2026-03-01T02:00:00Z');
    await old.apply(priced('2'));
    await old.apply({ ...priced('2'), accounts: { ...config.accounts, eel: { alerts: { budget: { spend: '1' } } } } });
    await old.play([...usageAt(5), ...usageAt(1500)], '2026-03-01T02:00:00Z');
    const refused = await old.run(['reshard', '--to', testEnv().METERLINE_NAMESPACE, '--shards', '3']);
    expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining('is in use') });
  });
  await strays(usageAt(1501));

  const moved = await resharded(old, 3);
  const issued = await old.outputs('invoice.issued');
  expect(bytesById(await moved.outputs('invoice.issued'))).toEqual(bytesById(issued));
  for (const stack of [old, moved]) await withWorkers(stack, () => stack.tick('2026-04-01T02:00:00Z'));
  expect((await moved.outputs('invoice.issued')).length).toBeGreaterThan(issued.length);
  expect(bytesById(await moved.outputs(...BILLED))).toEqual(bytesById(await old.outputs(...BILLED)));
  expect(await audit(moved)).toMatchObject(CLEAN);
});

test('on the wall clock, a resharded event is judged by when it first arrived', async () => {
  const old = await testStack(testEnv({ METERLINE_CLOCK: 'wall' }));
  const ahead = (seconds) => new Date(Date.now() + seconds * 1000).toISOString();
  await old.apply({ ...SIMPLE_CONFIG, settleDelaySeconds: 0 });
  await withWorkers(old, async () => {
    // The second is in the future now, and no longer will be when it is copied.
    await old.send([count('acme', ahead(-7200)), count('bee', ahead(3605))]);
    await eventually('the hour', async () => (await old.outputs('period.settled')).length);
  });
  const moved = await resharded(old, 1);
  await withWorkers(moved);
  const codes = async (stack) => (await stack.outputs('event.rejected')).map(({ data }) => data.code);
  expect(await codes(moved)).toEqual(await codes(old));
  expect(bytesById(await moved.outputs('period.settled'))).toEqual(bytesById(await old.outputs('period.settled')));
  expect(await audit(moved)).toMatchObject(CLEAN);
});

test('a held invoice shows in the status, and resharding either way keeps journals, holds and the monthly sums', async () => {
  const old = await testStack();
  const held = (account, at) => cloudEvent('invoice.held', account, hour(at), { reason: 'looks wrong' });
  const reissued = cloudEvent('invoice.reissued', 'eel', hour(760), { invoice: 1, reason: 'address' });
  await old.apply(CONFIG);
  await withWorkers(old, async () => {
    await old.play([...usageAt(3), payment('acme', hour(0), '2'), held('cat:{x}', 5)], JANUARY_CLOSED);
    await old.play([...usageAt(750), ...moneyAt(750), reissued, held('dog', 750)], '2026-03-03T02:00:00Z');
  });
  const booksOf = async ({ deployment }) => {
    const views = new Views(
      deployment.shardNumbers.map((shard) => deployment.storesOf(shard)),
      (name) => deployment.homeOf(name),
    );
    const read = (name) => views.read(name, async (view) => [await view.journal(), view.summary().hold]);
    const { holds } = await readPipelineStatus(deployment);
    return { accounts: await Promise.all(ACCOUNTS.map(read)), months: await views.ledgerMonths(), holds };
  };
  const before = await booksOf(old);
  expect(before.holds).toEqual({
    count: 2,
    oldestSince: '2026-02-01T01:00:00.000Z',
    oldestAgeSeconds: 30 * 86_400 + 3600,
  });
  expect(before.months.length).toBeGreaterThan(10);
  expect((await old.run(['status'])).stdout).toContain('Held invoices: 2, the oldest for 30 d\n');
  const metrics = createMetrics();
  registerPipelineMetrics(metrics, old.deployment);
  expect(await metrics.metrics()).toMatch(
    /meterline_held_invoices\{.*\} 2\n[^]*meterline_held_invoice_age_seconds\{.*\} 2595600\n/,
  );

  const approved = cloudEvent('invoice.approved', 'cat:{x}', '2026-03-03T02:00:00Z', {});
  const moves = await Promise.all([resharded(old, 3), resharded(old, 3, '--from-state')]);
  for (const moved of moves) {
    await withWorkers(moved, () => moved.tick('2026-03-03T02:00:00Z'));
    expect(await booksOf(moved)).toEqual(before);
  }
  for (const stack of [old, ...moves]) await withWorkers(stack, () => stack.play([approved], '2026-03-04T00:00:00Z'));
  const after = await booksOf(old);
  expect(after.holds.count).toBe(1);
  for (const moved of moves) {
    expect(await booksOf(moved)).toEqual(after);
    expect(await audit(moved)).toMatchObject(CLEAN);
  }
});
