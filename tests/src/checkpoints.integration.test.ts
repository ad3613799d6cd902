import { randomBytes } from 'node:crypto';
import {
  acceptZoneData,
  listCheckpoints,
  readBacklog,
  readCheckpointData,
  readCheckpointHealth,
  readZoneData,
  requestCheckpoints,
  takeCheckpoints,
  writeCheckpointData,
  writeNote,
} from '@meterline/deployment';
import { Lease } from '@meterline/store';
import { testEnv } from '@meterline/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { eventually } from './support/index.ts';
import { testStack } from './support/in-process.ts';
import { CONFIG, MONTHS, billed, dropCovered, play, published, wipe, withWorkers } from './support/recovery.ts';

const [january, february, march] = MONTHS;

async function open(overrides?) {
  const stack = await testStack(testEnv(overrides));
  await stack.apply(CONFIG);
  return stack;
}

/** January is billed and in a checkpoint, and neither its usage nor its feed is left. */
async function afterJanuary() {
  const stack = await open();
  await play(stack, [january]);
  await withWorkers(stack, () => takeCheckpoints(stack.deployment));
  await dropCovered(stack);
  return stack;
}

async function expectBilledToTheEnd(stack, months) {
  await play(stack, months);
  await withWorkers(stack);
  expect(await published(stack)).toEqual(await billed());
  expect(await stack.run(['audit'])).toMatchObject({ code: 0 });
}

const accepted = async ({ deployment }) =>
  (await readBacklog(deployment, 'windowing')).map(({ figures }) => figures.accepted);

test('an emptied Redis comes back from a checkpoint while the workers run, with its ids and its counts', async () => {
  const stack = await afterJanuary();
  await withWorkers(stack, async () => {
    await play(stack, [february]);
    await stack.settle();
    const before = await accepted(stack);
    await wipe(stack);
    await stack.send(january.events.filter(({ type }) => type !== 'usage.interval'));
    await stack.settle();
    expect(await accepted(stack)).toEqual(before);
  });
  await expectBilledToTheEnd(stack, [march]);
});

test('half a checkpoint is passed over, and a restore that is cut short is taken up again', async () => {
  const stack = await afterJanuary();
  const { deployment } = stack;
  await play(stack, [february]);
  // Month-close writes its data, and dies before it can note it.
  const { send } = deployment.producer;
  let died = 0;
  const dying = vi.spyOn(deployment.producer, 'send').mockImplementation(function (messages) {
    const isNote = messages[0]?.topic === deployment.topics.notes && messages[0].value.includes('"month-close"');
    return isNote && ++died ? Promise.reject(new Error('killed')) : send.call(this, messages);
  });
  await requestCheckpoints(deployment, deployment.shardNumbers);
  await withWorkers(stack, () => eventually('both attempts', () => died === 2));
  dying.mockRestore();
  expect(await listCheckpoints(deployment, 0)).toHaveLength(1);

  await wipe(stack);
  const { load } = Lease.prototype;
  const cut = new Set();
  const loading = vi.spyOn(Lease.prototype, 'load').mockImplementation(async function (...given) {
    await load.apply(this, given);
    if (cut.size < cut.add(this.store.prefix).size) throw new Error('killed');
  });
  onTestFinished(() => loading.mockRestore());
  await expectBilledToTheEnd(stack, [march]);
  expect(cut.size).toBe(4);
});

test('month-close alone comes back, before and after windowing was restored', async () => {
  const stack = await afterJanuary();
  const { redis } = stack.deployment;
  const loseMonthClose = () => wipe(stack, [0], 'month-close');
  await loseMonthClose();
  await play(stack, [february]);
  await withWorkers(stack);
  await wipe(stack);
  await withWorkers(stack);
  await loseMonthClose();
  expect(await redis.exists(`${stack.deployment.store('windowing', 0).prefix}meta`)).toBe(1);
  await expectBilledToTheEnd(stack, [march]);
});

test('checkpoints are taken by themselves, and all but two are dropped', async () => {
  const stack = await open({ METERLINE_CHECKPOINT_SECONDS: '1' });
  const { deployment } = stack;
  const seen = new Set();
  await withWorkers(stack, async () => {
    for (const month of MONTHS) {
      await play(stack, [month]);
      const end = await deployment.kafka.endOffset(deployment.topics.usage, 0);
      const covering = async () =>
        (await listCheckpoints(deployment, 0)).find(({ windowing }) => windowing.position >= end);
      seen.add((await eventually('a checkpoint', covering)).id);
    }
    await eventually('two to be left', async () => (await listCheckpoints(deployment, 0)).length === 2);
  });
  expect(seen.size).toBe(3);
  expect((await deployment.kafka.offsets(deployment.topics.checkpoints))[0].start).toBeGreaterThan(0);
});

