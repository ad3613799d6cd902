import type { Subscription } from '@meterline/contracts';
import { commitment } from './commitment.ts';
import { license } from './license.ts';
import { oneTime } from './one-time.ts';
import { pack } from './pack.ts';
import { pool } from './pool.ts';
import { reservation } from './reservation.ts';
import type { Held, Rules } from './rules.ts';

export type { Allowance, Fee, Held, MeterContext } from './rules.ts';

const RULES: { [Type in Subscription['type']]: Rules<Extract<Subscription, { type: Type }>> } = {
  pool,
  commitment,
  reservation,
  pack,
  license,
  'one-time': oneTime,
  // These two act on the usage fee once it is known: see minimum.ts and credit.ts in the billing package.
  minimum: {},
  'savings-plan': {},
  discount: {},
  surcharge: {},
  credit: { exactTerm: true },
};

export const rulesOf = ({ config }: Held) => RULES[config.type] as Rules<Subscription>;
