// The events out that a report reads: those of files billed here, or of a running deployment.
import { quote, type CreditNoteEvent, type InvoiceEvent, type SettledEvent } from '@meterline/contracts';
import { completeInvoice } from '@meterline/migrations';
import type { Views } from '@meterline/engine';
import type { ReadOptions } from '@meterline/files';
import type { Stream } from '@meterline/reports';
import type { Terms } from '@meterline/terms';
import { viewsOf, withDeployment } from './deployment.ts';
import { Spool } from './spool.ts';

export interface OutputFlags extends ReadOptions {
  config?: string;
  until?: number;
  account?: string;
}

interface Source {
  invoices(): Stream<InvoiceEvent>;
  creditNotes(): Stream<CreditNoteEvent>;
  settled(account?: string): Stream<SettledEvent>;
  views: Views;
}

/** With `--account`, the events are that account's alone. */
export interface Outputs extends Source {
  /** Throws for an account that is neither configured nor active. */
  termsOf(account: string): Promise<Terms>;
}

type Use<From> = (outputs: From) => Promise<void>;

async function fromFiles(
  files: string[],
  flags: OutputFlags & { config: string },
  withRecords: boolean,
  use: Use<Source>,
) {
  const { billFiles } = await import('./bill-files.ts');
  const [invoices, notes, settled] = [
    new Spool<InvoiceEvent>(),
    new Spool<CreditNoteEvent>(),
    new Spool<SettledEvent>(),
  ];
  try {
    const { pipeline, clean } = await billFiles(files, {
      ...flags,
      withRecords,
      onEvent(event) {
        if (event.subject !== (flags.account ?? event.subject)) return;
        if (event.type === 'invoice.issued') invoices.add(event);
        if (event.type === 'credit_note.issued') notes.add(event);
        if (event.type === 'period.settled') settled.add(event);
      },
    });
    await use({
      invoices: () => invoices.read(),
      creditNotes: () => notes.read(),
      settled: () => settled.read(),
      views: pipeline.views(),
    });
    if (!clean) process.exitCode = 1;
  } finally {
    for (const spool of [invoices, notes, settled]) spool.close();
  }
}

async function fromDeployment({ account }: OutputFlags, use: Use<Source>): Promise<void> {
  await withDeployment(async (deployment) =>
    use({
      async *invoices() {
        for await (const invoice of deployment.readOutputs('invoice.issued', { account }))
          yield completeInvoice(invoice);
      },
      creditNotes: () => deployment.readOutputs('credit_note.issued', { account }),
      settled: (only = account) => deployment.readOutputs('period.settled', { account: only }),
      views: await viewsOf(deployment),
    }),
  );
}

/** Without `withRecords`, files give no `period.settled` events, and are billed much sooner. */
export function withOutputs(
  files: string[],
  flags: OutputFlags,
  withRecords: boolean,
  use: Use<Outputs>,
): Promise<void> {
  const { config, until, account } = flags;
  const checked: Use<Source> = async (source) => {
    const termsOf = async (name: string) => {
      const terms = await source.views.read(name, (view) => view.terms);
      if (!terms) throw new Error(`there is no account ${quote(name)}`);
      return terms;
    };
    if (account !== undefined) await termsOf(account);
    return use({ ...source, termsOf });
  };
  if (files.length) {
    if (config === undefined) throw new Error('files of events need --config');
    return fromFiles(files, { ...flags, config }, withRecords, checked);
  }
  if (config === undefined && until === undefined) return fromDeployment(flags, checked);
  throw new Error('--config and --until go with files of events; leave them out to read the running deployment');
}
