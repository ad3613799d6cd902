import { DAY_SECONDS } from '@meterline/calendar';
import { z } from 'zod';
import {
  byName,
  currency,
  decimal,
  dimensionValue,
  expected,
  list,
  moment,
  name,
  named,
  object,
  oneOf,
  whole,
} from './values.ts';

const step = object({
  upTo: decimal.optional().describe('The last unit of the step, inclusive. The last step has none.'),
  price: decimal.describe('The price of a unit in this step.'),
  fee: decimal.optional().describe('A flat fee for reaching the step.'),
  flat: decimal.optional().describe('Another spelling of fee.'),
  flatFee: decimal.optional().describe('Another spelling of fee.'),
}).transform(({ flat, flatFee, ...rest }, context) => {
  const [fee, another] = [rest.fee, flat, flatFee].filter((given) => given !== undefined);
  if (another !== undefined) context.addIssue('has more than one of fee, flat and flatFee, which mean the same');
  return fee === undefined ? rest : { ...rest, fee };
});

const tiers = object({
  mode: oneOf('graduated', 'volume').describe(
    'graduated: each unit at the price of its step. volume: all units at the price of the step that the total falls in.',
  ),
  steps: list(step).describe('In rising order of upTo.'),
}).meta({ id: 'tiers' });

const price = {
  price: decimal.optional().describe('The price of one unit; for time, of one unit for one hour or month.'),
  tiers: tiers.optional().describe("Instead of price: prices that depend on the billing period's total."),
  package: object({
    size: decimal.describe('The units in a package.'),
    price: decimal.describe('The price of a package.'),
  })
    .optional()
    .describe('Instead of price: usage is billed in whole packages.'),
  stoppedPrice: decimal
    .optional()
    .describe('What stopped time costs, outside tiers and allowances. Left out, the state is ignored.'),
};

const from = moment.describe('When the change takes effect.');

const rate = object({
  where: byName(
    z.union([dimensionValue, list(dimensionValue)], {
      error: ({ input }) => expected('a text or a list of texts', input),
    }),
  ).describe('By dimension: a value, or a list of values.'),
  ...price,
  changes: list(object({ from, ...price }))
    .optional()
    .describe('Later prices of this rate, in order of time.'),
}).meta({ id: 'rate' });

const pricing = {
  ...price,
  rates: list(rate)
    .optional()
    .describe('Prices by dimension. The match with the most keys wins, then the first written.'),
};

const change = object({ from, ...pricing }).meta({
  id: 'priceChange',
});

const priceList = { ...pricing, changes: list(change).optional().describe('Later prices, in order of time.') };

const eventMapping = object({
  type: name.describe('The CloudEvents type.'),
  valueProperty: name.optional().describe('The path of the quantity in data, such as $.tokens. Left out, it is 1.'),
  keyProperty: name.optional().describe('The path of the key that a unique SKU counts.'),
  resourceProperty: name.optional().describe('The path of the resource.'),
  dimensionProperties: byName(name).optional().describe('The path of each dimension, by its name.'),
});

export const sku = object({
  measure: oneOf('time', 'sum', 'max', 'unique', 'duration', 'percentile')
    .prefault('time')
    .describe(
      'time: quantity x duration. sum, max: of the counts in a billing period. unique: distinct keys. duration: quantity x the exact length of each interval. percentile: of the sums of equal slots.',
    ),
  unit: name.optional().describe('The name of the unit on invoices, such as MB.'),
  per: oneOf('second', 'minute', 'hour', 'month')
    .prefault('hour')
    .describe(
      'What the price is for. For time: hour, or month, the real length of the billing period. For duration: second, minute or hour.',
    ),
  roundUp: oneOf('hour')
    .optional()
    .describe("For time: each resource's total for the billing period goes up to whole unit-hours."),
  dimensions: list(name).optional().describe('The dimensions by which usage is kept, grouped and priced.'),
  each: object({
    step: decimal.optional().describe('It goes up to a multiple of this.'),
    min: decimal.optional().describe('Then it is at least this.'),
    max: decimal.optional().describe('And at most this.'),
  })
    .optional()
    .describe("For sum, each count's quantity; for duration, each interval's seconds."),
  minimumSeconds: whole(1, 31 * DAY_SECONDS)
    .optional()
    .describe('For time: a shorter run of a resource is padded to this.'),
  percentile: decimal.optional().describe('For percentile: which one. Left out, 95.'),
  sampleSeconds: whole(60, DAY_SECONDS).optional().describe('For percentile: the length of a slot. Left out, 300.'),
  event: eventMapping.optional().describe("Meters events of another system's type as counts."),
  ...priceList,
}).transform((read) =>
  read.measure === 'percentile'
    ? { ...read, percentile: read.percentile ?? '95', sampleSeconds: read.sampleSeconds ?? 300 }
    : read,
);

export const plan = object({
  currency: currency.optional().describe('A plan in another currency has only its own prices.'),
  fee: decimal.optional().describe('Charged for each billing period, with its usage.'),
  includes: byName(decimal).optional().describe('By SKU, the units that each billing period includes.'),
  prices: named(object(priceList)).describe('Prices by SKU.'),
});

export const ownPrice = object({
  ...priceList,
  until: moment.optional().describe('When the plan or SKU price takes over again.'),
});
