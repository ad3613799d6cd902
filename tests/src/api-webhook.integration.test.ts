import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { testEnv } from '@meterline/testing';
import { Webhook } from 'standardwebhooks';
import { expect, onTestFinished, test } from 'vitest';
import { Stack, bytesById, eventually, interval } from './support/index.ts';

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
  const metrics = await (await fetch(`${await first.url()}/metrics`)).text();
  expect(Number(/^meterline_webhook_blocked_seconds (.*)$/m.exec(metrics)[1])).toBeGreaterThan(0);
  const topic = stack.deployment.topics.invoices;
  const committed = async () =>
    (await stack.deployment.kafka.groupOffsets(`meterline-webhook.${topic}`, topic)).map(({ offset }) => offset);
  await eventually('the first invoice to be committed', async () => (await committed()).includes(1));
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
  const stack = await Stack.open(testEnv(), 1);
  onTestFinished(() => stack.close());
  const { deployment } = stack;
  const types = ['credit_note.issued', 'alert.changed', 'invoice.issued'];
  await deployment.producer.send(
    types.map((type) => deployment.outputMessage({ id: type, type, subject: 'acme', data: {} }, 0)),
  );
  const got = [];
  const receiver = createServer(async (request, response) => {
    got.push(JSON.parse(await text(request)).type);
    response.writeHead(204).end();
  });
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => receiver.close().closeAllConnections());
  const env = {
    METERLINE_WEBHOOK_URL: `http://127.0.0.1:${receiver.address().port}`,
    METERLINE_WEBHOOK_SECRET: `whsec_${'A'.repeat(32)}`,
  };

  const plain = stack.start(['api'], env);
  await eventually('the invoice', () => got.length > 0);
  await plain.stop();
  expect(got.splice(0)).toEqual(['invoice.issued']);
  stack.start(['api'], { ...env, METERLINE_WEBHOOK_EVENTS: 'credit_note.issued, alert.changed' });
  await eventually('the others', () => got.length >= 2);
  expect(got.sort()).toEqual(['alert.changed', 'credit_note.issued']);
  const misspelt = stack.start(['api'], { ...env, METERLINE_WEBHOOK_EVENTS: 'alerts' });
  expect(await misspelt.exited).toBe(2);
  expect(misspelt.lines.join()).toContain('METERLINE_WEBHOOK_EVENTS must list some of');
});
