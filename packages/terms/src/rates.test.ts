import { toDimensions } from '@meterline/contracts';
import { expect, test } from 'vitest';
import { rateFor, rateNamed, whereOf } from './rates.ts';

const priceOf = (wheres, dimensions) => {
  const rates = wheres.map((where, index) => ({ where, price: String(index + 1) }));
  return rateFor({ price: 'own', rates }, toDimensions(Object.entries(dimensions))).pricing.price;
};

test.each([
  ["the SKU's own price where none matches", [{ cloud: 'gcp' }], 'own'],
  ['the most keys', [{ cloud: 'aws' }, { cloud: ['aws', 'gcp'], team: 'red' }], '2'],
  ['then the narrower values', [{ cloud: ['aws', 'gcp'] }, { cloud: 'aws' }], '2'],
  ['but not narrower values that do not match', [{ cloud: ['aws', 'gcp'] }, { cloud: 'gcp' }], '1'],
  ['then the first written', [{ cloud: ['aws', 'gcp'] }, { cloud: ['aws', 'ibm'] }, { team: 'red' }], '1'],
  ['of those that no other narrows', [{ cloud: ['aws', 'gcp'] }, { team: 'red' }, { cloud: 'aws' }], '2'],
])('usage gets %s', (_, wheres, price) => {
  expect(priceOf(wheres, { cloud: 'aws', team: 'red' })).toBe(price);
});

test("a rate's name does not depend on how its where is written, and finds it again", () => {
  const pricing = (where) => ({ rates: [{ where, price: '2' }] });
  const dimensions = toDimensions(Object.entries({ a: 'x', b: 'y' }));
  const { name } = rateFor(pricing({ b: ['z', 'y'], a: ['x'] }), dimensions);
  expect(whereOf(name)).toEqual({ a: 'x', b: ['y', 'z'] });
  expect(rateNamed(pricing({ a: 'x', b: ['y', 'z'] }), name).price).toBe('2');
});

test('a rate inherits the stopped price, capped at its own', () => {
  const pricing = { price: '9', stoppedPrice: '5', rates: [{ where: { a: 'x' }, price: '2' }] };
  expect(rateFor(pricing, toDimensions([['a', 'x']])).pricing.stoppedPrice).toBe('2');
});
