import type { InvoiceEvent } from '@meterline/contracts';
import type { Deployment } from '@meterline/deployment';
import { readOutbox } from '@meterline/store';
import { describeDifference } from './meaning.ts';

export interface Difference {
  shard: number;
  /** Null for what belongs to the whole shard. */
  account: string | null;
  where: string;
  detail: string;
}

interface Issued {
  account: string | null;
  where: string;
  /** One, unless a repeat had other bytes. */
  texts: Set<string>;
}

function identify(text: string): { id: string; account: string; number: number } | undefined {
  try {
    const { id, subject, data } = JSON.parse(text) as InvoiceEvent;
    return { id, account: String(subject), number: data.number };
  } catch {
    return undefined;
  }
}

/** A shard's issued invoices, ticked off as a replay issues them again. */
export class IssuedInvoices {
  count = 0;
  private readonly unmatched = new Map<string, Issued>();
  private readonly differences: Difference[] = [];

  private constructor(private readonly shard: number) {}

  /** The outbox is read first, so that no committed invoice can slip between the two. */
  static async read(deployment: Deployment, shard: number): Promise<IssuedInvoices> {
    const { kafka, topics } = deployment;
    const issued = new IssuedInvoices(shard);
    for (const { topic, value } of await readOutbox(deployment.store('month-close', shard))) {
      if (topic === topics.invoices) issued.add(value.toString(), 'the outbox');
    }
    for await (const records of kafka.readRange(topics.invoices, shard, 0)) {
      for (const { value, offset } of records) issued.add(value?.toString() ?? '', `offset ${offset}`);
    }
    issued.count = issued.unmatched.size;
    return issued;
  }

  get isDone(): boolean {
    return this.unmatched.size === 0;
  }

  /** `isDue` says that month-close had passed the point at which it is issued. */
  match(invoice: InvoiceEvent, isDue: boolean): void {
    const texts = this.unmatched.get(invoice.id)?.texts ?? (isDue ? [null] : []);
    this.unmatched.delete(invoice.id);
    const where = `invoice ${invoice.data.number}`;
    for (const text of texts) {
      const detail = describeDifference(text, JSON.stringify(invoice));
      if (detail) this.differences.push({ shard: this.shard, account: invoice.subject, where, detail });
    }
  }

  finish(): Difference[] {
    const [{ shard }, detail] = [this, 'it does not follow from the log'];
    const unknown = [...this.unmatched.values()].map(({ account, where }) => ({ shard, account, where, detail }));
    return [...this.differences, ...unknown];
  }

  private add(text: string, place: string): void {
    const known = identify(text);
    const id = known?.id ?? place;
    const where = known ? `invoice ${known.number}` : `the invoices topic at ${place}`;
    const issued = this.unmatched.get(id) ?? { account: known?.account ?? null, where, texts: new Set<string>() };
    this.unmatched.set(id, issued);
    issued.texts.add(text);
  }
}
