// The events out that a report reads: those of files billed here, or of a running deployment.
import type { Calendar } from '@meterline/calendar';
import { quote, type InvoiceEvent, type SettledEvent } from '@meterline/contracts';
import type { ReadOptions } from '@meterline/files';
import type { Stream } from '@meterline/reports';
import { Spool } from './spool.ts';

export interface OutputFlags extends ReadOptions {
  config?: string;
  until?: number;
  account?: string;
}

/** With `--account`, the events are that account's alone. */
export interface Outputs {
  invoices(): Stream<InvoiceEvent>;
  settled(account?: string): Stream<SettledEvent>;
  /** Undefined for an account that is neither configured nor active. */
  calendarOf(account: string): Promise<Calendar | undefined>;
}

type Use = (outputs: Outputs) => Promise<void>;

async function fromFiles(files: string[], flags: OutputFlags & { config: string }, withRecords: boolean, use: Use) {
  const { billFiles } = await import('./bill-files.ts');
  const [invoices, settled] = [new Spool<InvoiceEvent>(), new Spool<SettledEvent>()];
  try {
    const { pipeline, clean } = await billFiles(files, {
      ...flags,
      withRecords,
      onEvent(event) {
        if (event.subject !== (flags.account ?? event.subject)) return;
        if (event.type === 'invoice.issued') invoices.add(event);
        if (event.type === 'period.settled') settled.add(event);
      },
    });
    const calendarOf = (account: string) => pipeline.views().read(account, ({ terms }) => terms.calendar);
    await use({ invoices: () => invoices.read(), settled: () => settled.read(), calendarOf });
    if (!clean) process.exitCode = 1;
  } finally {
    invoices.close();
    settled.close();
  }
}

async function fromDeployment({ account }: OutputFlags, use: Use): Promise<void> {
  const [{ withDeployment }, { storedTerms }] = await Promise.all([
    import('./deployment.ts'),
    import('./deployment-terms.ts'),
  ]);
  await withDeployment((deployment) =>
    use({
      invoices: () => deployment.readOutputs('invoice.issued', { account }),
      settled: (only = account) => deployment.readOutputs('period.settled', { account: only }),
      calendarOf: async (name) => (await storedTerms(deployment, name))?.calendar,
    }),
  );
}

/** Without `withRecords`, files give no `period.settled` events, and are billed much sooner. */
export function withOutputs(files: string[], flags: OutputFlags, withRecords: boolean, use: Use): Promise<void> {
  const { config, until, account } = flags;
  const checked: Use = async (outputs) => {
    if (account !== undefined && !(await outputs.calendarOf(account)))
      throw new Error(`there is no account ${quote(account)}`);
    return use(outputs);
  };
  if (files.length) {
    if (config === undefined) throw new Error('files of events need --config');
    return fromFiles(files, { ...flags, config }, withRecords, checked);
  }
  if (config === undefined && until === undefined) return fromDeployment(flags, checked);
  throw new Error('--config and --until go with files of events; leave them out to read the running deployment');
}
