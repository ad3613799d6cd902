import { quote, type CreditNote, type InvoiceEvent } from '@meterline/contracts';
import type { ExplainOptions } from '@meterline/reports';
import type { Command } from 'commander';
import { formatOption, wholeNumberArgument, withOutputOptions } from '../options.ts';
import type { OutputFlags, Outputs } from '../outputs.ts';
import { print } from '../terminal.ts';

interface ExplainFlags
  extends OutputFlags, Pick<ExplainOptions, 'line' | 'sku' | 'resource' | 'hours' | 'limit' | 'groupBy'> {
  invoice?: number;
  format: 'table' | 'json';
}

/** The invoices of the one account that is named, or that has any. */
async function accountInvoices(outputs: Outputs): Promise<InvoiceEvent[]> {
  const invoices: InvoiceEvent[] = [];
  for await (const invoice of outputs.invoices()) {
    const { subject } = invoices[0] ?? invoice;
    if (invoice.subject !== subject) {
      throw new Error(`say which account with --account, such as ${quote(subject)} or ${quote(invoice.subject)}`);
    }
    invoices.push(invoice);
  }
  return invoices;
}

function chosenInvoice(invoices: readonly InvoiceEvent[], flags: ExplainFlags): InvoiceEvent {
  const latest = invoices.at(-1);
  if (!latest) throw new Error(`no invoice has been issued${flags.account ? ` to ${quote(flags.account)}` : ''} yet`);
  const invoice = invoices.find(({ data }) => data.number === (flags.invoice ?? latest.data.number));
  if (invoice) return invoice;
  throw new Error(`${quote(latest.subject)} has no invoice ${flags.invoice}; its latest is ${latest.data.number}`);
}

async function explain(outputs: Outputs, flags: ExplainFlags): Promise<void> {
  const [{ explainInvoice }, { explanationText }] = await Promise.all([
    import('@meterline/reports'),
    import('../explanation-text.ts'),
  ]);
  const invoices = await accountInvoices(outputs);
  const invoice = chosenInvoice(invoices, flags);
  const terms = await outputs.views.read(invoice.subject, (view) => view.terms);
  const declared = Object.values(terms?.catalog.skus ?? {}).flatMap(({ dimensions = [] }) => dimensions);
  if (terms && flags.groupBy !== undefined && !declared.includes(flags.groupBy)) {
    throw new Error(`no SKU has the dimension ${quote(flags.groupBy)}`);
  }
  const creditNotes: CreditNote[] = [];
  for await (const { data } of outputs.creditNotes()) creditNotes.push(data);
  const replacedBy = invoices.find(({ data }) => data.replaces === invoice.data.number)?.data.number;
  const explanation = await explainInvoice(
    invoice,
    { settled: () => outputs.settled(invoice.subject) },
    { ...flags, earlier: invoices.map(({ data }) => data), terms, creditNotes, replacedBy },
  );
  const listed = explanation.lines.some(({ meters }) => meters.some(({ resources }) => resources.length));
  if (flags.resource !== undefined && !listed) {
    throw new Error(
      `the resource ${quote(flags.resource)} has no usage in what was asked of invoice ${invoice.data.number}`,
    );
  }
  await print(flags.format === 'json' ? JSON.stringify(explanation) : explanationText(explanation, flags.groupBy));
}

export function addExplain(program: Command): void {
  const positive = wholeNumberArgument(1, 1_000_000);
  const command = program
    .command('explain')
    .description("show the resources, hours, allowances and prices that make up an invoice's lines")
    .option('--account <name>', 'whose invoice, if more than one account has any')
    .option('--invoice <number>', 'which invoice (default: the latest)', positive)
    .option('--line <number>', 'only this line, counted from 1', positive)
    .option('--sku <name>', 'only this SKU')
    .option('--resource <name>', 'list only this resource, and only its hours')
    .option('--hours', 'list each hour')
    .option('--group-by <dimension>', "also sum each SKU's usage by this dimension")
    .option('--limit <count>', 'the most resources to list for a SKU (default: 20)', positive)
    .addOption(formatOption());
  withOutputOptions(command).action(async (files: string[], flags: ExplainFlags) => {
    const { withOutputs } = await import('../outputs.ts');
    await withOutputs(files, flags, true, (outputs) => explain(outputs, flags));
  });
}
