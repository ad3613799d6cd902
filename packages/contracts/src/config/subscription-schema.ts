import { z } from 'zod';
import { isObject } from '../fields.ts';
import { FEE_TYPES } from './fee-types.ts';
import { byName, date, decimal, expected, expectedWord, flag, list, name, object, oneOf, whole } from './values.ts';

const term = {
  start: date.describe("The first day, in the account's zone."),
  months: whole(1, 1200).optional().describe('The length of the term. Left out, it has no end.'),
  renew: flag.optional().describe('A new term of the same length follows each one.'),
  renewUntil: date.optional().describe('No term starts on or after this day.'),
  description: name.optional().describe('The text of its invoice lines.'),
};

function kind<const Type extends string, Shape extends z.ZodRawShape>(type: Type, about: string, shape: Shape) {
  return object({ type: z.literal(type).describe(about), ...shape, ...term });
}

const sku = name.describe('The SKU that it covers.');
const fee = decimal.optional().describe('Charged once, dated start.');

const licenseChange = object({
  date: date.describe('The first day with the change.'),
  quantity: decimal.optional().describe('The seats from that day on.'),
  status: oneOf('active', 'suspended', 'cancelled').optional().describe('The status from that day on.'),
});

const kinds = [
  kind('pool', 'Includes count x the hours of each billing period.', {
    sku,
    count: decimal.describe('The units that may run all the time.'),
    fee,
  }),
  kind('commitment', 'Includes a quantity each billing period, used or not.', {
    sku,
    quantity: decimal.describe('The units included each period.'),
    rate: decimal.describe('The price of an included unit.'),
    overageRate: decimal.optional().describe('The price of a further unit. Left out, it is rate.'),
    billing: oneOf('upfront', 'monthly').prefault('monthly').describe('upfront charges the whole term at once.'),
  }),
  kind('reservation', 'Covers count unit-hours in each hour. What is unused is lost.', {
    sku,
    count: decimal.describe('The units reserved.'),
    rate: decimal.describe('The price of a reserved unit for an hour, or for what per says.'),
    per: oneOf('hour', 'month').optional().describe('Left out, hour. A month is a billing period.'),
    billing: oneOf('upfront', 'monthly')
      .optional()
      .describe('Left out, monthly. upfront charges the whole term at once.'),
  }),
  kind('savings-plan', "Pays for each hour's usage at its own rates. What an hour leaves is lost.", {
    hourly: decimal.describe('What is paid for every hour of the term.'),
    rates: byName(decimal).describe('By SKU, the price of a unit under the plan.'),
  }),
  kind('discount', 'Takes a percentage off the usage during its term.', {
    percent: decimal.describe('From 0 to 100.'),
    skus: list(name).optional().describe('Left out, all.'),
  }),
  kind('surcharge', 'Adds graduated percentages of the usage fee, as a support plan does.', {
    steps: list(
      object({
        upTo: decimal.optional().describe('The fee at which the step ends. The last step has none.'),
        percent: decimal.describe('Of the part of the fee in this step.'),
      }),
    ).describe('In rising order of upTo.'),
    minimum: decimal.optional().describe('The least that it is in a billing period.'),
  }),
  kind('pack', 'Includes a quantity over the whole term.', {
    sku,
    quantity: decimal.describe('The units included.'),
    fee,
  }),
  kind('minimum', "Raises each billing period's usage fee to an amount.", {
    amount: decimal.describe('The least usage fee of a period.'),
    counts: list(oneOf(...FEE_TYPES))
      .optional()
      .describe('The types of line that count toward it, beside usage.'),
  }),
  kind('credit', 'Pays usage fees until it is spent or expires.', { amount: decimal.describe('The credit granted.') }),
  kind('one-time', 'Charged once, dated start.', {
    price: decimal.describe('The price of one.'),
    quantity: decimal.prefault('1').describe('How many are bought.'),
  }),
  kind('license', 'Seats, paid in advance on their own cycle.', {
    price: decimal.describe('The price of a seat for a cycle.'),
    quantity: decimal.prefault('1').describe('The seats at start.'),
    cycle: oneOf('monthly', 'quarterly', 'semiannual', 'annual')
      .optional()
      .describe("Left out, monthly. An add-on has its parent's."),
    parent: name.optional().describe('Makes this an add-on to that license of the same account.'),
    changes: list(licenseChange).optional().describe('Changes of seats or status, in order of date.'),
  }),
] as const;

const types = kinds.map(({ shape }) => shape.type.value);

export const subscription = z.discriminatedUnion('type', kinds, {
  error: ({ input }) => (isObject(input) ? expectedWord(types, input.type) : expected('an object', input)),
});
