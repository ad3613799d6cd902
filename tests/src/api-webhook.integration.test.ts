import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { Lease } from '@meterline/store';
import { testEnv } from '@meterline/testing';
import { HTTP, Kafka } from 'cloudevents';
import { Webhook } from 'standardwebhooks';
import { expect, onTestFinished, test } from 'vitest';
import { Stack, bytesById, eventually, interval } from './support/index.ts';

async function metric(api, name) {
  const metrics = await (await fetch(`${await api.url()}/metrics`)).text();
  return Number(new RegExp(`^meterline_webhook_${name} (.*)$`, 'm').exec(metrics)?.[1]);
}

/** A receiver that `answer` gives the status and headers of, and a deployment of one shard to feed it. */
async function startReceiver(answer) {
  const requests = [];
  const receiver = createServer(async (request, response) => {
    const body = await text(request);
    const event = JSON.parse(body);
    const [status, headers] = answer(event);
    requests.push({ id: event.id, status, body, headers: request.headers, atMs: Date.now() });
    response.writeHead(status, headers).end();
  });
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => receiver.close().closeAllConnections());
  const stack = await Stack.open(testEnv(), 1);
  onTestFinished(() => stack.close());
  const { deployment } = stack;
  const env = {
    METERLINE_WEBHOOK_URL: `http://127.0.0.1:${receiver.address().port}`,
    METERLINE_WEBHOOK_SECRET: `whsec_${'A'.repeat(32)}`,
    METERLINE_SESSION_TIMEOUT_MS: '6000',
  };
  const message = (id) => deployment.outputMessage({ id, type: 'invoice.issued', subject: id[0], data: {} }, 0);
  return {
    stack,
    env,
    requests,
    /** The first letter of an id is its account. */
    issue: (...ids) => deployment.producer.send(ids.map(message)),
    taken: () => [...new Set(requests.filter(({ status }) => status === 204).map(({ id }) => id))],
    async listed() {
      const { stdout } = await stack.run(['webhook', 'list', '--format', 'json']);
      return stdout
        .split('\n')
        .filter(Boolean)
        .map((line) => JSON.parse(line));
    },
  };
}

