// The values of which the published shapes are made. They describe output, and check nothing at run time.
import { z } from 'zod';
import { ALLOWANCE_TYPES } from './trace.ts';

/** The schemas that have a name in the published documents. */
export const registry = z.registry<{ id: string }>();

export function named<Schema extends z.ZodType>(id: string, schema: Schema): Schema {
  registry.add(schema, { id });
  return schema;
}

export const text = z.string();
export const texts = z.array(text);
export const count = z.number().meta({ type: 'integer', minimum: 0 });
export const decimal = named(
  'Decimal',
  z
    .string()
    .regex(/^-?\d+(\.\d+)?$/)
    .describe('An exact number. Do not read it as a double.'),
);
export const instant = named('Instant', z.string().meta({ format: 'date-time' }));
export const currency = z.string().regex(/^[A-Z]{3}$/);
export const paymentMode = z.enum(['invoice', 'balance']);
export const allowanceType = z.enum(ALLOWANCE_TYPES);
export const where = z.record(text, z.union([text, texts])).describe('The `where` of the rate that priced it.');
export const next = text.nullable().describe('The cursor of the next page; null on the last.');
export const period = { periodStart: instant, periodEnd: instant };

/** One of `values` as a type, but published as any text, so that adding a value breaks no client. */
export const openEnum = <Value extends string>(values: readonly Value[]) =>
  text.describe(`More may be added. So far: ${values.join(', ')}.`) as z.ZodType as z.ZodType<Value>;

/** Refers to a part of the configuration, whose schema is published already. */
export const definedElsewhere = <Type>(name: string) =>
  z.unknown().meta({ $ref: `#/components/schemas/${name}` }) as z.ZodType<Type>;
