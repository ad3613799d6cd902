import { createHash } from 'node:crypto';
import { LIMITS, readConfig } from '@meterline/contracts';
import { CONTROL_HEADER, ConfigLog, SIGNATURE_HEADER, readControl } from '@meterline/deployment';
import { testEnv } from '@meterline/testing';
import { expect, test } from 'vitest';
import { cloudEvent, count, interval, payment } from './support/index.ts';
import { JANUARY_CLOSED, SIMPLE_CONFIG, expectBilled, hour, testStack, withWorkers } from './support/in-process.ts';

/** Bytes that do not compress, the same on every run. */
const noise = (length, seed = '') => createHash('shake256', { outputLength: length }).update(seed).digest();
const json = (event) => ({ value: JSON.stringify(event) });
const vm = (data, account = 'other') => interval(account, hour(1), hour(2), data);
const NEAR_BROKER_LIMIT = 1_048_000;

function binary({ data, ...attributes }, extra = {}) {
  const headers = Object.entries(attributes).map(([name, value]) => [`ce_${name}`, value]);
  return { ...json(data), headers: { ...Object.fromEntries(headers), ...extra } };
}

const BAD = [
  ['invalid_event', { value: Buffer.from([0xff, 0xfe, 0x01]) }],
  ['invalid_event', { value: Buffer.from([0, 0, 0, 0, 7, 1, 2]) }],
  ['invalid_event', { value: '' }],
  ['invalid_event', json([vm()])],
  ['invalid_event', json({ ...vm(), subject: 7 })],
  ['invalid_event', json({ ...vm(), subject: '\ud800' })],
  ['invalid_event', json(vm({ quantity: { a: 1 } }))],
  ['invalid_event', json(vm({ quantity: '-1' }))],
  ['invalid_event', json(vm({ quantity: '1e999999' }))],
  ['invalid_event', json(vm({ end: '9999-12-31T00:00:00Z' }))],
  ['too_large', json(vm({ end: '2099-01-01T00:00:00Z' }))],
  ['too_large', json(vm({ resource: 'r'.repeat(LIMITS.nameLength + 1) }))],
  ['too_large', { value: '['.repeat(100_000) + ']'.repeat(100_000) }],
  ['too_large', { value: noise(NEAR_BROKER_LIMIT) }],
  ['too_large', { value: Buffer.alloc(8 * 2 ** 20, 1) }],
  ['too_large', binary(vm(), { ce_note: noise(NEAR_BROKER_LIMIT - 1000) })],
  ['too_large', binary(vm(), Object.fromEntries(Array.from({ length: 50_000 }, (_, at) => [`ce_${at}`, 'x'])))],
  ['too_large', { ...binary(vm(), { ce_note: Buffer.alloc(LIMITS.headerBytes - 200, 1) }), value: noise(1_000_000) }],
  ['invalid_event', { ...binary(vm()), value: '{},"subject":"victim"' }],
  ['unauthorized', json(payment('victim', hour(1), '1000'))],
  ['unauthorized', binary(payment('victim', hour(1), '1000'))],
  ['unauthorized', { ...json(payment('victim', hour(1), '1000')), headers: { [SIGNATURE_HEADER]: 'a'.repeat(64) } }],
  ['unauthorized', { ...json({ format: 1, type: 'manual-tick', to: 4e9 }), headers: { [CONTROL_HEADER]: 'a' } }],
];

const CONFIG = { ...SIMPLE_CONFIG, accounts: { victim: { payment: 'balance' } } };

async function readLog({ deployment: { kafka } }, topic, partition) {
  const all = [];
  for await (const records of kafka.readRange(topic, partition, 0)) all.push(...records);
  return all;
}

const rejections = async (stack) =>
  (await stack.outputs('event.rejected')).map(
    ({ data }) => `${data.origin.partition} ${data.origin.offset} ${data.code}`,
  );

test('bad records are rejected in whichever partition they land, and the rest bill as in bill', async () => {
  const stack = await testStack();
  const { producer, topics, kafka } = stack.deployment;
  await kafka.addPartitions(topics.usage, 3);
  await stack.apply(CONFIG);
  const names = ['victim', '__proto__', 'constructor', '{a}', 'a}{b:*', 'x'.repeat(LIMITS.nameLength), '\u0000\n'];
  const events = names.flatMap((name) => [vm({ resource: name }, name), count(name, hour(3), { key: name })]);
  await stack.send(events);
  const expected = [];
  for (const partition of [0, 1, 2]) {
    for (const [code, message] of BAD) {
      const [{ baseOffset }] = await producer.send([{ topic: topics.usage, partition, ...message }]);
      expected.push(`${partition} ${baseOffset} ${code}`);
    }
    // Usable events whose key or headers leave no room for a forwarding note.
    const filler = noise(NEAR_BROKER_LIMIT + 200);
    for (const extra of [{ key: filler }, { headers: { [SIGNATURE_HEADER]: filler } }]) {
      const event = count('victim', hour(4));
      events.push(event);
      await producer.send([{ topic: topics.usage, partition, ...json(event), ...extra }]);
    }
  }
  await stack.tick(JANUARY_CLOSED);
  await withWorkers(stack);
  expect((await rejections(stack)).sort()).toEqual(expected.sort());
  await expectBilled(stack, CONFIG, events, JANUARY_CLOSED);
});

