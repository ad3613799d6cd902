import { gzipSync } from 'node:zlib';
import { readConfig } from '@meterline/contracts';
import {
  CONTROL_HEADER,
  ConfigCopier,
  ConfigLog,
  Deployment,
  Signer,
  controlMessage,
  proposeAccount,
  proposeDocument,
  proposeRevert,
  proposeRollback,
  readControl,
} from '@meterline/deployment';
import { expect, onTestFinished, test } from 'vitest';
import { JANUARY_CLOSED, SIMPLE_CONFIG, expectBilled, hour, testStack, withWorkers } from './support/in-process.ts';
import { interval } from './support/index.ts';

const priced = (price) => ({ prices: { vm: { price: String(price) } } });
const put = (log, name, config) =>
  log.write(
    proposeAccount(name, () => config),
    'test',
  );
const apply = (log, config, options = {}) => log.write(proposeDocument(readConfig(config), options), 'test');
const accountsOf = async (log) => (await log.current()).config.accounts;

async function configRecords({ kafka, signer, topics }, shard) {
  const found = [];
  for await (const records of kafka.readRange(topics.usage, shard, 0))
    found.push(...records.filter((record) => readControl(signer, topics.usage, shard, record)?.type === 'config'));
  return found;
}

const dropIndex = ({ redis, settings: { namespace } }) =>
  redis.del(...['meta', 'accounts', 'history'].map((key) => `${namespace}:{${namespace}:config}:${key}`));

/** A log whose writes reach the configuration topic, and whose records for the shards go to `sendControl`. */
const cutOff = (deployment, sendControl) => new ConfigLog(Object.assign(Object.create(deployment), { sendControl }));

async function expectPrices(stack, accounts) {
  const events = Object.keys(accounts).map((name) => interval(name, hour(0), hour(1)));
  await withWorkers(stack, () => stack.play(events, JANUARY_CLOSED));
  await expectBilled(stack, { ...SIMPLE_CONFIG, accounts }, events, JANUARY_CLOSED);
}

test('an account goes to its own shard alone, and documents remove only what they made', async () => {
  const { deployment } = await testStack();
  const log = new ConfigLog(deployment);
  await apply(log, { ...SIMPLE_CONFIG, accounts: { filed: priced(2), stays: {} } });
  const { version } = await put(log, 'signed-up', priced(3));
  const home = deployment.homeOf('signed-up');
  expect(await configRecords(deployment, home)).toHaveLength(2);
  expect(await configRecords(deployment, 1 - home)).toHaveLength(1);
  expect((await put(log, 'signed-up', priced(3))).version).toBe(version);

  const { accounts: _none, ...catalog } = SIMPLE_CONFIG;
  await apply(log, { ...catalog, acceptLateDays: 80 }, { prune: true });
  expect(Object.keys(await accountsOf(log))).toEqual(['filed', 'signed-up', 'stays']);
  await expect(apply(log, { ...catalog, skus: {} })).rejects.toThrow('accounts.filed.prices.vm');
  expect(await apply(log, { ...catalog, accounts: { stays: {} } })).toMatchObject({ kept: 1, overwritten: [] });
  expect(await apply(log, { ...catalog, accounts: { 'signed-up': {} } })).toMatchObject({ overwritten: ['signed-up'] });
  expect(await apply(log, { ...catalog, accounts: {} })).toMatchObject({ kept: 1, changes: [] });
  expect(await apply(log, { ...catalog, accounts: {} }, { prune: true })).toMatchObject({ kept: 0 });
  expect(await accountsOf(log)).toEqual({});
  expect([...(await log.at(version)).records.keys()]).toEqual(['filed', 'stays', 'signed-up']);
});

test('writers that race lose nothing, while Redis keeps losing the index', async () => {
  const stack = await testStack();
  const { settings, log } = stack.deployment;
  const writers = await Promise.all([1, 2, 3].map(() => Deployment.open(settings, log)));
  for (const writer of writers) onTestFinished(() => writer.close());
  const [first, ...others] = writers.map((writer) => new ConfigLog(writer));
  const filed = Object.fromEntries(Array.from({ length: 4500 }, (_, index) => [`filed-${index}`, {}]));
  await apply(first, { ...SIMPLE_CONFIG, accounts: filed });
  const raise = proposeAccount('shared', (record) => priced(Number(record?.config.prices.vm.price ?? 0) + 1));
  const racing = others.map(async (one, writer) => {
    for (let round = 0; round < 5; round++) {
      await Promise.all([one.write(raise, 'test'), put(one, `a${writer}-${round}`, priced(round))]);
      if (round % 2) await dropIndex(stack.deployment);
    }
  });
  await Promise.all([...racing, apply(first, { ...SIMPLE_CONFIG, accounts: { ...filed, last: priced(7) } })]);

  const before = [await first.current(), await first.history(100)];
  await dropIndex(stack.deployment);
  expect([await first.current(), await first.history(100)]).toEqual(before);
  expect(before[1]).toHaveLength(22);
  expect(Object.keys(await accountsOf(first))).toHaveLength(4512);
  await expectPrices(stack, { shared: priced(10), last: priced(7), 'a0-4': priced(4), 'a1-2': priced(2) });
});

