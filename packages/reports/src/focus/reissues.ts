// A reissue bills its period anew. So that no usage counts twice, whatever it supersedes is exported as money alone.
import { groupBy, type Invoice, type InvoiceEvent, type InvoiceLine } from '@meterline/contracts';
import type { Terms } from '@meterline/terms';
import { isInvoiceFor, originOf } from '../explain/history.ts';
import type { Stream } from '../explain/types.ts';

/** Every reissue, by account. */
export async function reissuesIn(invoices: Stream<InvoiceEvent>): Promise<Map<string, InvoiceEvent[]>> {
  const reissues: InvoiceEvent[] = [];
  for await (const invoice of invoices) if (invoice.data.replaces !== undefined) reissues.push(invoice);
  return groupBy(reissues, ({ subject }) => subject);
}

/** One account's reissues. */
export class Reissues {
  /** For each reissued period that has been met, the invoice that last rated it whole. */
  private readonly ratedAnew: Invoice[] = [];

  constructor(
    private readonly all: readonly InvoiceEvent[],
    private readonly terms: Terms,
  ) {}

  replacementOf(number: number): InvoiceEvent | undefined {
    return this.all.find(({ data }) => data.replaces === number);
  }

  /** The invoice that stands for the period of `first`, and those that it replaced. Ask in the order of the periods. */
  follow(first: InvoiceEvent): { standing: InvoiceEvent; replaced: Invoice[] } {
    const replaced: Invoice[] = [];
    let standing = first;
    for (let next; (next = this.replacementOf(standing.data.number)); standing = next) replaced.push(standing.data);
    const usage = replaced.length > 0 && standing.data.lines.find(({ type }) => type === 'usage_fee');
    if (usage) this.ratedAnew.push(originOf(usage, standing.data, replaced, this.terms));
    return { standing, replaced };
  }

  /** Whether a line corrects a period that a reissue has rated anew since. `origin` is the invoice that first had it. */
  supersede(line: InvoiceLine, origin: Invoice): boolean {
    return (
      line.correctsPeriod === true &&
      this.ratedAnew.some((one) => one.number > origin.number && isInvoiceFor(one, line))
    );
  }
}