test('a compression bomb is one rejection, and a large real batch is billed', async () => {
  const stack = await testStack(testEnv(), 1);
  const { kafka, topics } = stack.deployment;
  await stack.apply(SIMPLE_CONFIG);
  const bomb = { topic: topics.usage, partition: 0, value: Buffer.alloc(300 * 2 ** 20) };
  const [{ baseOffset }] = await kafka.producer({ compression: 'zstd' }).send([bomb]);
  const event = vm();
  const padded = { ...bomb, ...json(event), headers: { padding: Buffer.alloc(30 * 2 ** 20) } };
  await kafka.producer({ compression: 'zstd' }).send([padded]);
  await stack.tick(JANUARY_CLOSED);
  await withWorkers(stack);
  expect(await rejections(stack)).toEqual([`0 ${baseOffset} too_large`]);
  await expectBilled(stack, SIMPLE_CONFIG, [event], JANUARY_CLOSED);
});

test('copies of signed records, and forged forwarding notes, change no bill', async () => {
  const stack = await testStack();
  const { deployment } = stack;
  const { producer, topics, signer } = deployment;
  const [home, away] = [deployment.homeOf('victim'), 1 - deployment.homeOf('victim')];
  const to =
    (partition, topic = topics.usage) =>
    ({ key, value, headers }) => ({ topic, partition, key, value, headers });
  await stack.apply({ ...CONFIG, skus: { ...CONFIG.skus, vm: { price: '0' } } });
  const oldConfig = await readLog(stack, topics.config, 0);
  await stack.apply(CONFIG);
  const events = [
    payment('victim', hour(0), '0.5'),
    vm({}, 'victim'),
    ...[1, 2, 3].map((at) => count('victim', hour(at))),
  ];
  await stack.send(events.slice(0, 2));
  await producer.send([to(away)(json(events[2]))]);
  await stack.tick(hour(0));

  const genuine = await readLog(stack, topics.usage, home);
  const note = genuine.map(({ headers }) => headers?.['meterline-forwarded']).find(Boolean);
  const forged = note.toString().replace(/:\d+:/, ':999999:');
  await producer.send([
    ...genuine.toReversed().map(to(home)),
    ...genuine.map(to(away)),
    ...oldConfig.map(to(0, topics.config)),
    to(home)({ ...json(events[3]), headers: { 'meterline-forwarded': forged } }),
    to(away)(json(events[4])),
    // The genuine signature, on another amount.
    to(home)({
      ...genuine.find(({ headers }) => headers?.[SIGNATURE_HEADER]),
      ...json(payment('victim', hour(0), '99')),
    }),
  ]);
  await stack.tick(JANUARY_CLOSED);
  await withWorkers(stack);

  await expectBilled(stack, CONFIG, events, JANUARY_CLOSED);
  expect((await new ConfigLog(deployment).current()).config).toEqual(readConfig(CONFIG));
  const controls = genuine.filter((record) => readControl(signer, topics.usage, home, record));
  expect((await rejections(stack)).map((line) => line.split(' ')[2])).toEqual(
    Array(controls.length + 1).fill('unauthorized'),
  );
});

test('a flood of unpriced SKUs with the longest names still gives an invoice', async () => {
  const stack = await testStack(testEnv(), 1);
  await stack.apply(SIMPLE_CONFIG);
  const name = (seed) => noise(LIMITS.nameLength / 2, seed).toString('hex');
  const items = (state) => Object.fromEntries(Array.from({ length: 400 }, (_, at) => [name(`${state}:${at}`), '1']));
  const state = (at) => ({ resource: name(`${at}`), state: 'running', items: items(at), expires: hour(1) });
  await stack.send(Array.from({ length: 8 }, (_, at) => cloudEvent('resource.state', 'other', hour(0), state(at))));
  await withWorkers(stack, () => stack.tick(JANUARY_CLOSED));
  expect(await stack.outputs('invoice.issued')).toMatchObject([{ data: { total: '0.00' } }]);
  expect(await stack.outputs('warning.raised')).toHaveLength(3200);
});
