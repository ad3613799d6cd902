import { describe, expect, test } from 'vitest';
import {
  addCharge,
  approveInvoice,
  creditInvoice,
  holdInvoice,
  recordPayment,
  refundPayment,
  reissueInvoice,
} from './index.ts';
import { TestDeployment, iso } from './test-backend.ts';

test.each([
  ['charge.added', addCharge, { amount: '5', description: 'Workshop' }],
  ['payment.refunded', refundPayment, { amount: '5' }],
  ['invoice.credited', creditInvoice, { reason: 'Outage' }],
  ['invoice.held', holdInvoice, { reason: 'High' }],
  ['invoice.approved', approveInvoice, {}],
  ['invoice.reissued', reissueInvoice, { reason: 'Wrong' }],
])('no %s is sent where a SKU would meter it as usage', async (type, perform, input) => {
  const skus = { theirs: { measure: 'sum', price: 1, event: { type } } };
  const deployment = await TestDeployment.open({ skus, accounts: { acme: {} } });
  await expect(deployment.act(perform, { id: 'a', ...input }, { target: '1' })).rejects.toMatchObject({
    kind: 'conflict',
    message: expect.stringContaining('meters'),
  });
  expect(deployment.pipeline.counts.accepted).toBe(0);
});

/** An account with two invoices of 100. */
async function open() {
  const deployment = await TestDeployment.open({
    timeZone: 'UTC',
    plans: { basic: { fee: 100 } },
    accounts: { acme: { plan: 'basic', start: '2026-01-01' } },
  });
  await deployment.tick('03-05');
  const debt = () => deployment.backend.views.read('acme', (view) => view.debt);
  return { deployment, debt };
}

describe.each(['its claim', "the workers' record"])('an id is known by %s', (knownBy) => {
  /** Sends the first request, and gives a way to send others with its id an hour later. */
  async function after(perform, input) {
    const { deployment, debt } = await open();
    const send = (body, target = '1') => deployment.act(perform, body, { idempotencyKey: 'key', target });
    const first = await send(input);
    if (knownBy !== 'its claim') deployment.claims.clear();
    await deployment.tick('03-05T01:00');
    return { send, first, debt };
  }

  test.each([
    [recordPayment, { amount: 100, invoice: 1 }, { invoice: 2 }, 'for invoice 1'],
    [recordPayment, { amount: 100 }, { invoice: 2 }, 'for no invoice'],
    [recordPayment, { amount: 100 }, { amount: 10 }, 'for 100'],
    [recordPayment, { amount: 100 }, { time: iso('03-01') }, 'at 2026-03-05T00:00:00Z'],
    [addCharge, { amount: 5, description: 'Setup' }, { description: 'Training' }, 'with the description "Setup"'],
    [creditInvoice, { amount: 5, reason: 'Outage' }, { reason: 'Goodwill' }, 'with the reason "Outage"'],
    [creditInvoice, { amount: 5, reason: 'Outage' }, { writeOff: true }, 'and not as a write-off'],
    [creditInvoice, { amount: 5, reason: 'Outage' }, { amount: undefined }, 'for 5'],
    [holdInvoice, { reason: 'High' }, { reason: 'Low' }, 'with the reason "High"'],
  ])('and refused for another request: %$', async (perform, input, change, words) => {
    const { send, first } = await after(perform, input);
    await expect(send({ ...input, ...change })).rejects.toMatchObject({
      kind: 'conflict',
      message: expect.stringContaining(`was already made, ${words}:`),
    });
    expect(await send(input)).toEqual(first);
  });

  test('and a void that is repeated counts once, and not for another invoice', async () => {
    const { send, first, debt } = await after(creditInvoice, { reason: 'Wrong' });
    expect([first.amount, await send({ reason: 'Wrong' })]).toEqual(['100', first]);
    await expect(send({ reason: 'Wrong' }, '2')).rejects.toThrow('for invoice 1');
    expect(Number(await debt())).toBe(100);
  });
});

test('a repeat sends the first event again if that did not reach Kafka', async () => {
  const { deployment, debt } = await open();
  const { backend } = deployment;
  const failing = { ...backend, writer: { ...backend.writer, send: () => Promise.reject(new Error('no broker')) } };
  const input = { id: 'a', amount: 50 };
  await expect(deployment.act(recordPayment, input, { backend: failing })).rejects.toThrow('no broker');
  await deployment.tick('03-06');
  expect(await deployment.act(recordPayment, input, { waitMs: 0 })).toMatchObject({
    time: iso('03-05'),
    verdict: 'accepted',
  });
  expect(Number(await debt())).toBe(150);
});

test('an act that is dated ahead has no verdict until its time', async () => {
  const { deployment } = await open();
  const pay = () => deployment.act(recordPayment, { id: 'a', amount: 50, time: iso('03-06') }, { waitMs: 0 });
  expect(await pay()).toMatchObject({ verdict: 'pending', warnings: [expect.stringContaining('dated ahead')] });
  await deployment.tick('03-06');
  expect((await pay()).verdict).toBe('accepted');
});

test('no act is judged on a shard that is being replayed', async () => {
  const { deployment } = await open();
  const backend = { ...deployment.backend, isReplaying: async () => true };
  await expect(deployment.act(recordPayment, { id: 'a', amount: 1 }, { backend })).rejects.toMatchObject({
    kind: 'unavailable',
  });
});

test('an assumption that is misspelt is refused', async () => {
  const { deployment } = await open();
  expect(() => deployment.act(recordPayment, { id: 'a', amount: 1, assumes: { dept: 1 } })).toThrow(
    'assumes cannot have "dept"',
  );
});
