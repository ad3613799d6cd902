import { currency, decimal, list, moment, name, named, object, oneOf } from './values.ts';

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

const pricing = {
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

const change = object({ from: moment.describe('When the change takes effect.'), ...pricing }).meta({
  id: 'priceChange',
});

const priceList = { ...pricing, changes: list(change).optional().describe('Later prices, in order of time.') };

const eventMapping = object({
  type: name.describe('The CloudEvents type.'),
  valueProperty: name.optional().describe('The path of the quantity in data, such as $.tokens. Left out, it is 1.'),
  keyProperty: name.optional().describe('The path of the key that a unique SKU counts.'),
  resourceProperty: name.optional().describe('The path of the resource.'),
});

export const sku = object({
  measure: oneOf('time', 'sum', 'max', 'unique')
    .prefault('time')
    .describe('time: quantity x duration. sum, max: of the counts in a billing period. unique: distinct keys.'),
  unit: name.optional().describe('The name of the unit on invoices, such as MB.'),
  per: oneOf('hour', 'month')
    .prefault('hour')
    .describe('For time: what the price is for. A month is the real length of the billing period.'),
  roundUp: oneOf('hour')
    .optional()
    .describe("For time: each resource's total for the billing period goes up to whole unit-hours."),
  event: eventMapping.optional().describe("Meters events of another system's type as counts."),
  ...priceList,
});

export const plan = object({
  currency: currency.optional().describe('A plan in another currency has only its own prices.'),
  prices: named(object(priceList)).describe('Prices by SKU.'),
});

export const ownPrice = object({
  ...priceList,
  until: moment.optional().describe('When the plan or SKU price takes over again.'),
});