test('events reach the webhook signed and in order, through refusals and a crash', async () => {
  const secrets = [1, 2].map(() => `whsec_${randomBytes(32).toString('base64')}`);
  const requests = [];
  const mishaps = [
    (response) => response.writeHead(307, { location: '/elsewhere' }).end(),
    () => undefined,
    (response) => response.destroy(),
  ];
  let refused = 'invoice.issued/acme/2';
  const receiver = createServer(async (request, response) => {
    const body = await text(request);
    const mishap = mishaps.shift();
    const taken = !mishap && JSON.parse(body).id !== refused;
    requests.push({ body, headers: request.headers, path: request.url, taken });
    if (mishap) mishap(response);
    else response.writeHead(taken ? 204 : 500).end();
  });
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => receiver.close().closeAllConnections());
  const taken = (type) =>
    requests
      .filter((one) => one.taken)
      .map(({ body }) => JSON.parse(body))
      .filter((event) => event.type === type);
  const numbers = () => [...new Set(taken('invoice.issued').map(({ data }) => data.number))];

  const stack = await Stack.open(testEnv());
  onTestFinished(() => stack.close());
  const workers = stack.startWorkers();
  await stack.apply({
    timeZone: 'UTC',
    skus: { vm: { measure: 'time', price: '1' } },
    accounts: { acme: { payment: 'balance' } },
  });
  await stack.play([interval('acme', '2026-01-10T10:00:00Z', '2026-01-10T12:00:00Z')], '2026-04-02T00:00:00Z');
  await stack.settle();
  await Promise.all(Object.values(workers).map((worker) => worker.stop()));

  const env = {
    METERLINE_WEBHOOK_URL: `http://127.0.0.1:${receiver.address().port}/hook?key=hidden`,
    METERLINE_WEBHOOK_SECRET: secrets.join(','),
    METERLINE_WEBHOOK_TIMEOUT_MS: '1000',
    METERLINE_SESSION_TIMEOUT_MS: '6000',
  };
  const first = stack.start(['api'], env);
  await eventually(
    'repeated refusals',
    () => first.lines.filter((line) => line.includes(refused) && line.includes('answered 500')).length > 1,
  );
  await eventually('the wait to be shown', async () => (await metric(first, 'blocked_seconds')) > 0);
  const topic = stack.deployment.topics.invoices;
  const committed = async () =>
    (await stack.deployment.kafka.groupOffsets(`meterline-webhook.${topic}`, topic)).map(({ offset }) => offset);
  await eventually('the first invoice to be committed', async () => (await committed()).some((offset) => offset >= 1));
  expect(numbers()).toEqual([1]);
  await first.stop('SIGKILL');

  refused = undefined;
  const before = requests.length;
  const others = [stack.start(['api'], env), stack.start(['api'], env)];
  await eventually(
    'every event',
    () => numbers().length === 3 && taken('arrears.changed').some(({ data }) => data.status === 'released'),
  );
  await Promise.all(others.map((other) => other.url()));
  expect(await Promise.all(others.map((other) => other.stop()))).toEqual([0, 0]);

  expect(numbers()).toEqual([1, 2, 3]);
  expect([...new Set(taken('arrears.changed').map(({ data }) => data.status))]).toEqual([
    'grace',
    'frozen',
    'released',
  ]);
  expect(requests.slice(before).some(({ body }) => body.includes('invoice.issued/acme/1'))).toBe(false);
  const expected = bytesById(await stack.outputs('invoice.issued', 'arrears.changed'));
  expect(new Set(requests.map(({ body }) => body))).toEqual(new Set(expected));
  expect(new Set(requests.map(({ headers }) => headers['webhook-id'])).size).toBe(expected.length);
  for (const { body, headers, path } of requests) {
    expect(path).toBe('/hook?key=hidden');
    for (const secret of secrets) expect(new Webhook(secret).verify(body, headers)).toEqual(JSON.parse(body));
  }
  for (const hidden of ['hidden', ...secrets]) expect(first.lines.join('\n')).not.toContain(hidden);
});

test('the webhook gets credit notes and alerts only if it asks for them', async () => {
  const { stack, env, requests, taken } = await startReceiver(() => [204]);
  const { deployment } = stack;
  const types = ['credit_note.issued', 'alert.changed', 'invoice.issued'];
  await deployment.producer.send(
    types.map((type) => deployment.outputMessage({ id: type, type, subject: 'acme', data: {} }, 0)),
  );

  const plain = stack.start(['api'], env);
  await eventually('the invoice', () => requests.length > 0);
  await plain.stop();
  expect(requests.splice(0)).toMatchObject([{ id: 'invoice.issued', headers: { 'content-type': 'application/json' } }]);
  stack.start(['api'], { ...env, METERLINE_WEBHOOK_EVENTS: 'credit_note.issued, alert.changed' });
  await eventually('the others', () => requests.length >= 2);
  expect(taken().sort()).toEqual(['alert.changed', 'credit_note.issued']);
  const misspelt = stack.start(['api'], { ...env, METERLINE_WEBHOOK_EVENTS: 'alerts' });
  expect(await misspelt.exited).toBe(2);
  expect(misspelt.lines.join()).toContain('METERLINE_WEBHOOK_EVENTS must list some of');
});

