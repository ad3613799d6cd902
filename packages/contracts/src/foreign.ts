import type { EventMapping, Sku } from './config/types.ts';
import { readDimensionValue, toDimensions } from './dimensions.ts';
import { INPUT_TYPES, YIELDING_TYPES, type Count, type ForeignEvent } from './events-in.ts';
import { readName, readOptionalName, readQuantity } from './fields.ts';
import { own } from './order.ts';
import { Rejection, invalid, quote } from './rejection.ts';

type Skus = Readonly<Record<string, Sku>>;

export interface ForeignCounts {
  counts: Count[];
  /** The SKUs that name its type but could not be metered, and why. */
  missed: { sku: string; reason: string }[];
}

function property(data: unknown, path: string): unknown {
  const steps = path.replace(/^\$/, '').matchAll(/\[["']([^"']*)["']\]|[^.[\]]+/g);
  let value = data;
  for (const [bare, quoted] of steps) {
    value = typeof value === 'object' && value ? own(value as Record<string, unknown>, quoted ?? bare) : undefined;
  }
  return value;
}

/** The event types that SKUs meter. */
export const mappedTypes = (skus: Skus): ReadonlySet<string> =>
  new Set(Object.values(skus).flatMap(({ event }) => event?.type ?? []));

function countOf(data: unknown, sku: string, event: EventMapping, unique: boolean): Count {
  const read = <T>(reader: (field: string, value: unknown) => T, path: string | undefined) =>
    path === undefined ? undefined : reader(`property ${path}`, property(data, path));
  const dimensions = Object.entries(event.dimensionProperties ?? {}).flatMap(([name, path]): [string, string][] => {
    const value = read(readDimensionValue, path);
    return value === undefined ? [] : [[name, value]];
  });
  // As in OpenMeter, the value of a unique count is the thing that is counted.
  return {
    sku,
    quantity: read(readQuantity, unique ? undefined : event.valueProperty) ?? '1',
    key: read(readName, event.keyProperty ?? (unique ? event.valueProperty : undefined)) ?? '',
    resource: read(readOptionalName, event.resourceProperty) ?? '',
    dimensions: toDimensions(dimensions),
  };
}

/** One count for each SKU that names the event's type and finds its properties. Throws a `Rejection` if there is none. */
export function foreignCounts({ type, data }: ForeignEvent, skus: Skus): ForeignCounts {
  const found: ForeignCounts = { counts: [], missed: [] };
  let first: Rejection | undefined;
  for (const [sku, { event, measure }] of Object.entries(skus)) {
    if (event?.type !== type) continue;
    try {
      found.counts.push(countOf(data, sku, event, measure === 'unique'));
    } catch (rejection) {
      if (!(rejection instanceof Rejection)) throw rejection;
      first ??= rejection;
      found.missed.push({ sku, reason: rejection.message });
    }
  }
  if (found.counts.length) return found;
  const builtIn = [...INPUT_TYPES, ...YIELDING_TYPES].join(', ');
  throw first ?? invalid(`type ${quote(type)} is none of ${builtIn}, and no SKU names it`);
}
