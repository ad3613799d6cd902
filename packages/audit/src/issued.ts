import type { Deployment } from '@meterline/deployment';
import { creditNoteField, invoiceField, type BillingShard } from '@meterline/engine';
import { booksKey } from '@meterline/invoicing';
import { isOfEarlierRelease } from '@meterline/migrations';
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
  invoices = 0;
  creditNotes = 0;
  /** Those that month-close took as they were issued, or would in a rebuild. The replay must take them too. */
  readonly facts: Issued[] = [];
  private readonly unmatched = new Map<string, Found>();
  private readonly differences: Difference[] = [];

  constructor(private readonly shard: number) {}

  /** The outbox is read first, so that no committed document can slip between the two. */
  static async read(
    deployment: Deployment,
    shard: number,
    { areAllFacts }: { areAllFacts: boolean },
  ): Promise<IssuedDocuments> {
    const { kafka, topics } = deployment;
    const issued = new IssuedDocuments(shard);
    const outbox = await readOutbox(deployment.store('month-close', shard));
    const { figures } = await deployment.store('month-close', shard).status();
    for (const { type, topic: name, takenBefore } of FACTS) {
      const topic = topics[name];
      for (const message of outbox)
        if (message.topic === topic) issued.add(type, String(message.value), 'the outbox', areAllFacts);
      // The topic may be missing until `init` or a worker has made it.
      if ((await kafka.partitionCount(topic)) === undefined) continue;
      const { start = 0 } = (await kafka.offsets(topic))[shard] ?? {};
      if (start > 0) throw new Error(`Kafka no longer has ${topic} before offset ${start}, so it cannot be compared`);
      for await (const records of kafka.readRange(topic, shard, 0)) {
        for (const { value, offset } of records)
          issued.add(
            type,
            String(value),
            `the ${name} topic at offset ${offset}`,
            areAllFacts || offset < (figures[takenBefore] ?? 0),
          );
      }
    }
    return issued;
  }

  get isDone(): boolean {
    return this.unmatched.size === 0;
  }

  /** `place` names a record that is no document. */
  add(type: Issued['type'], text: string, place: string, isFact: boolean): void {
    const document = readIssued(text, type);
    const id = document?.id ?? place;
    if (this.unmatched.get(id)?.texts.add(text)) return;
    this.unmatched.set(id, { document, where: document ? nameOf(document) : place, texts: new Set([text]) });
    if (!document) return;
    if (document.type === 'invoice.issued') this.invoices++;
    else this.creditNotes++;
    if (isFact || (document.type === 'invoice.issued' && isOfEarlierRelease(document))) this.facts.push(document);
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

  /** `billing` is the replay's engine, at the end of the log. */
  finish(billing: Pick<BillingShard, 'stateOf'>): Difference[] {
    const [{ shard }, detail] = [this, 'it does not follow from the log'];
    const wasEntered = ({ type, subject, data }: Issued) =>
      data.number <= (billing.stateOf(subject)?.[type === 'invoice.issued' ? 'invoices' : 'creditNotes'] ?? 0);
    const left = this.facts
      .filter((fact) => !wasEntered(fact))
      .map((document) => ({ document, where: nameOf(document) }));
    const unknown = [...this.unmatched.values(), ...left].map(({ document, where }) => ({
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
}
