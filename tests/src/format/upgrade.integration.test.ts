// Runs each released build and then this one on the same servers, by the steps of docs/upgrading.md.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Deployment, listCheckpoints, readSettings } from '@meterline/deployment';
import { createLog } from '@meterline/runtime';
import { listKeys } from '@meterline/store';
import { tempFolder, testEnv } from '@meterline/testing';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { ServiceProcess, cloudEvent, eventually, jsonLines, meterline } from '../support/index.ts';
import { testStack } from '../support/in-process.ts';
import { dropCovered, wipe, withWorkers } from '../support/recovery.ts';
import { buildReleased } from './released.ts';
import { REPEATED, addon, storyOf } from './stories.ts';

const ROLES = ['windowing', 'month-close'];
const UPGRADED_AT = '2026-02-11T00:00:00Z';

const bins = {};
beforeAll(async () => {
  for (const format of [1, 2]) bins[format] = await buildReleased(format);
}, 900_000);

function asReleased(format, start) {
  vi.stubEnv('METERLINE_BIN', bins[format]);
  try {
    return start();
  } finally {
    vi.unstubAllEnvs();
  }
}

function startReleased(format, env) {
  const workers = ROLES.map((role) => asReleased(format, () => new ServiceProcess(['worker', role], env)));
  const stop = () => Promise.all(workers.map((worker) => worker.stop()));
  onTestFinished(stop);
  return stop;
}

/** A namespace in which a released build has invoiced January and then taken late usage and edits. Its workers still run. */
async function released(format, { withCheckpoint = false } = {}) {
  const story = storyOf(format);
  const env = testEnv({ METERLINE_CLOCK: 'manual' });
  const run = async (...args) =>
    expect(await asReleased(format, () => meterline(args, { env }))).toMatchObject({ code: 0 });
  const play = async (config, events, until) => {
    const [configFile, eventFile] = ['billing.json', 'usage.jsonl'].map((name) => join(tempFolder(), name));
    await Promise.all([writeFile(configFile, JSON.stringify(config)), writeFile(eventFile, jsonLines(events))]);
    await run('apply', configFile);
    await run('send', eventFile);
    await run('tick', '--to', until, '--wait');
  };
  await run('init', '--shards', '1');
  const stop = startReleased(format, env);
  await play(story.config(), story.events, '2026-02-10T00:00:00Z');
  await play(story.config('edit-before'), story.late('late-before'), UPGRADED_AT);
  if (withCheckpoint) await run('checkpoint');
  const deployment = await Deployment.open(readSettings(env), createLog('test', 'silent'));
  onTestFinished(() => deployment.close());
  return { story, env, deployment, stop };
}

/** Both workers' documents, and the bounds of every topic. */
async function stored(deployment) {
  const { redis, kafka, topics } = deployment;
  const keysOf = async (store) => (await listKeys(store)).map((key) => store.prefix + key);
  const keys = (await Promise.all(ROLES.map((role) => keysOf(deployment.store(role, 0))))).flat();
  const ends = async (topic) => (await kafka.partitionCount(topic)) && kafka.offsets(topic);
  return {
    hashes: await Promise.all(keys.sort().map(async (key) => [key, await redis.hgetall(key)])),
    topics: await Promise.all(Object.values(topics).map(ends)),
  };
}

/** Each account's statement, through an API. Format 1 had none, so there its invoices and payments stand for it. */
async function statements(api, format) {
  onTestFinished(() => api.stop());
  const url = `${await api.url()}/api/v1/accounts`;
  const get = async (path) => {
    const response = await fetch(url + path);
    expect(response.status, path).toBe(200);
    return response.json();
  };
  const read = async ({ account }) => {
    if (format === 2) return get(`/${account}/statement`);
    const [{ invoices }, { payments }] = await Promise.all(
      ['invoices', 'payments'].map((part) => get(`/${account}/${part}`)),
    );
    return { invoices: invoices.map(({ total }) => total), payments: payments.map(({ amount }) => amount) };
  };
  const { accounts } = await get('');
  const found = await Promise.all(accounts.map(async (one) => [one.account, await read(one)]));
  await api.stop();
  expect(found.length).toBeGreaterThan(12);
  return Object.fromEntries(found);
}

async function audit(env, ...flags) {
  const { code, stdout } = await meterline(['audit', '--format', 'json', ...flags], { env });
  const { changes = [], differences, error, amountsOnly } = JSON.parse(stdout);
  const open = changes.filter(({ isFinal }) => !isFinal).map(({ account, difference }) => [account, difference]);
  expect({ code, error, differences }).toEqual({ code: 0, error: undefined, differences: [] });
  return { amountsOnly, open: Object.fromEntries(open), final: changes.filter(({ isFinal }) => isFinal) };
}

const without = (record, names) => Object.fromEntries(Object.entries(record).filter(([name]) => !names.includes(name)));

