import { readConfig, readEvent } from '@meterline/contracts';
import { Pipeline } from '@meterline/engine';
import { describe, expect, test, vi } from 'vitest';
import { addCharge, changePlan, creditInvoice, refundPayment } from './index.ts';

const at = (time) => Date.parse(`2026-${time}:00Z`) / 1000;
const cloudEvent = (type, time, data) =>
  readEvent({ specversion: '1.0', id: time, source: 's', type, subject: 'acme', time: `2026-${time}:00Z`, data });
const calls = (time, quantity) => cloudEvent('usage.count', time, { sku: 'calls', quantity });

/** One account in one process, whose clock shows 11 January. */
async function open(account, skus = {}) {
  let config = readConfig({
    timeZone: 'UTC',
    skus: { calls: { measure: 'sum', price: 1 }, ...skus },
    plans: { basic: { fee: 31, prices: { calls: { price: '0.1' } } }, pro: { fee: 56 } },
    accounts: { acme: account },
  });
  const totals = [];
  const pipeline = await Pipeline.open({
    onEvent: ({ type, data }) => type === 'invoice.issued' && totals.push(data.total),
  });
  await pipeline.configure(config);
  await pipeline.tick(at('01-11T00:00'));
  const send = vi.fn();
  const act = (perform, input, target?) => {
    const { accounts, ...catalog } = config;
    const record = { version: 1, source: 'document', config: accounts.acme };
    const read = async (query) => query({ version: 1, catalog, account: async () => record });
    const backend = { views: pipeline.views(), config: { read }, now: async () => pipeline.clock };
    const configure = async (propose) => {
      const edit = await backend.config.read(propose);
      await pipeline.configure((config = { ...config, accounts: Object.fromEntries(edit.accounts) }));
      return edit;
    };
    const writer = { wallClock: false, send, configure };
    return perform({ backend: { ...backend, writer }, account: 'acme', input, target, by: 'test', dryRun: false });
  };
  const accept = (event) => pipeline.accept([event], (_, { message }) => expect.fail(message));
  const invoiced = () => pipeline.tick(at('03-02T00:00')).then(() => totals);
  return { act, accept, invoiced, send };
}

describe('a change of plan before the first settled hour', () => {
  test('starts the fee of an account that uses nothing', async () => {
    const { act, invoiced } = await open({});
    await act(changePlan, { plan: 'basic' });
    expect(await invoiced()).toEqual(['21.00', '31.00']);
  });

  test('leaves the account its plan until a later date', async () => {
    const { act, accept, invoiced } = await open({ plan: 'basic' });
    await act(changePlan, { plan: 'pro', from: '2026-02-01' });
    await accept(calls('01-20T00:00', 100));
    expect(await invoiced()).toEqual(['31.00', '56.00']);
  });

  test('for a later date does not keep out one for now', async () => {
    const { act, invoiced } = await open({});
    await act(changePlan, { plan: 'pro', from: '2026-02-01' });
    await act(changePlan, { plan: 'basic' });
    expect(await invoiced()).toEqual(['21.00', '56.00']);
  });

  test.each([
    ['usage that is not settled', calls('01-10T23:30', 100), '57.94'],
    ['a payment', cloudEvent('payment.received', '01-10T23:30', { amount: 5 }), '47.94'],
  ])('keeps the plan before it after %s', async (_, event, january) => {
    const { act, accept, invoiced } = await open({ plan: 'basic' });
    await accept(event);
    await act(changePlan, { plan: 'pro' });
    // Ten days of basic cost 10.00, and 21 of pro 37.94.
    expect(await invoiced()).toEqual([january, '56.00']);
  });
});

test.each([
  ['charge.added', addCharge, { amount: '5', description: 'Workshop' }],
  ['payment.refunded', refundPayment, { amount: '5' }],
  ['invoice.credited', creditInvoice, { reason: 'Outage' }],
])('no %s is sent where a SKU would meter it as usage', async (type, perform, input) => {
  const { act, send } = await open({}, { theirs: { measure: 'sum', price: 1, event: { type } } });
  await expect(act(perform, { id: 'a', ...input }, '1')).rejects.toMatchObject({
    kind: 'conflict',
    message: expect.stringContaining('meters'),
  });
  expect(send).not.toHaveBeenCalled();
});
