import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { delimiter, dirname } from 'node:path';
import { readBacklog } from '@meterline/deployment';
import { bill } from '@meterline/engine';
import { findTool, startRedis } from '@meterline/servers';
import { tempFolder, testEnv } from '@meterline/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Stack, eventually, interval } from './support/index.ts';
import { ACCOUNTS, CONFIG, MONTHS, billed, play, published, wipe, withWorkers } from './support/recovery.ts';

const [january, february, march] = MONTHS;

async function open(env = testEnv()) {
  const stack = await Stack.open(env);
  onTestFinished(() => stack.close());
  return stack;
}

async function openConfigured(env?) {
  const stack = await open(env);
  await stack.apply(CONFIG);
  return stack;
}

const invoiceOffsets = ({ deployment }) => deployment.kafka.offsets(deployment.topics.invoices);
const invoiceCounts = async ({ deployment }) =>
  (await readBacklog(deployment, 'month-close')).map(({ figures }) => figures.invoices);

describe('Redis is wiped', () => {
  test('while the workers run', async () => {
    const stack = await openConfigured();
    await withWorkers(stack, async () => {
      await play(stack, [january, february]);
      await stack.settle();
      await wipe(stack);
      await play(stack, [march]);
      await stack.settle();
    });
    expect(await published(stack)).toEqual(await billed());
  });

  test('while they are stopped: no invoice is issued again', async () => {
    const stack = await openConfigured();
    await play(stack, [january, february]);
    await withWorkers(stack);
    const before = [await published(stack), await invoiceOffsets(stack), [2, 2]];
    await wipe(stack);
    await withWorkers(stack);
    expect([await published(stack), await invoiceOffsets(stack), await invoiceCounts(stack)]).toEqual(before);

    await play(stack, [march]);
    await withWorkers(stack);
    expect(await published(stack)).toEqual(await billed());
  });

  test('an issued invoice that would now come out differently stands, and the next corrects it', async () => {
    const stack = await openConfigured();
    const { deployment } = stack;
    const account = ACCOUNTS[1];
    const dearer = { ...CONFIG, skus: { ...CONFIG.skus, vm: { price: '2' } } };
    const issued = (await bill({ config: dearer, ...january })).find(({ id }) => id === `invoice.issued/${account}/1`);
    const message = deployment.outputMessage(issued, 0);
    await deployment.producer.send([message]);
    await play(stack, MONTHS);
    await withWorkers(stack);

    const invoices = (await stack.outputs('invoice.issued')).filter(({ subject }) => subject === account);
    expect(invoices.map(({ data }) => data.total)).toEqual(['9.00', '-2.50', '3.50']);
    expect(invoices[1].data.lines.at(-1)).toMatchObject({ type: 'usage_correction', amount: '-5.50' });
    expect((await published(stack)).filter((text) => text.includes(issued.id))).toEqual([String(message.value)]);
  });

  test('records in the invoices topic that are no invoices are passed over', async () => {
    const stack = await openConfigured();
    const { producer, topics } = stack.deployment;
    const values = ['{', 'null', '{"type":"invoice.issued","subject":"a"}'];
    await producer.send(values.map((value) => ({ topic: topics.invoices, partition: 0, value })));
    await play(stack, [january]);
    await withWorkers(stack);
    expect(await invoiceCounts(stack)).toEqual([1, 1]);
  });
});

