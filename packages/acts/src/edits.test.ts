import { describe, expect, test } from 'vitest';
import { addSubscription, changePlan, closeAccount, endSubscription } from './index.ts';
import { TestDeployment } from './test-backend.ts';

/** One account, on a clock that shows 11 January. */
async function open(acme) {
  const deployment = await TestDeployment.open({
    timeZone: 'UTC',
    skus: { calls: { measure: 'sum', price: 1 } },
    plans: { basic: { fee: 31, prices: { calls: { price: '0.1' } } }, pro: { fee: 56 } },
    accounts: { acme },
  });
  await deployment.tick('01-11');
  const act = (perform, input, target?) => deployment.act(perform, input, { target });
  const invoiced = () => deployment.tick('03-02').then(() => deployment.invoiced());
  return { deployment, act, invoiced };
}

const calls = (quantity) => ({ sku: 'calls', quantity });

describe('a change of plan before the first settled hour', () => {
  test('starts the fee of an account that uses nothing', async () => {
    const { act, invoiced } = await open({});
    await act(changePlan, { plan: 'basic' });
    expect(await invoiced()).toEqual(['21.00', '31.00']);
  });

  test('leaves the account its plan until a later date', async () => {
    const { act, deployment, invoiced } = await open({ plan: 'basic' });
    await act(changePlan, { plan: 'pro', from: '2026-02-01' });
    await deployment.send('usage.count', '01-20', calls(100));
    expect(await invoiced()).toEqual(['31.00', '56.00']);
  });

  test('for a later date does not keep out one for now', async () => {
    const { act, invoiced } = await open({});
    await act(changePlan, { plan: 'pro', from: '2026-02-01' });
    await act(changePlan, { plan: 'basic' });
    expect(await invoiced()).toEqual(['21.00', '56.00']);
  });

  test.each([
    ['usage that is not settled', 'usage.count', calls(100), '57.94'],
    ['a payment', 'payment.received', { amount: 5 }, '47.94'],
  ])('keeps the plan before it after %s', async (_, type, data, january) => {
    const { act, deployment, invoiced } = await open({ plan: 'basic' });
    await deployment.send(type, '01-10T23:30', data);
    await act(changePlan, { plan: 'pro' });
    // Ten days of basic cost 10.00, and 21 of pro 37.94.
    expect(await invoiced()).toEqual([january, '56.00']);
  });
});

test.each([undefined, '2026-02-01'])('the present plan, chosen from %s, cancels a scheduled change', async (from) => {
  const { act, invoiced } = await open({ plan: 'basic', start: '2026-01-01' });
  await act(changePlan, { plan: 'pro', from: '2026-02-01' });
  expect((await act(changePlan, { plan: 'basic', from })).noEffect).toBeUndefined();
  expect((await act(changePlan, { plan: 'basic', from })).noEffect).toBe('the configuration says this already');
  expect(await invoiced()).toEqual(['31.00', '31.00']);
});

test('to repeat a change of plan leaves a later one', async () => {
  const { act, invoiced } = await open({ start: '2026-01-01' });
  await act(changePlan, { plan: 'pro', from: '2026-02-01' });
  for (const _repeat of [1, 2]) await act(changePlan, { plan: 'basic', from: '2026-01-11' });
  expect(await invoiced()).toEqual(['21.00', '56.00']);
});

test.each([
  { type: 'one-time', price: 5000 },
  { type: 'pack', sku: 'calls', quantity: 1, fee: 5000, months: 12 },
  { type: 'license', price: 5000, quantity: 1, months: 12, renew: true },
])('a $type that has not started is withdrawn', async (subscription) => {
  const { act, invoiced } = await open({ start: '2026-01-01' });
  await act(addSubscription, { ...subscription, start: '2026-02-01' }, 'dear');
  await act(endSubscription, {}, 'dear');
  expect(await invoiced()).toEqual(['0.00', '0.00']);
});

test('a license is not withdrawn before its add-on', async () => {
  const license = { type: 'license', price: 1, quantity: 1, start: '2026-02-01' };
  const { act } = await open({ subscriptions: { seats: license, extra: { ...license, parent: 'seats' } } });
  await expect(act(endSubscription, {}, 'seats')).rejects.toThrow('has the add-on "extra"');
});

test('a closing date moves until the final invoice', async () => {
  const { act, invoiced } = await open({ plan: 'basic', start: '2026-01-01' });
  for (const at of ['2026-01-20', '2026-03-01', '2026-02-15']) await act(closeAccount, { at });
  expect(await invoiced()).toEqual(['31.00', '15.50']);
  await expect(act(closeAccount, { at: '2026-04-01' })).rejects.toThrow('closed from 2026-02-15');
});