test('an alarm is raised at half the retention, and when usage is gone that no checkpoint covers', async () => {
  const stack = await afterJanuary();
  const { deployment } = stack;
  const { kafka, topics } = deployment;
  const alarmAfter = async (days) => {
    const now = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + days * 86_400_000);
    return (await readCheckpointHealth(deployment, [0]).finally(() => now.mockRestore()))[0].alarm;
  };
  vi.spyOn(kafka, 'topicConfig').mockResolvedValue({ 'retention.ms': String(7 * 86_400_000) });
  expect(await alarmAfter(30)).toBeNull();
  await play(stack, [february]);
  expect([await alarmAfter(3), await alarmAfter(4)]).toEqual([null, expect.stringContaining('57% of its retention')]);
  await kafka.deleteRecords(topics.usage, 0, await kafka.endOffset(topics.usage, 0));
  expect(await alarmAfter(0)).toContain('Redis holds the only copy');
  expect(await stack.run(['rebuild'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no checkpoint of shard 0'),
  });
  expect(await accepted(stack)).toEqual([3, 3]);
});

test('"rebuild" goes back behind a checkpoint that holds a damaged state', async () => {
  const stack = await afterJanuary();
  const { deployment } = stack;
  const ledgers = `${deployment.store('month-close', 0).prefix}ledgers`;
  const ledger = JSON.parse(await deployment.redis.hget(ledgers, 'acme'));
  await deployment.redis.hset(ledgers, 'acme', JSON.stringify({ ...ledger, paid: '900' }));
  await withWorkers(stack, async () => {
    expect(await stack.run(['checkpoint'])).toMatchObject({ code: 0, stdout: expect.stringContaining('Shard 1: ') });
    expect(await stack.run(['rebuild'])).toMatchObject({ code: 2, stderr: expect.stringContaining('stop them first') });
  });
  expect(await stack.run(['audit'])).toMatchObject({ code: 1, stdout: expect.stringContaining('paid is "900"') });
  expect(await stack.run(['rebuild', '--shard', '0'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('its checkpoint'),
  });
  await expectBilledToTheEnd(stack, [february, march]);
});

test('data of any size comes back whole, past the records of others, and damage is noticed', async () => {
  const { deployment } = await testStack(testEnv(), 1);
  const pagesOf = (key) =>
    [1_500_000, 10, 700_000].map((bytes, at) => [
      { key, field: `f${at}`, value: `\x01${randomBytes(bytes).toString('latin1')}` },
    ]);
  const [ours, theirs] = [pagesOf('ours'), pagesOf('theirs')];
  const [data] = await Promise.all([ours, theirs].map((pages) => writeCheckpointData(deployment, 0, pages)));
  const read = async (half) => {
    const writes = [];
    for await (const page of readCheckpointData(deployment, 0, { marker: {}, data: half })) writes.push(...page);
    return writes;
  };
  expect(JSON.stringify(await read(data)) === JSON.stringify(ours.flat())).toBe(true);
  await expect(read({ ...data, to: data.to - 1 })).rejects.toThrow('is damaged');
});

test('workers with other time zone data stop, until it is accepted', async () => {
  const stack = await open();
  const { deployment } = stack;
  const { tz } = process.versions;
  await acceptZoneData(deployment, undefined);
  await writeNote(deployment, 0, { type: 'zone-data', version: '1999a', replaces: tz });
  // A rival that read the same version as the last writer has lost.
  await acceptZoneData(deployment, tz);
  expect(await readZoneData(deployment)).toBe('1999a');
  await play(stack, [january]);
  await expect(withWorkers(stack)).rejects.toThrow(`time zone data ${tz}, and the namespace is billed with 1999a`);
  expect(await stack.outputs('period.settled')).toEqual([]);
  expect(await stack.run(['zone-data'])).toMatchObject({ code: 1 });
  expect(await stack.run(['zone-data', '--accept'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('from 1999a'),
  });
  await withWorkers(stack, () =>
    eventually('the invoices', async () => (await stack.outputs('invoice.issued')).length === 2),
  );
});
