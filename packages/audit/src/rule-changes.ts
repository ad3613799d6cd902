import { BillingShard } from '@meterline/engine';
import { compareText, type Invoice, type InvoiceEvent } from '@meterline/contracts';
import { Decimal, decimalPlaces } from '@meterline/money';
import { MemoryStore } from '@meterline/state';
import type { FeedMessage } from '@meterline/terms';
import { DOCUMENTS_HELD } from './comparison.ts';

/** An invoiced period that this version's rules bill otherwise. Amounts include tax, and the corrections issued so far. */
export interface RuleChange {
  account: string;
  periodStart: string;
  periodEnd: string;
  currency: string;
  invoiced: string;
  corrected: string;
  difference: string;
  /** It lies behind the horizon, so no invoice will carry the difference. */
  isFinal: boolean;
}

type Side = 'invoiced' | 'corrected';
type PeriodSums = Record<Side, Decimal> & Pick<Invoice, 'periodStart' | 'periodEnd' | 'currency'> & { digits: number };

interface Account {
  /** The end of its last invoiced period, and the start of the earliest that its next invoice can correct. */
  invoicedUntil: number;
  finalBefore: number;
  /** By their start. */
  periods: Map<number, PeriodSums>;
}

const seconds = (instant: string) => Date.parse(instant) / 1000;

/** Bills a shard's whole feed with no regard to what was issued, and holds each period against its invoices. */
export class RuleChanges {
  private readonly accounts = new Map<string, Account>();

  private constructor(
    private readonly shard: BillingShard,
    private readonly memory: MemoryStore,
  ) {}

  static async open(issued: readonly InvoiceEvent[]): Promise<RuleChanges> {
    const memory = new MemoryStore();
    const changes = new RuleChanges(await BillingShard.open(memory), memory);
    for (const { subject, data } of issued) {
      const account = changes.accounts.get(subject) ?? { invoicedUntil: 0, finalBefore: 0, periods: new Map() };
      changes.accounts.set(subject, account);
      account.invoicedUntil = Math.max(account.invoicedUntil, seconds(data.periodEnd));
      add(account, 'invoiced', data);
    }
    return changes;
  }

  async take(message: FeedMessage): Promise<void> {
    const { shard, accounts } = this;
    for await (const _step of shard.handle(message));
    if (message.type === 'close') {
      const account = accounts.get(message.account);
      if (account && message.periodStart < account.invoicedUntil) account.finalBefore = message.finalBefore;
    }
    for (const event of shard.takeEvents()) {
      const account = accounts.get(event.subject);
      if (event.type === 'invoice.issued' && account && seconds(event.data.periodEnd) <= account.invoicedUntil)
        add(account, 'corrected', event.data);
    }
    if (shard.workspace.size > DOCUMENTS_HELD) this.memory.apply(shard.drain());
  }

  finish(): RuleChange[] {
    const changes = [...this.accounts].flatMap(([account, { periods, finalBefore }]) =>
      [...periods]
        .filter(([, { invoiced, corrected }]) => !invoiced.eq(corrected))
        .map(([start, { invoiced, corrected, digits, ...period }]) => ({
          account,
          ...period,
          invoiced: invoiced.toFixed(digits),
          corrected: corrected.toFixed(digits),
          difference: corrected.minus(invoiced).toFixed(digits),
          isFinal: start < finalBefore,
        })),
    );
    return changes.sort((a, b) => compareText(a.account, b.account) || seconds(a.periodStart) - seconds(b.periodStart));
  }
}

/** A correction counts towards the period that it corrects. */
function add({ periods }: Account, side: Side, invoice: Invoice): void {
  const digits = decimalPlaces(invoice.total);
  for (const { correctsPeriod, from, to, amount } of invoice.lines) {
    const [periodStart, periodEnd] = correctsPeriod ? [from, to] : [invoice.periodStart, invoice.periodEnd];
    const none = { invoiced: new Decimal(0), corrected: new Decimal(0) };
    const sums = periods.get(seconds(periodStart)) ?? {
      periodStart,
      periodEnd,
      currency: invoice.currency,
      digits,
      ...none,
    };
    periods.set(seconds(periodStart), { ...sums, [side]: sums[side].plus(amount) });
  }
}
