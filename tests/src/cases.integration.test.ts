// The worked examples through real Kafka and Redis. Those that can share a catalog share one pair of workers.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { OUTPUT_TOPICS, Rejection } from '@meterline/contracts';
import { bill } from '@meterline/engine';
import { testEnv } from '@meterline/testing';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { expectBooks, expectOutcome } from './cases-outcome.ts';
import { withWorkers } from './support/in-process.ts';
import { Stack, billedJournals, bytesById, fileArguments, readCases, storedJournals } from './support/index.ts';

const KEYED_BY_NAME = ['skus', 'plans', 'accounts', 'prices', 'includes', 'items', 'rates', 'meters'];
const NAMING = ['sku', 'skus', 'plan', 'account', 'subject'];
const MERGED = ['skus', 'plans', 'accounts'];

/** With its own name before that of each account, SKU and plan. */
function setApart(example) {
  const own = (name) => `${example.name}.${name}`;
  return JSON.parse(JSON.stringify(example), (key, value) => {
    if (Array.isArray(value)) return NAMING.includes(key) ? value.map(own) : value;
    if (typeof value === 'string') return NAMING.includes(key) ? own(value) : value;
    if (!KEYED_BY_NAME.includes(key)) return value;
    return Object.fromEntries(Object.entries(value).map(([name, one]) => [own(name), one]));
  });
}

function deployments() {
  const groups = new Map();
  for (const example of readCases().map((one) => (one.files ? one : setApart(one)))) {
    const settings = Object.entries(example.config).filter(([key]) => !MERGED.includes(key));
    // A resource that is never deleted runs on to the end of the group's last case.
    const season = ['2024', '2026-03-03'].filter((date) => date < example.until);
    const key = example.files ? example.name : JSON.stringify([settings, season]);
    groups.set(key, [...(groups.get(key) ?? []), example]);
  }
  return [...groups.values()].map((cases) => {
    const all = (key) => [key, Object.assign({}, ...cases.map(({ config }) => config[key]))];
    return {
      cases,
      config: { ...cases[0].config, ...Object.fromEntries(MERGED.map(all)) },
      until: new Date(Math.max(...cases.map(({ until }) => Date.parse(until)))).toISOString(),
    };
  });
}

/** As a producer that checks nothing would. */
async function produce(stack, event) {
  try {
    await stack.send([event]);
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    const { producer, topics } = stack.deployment;
    await producer.send([{ topic: topics.usage, partition: 0, key: event.subject, value: JSON.stringify(event) }]);
  }
}

/** Each event arrives when it does in `bill`, where money is in time for what falls due in its second. */
async function play(stack, events) {
  const arrival = ({ recordedtime, time, type }) =>
    Math.floor(Date.parse(recordedtime ?? time) / 1000) - Number(/^(payment|charge|invoice)\./.test(type));
  let clock = 0;
  for (const event of events.toSorted((a, b) => arrival(a) - arrival(b))) {
    if (arrival(event) > clock) await stack.tick(new Date(arrival(event) * 1000).toISOString());
    clock = arrival(event);
    await produce(stack, event);
  }
}

const folder = mkdtempSync(join(tmpdir(), 'meterline-'));
afterAll(() => rmSync(folder, { recursive: true }));

describe.each(deployments())('deployment %#', ({ cases, config, until }) => {
  const events = cases.flatMap((example) => example.events);
  let stack, outputs, journals;
  afterAll(() => stack?.close());
  beforeAll(async () => {
    stack = await Stack.open(testEnv());
    await stack.apply(config);
    await play(stack, events);
    if (cases[0].files) await stack.run(['send', ...fileArguments(cases[0], folder)]);
    await stack.tick(until);
    await withWorkers(stack);
    outputs = await stack.outputs(...Object.keys(OUTPUT_TOPICS));
    journals = await storedJournals(stack.deployment);
  });

  test.each(cases)('$name', ({ name, files, until: end, expect: expected }) => {
    const isOwn = (account) => files || account?.startsWith(`${name}.`);
    expectBooks(Object.fromEntries(Object.entries(journals).filter(([account]) => isOwn(account))), expected);
    const own = outputs.filter(({ subject }) => isOwn(subject));
    expectOutcome(
      own.filter(({ type, time }) => type === 'event.rejected' || Date.parse(time) <= Date.parse(end)),
      expected,
    );
  });

  if (cases[0].files) return;
  test('gives the same bytes as bill, but for where a rejected event came from', async () => {
    const bytes = (all) => bytesById(all.filter(({ type }) => type !== 'event.rejected'));
    expect(bytes(outputs)).toEqual(bytes(await bill({ config, events, until, withRecords: true })));
  });

  test('gives the same journals as bill', async () => {
    expect(journals).toEqual(await billedJournals(config, events, until));
  });
});