test('the CloudEvents SDK reads events from Kafka, those of an earlier outbox too, and from the webhook', async () => {
  const { stack, env, requests } = await startReceiver(() => [204]);
  const { deployment } = stack;
  const { kafka, topics } = deployment;
  await stack.apply({ timeZone: 'UTC', skus: { vm: { measure: 'time', price: '1' } } });
  await stack.play([interval('acme', '2026-01-10T10:00:00Z', '2026-01-10T12:00:00Z')], '2026-02-02T00:00:00Z');
  const workers = stack.startWorkers();
  await stack.settle();
  await Promise.all(Object.values(workers).map((worker) => worker.stop()));

  // No release has stored a header with an output.
  const [invoice] = await stack.outputs('invoice.issued');
  const left = { topic: topics.invoices, partition: 0, key: 'acme', value: Buffer.from(JSON.stringify(invoice)) };
  const lease = await Lease.claim(deployment.store('month-close', 0), 'earlier');
  await lease.commit(
    { offset: lease.status.position, writes: [], messages: [left], figures: {} },
    { mark: lease.mark },
  );
  stack.startWorkers();
  await eventually('the outbox to be published', async () => (await kafka.endOffset(topics.invoices, 0)) === 2);

  const expected = { id: invoice.id, type: 'invoice.issued', subject: 'acme', data: invoice.data };
  const read = [];
  for await (const records of kafka.readRange(topics.invoices, 0, 0)) {
    for (const { key, value, headers } of records) {
      const texts = Object.fromEntries(Object.entries(headers).map(([name, bytes]) => [name, String(bytes)]));
      read.push(Kafka.toEvent({ key: String(key), value: String(value), headers: texts }));
    }
  }
  expect(read).toMatchObject([expected, expected]);

  stack.start(['api'], { ...env, METERLINE_WEBHOOK_CONTENT_TYPE: 'application/cloudevents+json' });
  await eventually('the invoice', () => requests.length > 0);
  expect(HTTP.toEvent(requests[0])).toMatchObject(expected);
});

test("a refused account's events wait in order through a crash, and hold up no other's", async () => {
  let refused = ['b'];
  const { stack, env, issue, taken, listed, requests } = await startReceiver(({ subject }) =>
    refused.includes(subject) ? [422, { 'retry-after': '3000' }] : [204],
  );
  await issue('a1', 'b1', 'c1', 'b2', 'a2');
  const first = stack.start(['api'], env);
  await eventually('the other accounts', () => taken().length === 3);
  expect(taken()).toEqual(['a1', 'c1', 'a2']);
  await eventually('the metric', async () => (await metric(first, 'set_aside_events')) === 2);
  await first.stop('SIGKILL');

  refused = [];
  await issue('b3', 'c2');
  const second = stack.start(['api'], env);
  await eventually('the next event', () => taken().includes('c2'));
  expect(await listed()).toMatchObject([
    { account: 'b', type: 'invoice.issued', ids: ['b1', 'b2', 'b3'], reason: 'the receiver answered 422' },
  ]);
  expect((await stack.run(['webhook', 'list'])).stdout).toMatch(/^ +b +b1 .* 3$/m);
  expect(requests.filter(({ id }) => id[0] === 'b')).toHaveLength(1);

  expect((await stack.run(['webhook', 'retry', '--account', 'a'])).stdout).toContain('No event');
  expect((await stack.run(['webhook', 'retry', '--account', 'b'])).stdout).toContain('Events to retry: 3.');
  await issue('b4');
  await eventually('the refused account', () => taken().includes('b4'));
  expect(taken().slice(4)).toEqual(['b1', 'b2', 'b3', 'b4']);
  await eventually('the metric', async () => (await metric(second, 'set_aside_events')) === 0);
  expect(await second.stop()).toBe(0);
  expect(await listed()).toEqual([]);
});

test('a receiver that is down has nothing set aside, and is left alone for as long as it asks', async () => {
  const answers = [[503], [502], [503], [504], [429, { 'retry-after': '3' }]];
  const { stack, env, issue, taken, requests } = await startReceiver(() => answers.shift() ?? [204]);
  await issue('a1', 'b1', 'c1');
  stack.start(['api'], env);
  await eventually('every event', () => taken().length === 3);
  expect(requests.map(({ id }) => id)).toEqual([...Array(6).fill('a1'), 'b1', 'c1']);
  expect(requests[5].atMs - requests[4].atMs).toBeGreaterThanOrEqual(3000);
  expect(await stack.deployment.kafka.endOffset(stack.deployment.topics.webhook, 0)).toBe(0);
});
