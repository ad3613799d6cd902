import { ALLOWANCE_TYPES } from '@meterline/contracts';
import { text, texts } from '@meterline/contracts/shapes';
import { z } from 'zod';

export * from '@meterline/contracts/shapes';
export const paymentMode = z.enum(['invoice', 'balance']);
export const allowanceType = z.enum(ALLOWANCE_TYPES);
export const where = z.record(text, z.union([text, texts])).describe('The `where` of the rate that priced it.');
export const next = text.nullable().describe('The cursor of the next page; null on the last.');
export const reference = (name: string) => z.unknown().meta({ $ref: `#/components/schemas/${name}` });
