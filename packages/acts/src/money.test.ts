import { expect, test } from 'vitest';
import { addCharge, creditInvoice, refundPayment } from './index.ts';
import { TestDeployment } from './test-backend.ts';

test.each([
  ['charge.added', addCharge, { amount: '5', description: 'Workshop' }],
  ['payment.refunded', refundPayment, { amount: '5' }],
  ['invoice.credited', creditInvoice, { reason: 'Outage' }],
])('no %s is sent where a SKU would meter it as usage', async (type, perform, input) => {
  const skus = { theirs: { measure: 'sum', price: 1, event: { type } } };
  const deployment = await TestDeployment.open({ skus, accounts: { acme: {} } });
  await expect(deployment.act(perform, { id: 'a', ...input }, { target: '1' })).rejects.toMatchObject({
    kind: 'conflict',
    message: expect.stringContaining('meters'),
  });
  expect(deployment.pipeline.counts.accepted).toBe(0);
});
