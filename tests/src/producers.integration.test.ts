import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { readPipelineStatus } from '@meterline/deployment';
import { tempFolder, startTestRegistry, testEnv } from '@meterline/testing';
import avro from 'avsc';
import { expect, onTestFinished, test } from 'vitest';
import { count, eventually, interval, jsonLines } from './support/index.ts';
import { JANUARY_CLOSED, SIMPLE_CONFIG, expectBilled, hour, testStack, withWorkers } from './support/in-process.ts';

const target = ({ env, deployment }) => ['-b', env.METERLINE_KAFKA_BROKERS, '-t', deployment.topics.usage];

async function kcat(stack, args, input = '') {
  const running = promisify(execFile)('kcat', [...target(stack), ...args]);
  running.child.stdin.on('error', () => undefined).end(input);
  return (await running).stdout;
}

const keyed = (events) => events.map((event) => `${event.subject}|${JSON.stringify(event)}\n`).join('');

/** Each way of producing has accounts of its own, so that a loss cannot be hidden by another's events. */
const usageOf = (way, accounts = 6) =>
  Array.from({ length: accounts }, (_, index) => `${way}-${index}`).flatMap((account) => [
    interval(account, hour(1), hour(2.5), { quantity: '3' }),
    ...Array.from({ length: 10 }, (_, index) => count(account, hour(index / 4), { quantity: '7' })),
  ]);

