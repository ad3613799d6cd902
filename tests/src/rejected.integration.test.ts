import { CONTROL_HEADER } from '@meterline/deployment';
import { expect, test } from 'vitest';
import { count, interval, jsonLines, payment } from './support/index.ts';
import { JANUARY_CLOSED, SIMPLE_CONFIG, expectBilled, hour, testStack, withWorkers } from './support/in-process.ts';

const CONFIG = { ...SIMPLE_CONFIG, accounts: { acme: { payment: 'balance' } } };

test('rejected events are listed, mended and sent again, and a payment is only signed on request', async () => {
  const stack = await testStack();
  const { producer, topics } = stack.deployment;
  await stack.apply(CONFIG);
  const events = (quantity) => [interval('acme', hour(0), hour(1), { quantity }), count('bee', hour(0), { quantity })];
  const [structured, { data, ...attributes }] = events('minus');
  const headers = Object.fromEntries(Object.entries(attributes).map(([name, value]) => [`ce_${name}`, value]));
  const [forged, real] = [payment('acme', hour(0), '1000'), payment('acme', hour(0), '1')];
  const messages = [
    { value: JSON.stringify(structured, null, 2) },
    { value: JSON.stringify(data), headers },
    { value: JSON.stringify(forged) },
    { value: `\u001b[2J\n${JSON.stringify(forged)}` },
    { value: JSON.stringify([forged]) },
    { value: '{"format":1,"type":"manual-tick","to":4000000000}', headers: { [CONTROL_HEADER]: 'forged' } },
  ];
  await producer.send(messages.map((message) => ({ topic: topics.usage, partition: 0, ...message })));
  await withWorkers(stack);

  const rejected = (...args) => stack.run(['rejected', ...args]);
  expect((await rejected()).stdout).toMatch(/acme +unauthorized +0:\d+ [^]*6 rejected/);
  const filtered = await rejected('--account', 'acme', '--code', 'invalid_event', '--format', 'json');
  expect(JSON.parse(filtered.stdout).data.reason).toContain('data.quantity');
  expect((await rejected('--since', '2099-01-01T00:00:00Z')).stdout).toBe('0 rejected.\n');

  const originals = await rejected('--format', 'originals');
  const lines = originals.stdout.trim().split('\n').map(JSON.parse);
  expect(lines.map((line) => line.type ?? typeof line).sort()).toEqual([
    'string',
    'string',
    'usage.count',
    'usage.interval',
  ]);
  expect(originals.stderr).toMatch(/left out 1: payments/);
  expect(originals.stderr).toMatch(/left out 1: control records/);
  const withPayments = await rejected('--format', 'originals', '--payments');
  expect(withPayments.stdout).toContain(jsonLines([forged]));

  expect(await stack.run(['rejected', '--resend', '-'], withPayments.stdout.replaceAll('minus', '3'))).toMatchObject({
    code: 1,
    stdout: 'Sent 2 events. 3 more were not sent.\n',
    stderr: expect.stringContaining('only signed and sent with --payments'),
  });
  expect(await stack.run(['rejected', '--resend', '-', '--payments'], jsonLines([real]))).toMatchObject({ code: 0 });
  await withWorkers(stack, () => stack.tick(JANUARY_CLOSED));
  await expectBilled(stack, CONFIG, [...events('3'), real], JANUARY_CLOSED);
  expect(await stack.outputs('event.rejected')).toHaveLength(6);
});
