// Runs the released build and then this one on the same servers, by the steps of docs/upgrading.md.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Deployment, readSettings, takeCheckpoints } from '@meterline/deployment';
import { createLog } from '@meterline/runtime';
import { listKeys } from '@meterline/store';
import { tempFolder, testEnv } from '@meterline/testing';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { ServiceProcess, cloudEvent, count, eventually, interval, meterline, payment } from '../support/index.ts';
import { testStack } from '../support/in-process.ts';
import { withWorkers } from '../support/recovery.ts';
import { buildReleased } from './released.ts';

const commitment = { type: 'commitment', sku: 'calls', quantity: 31, rate: '1', overageRate: '3', months: 12 };
const CONFIG = {
  timeZone: 'UTC',
  acceptLateDays: 40,
  skus: {
    calls: { measure: 'sum', price: '2' },
    bytes: { measure: 'sum', price: '5' },
    beat: { price: '3600' },
    vm: { price: '4', stoppedPrice: '2' },
    gpu: { price: '8', stoppedPrice: '0', roundUp: 'hour' },
    addons: { measure: 'sum', price: '7', event: { type: 'charge.added', valueProperty: '$.amount' } },
  },
  plans: { cheap: { prices: { vm: { price: '1' } } } },
  accounts: {
    committed: { subscriptions: { c: { ...commitment, start: '2026-01-31' } } },
    capped: { plan: 'cheap' },
  },
};

const at = (time) => `2026-01-10T${time}Z`;
const oneIdTwice = (account, time) =>
  ['calls', 'bytes'].map((sku) => ({ ...count(account, time, { sku }), id: 'request' }));
const addon = (time) => cloudEvent('charge.added', 'mapped', time, { amount: '3', description: 'seats' });
const repeated = [
  count('steady', '2026-02-03T00:00:00Z'),
  count('steady', at('01:00:00')),
  payment('steady', at('02:00:00'), '1'),
];
const EVENTS = [
  ...repeated,
  addon(at('00:00:00')),
  count('committed', at('00:00:00'), { quantity: '100' }),
  interval('capped', at('00:00:00'), at('10:00:00'), { state: 'stopped' }),
  interval('rounded', at('00:00:00'), at('00:15:00'), { sku: 'gpu' }),
  interval('rounded', at('00:15:00'), at('00:45:00'), { sku: 'gpu', state: 'stopped' }),
  interval('jittery', at('00:00:00.990'), at('00:00:01.990'), { sku: 'beat' }),
  interval('jittery', at('00:00:02.010'), at('00:00:03.010'), { sku: 'beat' }),
  ...oneIdTwice('two-skus', at('00:00:00')),
  ...oneIdTwice('long-ago', '2025-11-10T00:00:00Z'),
];

/** By the rules for prices and terms, and by those for events. */
const REPRICED = { capped: '-10.00', committed: '-97.00', rounded: '4.00' };
const REMETERED = { jittery: '1.00', 'two-skus': '5.00' };

let releasedBin;
beforeAll(async () => void (releasedBin = await buildReleased()), 900_000);

function asReleased(start) {
  vi.stubEnv('METERLINE_BIN', releasedBin);
  try {
    return start();
  } finally {
    vi.unstubAllEnvs();
  }
}

function startReleased(env) {
  const workers = ['windowing', 'month-close'].map((role) =>
    asReleased(() => new ServiceProcess(['worker', role], env)),
  );
  const stop = () => Promise.all(workers.map((worker) => worker.stop()));
  onTestFinished(stop);
  return stop;
}

/** A namespace in which the released build has invoiced January, and whose workers still run. */
async function released() {
  const env = testEnv({ METERLINE_CLOCK: 'manual' });
  const [config, events] = ['billing.json', 'usage.jsonl'].map((name) => join(tempFolder(), name));
  await writeFile(config, JSON.stringify(CONFIG));
  await writeFile(events, EVENTS.map((event) => JSON.stringify(event)).join('\n'));
  const run = async (...args) => expect(await asReleased(() => meterline(args, { env }))).toMatchObject({ code: 0 });
  await run('init', '--shards', '1');
  const stop = startReleased(env);
  await run('apply', config);
  await run('send', events);
  await run('tick', '--to', '2026-02-10T00:00:00Z', '--wait');
  const deployment = await Deployment.open(readSettings(env), createLog('test', 'silent'));
  onTestFinished(() => deployment.close());
  return { env, deployment, stop };
}

