// The libraries publish the types of the output events, and their declarations must not mention zod. So these types
// are written out, and not derived. This file stops compiling when one differs from its schema, even in an optional field.
import type { z } from 'zod';
import type * as Published from '../events-out.ts';
import type * as schemas from './events.ts';

/** Every field at any depth, such as `lines.meters.sku`. */
type Paths<T> = T extends readonly (infer Item)[]
  ? Paths<Item>
  : T extends object
    ? { [Key in keyof T & string]-?: Key | `${Key}.${Paths<T[Key]>}` }[keyof T & string]
    : never;

/** Assignability alone would miss an optional field that only one of the two has. */
type Misfits<From, To> = Exclude<Paths<From>, Paths<To>> | ([From] extends [To] ? never : 'a field has another type');
type Differences<Schema, Type> = Misfits<z.infer<Schema>, Type> | Misfits<Type, z.infer<Schema>>;
type None<Found extends never> = Found;

export type PublishedTypesMatchSchemas = [
  None<Differences<typeof schemas.settledHour, Published.SettledHour>>,
  None<Differences<typeof schemas.invoice, Published.Invoice>>,
  None<Differences<typeof schemas.creditNote, Published.CreditNote>>,
  None<Differences<typeof schemas.arrearsChange, Published.ArrearsChange>>,
  None<Differences<typeof schemas.alertChange, Published.AlertChange>>,
  None<Differences<typeof schemas.rejection, Published.RejectedEvent>>,
  None<Differences<typeof schemas.warning, Published.Warning>>,
];
