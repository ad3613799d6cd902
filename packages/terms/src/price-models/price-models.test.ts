import { Fraction } from '@meterline/money';
import { expect, test } from 'vitest';
import { onDemandCharges } from './index.ts';

const tiers = (mode, times = 1) => ({
  tiers: {
    mode,
    steps: [
      { upTo: '10', price: String(2 * times), fee: '5' },
      { price: String(times), fee: '7' },
    ],
  },
});
const packages = (price) => ({ package: { size: '10', price } });

test.each([
  ['graduated: each step that is reached', [[tiers('graduated'), 12]], ['10 x 2', '1 x 5', '2 x 1', '1 x 7']],
  ['graduated: upTo is inclusive', [[tiers('graduated'), 10]], ['10 x 2', '1 x 5']],
  [
    'graduated: a new price counts on, and repeats no fee',
    [
      [tiers('graduated'), 8],
      [tiers('graduated', 2), 4],
    ],
    ['8 x 2', '1 x 5', '2 x 4', '2 x 2', '1 x 7'],
  ],
  [
    'volume: the total picks the step, whose fee is charged once',
    [
      [tiers('volume'), 8],
      [tiers('volume', 2), 4],
    ],
    ['8 x 1', '4 x 2', '1 x 7'],
  ],
  [
    'package: each costs what it did at its first unit',
    [
      [packages('3'), 8],
      [packages('4'), 3],
    ],
    ['1 x 3', '1 x 4'],
  ],
  [
    'package: units at a flat price fill none',
    [
      [{ price: '1' }, 8],
      [packages('4'), 3],
    ],
    ['8 x 1', '1 x 4'],
  ],
])('%s', (_, used, expected) => {
  const charges = onDemandCharges(used.map(([pricing, quantity]) => ({ pricing, quantity: Fraction.of(quantity) })));
  expect(charges.flat().map(({ quantity, unitPrice }) => `${quantity.toText()} x ${unitPrice}`)).toEqual(expected);
});