/** Both workers' documents, and the bounds of every topic. */
async function stored(deployment) {
  const { redis, kafka, topics } = deployment;
  const keysOf = async (store) => (await listKeys(store)).map((key) => store.prefix + key);
  const keys = (
    await Promise.all(['windowing', 'month-close'].map((role) => keysOf(deployment.store(role, 0))))
  ).flat();
  const ends = async (topic) => (await kafka.partitionCount(topic)) && kafka.offsets(topic);
  return {
    hashes: await Promise.all(keys.sort().map(async (key) => [key, await redis.hgetall(key)])),
    topics: await Promise.all(Object.values(topics).map(ends)),
  };
}

async function audit(env, ...flags) {
  const { code, stdout } = await meterline(['audit', '--format', 'json', ...flags], { env });
  const { changes = [], differences, error } = JSON.parse(stdout);
  const open = changes.filter(({ isFinal }) => !isFinal).map(({ account, difference }) => [account, difference]);
  return { code, error, differences, open: Object.fromEntries(open), final: changes.filter(({ isFinal }) => isFinal) };
}

/** Sends repeats and a mapped event, closes February, and gives the corrections on its invoices. */
async function closeFebruary(stack) {
  const { producer, topics } = stack.deployment;
  await stack.send(repeated);
  await producer.send([{ topic: topics.usage, partition: 0, value: JSON.stringify(addon('2026-02-11T00:00:00Z')) }]);
  await withWorkers(stack, () => stack.tick('2026-03-02T00:00:00Z').then(() => stack.settle()));
  const invoices = (await stack.outputs('invoice.issued')).filter(({ data }) => data.periodStart.startsWith('2026-02'));
  const totalOf = (account) => invoices.find(({ subject }) => subject === account).data.total;
  expect([totalOf('steady'), totalOf('mapped')]).toEqual(['2.00', '21.00']);
  expect(JSON.parse((await stack.deployment.store('month-close', 0).get('ledgers', ['steady']))[0]).paid).toBe('1');
  expect(await stack.outputs('event.rejected')).toEqual([]);
  const corrections = invoices.flatMap(({ subject, data }) =>
    data.lines.flatMap(({ correctsPeriod, amount }) => (correctsPeriod ? [[subject, amount]] : [])),
  );
  return Object.fromEntries(corrections);
}

test('the audit before the upgrade writes nothing, and lists what a rebuild then corrects', async () => {
  const { env, deployment, stop } = await released();
  const final = [
    { account: 'long-ago', periodStart: expect.stringContaining('2025-11-01'), invoiced: '2.00', corrected: '7.00' },
  ];
  const listed = await audit(env);
  expect(listed).toMatchObject({ code: 1, error: undefined, differences: [], final });
  expect(listed.open).toEqual({ ...REPRICED, ...REMETERED });

  await stop();
  const before = await stored(deployment);
  const { stdout } = await meterline(['audit'], { env });
  expect(stdout).toMatch(
    /committed: 2026-01-01.*: invoiced 298.00 USD, and this version's rules give 201.00 \(-97.00\)\n/,
  );
  expect([await stored(deployment), await deployment.store('windowing', 0).format()]).toEqual([before, 1]);
  const stack = await testStack(env, 1);
  expect(await stack.run(['rebuild'])).toMatchObject({ code: 0, stdout: expect.stringContaining('start of its log') });
  expect(await closeFebruary(stack)).toEqual(listed.open);
  const after = await audit(env);
  expect(after).toMatchObject({ code: 0, differences: [], final });
  expect(after.open).toEqual({});
});

test('without a rebuild only prices and terms are corrected, and the released build stops on what this one wrote', async () => {
  const { env, deployment, stop } = await released();
  const alarmOf = (role) => eventually('an alarm', async () => (await deployment.store(role, 0).status()).alarm);
  const stack = await testStack(env, 1);
  expect(await alarmOf('windowing')).toMatch(/^a control record .* has format 2, and this version reads format 1$/);
  await stop();
  await withWorkers(stack, () =>
    eventually('a checkpoint', () => takeCheckpoints(stack.deployment).catch(() => false)),
  );

  const before = await stored(deployment);
  const stopAgain = startReleased(env);
  for (const role of ['windowing', 'month-close'])
    expect(await alarmOf(role)).toBe('Redis holds format 2, and this version reads format 1');
  await stopAgain();
  expect(await stored(deployment)).toEqual(before);
  const cleared = async (role) => !(await deployment.store(role, 0).status()).alarm;
  await withWorkers(stack, () =>
    eventually('the alarms to clear', async () => (await cleared('windowing')) && cleared('month-close')),
  );

  expect(await closeFebruary(stack)).toEqual(REPRICED);
  expect(await audit(env)).toEqual({ code: 0, error: undefined, differences: [], open: {}, final: [] });
  expect((await audit(env, '--from', 'start')).open).toEqual(REMETERED);
});
