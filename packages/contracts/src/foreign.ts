import type { Sku } from './config/types.ts';
import { INPUT_TYPES, type Count, type ForeignEvent } from './events-in.ts';
import { readName, readOptionalName, readQuantity } from './fields.ts';
import { own } from './order.ts';
import { invalid, quote } from './rejection.ts';

function property(data: unknown, path: string): unknown {
  const steps = path.replace(/^\$/, '').matchAll(/\[["']([^"']*)["']\]|[^.[\]]+/g);
  let value = data;
  for (const [bare, quoted] of steps) {
    value = typeof value === 'object' && value ? own(value as Record<string, unknown>, quoted ?? bare) : undefined;
  }
  return value;
}

/** The counts that a foreign event stands for: one for each SKU that names its type. Throws a `Rejection`. */
export function foreignCounts({ type, data }: ForeignEvent, skus: Readonly<Record<string, Sku>>): Count[] {
  const counts: Count[] = [];
  const read = <T>(reader: (field: string, value: unknown) => T, path: string | undefined) =>
    path === undefined ? undefined : reader(`property ${path}`, property(data, path));
  for (const [sku, { event, measure }] of Object.entries(skus)) {
    if (event?.type !== type) continue;
    // As in OpenMeter, the value of a unique count is the thing that is counted.
    const unique = measure === 'unique';
    counts.push({
      sku,
      quantity: read(readQuantity, unique ? undefined : event.valueProperty) ?? '1',
      key: read(readName, event.keyProperty ?? (unique ? event.valueProperty : undefined)) ?? '',
      resource: read(readOptionalName, event.resourceProperty) ?? '',
    });
  }
  if (counts.length === 0)
    throw invalid(`type ${quote(type)} is none of ${INPUT_TYPES.join(', ')}, and no SKU names it`);
  return counts;
}
