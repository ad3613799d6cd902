import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { OUTPUT_TOPICS, outputEvent } from '@meterline/contracts';
import { openConnection } from '@meterline/deployment/client';
import { tempFolder, testEnv } from '@meterline/testing';
import { expect, onTestFinished, test } from 'vitest';
import { startConsumer } from './index.ts';

const eventually = (read) => expect.poll(read, { timeout: 60_000 });
const event = (type, account, number) => outputEvent(type, account, [number], '2026-02-01T00:00:00Z', { number });
const invoice = (number, account = 'acme') => event('invoice.issued', account, number);

async function setUp(partitions = 1) {
  const env = testEnv();
  const { kafka } = openConnection({ env });
  onTestFinished(() => kafka.close());
  const topicOf = (type) => `${env.METERLINE_NAMESPACE}.${OUTPUT_TOPICS[type]}`;
  const topic = topicOf('invoice.issued');
  await kafka.createTopics([topic, topicOf('arrears.changed')].map((name) => ({ topic: name, partitions })));
  const [producer, errors] = [kafka.producer(), []];
  return {
    ...{ env, kafka, topic, producer, errors },
    publish: (...events) =>
      producer.send(
        events.map((sent) => ({ topic: topicOf(sent.type), key: sent.subject, value: JSON.stringify(sent) })),
      ),
    committed: async (group = 'books') => (await kafka.groupOffsets(`${group}.${topic}`, topic))[0]?.offset,
    async start(handlers, options = {}) {
      const onError = (error) => errors.push(error.message);
      const consumer = await startConsumer({ env, group: 'books', handlers, onError, maxRetryDelayMs: 50, ...options });
      onTestFinished(() => consumer.stop());
      return consumer;
    },
  };
}

test('each handler gets its type once, and a restart goes on where the last stopped', async () => {
  const { publish, start, producer, topic, errors } = await setUp();
  const [invoices, arrears] = [[], []];
  const handlers = {
    'invoice.issued': ({ data }) => invoices.push(data.number),
    'arrears.changed': (changed) => arrears.push(changed),
  };
  await publish(invoice(1), invoice(1), event('arrears.changed', 'acme', 1));
  await producer.send([{ topic, value: 'not an event' }]);
  await publish(invoice(2));
  const first = await start(handlers);
  await eventually(() => [invoices, arrears]).toEqual([[1, 2], [event('arrears.changed', 'acme', 1)]]);
  await first.stop();
  await publish(invoice(3));
  await start(handlers);
  await eventually(() => invoices).toEqual([1, 2, 3]);
  expect(errors.filter((message) => /Offset 2 .* is no Meterline event/.test(message))).toHaveLength(1);
});

test('a failing handler is retried, holds back later events, and has nothing committed for it', async () => {
  const { publish, start, committed, errors } = await setUp();
  const tried = [];
  await publish(invoice(1), invoice(2), invoice(3));
  const failing = await start({
    'invoice.issued': ({ data }) => {
      tried.push(data.number);
      if (data.number === 2) throw new TypeError('the ledger is down');
    },
  });
  await eventually(() => tried.slice(0, 4)).toEqual([1, 2, 2, 2]);
  await failing.stop();
  expect([tried.includes(3), await committed()]).toEqual([false, 1]);
  expect(errors).toContain('Handling invoice.issued/acme/2 failed, and will be tried again: the ledger is down');

  const handled = [];
  await start({ 'invoice.issued': ({ data }) => handled.push(data.number) });
  await eventually(committed).toBe(3);
  expect(handled).toEqual([2, 3]);
});

test('a store that fails to remember does not repeat the handler', async () => {
  const { publish, start, committed } = await setUp();
  const handled = [];
  let adds = 0;
  const seen = {
    has: async (id) => id === invoice(1).id,
    add: () => (++adds < 3 ? Promise.reject(new Error('busy')) : 0),
  };
  await publish(invoice(1), invoice(2));
  await start({ 'invoice.issued': ({ data }) => handled.push(data.number) }, { seen });
  await eventually(committed).toBe(2);
  expect([handled, adds]).toEqual([[2], 3]);
});

test('members of a group share the accounts, and one takes over from the other', async () => {
  const { publish, start } = await setUp(4);
  const accounts = Array.from({ length: 20 }, (_, index) => `account-${index}`);
  const got = [new Set(), new Set()];
  const [first] = await Promise.all(got.map((ids) => start({ 'invoice.issued': ({ id }) => ids.add(id) })));
  let round = 0;
  const shareOfRound = async () => {
    const events = accounts.map((account) => invoice(round, account));
    round++;
    await publish(...events);
    await eventually(() => events.every(({ id }) => got.some((ids) => ids.has(id)))).toBe(true);
    return got.map((ids) => events.filter(({ id }) => ids.has(id)).length);
  };
  await eventually(shareOfRound).toSatisfy(([a, b]) => a > 0 && b > 0 && a + b === 20);
  await first.stop();
  expect(await shareOfRound()).toEqual([0, 20]);
});

test('events that retention took before they were read are reported', async () => {
  const { publish, start, committed, kafka, topic, errors } = await setUp();
  const handled = [];
  const handlers = { 'invoice.issued': ({ data }) => handled.push(data.number) };
  await publish(invoice(1));
  const first = await start(handlers);
  await eventually(committed).toBe(1);
  await first.stop();
  await publish(invoice(2), invoice(3));
  await kafka.deleteRecords(topic, 0, 2);
  await start(handlers);
  await eventually(() => handled).toEqual([1, 3]);
  expect(errors.join()).toMatch(/events may have been missed; going on from offset 2/);
});

test('mistakes are refused at the start', async () => {
  const { start } = await setUp();
  await expect(start({ 'invoice.isued': () => {} })).rejects.toThrow(/"invoice.isued", which is none of/);
  await expect(start({})).rejects.toThrow(/at least one of/);
  await expect(start({ 'event.rejected': () => {} })).rejects.toThrow(/rejected does not exist. Run `meterline init`/);
});

test('the example files an invoice once, even when it comes again after a restart', async () => {
  const { env, publish, committed } = await setUp();
  const dir = tempFolder();
  async function runUntil(offset) {
    const example = fileURLToPath(new URL('../../../examples/consumer.js', import.meta.url));
    const child = spawn(process.execPath, [example, dir], { env, stdio: ['ignore', 'pipe', 'inherit'] });
    onTestFinished(() => child.kill('SIGKILL'));
    const output = child.stdout.toArray();
    await eventually(() => committed('inbox')).toBe(offset);
    child.kill('SIGTERM');
    expect(await once(child, 'exit')).toEqual([0, null]);
    return (await output).join('').match(/invoice.issued\S+/g);
  }
  await publish(invoice(1));
  expect(await runUntil(1)).toEqual([invoice(1).id]);
  await publish(invoice(1), invoice(2));
  expect(await runUntil(3)).toEqual([invoice(2).id]);
  const filed = readdirSync(dir).map((name) => JSON.parse(readFileSync(join(dir, name), 'utf8')));
  expect(filed.sort((a, b) => a.data.number - b.data.number)).toEqual([invoice(1), invoice(2)]);
});
