// What each act takes. Numbers arrive as text, with every digit.
import { z } from 'zod';

const text = z.string({ error: ({ input }) => (input === undefined ? 'is missing' : 'must be text') });
const number = z.union([z.string(), z.number()], {
  error: ({ input }) => (input === undefined ? 'is missing' : 'must be a number'),
});
const moment = text
  .optional()
  .describe("A time, or a date for the start of that day in the account's zone. By default, now.");

const money = {
  id: text.optional().describe('A repeat counts once. It, or the header Idempotency-Key, is required.'),
  source: text.optional().describe('What the id is unique within. By default, meterline/api.'),
  time: text.optional().describe('RFC 3339. By default, now.'),
  currency: text.optional().describe("It is refused unless this is the account's."),
  assumes: z
    .strictObject(
      {
        debt: number.optional().describe("The dry run's `debtBefore`. It is refused if the debt has moved since."),
        total: number.optional().describe('It is refused if the invoice that it issues would come to more.'),
      },
      'must be an object',
    )
    .optional(),
};

export const INPUTS = {
  PlanChange: z.strictObject({ plan: text.nullable().describe('Null leaves it with none.'), from: moment }),
  Ending: z.strictObject({ at: moment }),
  NewPayment: z.strictObject({
    ...money,
    amount: number,
    invoice: number.optional().describe('The number of the invoice that it pays. By default, the oldest.'),
  }),
  NewRefund: z.strictObject({ ...money, amount: number, reason: text.optional() }),
  NewCharge: z.strictObject({
    ...money,
    amount: number.describe('Before tax. It may be negative.'),
    description: text,
  }),
  NewCreditNote: z.strictObject({
    ...money,
    amount: number
      .optional()
      .describe(
        'Tax included. By default, all that is not credited yet, which voids the invoice; for a write-off, what is left to pay.',
      ),
    reason: text,
    writeOff: z.boolean('must be true or false').optional(),
  }),
  NewHold: z.strictObject({ ...money, reason: text }),
  Approval: z.strictObject(money),
  Reissue: z.strictObject({ ...money, reason: text }),
};
