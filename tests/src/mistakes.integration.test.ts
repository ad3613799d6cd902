// What an operator can get wrong, and how it is refused, alarmed or put right.
import {
  SIGNATURE_HEADER,
  Signer,
  isReplaying,
  paymentScope,
  readPipelineStatus,
  readSettings,
} from '@meterline/deployment';
import { startMonthClose } from '@meterline/month-close';
import { createMetrics } from '@meterline/runtime';
import { startRedis } from '@meterline/servers';
import { testEnv } from '@meterline/testing';
import { reshard, startWindowing } from '@meterline/windowing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { count, eventually, interval, payment } from './support/index.ts';
import { JANUARY_CLOSED, SIMPLE_CONFIG, expectBilled, hour, testStack } from './support/in-process.ts';
import { wipe, withWorkers } from './support/recovery.ts';

const PREPAID = { ...SIMPLE_CONFIG, accounts: { acme: { payment: 'balance' } } };
const statusOf = (stack, role = 'windowing') => stack.deployment.store(role, 0).status();
const alarmOf = (stack, role?) => eventually('an alarm', async () => (await statusOf(stack, role)).alarm);
/** Runs the workers until the alarm that an earlier run left has cleared, and they have caught up. */
const resume = (stack) =>
  withWorkers(stack, async () => {
    await eventually('the alarm to clear', async () => !(await statusOf(stack)).alarm);
    await stack.settle();
  });

async function openStack(config = SIMPLE_CONFIG, env = testEnv()) {
  const stack = await testStack(env, 1);
  await stack.apply(config);
  return stack;
}

describe('workers go back to a retired secret', () => {
  const events = [payment('acme', hour(0), '100'), interval('acme', hour(1), hour(11))];

  async function rotated() {
    const old = await openStack(PREPAID);
    const env = { ...old.env, METERLINE_SECRET: 'the next secret', METERLINE_OLD_SECRETS: old.env.METERLINE_SECRET };
    const current = await testStack(env, 1);
    return { old, current };
  }

  test('the shard stops before the first record of the new one, and goes on once it is back', async () => {
    const { old, current } = await rotated();
    await current.send(events);
    await old.tick(JANUARY_CLOSED);
    await withWorkers(old, () => alarmOf(old));
    expect(await old.run(['status'])).toMatchObject({ code: 1, stdout: expect.stringContaining('OLD_SECRETS') });
    expect(await old.outputs('event.rejected', 'arrears.changed', 'invoice.issued')).toEqual([]);
    await resume(current);
    await expectBilled(current, PREPAID, events, JANUARY_CLOSED);
  });

  test('a secret that is declared lost has its records rejected, and stops nothing', async () => {
    const { old, current } = await rotated();
    await current.send(events);
    await withWorkers(old, () => alarmOf(old));
    const [, fingerprint] = /LOST_SECRETS=(\w+)/.exec(await alarmOf(old));
    await resume(await testStack({ ...old.env, METERLINE_LOST_SECRETS: fingerprint }, 1));
    const rejected = (await old.outputs('event.rejected')).map(({ data }) => [
      data.code,
      JSON.parse(data.original).type,
    ]);
    expect(rejected).toEqual([
      ['unauthorized', 'clock'],
      ['unauthorized', 'payment.received'],
    ]);
  });

  test('a payment that only claims another secret is rejected, and stops nothing', async () => {
    const stack = await openStack(PREPAID);
    const headers = {
      'meterline-signature': 'a'.repeat(64),
      'meterline-signed-with': `0123456789ab:${'b'.repeat(32)}`,
    };
    const { producer, topics } = stack.deployment;
    await producer.send([{ topic: topics.usage, partition: 0, value: JSON.stringify(events[0]), headers }]);
    await withWorkers(stack);
    expect(await stack.outputs('event.rejected')).toMatchObject([{ data: { code: 'unauthorized' } }]);
  });
});

