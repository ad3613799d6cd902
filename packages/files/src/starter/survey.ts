// The SKUs that a file's events call for.
import { dimensionPairs, isObject, type InputEvent } from '@meterline/contracts';
import { NO_QUANTITY } from './guess-mapping.ts';

export interface FoundSku {
  measure: 'time' | 'sum' | 'unique';
  dimensions: Set<string>;
  event?: { type: string; valueProperty?: string };
}

const MOST_SKUS = 1000;
const MOST_ACCOUNTS = 5;
const PLAIN_PROPERTY = /^[a-z_]\w*$/i;

export class Survey {
  readonly skus = new Map<string, FoundSku>();
  /** The first few. */
  readonly accounts = new Set<string>();

  add(event: InputEvent): void {
    if (this.accounts.size < MOST_ACCOUNTS) this.accounts.add(event.account);
    const given = 'dimensions' in event && typeof event.dimensions === 'string' ? event.dimensions : '';
    const dimensions = dimensionPairs(given).map(([name]) => name);
    if (event.kind === 'interval') this.note(event.sku, 'time', dimensions);
    else if (event.kind === 'count') this.note(event.sku, event.key ? 'unique' : 'sum', dimensions);
    else if (event.kind === 'state') for (const [sku] of event.items ?? []) this.note(sku, 'time', dimensions);
    else if (event.kind === 'foreign') this.addForeign(event.type, event.data);
  }

  /** A SKU for each number in its data, or else one that counts the events. */
  private addForeign(type: string, data: unknown): void {
    const numbers = Object.entries(isObject(data) ? data : {}).filter(
      ([name, value]) =>
        PLAIN_PROPERTY.test(name) && !NO_QUANTITY.test(name.toLowerCase()) && /^\d+(\.\d+)?$/.test(String(value)),
    );
    if (numbers.length === 0) this.note(type, 'sum', [], { type });
    for (const [name] of numbers) this.note(`${type}.${name}`, 'sum', [], { type, valueProperty: `$.${name}` });
  }

  private note(sku: string, measure: FoundSku['measure'], dimensions: string[], event?: FoundSku['event']): void {
    let found = this.skus.get(sku);
    if (!found) {
      if (this.skus.size === MOST_SKUS)
        throw new RangeError(`the file has more than ${MOST_SKUS} SKUs, which is no price list`);
      this.skus.set(sku, (found = { measure, dimensions: new Set(), ...(event && { event }) }));
    }
    // Only counts that all have a key are of distinct things.
    if (found.measure === 'unique' && measure === 'sum') found.measure = measure;
    for (const name of dimensions) found.dimensions.add(name);
  }
}