/** Sends repeats, late usage, edits and reissues, and closes February. Only what is no change of rules may be billed. */
async function expectFebruary(stack, story, format) {
  const { producer, topics } = stack.deployment;
  await stack.apply(story.config('edit-before', 'edit-after'));
  const reissue = (account) =>
    cloudEvent('invoice.reissued', account, UPGRADED_AT, { invoice: 1, reason: 'new rules' });
  await stack.send([...REPEATED, ...story.late('late-after'), ...story.reissued.map(reissue)]);
  if (format === 1)
    await producer.send([{ topic: topics.usage, partition: 0, value: JSON.stringify(addon(UPGRADED_AT)) }]);
  await withWorkers(stack, () => stack.tick('2026-03-02T00:00:00Z').then(() => stack.settle()));

  expect(await stack.outputs('event.rejected')).toEqual([]);
  const invoices = await stack.outputs('invoice.issued');
  const totalsOf = (account) =>
    invoices.filter(({ subject }) => subject === account).map(({ data }) => Number(data.total));
  expect(totalsOf('steady')).toEqual([2, 2]);
  if (format === 1) expect(totalsOf('mapped')).toEqual([21, 21]);
  for (const [first, reissued] of story.reissued.map(totalsOf)) expect(first - reissued).toBe(story.overchargedBy);
  const corrections = {};
  for (const { subject, data } of invoices.filter((one) => one.data.periodStart.startsWith('2026-02'))) {
    for (const { amount } of data.lines.filter(({ correctsPeriod }) => correctsPeriod))
      corrections[subject] = (corrections[subject] ?? 0) + Number(amount);
  }
  expect(corrections).toEqual(story.corrections);
}

const ownCheckpoint = (stack) =>
  eventually('a checkpoint', async () => (await listCheckpoints(stack.deployment, 0)).at(-1)?.format === 3);

test.each([1, 2])(
  'format %i: the audit lists what differs and writes nothing, and a rebuild bills none of it',
  async (format) => {
    const { story, env, deployment, stop } = await released(format);
    const listed = { ...story.repriced, ...story.remetered };
    const before = await audit(env);
    expect(before).toMatchObject({ amountsOnly: true, final: story.final });
    expect(before.open).toEqual(listed);
    const owed = await statements(
      asReleased(format, () => new ServiceProcess(['api'], env)),
      format,
    );

    await stop();
    const untouched = await stored(deployment);
    const { stdout } = await meterline(['audit'], { env });
    expect(stdout).toMatch(
      RegExp(
        `invoice-reissued: 2026-01-01.* rules give .* \\(-${story.overchargedBy}.00\\); not billed, unless you reissue INV-`,
      ),
    );
    expect([await stored(deployment), await deployment.store('windowing', 0).format()]).toEqual([untouched, format]);

    const stack = await testStack(env, 1);
    expect(await stack.run(['rebuild'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('start of its log'),
    });
    await withWorkers(stack);
    expect(await statements(stack.start(['api']), format)).toMatchObject(owed);
    await expectFebruary(stack, story, format);
    const after = await audit(env);
    expect(after).toMatchObject({ amountsOnly: false, final: story.final });
    expect(after.open).toEqual(without(listed, story.reissued));
  },
);

test.each([1, 2])(
  'format %i: an upgrade in place bills no change of rules, and the released build stops on it',
  async (format) => {
    const { story, env, deployment, stop } = await released(format, { withCheckpoint: format === 2 });
    const owed = await statements(
      asReleased(format, () => new ServiceProcess(['api'], env)),
      format,
    );
    const alarmOf = (role) => eventually('an alarm', async () => (await deployment.store(role, 0).status()).alarm);
    const stack = await testStack(env, 1);
    expect(await alarmOf('windowing')).toMatch(/^a control record .* has format 3, and this version reads format/);
    await stop();
    await withWorkers(stack, () => ownCheckpoint(stack));
    expect(await statements(stack.start(['api']), format)).toMatchObject(owed);
    expect(await audit(env)).toEqual({ amountsOnly: false, open: story.repriced, final: [] });

    const before = await stored(deployment);
    const stopAgain = startReleased(format, env);
    for (const role of ROLES) expect(await alarmOf(role)).toContain('Redis holds format 3');
    await stopAgain();
    expect(await stored(deployment)).toEqual(before);
    const cleared = async (role) => !(await deployment.store(role, 0).status()).alarm;
    await withWorkers(stack, () =>
      eventually('the alarms to clear', async () => (await cleared('windowing')) && cleared('month-close')),
    );

    await expectFebruary(stack, story, format);
    expect((await audit(env)).open).toEqual(without(story.repriced, story.reissued));
    const listed = without({ ...story.repriced, ...story.remetered }, story.reissued);
    expect((await audit(env, '--from', 'start')).open).toEqual(listed);
  },
);

test('with only a checkpoint of format 2, the audit compares only amounts, and the shard is restored from it', async () => {
  const { story, env, deployment, stop } = await released(2, { withCheckpoint: true });
  await stop();
  await dropCovered({ deployment });
  const stack = await testStack(env, 1);
  expect(await audit(env)).toEqual({ amountsOnly: true, open: story.repriced, final: [] });
  await wipe(stack);
  await withWorkers(stack, () => ownCheckpoint(stack));
  await expectFebruary(stack, story, 2);
  expect(await audit(env)).toEqual({ amountsOnly: false, open: without(story.repriced, story.reissued), final: [] });
});
