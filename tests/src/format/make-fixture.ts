// Writes the fixture of a stored format: node scripts/run-tool.js tests/src/format/make-fixture.ts FILE
// A released format's fixture stands for the data that operators hold, and is never written again.
import { writeFileSync } from 'node:fs';
import { readBacklog, type Deployment, type PartitionBacklog } from '@meterline/deployment';
import { bill } from '@meterline/engine';
import { startMonthClose } from '@meterline/month-close';
import { createMetrics } from '@meterline/runtime';
import { startServers } from '@meterline/servers';
import type { Role } from '@meterline/store';
import { startWindowing } from '@meterline/windowing';
import { Stack, cloudEvent, count, eventually, interval, payment, type CloudEventIn } from '../support/index.ts';
import { ACCOUNTS, wipe, withWorkers } from '../support/recovery.ts';
import { IDENTITY, replaceTopics, takeSnapshot } from './snapshot.ts';

const [prepaid, invoiced] = ACCOUNTS;
const term = { start: '2026-01-01', months: 12 };
const config = {
  timeZone: 'UTC',
  skus: {
    vm: { price: '0.5', stoppedPrice: '0.1' },
    gpu: { price: '2', roundUp: 'hour' },
    calls: {
      measure: 'sum',
      price: '0.01',
      dimensions: ['model'],
      rates: [{ where: { model: 'big' }, price: '0.03' }],
    },
    runs: { measure: 'duration', per: 'second', price: '0.2' },
    link: { measure: 'percentile', percentile: 99.9, sampleSeconds: 300, price: '4' },
    users: { measure: 'unique', price: '3' },
    peak: { measure: 'max', price: '1' },
  },
  accounts: {
    [prepaid]: {
      payment: 'balance',
      subscriptions: { a: { type: 'pack', sku: 'calls', quantity: 150, fee: '1', ...term } },
      alerts: { budget: { spend: '10', block: true } },
    },
    [invoiced]: {
      timeZone: 'Asia/Kathmandu',
      taxRate: '0.1',
      subscriptions: {
        a: { type: 'credit', amount: '20', ...term },
        b: { type: 'savings-plan', hourly: '0.3', rates: { vm: '0.3' }, ...term },
      },
    },
  },
};

const at = (dayAndHour: string) => `2026-${dayAndHour}:00:00Z`;
const each = (make: (account: string) => CloudEventIn[]) => ACCOUNTS.flatMap(make);
const state = (account: string, time: string, data: object) =>
  cloudEvent('resource.state', account, at(time), { resource: 'server', ...data });
const usage = (day: string) =>
  each((account) => [
    interval(account, at(`${day}T00`), `2026-${day}T01:30:00Z`, { sku: 'gpu' }),
    count(account, at(`${day}T01`), { quantity: '100' }),
    count(account, at(`${day}T01`), { quantity: '40', dimensions: { model: 'big' } }),
    cloudEvent('usage.reversal', account, at(`${day}T02`), { sku: 'calls', quantity: '10' }),
    interval(account, at(`${day}T00`), `2026-${day}T00:00:01.250Z`, { sku: 'runs' }),
    interval(account, at(`${day}T00`), at(`${day}T03`), { sku: 'link', quantity: day.slice(3) }),
    count(account, at(`${day}T01`), { sku: 'users', key: day.slice(0, 2) }),
    count(account, at(`${day}T01`), { sku: 'peak', quantity: day.slice(3) }),
  ]);

