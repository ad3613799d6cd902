import type { Credit } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { Rules, SubscriptionVersion } from './rules.ts';
import { growth, unlessZero, type Adjustment, type Drawn, type Step, type UsageFee } from './usage-fee.ts';

/** What became of the usage fee during one credit's term. */
interface Paying {
  subscription: SubscriptionVersion;
  inTerm: Fraction;
  /** What the credits that expire sooner left of that. */
  offered: Fraction;
  paid: Fraction;
}

function stepsOf({ inTerm, offered, paid }: Paying, fee: Fraction): Step[] {
  const less = (description: string, amount: Fraction) => unlessZero({ type: 'credit', description, amount });
  return [
    { type: 'credit', description: 'Usage fees that a credit can pay', amount: fee.times(-1) },
    ...less('Outside its term', fee.minus(inTerm)),
    ...less('Paid by other credits', inTerm.minus(offered)),
    ...less('More than the credit had left', offered.minus(paid)),
  ];
}

/** What a credit has left, in whole minor units. */
export const leftOfCredit = (
  { config, balanceKey }: SubscriptionVersion<Credit>,
  drawn: Drawn,
  round: UsageFee['round'],
) => round(Fraction.of(config.amount).minus(drawn.get(balanceKey) ?? 0)).max(0);

/** Pays what the usage fee grew by during its term. That includes its part of a true-up. */
export const credit: Rules<Credit> = {
  exactFor: () => true,
  carriesOver: true,

  adjust(credits, { period, before, round, drawn }) {
    const { ZERO } = Fraction;
    const all = new Map<string, Paying>();
    const inOrderOfPaying = new Set<Paying>();
    for (const { amount: grown, inForce } of growth(credits, period, before)) {
      let owed = grown;
      for (const subscription of inForce) {
        const paying = all.get(subscription.id) ?? { subscription, inTerm: ZERO, offered: ZERO, paid: ZERO };
        all.set(subscription.id, paying);
        paying.inTerm = paying.inTerm.plus(grown);
        paying.offered = paying.offered.plus(owed);
        const spent = drawn.get(subscription.balanceKey) ?? ZERO;
        const taken = owed.min(leftOfCredit(subscription, drawn, round));
        if (taken.compare(0) <= 0) continue;
        owed = owed.minus(taken);
        drawn.set(subscription.balanceKey, spent.plus(taken));
        paying.subscription = subscription;
        paying.paid = paying.paid.plus(taken);
        inOrderOfPaying.add(paying);
      }
    }
    return [...inOrderOfPaying].map((paying): Adjustment => ({
      type: 'credit',
      subscription: paying.subscription,
      description: 'Credit',
      amount: paying.paid.times(-1),
      steps: () => stepsOf(paying, before(period.end)),
    }));
  },
};