/** kcat aborts its transaction when it is interrupted. It reads by the block, so it is given plenty. */
async function abortTransaction(stack) {
  const id = `transactional.id=${stack.env.METERLINE_NAMESPACE}`;
  const child = spawn('kcat', [...target(stack), '-P', '-K|', '-X', id], { stdio: ['pipe', 'ignore', 'ignore'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  const closed = once(child, 'close');
  child.stdin.on('error', () => undefined).write(keyed(usageOf('aborted')));
  const uncommitted = ['-C', '-e', '-q', '-f', '%k\n', '-X', 'isolation.level=read_uncommitted'];
  await eventually('the open transaction', async () => (await kcat(stack, uncommitted)).includes('aborted-'));
  child.kill('SIGINT');
  child.stdin.end();
  await closed;
  const committed = usageOf('committed');
  await kcat(stack, ['-P', '-K|', '-X', id], keyed(committed));
  return committed;
}

async function binaryMode(stack) {
  const events = usageOf('binary', 1).slice(0, 2);
  for (const partition of ['0', '1', '2']) {
    for (const { data, ...attributes } of events) {
      const headers = Object.entries(attributes).flatMap(([name, value]) => ['-H', `ce_${name}=${value}`]);
      await kcat(stack, ['-P', '-p', partition, '-H', 'content-type=application/json', ...headers], jsonLines([data]));
    }
  }
  return events;
}

const plain = (way, args, format) => async (stack) => {
  const events = usageOf(way);
  await kcat(stack, ['-P', ...args], format(events));
  return events;
};

const WAYS = [
  plain('crc32', ['-K|'], keyed),
  plain('keyless', [], jsonLines),
  ...['gzip', 'snappy', 'lz4', 'zstd'].map((codec) => plain(codec, ['-K|', '-z', codec], keyed)),
  plain('structured', ['-H', 'ce_specversion=1.0', '-H', 'content-type=application/cloudevents+json'], jsonLines),
  plain('tombstone', ['-K|', '-Z'], (events) => `tombstone-0|\n${keyed(events)}tombstone-1|\n`),
  binaryMode,
  abortTransaction,
  async (stack) => {
    await stack.deployment.kafka.addPartitions(stack.deployment.topics.usage, 5);
    const murmur = await plain('grown', ['-K|', '-X', 'partitioner=murmur2'], keyed)(stack);
    return [...murmur, ...(await plain('added', ['-p', '4'], jsonLines)(stack))];
  },
];

/** A transaction's markers are written after its producer hears of the commit, and hold back what follows. */
async function awaitReadable(stack) {
  const { kafka, topics } = stack.deployment;
  const last = await kcat(stack, ['-C', '-e', '-q', '-f', '%p %o\n', '-X', 'isolation.level=read_uncommitted']);
  const records = last.trim().split('\n');
  await eventually('every transaction to end', async () => {
    const bounds = await kafka.offsets(topics.usage);
    return records.map((line) => line.split(' ')).every(([partition, offset]) => bounds[partition].end > offset);
  });
}

async function billedEqually(stack, start, ways) {
  await stack.apply(SIMPLE_CONFIG);
  const events = [];
  const produce = async () => {
    for (const way of ways) events.push(...(await way(stack)));
    await awaitReadable(stack);
    await stack.tick(JANUARY_CLOSED);
  };
  if (start === 'after') await produce();
  await withWorkers(stack, start === 'before' ? produce : undefined);
  await expectBilled(stack, SIMPLE_CONFIG, events, JANUARY_CLOSED);
  const { totals } = await readPipelineStatus(stack.deployment);
  expect(totals).toMatchObject({ rejected: 0, late: 0, accepted: events.length });
  expect(totals.forwarded).toBeGreaterThan(0);
}

test.each(['before', 'after'])(
  'all that kcat writes bills as in bill, with workers started %s the tick',
  async (start) => {
    await billedEqually(await testStack(testEnv(), 3), start, WAYS);
  },
);

const SCHEMA = JSON.parse(readFileSync(new URL('../../schemas/usage-event.avsc', import.meta.url), 'utf8'));

function schemaWith(edit) {
  const schema = structuredClone(SCHEMA);
  edit(schema, schema.fields.at(-1).type);
  return schema;
}

const OLDER = schemaWith((event, data) => {
  event.fields = event.fields.filter(({ name }) => name !== 'specversion');
  data.fields = data.fields.filter(({ name }) => ['resource', 'sku', 'quantity', 'end'].includes(name));
});
const NEWER = schemaWith((event, data) => {
  event.fields.unshift({ name: 'region', type: 'string', default: 'north' });
  data.fields.unshift({ name: 'labels', type: { type: 'map', values: 'string' }, default: { team: 'a' } });
});

/** The quantity has another name, and is a decimal with two places. */
const EVOLVED = schemaWith((_, data) => {
  const type = ['null', { type: 'bytes', logicalType: 'decimal', precision: 9, scale: 2 }];
  data.fields = data.fields.map((field) =>
    field.name === 'quantity' ? { name: 'units', aliases: ['quantity'], type, default: null } : field,
  );
});

/** Gives the schema's id, framed. */
async function register(url, subject, schema) {
  const reply = await fetch(`${url}/subjects/${subject}/versions`, {
    method: 'POST',
    headers: { 'content-type': 'application/vnd.schemaregistry.v1+json' },
    body: JSON.stringify({ schema: JSON.stringify(schema) }),
  });
  const header = Buffer.alloc(5);
  header.writeInt32BE((await reply.json()).id, 1);
  return header;
}

const headerWay =
  (url) =>
  async ({ deployment }) => {
    const headers = { __value_schema_id: await register(url, 'evolved', EVOLVED) };
    const [type, events] = [avro.Type.forSchema(EVOLVED), usageOf('header')];
    const toMessage = (event) => {
      const units = Buffer.alloc(2);
      units.writeInt16BE(100 * event.data.quantity);
      const value = type.toBuffer({ ...event, data: { ...event.data, units } });
      return { topic: deployment.topics.usage, partition: 0, headers, value };
    };
    await deployment.producer.send(events.map(toMessage));
    return events;
  };

const avroWay = (way, schema, url) => async (stack) => {
  const header = await register(url, `${stack.deployment.topics.usage}-value`, schema);
  const folder = tempFolder();
  const [type, events] = [avro.Type.forSchema(schema), usageOf(way)];
  const files = events.map((event) => {
    writeFileSync(join(folder, event.id), Buffer.concat([header, type.toBuffer(event)]));
    return join(folder, event.id);
  });
  await kcat(stack, ['-P', '-p', '0', ...files]);
  return events;
};

test('Avro from older, newer and evolved schemas bills as in bill, and is not lost to a tick with no registry', async () => {
  const { url, stop } = await startTestRegistry();
  onTestFinished(stop);
  const ways = [avroWay('older', OLDER, url), avroWay('newer', NEWER, url), headerWay(url)];
  const open = () => testStack(testEnv({ METERLINE_SCHEMA_REGISTRY_URL: url }), 3);
  for (const start of ['before', 'after']) await billedEqually(await open(), start, ways);

  const stack = await open();
  await stack.apply(SIMPLE_CONFIG);
  const events = [...(await ways[0](stack)), ...(await plain('json', ['-p', '0'], jsonLines)(stack))];
  await (await testStack({ ...stack.env, METERLINE_SCHEMA_REGISTRY_URL: '' }, 3)).tick(hour(0));
  await withWorkers(stack);
  await withWorkers(stack, () => stack.tick(JANUARY_CLOSED));
  await expectBilled(stack, SIMPLE_CONFIG, events, JANUARY_CLOSED);
});