const settled = [
  ...usage('01-30'),
  ...usage('02-14'),
  count(invoiced, at('02-14T01'), { sku: 'unpriced' }),
  ...each((account) => [
    payment(account, at('01-31T00'), '2'),
    state(account, '02-14T20', { state: 'running', items: { vm: '2' } }),
  ]),
];
const topUp = [
  payment(prepaid, at('02-15T01'), '500'),
  cloudEvent('charge.added', invoiced, at('02-15T01'), { amount: '50', description: 'Data recovery' }),
  {
    ...cloudEvent('invoice.credited', invoiced, at('02-15T01'), { invoice: 1, amount: '1', reason: 'outage' }),
    recordedtime: at('02-15T01'),
  },
];
const open = [
  ...usage('02-20'),
  ...each((account) => [state(account, '02-15T09', { state: 'stopped' })]),
  // Enough for a document that is stored compressed.
  ...Array.from({ length: 200 }, (_, n) =>
    interval(invoiced, at('02-21T00'), at('02-21T01'), { resource: `node-${n}` }),
  ),
];
const [stray, unread] = [count(prepaid, at('02-22T00')), [payment(invoiced, at('02-22T00'), '7')]];
/** Repeats that only the stored ids can expose, the end of the stored states, and usage for a closed period. */
const later = [
  ...settled.filter(({ type }) => type !== 'resource.state'),
  ...each((account) => [
    state(account, '02-16T00', { state: 'deleted' }),
    count(account, at('01-30T01'), { quantity: '70' }),
  ]),
  ...usage('02-25'),
];
const until = at('04-02T00');

/** Runs one worker until `isDone`. One that cannot publish leaves its first outputs in the outbox. */
async function runUntil(stack: Stack, role: Role, isDone: (backlog: PartitionBacklog[]) => boolean, publishes = true) {
  const mute = { producer: { value: { send: () => Promise.reject(new Error('not now')) } } };
  const deployment = Object.create(stack.deployment, publishes ? {} : mute) as Deployment;
  const worker = (role === 'windowing' ? startWindowing : startMonthClose)(deployment, createMetrics());
  await eventually(role, async () => isDone(await readBacklog(stack.deployment, role))).finally(() => worker.stop());
}

const isCaughtUp = (backlog: PartitionBacklog[]) => backlog.every(({ published, end }) => published >= end);
const hasOutbox = ([first]: PartitionBacklog[]) => Boolean(first?.outboxDepth);

async function runToMidMonth(stack: Stack): Promise<void> {
  const { producer, topics } = stack.deployment;
  await stack.apply(config);
  await stack.play(settled, at('02-15T00'));
  await withWorkers(stack);
  await stack.play(topUp, at('02-15T03'));
  await runUntil(stack, 'windowing', isCaughtUp);
  await runUntil(stack, 'month-close', hasOutbox, false);
  await stack.play(open, at('02-15T05'));
  await runUntil(stack, 'windowing', isCaughtUp);
  await stack.tick(at('02-15T07'));
  await runUntil(stack, 'windowing', hasOutbox, false);
  await producer.send([{ topic: topics.usage, partition: 1, value: JSON.stringify(stray) }]);
  await stack.apply(config);
  await stack.play(unread, at('02-15T08'));
}

const file = process.argv[2];
if (!file) throw new Error('name the file to write');
const servers = await startServers();
const env = { ...servers.env, ...IDENTITY };
await replaceTopics(env);
const stack = await Stack.open(env);
await wipe(stack);
await runToMidMonth(stack);
const snapshot = await takeSnapshot(stack);
await wipe(stack).finally(() => stack.close());
await replaceTopics(env);
await servers.stop();

const arriving = later.map((event) => ({ ...event, recordedtime: at('02-15T08') }));
const outputs = await bill({ config, events: [...settled, ...topUp, ...open, stray, ...unread, ...arriving], until });
const ofType = (wanted: string) => outputs.filter(({ type }) => type === wanted);
const expected = {
  invoices: ofType('invoice.issued'),
  arrears: ofType('arrears.changed'),
  creditNotes: ofType('credit_note.issued'),
};
// A record or a key a line.
const text = JSON.stringify({ snapshot, later, until, expected }).replace(
  /,(?=\{"(?:topic|specversion)"|"format-fixture:)/g,
  ',\n',
);
writeFileSync(file, `${text}\n`);