describe('the clock', () => {
  const inYears = (years) => `${new Date().getUTCFullYear() + years}-01-01T00:00:00Z`;

  test('does not go back, whether or not a worker has read the last tick', async () => {
    const stack = await openStack();
    const tick = (to) => stack.run(['tick', '--to', to]);
    const refused = { code: 2, stdout: '', stderr: expect.stringContaining('is at 2025-03-01T00:00:00Z') };
    await stack.tick('2025-03-01T00:00:00Z');
    expect(await tick('2025-02-01T00:00:00Z')).toMatchObject(refused);
    await withWorkers(stack);
    expect(await tick('2025-02-01T00:00:00Z')).toMatchObject(refused);
    expect(await tick('2025-03-01T00:00:00Z')).toMatchObject({ code: 0, stderr: '' });
  });

  test('is set ahead of real time at a terminal only after a yes', async () => {
    const stack = await openStack();
    const asTerminal = { NODE_OPTIONS: '--import=data:text/javascript,process.stdin.isTTY=true' };
    const terminal = await testStack({ ...stack.env, ...asTerminal }, 1);
    const end = () => stack.deployment.kafka.endOffset(stack.deployment.topics.usage, 0);
    const before = await end();
    const asked = expect.stringContaining('Set the clock? [y/N]');
    expect(await terminal.run(['tick', '--to', inYears(10)], '\n')).toMatchObject({ code: 2, stderr: asked });
    expect(await end()).toBe(before);
    expect(await terminal.run(['tick', '--to', inYears(10)], 'y\n')).toMatchObject({ code: 0, stderr: asked });
    expect(await end()).toBe(before + 1);
  });

  test.each([true, false])('does not go live while it is ahead (the tick was read: %s)', async (wasRead) => {
    const stack = await openStack();
    expect(await stack.run(['tick', '--to', inYears(10)])).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/^warning: .* is ahead of real time/),
    });
    if (wasRead) await withWorkers(stack);
    await expect(testStack({ ...stack.env, METERLINE_CLOCK: 'wall' }, 1)).rejects.toThrow('ahead of real time');

    await stack.send([count('acme', new Date().toISOString())]);
    const worker = stack.start(['worker', 'windowing'], { METERLINE_CLOCK: 'wall' });
    expect(await alarmOf(stack)).toContain(`was set to ${inYears(10)}`);
    await worker.stop();
    expect(await stack.outputs('event.rejected')).toEqual([]);
    await stack.tick(inYears(11));
  });
});

test('a field that Redis has lost stops the shard before it is invoiced', async () => {
  const stack = await openStack();
  const events = [interval('acme', hour(0), hour(300)), count('acme', hour(400), { quantity: '100' })];
  await withWorkers(stack, async () => {
    await stack.play(events, hour(500));
    await stack.settle();
    const key = `${stack.deployment.store('windowing', 0).prefix}usage:acme`;
    const fields = await stack.deployment.redis.hkeys(key);
    expect(fields.length).toBeGreaterThan(1);
    await stack.deployment.redis.hdel(
      key,
      fields.find((field) => field.startsWith('period')),
    );
    await stack.tick(JANUARY_CLOSED);
    expect(await alarmOf(stack)).toContain('such as "usage:acme"');
  });
  expect(await stack.outputs('invoice.issued')).toEqual([]);
  await wipe(stack);
  await withWorkers(stack);
  await expectBilled(stack, SIMPLE_CONFIG, events, JANUARY_CLOSED);
});

test('a wrong invoice fails the audit until a rebuild, and is listed until the next invoice has corrected it', async () => {
  const stack = await openStack();
  const { deployment } = stack;
  const audit = async () => {
    const { code, stdout } = await stack.run(['audit', '--format', 'json']);
    return { code, ...JSON.parse(stdout) };
  };
  await stack.play([interval('acme', hour(0), hour(300))], hour(500));
  await withWorkers(stack);
  // A value that is changed in place raises no alarm.
  const [key, field] = [`${deployment.store('windowing', 0).prefix}usage:acme`, `period:${Date.parse(hour(0)) / 1000}`];
  await deployment.redis.hset(key, field, (await deployment.redis.hget(key, field)).replaceAll('1080000', '3600'));
  await stack.tick(JANUARY_CLOSED);
  await withWorkers(stack);
  expect((await audit()).differences).toContainEqual(expect.objectContaining({ where: 'invoice 1' }));

  await wipe(stack);
  await withWorkers(stack);
  const listed = { account: 'acme', cause: 'invoice', invoiced: '1.00', corrected: '300.00', isFinal: false };
  expect(await audit()).toMatchObject({ code: 0, differences: [], changes: [listed] });
  await stack.tick('2026-03-01T02:00:00Z');
  await withWorkers(stack);
  expect((await stack.outputs('invoice.issued')).map(({ data }) => data.total)).toEqual(['1.00', '299.00']);
  expect(await audit()).toMatchObject({ code: 0, differences: [], changes: [] });
});

