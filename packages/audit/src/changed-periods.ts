import { secondsOf } from '@meterline/calendar';
import { compareText, type Invoice } from '@meterline/contracts';
import type { BillingShard, InvoicedPeriod } from '@meterline/engine';
import { Decimal, decimalPlaces } from '@meterline/money';
import type { FeedMessage } from '@meterline/terms';

/** An invoiced period that should cost something else. Amounts include tax, and the corrections issued so far. */
export interface ChangedPeriod {
  account: string;
  periodStart: string;
  periodEnd: string;
  /** That of its invoice, if it has one. */
  reference: string | undefined;
  currency: string;
  invoiced: string;
  corrected: string;
  difference: string;
  /**
   * `rules`: an earlier release invoiced it under other rules, and only a reissue bills the difference. `invoice`: the
   * invoice does not follow from the log, and after a rebuild the next one corrects it.
   */
  cause: 'rules' | 'invoice';
  /** It lies behind the horizon, so no invoice will carry the difference. */
  isFinal: boolean;
}

interface Seen extends InvoicedPeriod {
  isFinal: boolean;
}

const isNonZero = (amount = '0') => !new Decimal(amount).isZero();

const corrects = ({ lines }: Invoice, { periodStart }: InvoicedPeriod) =>
  lines.some(({ correctsPeriod, from }) => correctsPeriod && secondsOf(from) === secondsOf(periodStart));

/** Follows a replay's books, and keeps the periods that differ, also once the books have forgotten them. */
export class ChangedPeriods {
  /** By account, and then by the period's start. */
  private readonly seen = new Map<string, Map<string, Seen>>();

  /** `withFacts` names the accounts that have invoices which the replay takes as they were issued. */
  constructor(
    private readonly shard: BillingShard,
    private readonly withFacts: ReadonlySet<string>,
  ) {}

  /** Runs `handle`, which gives the engine this message. */
  async around(message: FeedMessage, handle: () => Promise<void>): Promise<void> {
    if (message.type !== 'close' && message.type !== 'money') return handle();
    const { account } = message;
    const closedThrough = () => this.shard.stateOf(account)?.closedThrough ?? 0;
    const before = closedThrough();
    const mayClose = message.type === 'close' || message.event.kind === 'approval';
    if (mayClose && before > 0) await this.look(account, false);
    await handle();
    // Its invoices are void.
    if (this.shard.stateOf(account)?.isDiscarded) this.seen.delete(account);
    // An invoice that the engine works out leaves nothing to correct, so what is left comes from one that it took.
    if (closedThrough() > before) await this.look(account, this.withFacts.has(account));
  }

  async finish(): Promise<ChangedPeriod[]> {
    for (const account of this.shard.accountNames) await this.look(account, false);
    const changes = [...this.seen].flatMap(([account, periods]) =>
      [...periods.values()].flatMap((period) => changesOf(account, period)),
    );
    return changes.sort(
      (a, b) => compareText(a.account, b.account) || secondsOf(a.periodStart) - secondsOf(b.periodStart),
    );
  }

  private async look(account: string, rates: boolean): Promise<void> {
    const before = this.seen.get(account) ?? new Map<string, Seen>();
    const now = new Map([...before].map(([start, period]) => [start, { ...period, isFinal: true }]));
    // The invoice that makes a period final is also the last that can correct it.
    const last = rates && before.size > 0 ? await this.shard.lastInvoice(account) : undefined;
    for (const [start, period] of now) if (last && corrects(last, period)) now.set(start, { ...period, pending: '0' });
    for (const period of await this.shard.invoicedPeriods(account, { rates })) {
      const known = before.get(period.periodStart);
      const isReissued = known?.reference !== period.reference;
      const pending = period.pending ?? (isReissued ? undefined : known?.pending) ?? '0';
      now.set(period.periodStart, { ...period, pending, isFinal: false });
    }
    for (const [start, { waived, pending }] of now) if (!isNonZero(waived) && !isNonZero(pending)) now.delete(start);
    if (now.size > 0) this.seen.set(account, now);
    else this.seen.delete(account);
  }
}

function changesOf(account: string, { waived, pending = '0', ...period }: Seen): ChangedPeriod[] {
  const causes = [
    ['rules', waived],
    ['invoice', pending],
  ] as const;
  return causes
    .filter(([, difference]) => isNonZero(difference))
    .map(([cause, difference]) => {
      const corrected = new Decimal(period.invoiced).plus(difference).toFixed(decimalPlaces(period.invoiced));
      return { account, ...period, corrected, difference, cause };
    });
}