describe('an RDB backup is restored, by the commands in the docs, with appendonly on', () => {
  const section = readFileSync(new URL('../../docs/recovery.md', import.meta.url), 'utf8').split(
    '## Backup and restore',
  )[1];
  const COMMANDS = [...section.split('\n## ')[0].matchAll(/```sh\n([^`]+)```/g)].map(([, script]) => script);

  /** Backs Redis up after January, and bills February. */
  async function backedUp() {
    const redis = await startRedis();
    onTestFinished(redis.stop);
    const stack = await openConfigured(testEnv({ METERLINE_REDIS_URL: redis.url }));
    const PATH = dirname(await findTool('redis-cli')) + delimiter + process.env.PATH;
    const options = { cwd: tempFolder(), env: { PATH, REDIS_URL: redis.url, REDIS_DIR: redis.dataDir }, stdio: 'pipe' };
    const [backUp, putBack] = COMMANDS.map((script) => () => execFileSync('sh', ['-ec', script], options));
    await play(stack, [january]);
    await withWorkers(stack);
    backUp();
    const positions = await readBacklog(stack.deployment, 'windowing');
    await play(stack, [february]);
    await withWorkers(stack);
    const restore = async () => {
      await redis.kill();
      putBack();
      await redis.restart();
      await eventually('Redis', () => stack.deployment.redis.ping().catch(() => false));
      expect(await invoiceCounts(stack)).toEqual([1, 1]);
    };
    return { stack, positions, restore };
  }

  test.each([false, true])('and replayed; with the usage before it deleted: %s', async (deletes) => {
    const { stack, positions, restore } = await backedUp();
    const { kafka, topics } = stack.deployment;
    for (const { partition, position } of deletes ? positions : []) {
      await kafka.deleteRecords(topics.usage, partition, position);
    }
    await restore();
    await play(stack, [march]);
    await withWorkers(stack);
    expect(await published(stack)).toEqual(await billed());
    expect((await invoiceOffsets(stack)).map(({ end }) => end)).toEqual([3, 3]);
  });

  test('but an invoice that was issued after it is gone: that partition stops', async () => {
    const { stack, restore } = await backedUp();
    await stack.deployment.kafka.deleteRecords(stack.deployment.topics.invoices, 0, 2);
    await restore();
    await expect(withWorkers(stack)).rejects.toThrow(/month-close partition 0 has stopped.*invoices/);
    expect((await invoiceOffsets(stack))[0].end).toBe(2);
  });
});

test('history loaded on the manual clock goes live on the wall clock, and a rebuild gives the same', async () => {
  const manual = await open();
  const now = new Date();
  const at = (monthsAgo, day) =>
    new Date(Date.UTC(now.getUTCFullYear(), now.getUTCMonth() - monthsAgo, day)).toISOString();
  await manual.apply({ timeZone: 'UTC', acceptLateDays: 40, skus: CONFIG.skus });
  // By the wall clock, all of this is far behind the horizon.
  await manual.play([interval('a', at(6, 1), at(6, 2)), interval('a', at(5, 1), at(5, 3))], at(5, 2));
  await withWorkers(manual);

  const live = await open({ ...manual.env, METERLINE_CLOCK: 'wall' });
  const caughtUp = async () => {
    // An idle shard's clock is up to half a minute old.
    const since = Date.now() / 1000 - 60;
    const passed = ({ figures }) => figures.clock >= since;
    await eventually('the clock', async () => (await readBacklog(live.deployment, 'month-close')).every(passed));
    await live.settle();
  };
  await withWorkers(live, caughtUp);
  const totals = (await live.outputs('invoice.issued')).map(({ data }) => data.total);
  expect(totals.slice(0, 5)).toEqual(['12.00', '24.00', '0.00', '0.00', '0.00']);
  await expect(manual.tick(at(-1, 1))).rejects.toThrow('wall clock');

  const before = await published(live);
  await wipe(live);
  await withWorkers(live, caughtUp);
  expect(await published(live)).toEqual(before);
  expect(await live.outputs('event.rejected')).toEqual([]);
});

test('after the secret is rotated, what the old one signed is still replayed', async () => {
  const old = await openConfigured();
  await play(old, [january]);
  await withWorkers(old);

  const env = { ...old.env, METERLINE_SECRET: 'the next secret' };
  await expect(open(env)).rejects.toThrow('METERLINE_OLD_SECRETS');
  const rotated = await open({ ...env, METERLINE_OLD_SECRETS: old.env.METERLINE_SECRET });
  await play(rotated, [february, march]);
  await wipe(rotated);
  await withWorkers(rotated);
  expect(await published(rotated)).toEqual(await billed());
});
