import { booksKey } from '@meterline/invoicing';
import { creditNoteField, invoiceField } from '@meterline/engine';
import type { InvoiceEvent } from '@meterline/contracts';
import type { Deployment } from '@meterline/deployment';
import { FACTS, readIssued, type Issued } from '@meterline/month-close';
import type { Reader } from '@meterline/state';
import { readOutbox } from '@meterline/store';
import { describeDifference } from './meaning.ts';

export interface Difference {
  shard: number;
  /** Null for what belongs to the whole shard. */
  account: string | null;
  where: string;
  detail: string;
}

interface Found {
  /** Undefined for a record that is no document. */
  document: Issued | undefined;
  where: string;
  /** One, unless a repeat had other bytes. */
  texts: Set<string>;
}

const nameOf = ({ type, data }: Issued) => `${type === 'invoice.issued' ? 'invoice' : 'credit note'} ${data.number}`;

/** A shard's invoices and credit notes, ticked off as a replay issues them again. */
export class IssuedDocuments {
  readonly invoices: InvoiceEvent[] = [];
  creditNotes = 0;
  private readonly unmatched = new Map<string, Found>();
  private readonly differences: Difference[] = [];

  private constructor(private readonly shard: number) {}

  /** The outbox is read first, so that no committed document can slip between the two. */
  static async read(deployment: Deployment, shard: number): Promise<IssuedDocuments> {
    const { kafka, topics } = deployment;
    const issued = new IssuedDocuments(shard);
    const outbox = await readOutbox(deployment.store('month-close', shard));
    for (const { type, topic: name } of FACTS) {
      const topic = topics[name];
      for (const message of outbox) if (message.topic === topic) issued.add(type, String(message.value), 'the outbox');
      // The topic may be missing until `init` or a worker has made it.
      if ((await kafka.partitionCount(topic)) === undefined) continue;
      const { start = 0 } = (await kafka.offsets(topic))[shard] ?? {};
      if (start > 0) throw new Error(`Kafka no longer has ${topic} before offset ${start}, so it cannot be compared`);
      for await (const records of kafka.readRange(topic, shard, 0)) {
        for (const { value, offset } of records)
          issued.add(type, String(value), `the ${name} topic at offset ${offset}`);
      }
    }
    return issued;
  }

  get isDone(): boolean {
    return this.unmatched.size === 0;
  }

  /** Ticks off those that a replay starts out with, and so will not issue. */
  async matchStored(monthClose: Reader): Promise<void> {
    for (const { document } of [...this.unmatched.values()]) {
      if (!document) continue;
      const field = (document.type === 'invoice.issued' ? invoiceField : creditNoteField)(document.data.number);
      const [stored] = await monthClose.get(booksKey(document.subject), [field]);
      if (stored) this.compare(document, stored, false);
    }
  }

  /** `isDue` says that month-close had passed the point at which it is issued. */
  match(document: Issued, isDue: boolean): void {
    this.compare(document, JSON.stringify(document), isDue);
  }

  finish(): Difference[] {
    const [{ shard }, detail] = [this, 'it does not follow from the log'];
    const unknown = [...this.unmatched.values()].map(({ document, where }) => ({
      shard,
      account: document?.subject ?? null,
      where,
      detail,
    }));
    return [...this.differences, ...unknown];
  }

  private compare(document: Issued, expected: string, isDue: boolean): void {
    const texts = this.unmatched.get(document.id)?.texts ?? (isDue ? [null] : []);
    this.unmatched.delete(document.id);
    for (const text of texts) {
      const detail = describeDifference(text, expected);
      if (detail)
        this.differences.push({ shard: this.shard, account: document.subject, where: nameOf(document), detail });
    }
  }

  private add(type: Issued['type'], text: string, place: string): void {
    const document = readIssued(text, type);
    const id = document?.id ?? place;
    if (this.unmatched.get(id)?.texts.add(text)) return;
    this.unmatched.set(id, { document, where: document ? nameOf(document) : place, texts: new Set([text]) });
    if (document?.type === 'invoice.issued') this.invoices.push(document);
    else if (document) this.creditNotes++;
  }
}