describe('a rebuild takes back wrong arrears and alerts', () => {
  const alerts = { low: { balance: '0', block: true } };
  const config = {
    ...SIMPLE_CONFIG,
    accounts: { acme: { payment: 'balance', graceDays: 1, retentionDays: 1, alerts } },
  };
  const told = async (stack, type) => (await stack.outputs(type)).map(({ data }) => `${data.sequence} ${data.status}`);
  const rebuild = async (stack) => {
    await wipe(stack);
    await withWorkers(stack);
  };

  /** Workers that could not verify a payment of 100 have released the account, which used 10. */
  async function wronglyReleased() {
    const blind = await openStack(config);
    const stack = await testStack({ ...blind.env, METERLINE_OLD_SECRETS: 'unlisted' }, 1);
    const value = JSON.stringify(payment('acme', hour(0), '100'));
    const signature = new Signer(stack.env.METERLINE_NAMESPACE, ['unlisted']).sign(paymentScope('acme'), value);
    const { producer, topics } = stack.deployment;
    await producer.send([{ topic: topics.usage, partition: 0, value, headers: { [SIGNATURE_HEADER]: signature } }]);
    await blind.play([interval('acme', hour(1), hour(11))], hour(100));
    await withWorkers(blind);
    expect(await told(stack, 'arrears.changed')).toEqual(['1 grace', '2 frozen', '3 released']);
    expect(await told(stack, 'alert.changed')).toEqual(['1 raised']);
    return stack;
  }

  const LATER = ['1 grace', '2 frozen', '3 released', '4 cleared', '5 grace'];
  async function overspend(stack) {
    await stack.play([interval('acme', hour(100), hour(101), { quantity: '200' })], hour(103));
    await withWorkers(stack);
    expect(await told(stack, 'arrears.changed')).toEqual(LATER);
    expect(await told(stack, 'alert.changed')).toEqual(['1 raised', '2 cleared', '3 raised']);
  }

  test('with higher sequences, from which later events go on, and a second rebuild adds nothing', async () => {
    const stack = await wronglyReleased();
    await rebuild(stack);
    expect((await stack.outputs('arrears.changed')).at(-1).data).toMatchObject({ status: 'cleared', owed: '0.00' });
    expect(await told(stack, 'alert.changed')).toEqual(['1 raised', '2 cleared']);
    await overspend(stack);
    expect(await stack.run(['audit'])).toMatchObject({ code: 0 });

    const before = await stack.outputs('arrears.changed', 'alert.changed');
    await rebuild(stack);
    expect(await stack.outputs('arrears.changed', 'alert.changed')).toEqual(before);
    await stack.play([payment('acme', hour(103), '500')], hour(104));
    await withWorkers(stack);
    expect(await told(stack, 'arrears.changed')).toEqual([...LATER, '6 cleared']);
  });

  test('and the numbering goes on after resharding', async () => {
    const stack = await wronglyReleased();
    await rebuild(stack);
    const move = async (fromState) => {
      const env = { ...stack.env, METERLINE_NAMESPACE: testEnv().METERLINE_NAMESPACE };
      await reshard(stack.deployment, readSettings(env), 2, { fromState });
      const moved = await testStack(env, 2);
      await withWorkers(moved);
      await moved.play([interval('acme', hour(100), hour(101), { quantity: '200' })], hour(103));
      await withWorkers(moved);
      return (await told(moved, 'arrears.changed')).at(-1);
    };
    expect(await Promise.all([move(true), move(false)])).toEqual(['5 grace', '5 grace']);
  });
});

test('with Redis out of memory, status says so, and not that no worker runs', async () => {
  const server = await startRedis();
  onTestFinished(server.stop);
  const stack = await openStack(SIMPLE_CONFIG, testEnv({ METERLINE_REDIS_URL: server.url }));
  const { redis } = stack.deployment;
  await redis.config('SET', 'maxmemory', '1');
  await withWorkers(stack, async () => {
    const { code, stdout } = await stack.run(['status']);
    expect([code, stdout]).toEqual([1, expect.stringContaining('Alarm. Redis is out of memory')]);
    expect(stdout).not.toContain('No worker');
    await redis.config('SET', 'maxmemory', '0');
    await stack.settle();
    await eventually('health', async () => (await readPipelineStatus(stack.deployment)).healthy);
  });
});

test('a shard is replaying from the loss of its state until both workers are back, and a new one is not', async () => {
  const stack = await openStack();
  const replaying = () => isReplaying(stack.deployment, 0);
  await stack.play([count('acme', hour(1))], JANUARY_CLOSED);
  expect(await replaying()).toBe(false);
  await withWorkers(stack);
  await stack.send([count('acme', hour(800))]);
  expect(await replaying()).toBe(false);

  await wipe(stack);
  expect(await replaying()).toBe(true);
  const end = await stack.deployment.kafka.endOffset(stack.deployment.topics.usage, 0);
  const windowing = startWindowing(stack.deployment, createMetrics());
  await eventually('windowing', async () => (await statusOf(stack)).published === end).finally(() => windowing.stop());
  expect(await replaying()).toBe(true);
  const monthClose = startMonthClose(stack.deployment, createMetrics());
  await eventually('the end', async () => !(await replaying())).finally(() => monthClose.stop());
  expect((await statusOf(stack, 'month-close')).figures.clock).toBe(Date.parse(JANUARY_CLOSED) / 1000);
});
