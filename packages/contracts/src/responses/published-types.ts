// The libraries publish the types of the output events, and their declarations must not mention zod. So these types
// are written out, and not derived. This file stops compiling when one differs from its schema, even in an optional field.
import type { z } from 'zod';
import type * as Published from '../events-out.ts';
import type * as schemas from './events.ts';

type AllRequired<T> = T extends object ? { [Key in keyof T]-?: AllRequired<Exclude<T[Key], undefined>> } : T;
type Assignable<From, To> = [From, AllRequired<From>] extends [To, AllRequired<To>] ? true : false;
type Same<Schema, Type> = Assignable<z.infer<Schema>, Type> | Assignable<Type, z.infer<Schema>>;
type Assert<Holds extends true> = Holds;

export type PublishedTypesMatchSchemas = [
  Assert<Same<typeof schemas.settledHour, Published.SettledHour>>,
  Assert<Same<typeof schemas.invoice, Published.Invoice>>,
  Assert<Same<typeof schemas.creditNote, Published.CreditNote>>,
  Assert<Same<typeof schemas.arrearsChange, Published.ArrearsChange>>,
  Assert<Same<typeof schemas.alertChange, Published.AlertChange>>,
  Assert<Same<typeof schemas.rejection, Published.RejectedEvent>>,
  Assert<Same<typeof schemas.warning, Published.Warning>>,
];