test('what a writer that died left in the log reaches its shard, before the next version', async () => {
  const stack = await testStack();
  const log = new ConfigLog(stack.deployment);
  const dying = cutOff(stack.deployment, () => Promise.reject(new Error('died')));
  await apply(log, SIMPLE_CONFIG);
  await expect(put(dying, 'a', priced(2))).rejects.toThrow('died');
  await put(log, 'b', priced(3));
  await expect(put(dying, 'c', priced(4))).rejects.toThrow('died');
  await log.mend();
  await expectPrices(stack, { a: priced(2), b: priced(3), c: priced(4) });
  expect(await stack.outputs('event.rejected')).toEqual([]);
});

test('a shard holds a version back until it has the one before', async () => {
  const stack = await testStack(undefined, 1);
  const log = new ConfigLog(stack.deployment);
  const { version } = await apply(log, SIMPLE_CONFIG);
  const delayed = [];
  await put(
    cutOff(stack.deployment, async (...call) => delayed.push(call)),
    'a',
    priced(2),
  );
  await put(log, 'b', priced(3));
  await withWorkers(stack);
  const [{ data }] = await stack.outputs('event.rejected');
  expect(data.reason).toContain(`meterline config resend --after ${version}`);

  await stack.deployment.sendControl(...delayed[0]);
  await put(
    cutOff(stack.deployment, async () => undefined),
    'c',
    priced(4),
  );
  expect(await log.resend(version + 2)).toBe(1);
  await expectPrices(stack, { a: priced(2), b: priced(3), c: priced(4) });
});

test('a log of format 1 opens, and its accounts are kept until a document names them', async () => {
  const stack = await testStack();
  const { producer, signer, topics } = stack.deployment;
  for (const [index, accounts] of [{ gone: priced(9) }, { a: priced(2), b: priced(3) }].entries()) {
    const data = gzipSync(JSON.stringify(readConfig({ ...SIMPLE_CONFIG, accounts }))).toString('base64');
    const value = JSON.stringify({ format: 1, type: 'config', version: index + 1, part: 0, parts: 1, data });
    const headers = { [CONTROL_HEADER]: signer.sign(['control', topics.config, 0], value) };
    await producer.send([{ topic: topics.config, partition: 0, value, headers }]);
  }
  const log = new ConfigLog(stack.deployment);
  expect(await accountsOf(log)).toEqual({ a: priced(2), b: priced(3) });
  expect(await apply(log, { ...SIMPLE_CONFIG, accounts: { a: priced(2) } })).toMatchObject({ kept: 1, changes: [] });
  await apply(log, { ...SIMPLE_CONFIG, accounts: {} });
  expect((await log.history(9)).map(({ version, by }) => [version, by])).toEqual([
    [4, 'test'],
    [3, 'test'],
    [2, null],
    [1, null],
  ]);
  await expectPrices(stack, { a: {}, b: priced(3), gone: {} });
  await log.write(proposeRollback(1), 'test');
  expect(await accountsOf(log)).toEqual({ gone: priced(9) });
});

test('a version signed with an unknown secret is not passed over', async () => {
  const { deployment } = await testStack();
  const stranger = new Signer(deployment.settings.namespace, ['a-newer-secret-0123456789abcdef0123']);
  const part = { type: 'config', version: 1, previous: 0, part: 0, parts: 1, data: '' };
  await deployment.producer.send([controlMessage(stranger, deployment.topics.config, 0, part)]);
  await expect(apply(new ConfigLog(deployment), SIMPLE_CONFIG)).rejects.toThrow('METERLINE_OLD_SECRETS');
});

test('an undoing holds in a copy of the log, where the versions have other numbers', async () => {
  const [original, copy] = [await testStack(), await testStack()];
  const { deployment } = original;
  const log = new ConfigLog(deployment);
  await deployment.producer.send([{ topic: deployment.topics.config, partition: 0, value: 'leaves a gap' }]);
  const first = await apply(log, { ...SIMPLE_CONFIG, accounts: { filed: priced(2), other: priced(3) } });
  await apply(
    log,
    { ...SIMPLE_CONFIG, accounts: { filed: priced(20), other: priced(30) } },
    { from: Date.parse(hour(0)) / 1000 + 60 },
  );
  await put(log, 'signed-up', priced(4));
  await log.write(proposeRollback(first.version), 'test');
  await expectPrices(original, { filed: priced(2), other: priced(3), 'signed-up': priced(4) });

  await copy.deployment.sendControl(await new ConfigCopier(deployment, copy.deployment).upTo(Infinity));
  const copied = new ConfigLog(copy.deployment);
  const [back, signUp, dated, oldest] = await copied.history(4);
  expect([back.restores, dated.from]).toEqual([oldest.version, expect.stringContaining(':01:00Z')]);
  expect(oldest.version).toBeLessThan(first.version);
  expect((await copied.write(proposeRevert(dated.version), 'test')).changes).toEqual([]);
  await copied.write(proposeRevert(signUp.version), 'test');
  await expectPrices(copy, { filed: priced(2), other: priced(3), 'signed-up': {} });
});
