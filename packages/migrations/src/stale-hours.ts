// The settled hours that today's rules for metering would settle otherwise than an earlier format did.
import type { Period, Range } from '@meterline/calendar';
import type { Terms } from '@meterline/terms';

export interface StoredPeriod {
  terms: Terms;
  period: Period;
  /** The configured SKUs that the account has used. */
  skus: readonly string[];
}

interface RuleChange {
  /** The last format that had the old rule. */
  lastFormat: number;
  /** The first instant of the period that must be settled again, or Infinity. */
  staleFrom(stored: StoredPeriod): number;
}

const RULE_CHANGES: RuleChange[] = [
  {
    // Usage inside a commitment's term was not told from usage outside it.
    lastFormat: 1,
    staleFrom({ terms, period }) {
      const edges = terms.subscriptions('commitment', period).flatMap(({ active }) => [active.start, active.end]);
      return Math.min(...edges.filter((edge) => edge > period.start && edge < period.end));
    },
  },
];

/** The part of a period's `settled` time that must be settled again. It may be empty. */
export function staleAfterUpgrade(format: number, stored: StoredPeriod, settled: Range): Range {
  const from = Math.min(
    ...RULE_CHANGES.map((change) => (format <= change.lastFormat ? change.staleFrom(stored) : Infinity)),
  );
  return { start: Math.min(settled.end, Math.max(from, settled.start)), end: settled.end };
}
