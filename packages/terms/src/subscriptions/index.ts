import type { Subscription } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { commitment } from './commitment.ts';
import { credit } from './credit.ts';
import { discount } from './discount.ts';
import { license } from './license.ts';
import { minimum } from './minimum.ts';
import { oneTime } from './one-time.ts';
import { pack } from './pack.ts';
import { pool } from './pool.ts';
import { reservation } from './reservation.ts';
import type { SubscriptionVersion, Rules } from './rules.ts';
import { savingsPlan } from './savings-plan.ts';
import { surcharge } from './surcharge.ts';
import type { Adjustment, UsageFee } from './usage-fee.ts';

export { isLevel, labelled, type Allowance, type Fee, type SubscriptionVersion, type MeterContext } from './rules.ts';
export type { Drawn, Step } from './usage-fee.ts';

/** The types that adjust the usage fee do so in this order. */
const RULES: { [Type in Subscription['type']]: Rules<Extract<Subscription, { type: Type }>> } = {
  reservation,
  'savings-plan': savingsPlan,
  pool,
  pack,
  commitment,
  license,
  'one-time': oneTime,
  discount,
  minimum,
  surcharge,
  credit,
};

export const rulesOf = ({ config }: SubscriptionVersion) => RULES[config.type] as Rules<Subscription>;

/** What `subscriptions` do to a period's usage fee. Each type sees the fee as the types before it left it. */
export function adjustUsageFee(
  subscriptions: readonly SubscriptionVersion[],
  fee: Omit<UsageFee, 'before'>,
): Adjustment[] {
  let made: Adjustment[] = [];
  for (const type of Object.keys(RULES)) {
    const all = subscriptions.filter(({ config }) => config.type === type);
    if (!all[0]) continue;
    const earlier = made;
    const before = (instant: number) =>
      Fraction.sum([...fee.metersBefore(instant).values(), ...earlier.flatMap((one) => one.before?.(instant) ?? [])]);
    made = [...earlier, ...(rulesOf(all[0]).adjust?.(all, { ...fee, before }) ?? [])];
  }
  return made.filter(({ amount }) => !amount.isZero());
}
