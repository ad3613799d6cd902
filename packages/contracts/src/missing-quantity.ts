// A count with no quantity is 1. These are the signs that its producer meant something else.
import { distance } from 'fastest-levenshtein';
import type { Fields } from './fields.ts';
import { invalid, quote } from './rejection.ts';

/** Marks `data` whose JSON said `"quantity": null`. In Avro, null is how a field is left out. */
export const NULL_QUANTITY = Symbol('null quantity');

const SHORT_FORMS = ['qty', 'qtys', 'qnty', 'qtty', 'quant'];
/** Words that can as well be a producer's own notes. */
const SYNONYMS = ['amount', 'count', 'total', 'units', 'usage', 'value'];

const plain = (key: string) => key.toLowerCase().replace(/[^a-z]/g, '');

function isNearMiss(key: string): boolean {
  const word = plain(key);
  if (word === 'quality') return false;
  return SHORT_FORMS.includes(word) || word === 'quantities' || distance(word, 'quantity') <= (word[0] === 'q' ? 2 : 1);
}

const isNumeric = (value: unknown) =>
  typeof value === 'number' || (typeof value === 'string' && /^[\d.]+$/.test(value));

/** Whether a key of a count with no quantity must be looked at. */
export const mayMeanQuantity = (key: string) => isNearMiss(key) || SYNONYMS.includes(plain(key));

/** Throws a `Rejection` for a near miss. Otherwise returns what there is to warn of, if anything. */
export function whyQuantityIsAssumed(event: Fields, data: Fields): string | undefined {
  const keys = Object.keys(data).filter((key) => key !== 'quantity' && mayMeanQuantity(key));
  const misspelt = keys.find(isNearMiss);
  if (misspelt !== undefined) throw invalid(`data has ${quote(misspelt)} and no quantity; name it "quantity"`);
  if (event.quantity !== undefined) throw invalid('quantity stands beside data; it belongs in data');
  if (data.key) return undefined;
  if (NULL_QUANTITY in data) return '"quantity": null, which is how JSON writes NaN';
  const synonym = keys.find((key) => isNumeric(data[key]));
  return synonym && `a number under ${quote(synonym)} and no quantity`;
}
