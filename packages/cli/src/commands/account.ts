// The acts on one account. The API's routes make the same checks, through the same functions.
import { randomUUID } from 'node:crypto';
import type * as Acts from '@meterline/acts';
import type { Command } from 'commander';
import {
  author,
  runEdit,
  showLines,
  withBackend,
  withChangeOptions,
  withEditOptions,
  type ChangeFlags,
} from '../changing.ts';
import { print, printable } from '../terminal.ts';

type Flags = ChangeFlags & Record<string, unknown>;
type ActName<Result> = {
  [Name in keyof typeof Acts]: (typeof Acts)[Name] extends (act: Acts.Act) => Promise<Result> ? Name : never;
}[keyof typeof Acts];

const MOMENT = "a time, or a date in the account's zone; by default, now";

function edit(act: ActName<Acts.ConfigResult>, account: string, flags: Flags, input: unknown, target?: string) {
  return runEdit(flags, (backend, acts, options) => acts[act]({ ...options, backend, account, input, target }));
}

async function showDryRun(act: ActName<Acts.MoneyResult>, { effect, documents, supersedes = [] }: Acts.MoneyResult) {
  if (!effect) return;
  const { currency, debtBefore, debtAfter, nextInvoice } = effect;
  for (const { data } of documents?.creditNotes ?? [])
    await print(`It would issue credit note ${data.number} for ${data.total} ${currency}, on invoice ${data.invoice}.`);
  if (supersedes.length > 0)
    await print(
      `It supersedes credit ${supersedes.length === 1 ? 'note' : 'notes'} ${supersedes.join(', ')}: what that took off is billed again, unless the period costs less by now.`,
    );
  const { grouped, table } = await import('../columns.ts');
  for (const { data } of documents?.invoices ?? []) {
    await print(`It would issue invoice ${data.number}, for the period from ${data.periodStart.slice(0, 10)}:`);
    const rows = data.lines.map(({ description, amount }) => [printable(description), grouped(amount)]);
    await print(`\n${table(['Line', currency], [...rows, ['Total', grouped(data.total)]], 1)}\n`);
  }
  if (act === 'addCharge') await print(`The next invoice would change by ${nextInvoice} ${currency}.`);
  else if (act === 'holdInvoice') await print('The next invoice would wait as a draft until it is approved.');
  else await print(`The debt would go from ${debtBefore} to ${debtAfter} ${currency}.`);
  await print('Nothing was sent.');
}

const SENT_AS: Partial<Record<ActName<Acts.MoneyResult>, string>> = {
  holdInvoice: 'the hold',
  approveInvoice: 'the approval',
  reissueInvoice: 'the reissue',
};

async function money(act: ActName<Acts.MoneyResult>, account: string, flags: Flags, given: object, target?: string) {
  const { dryRun = false, format, wait, id = randomUUID(), ...rest } = flags;
  const input = { id, ...rest, ...given };
  const result = await withBackend((backend, acts) =>
    acts[act]({ backend, account, input, target, dryRun, waitMs: wait * 1000, by: author() }),
  );
  if (format === 'json') return void (await print(JSON.stringify(result)));
  await showLines('warning: ', result.warnings ?? []);
  if (dryRun) return showDryRun(act, result);
  await print(printable(`Sent ${SENT_AS[act] ?? result.amount} with the id ${result.id}.`));
  for (const number of result.issued?.creditNotes ?? []) await print(`Issued credit note ${number}.`);
  for (const number of result.issued?.invoices ?? []) await print(`Issued invoice ${number}.`);
}

async function subscribe(account: string, name: string, text: string, flags: Flags) {
  const { parseDocument } = await import('@meterline/files');
  return edit(
    'addSubscription',
    account,
    flags,
    parseDocument(text, 'the subscription', (value) => value),
    name,
  );
}

function addEdits(about: (usage: string, description: string) => Command): void {
  const command = (usage: string, description: string) => withEditOptions(about(usage, description));
  command('plan <account> [plan]', 'change the plan from a time on; the present plan cancels scheduled changes')
    .option('--none', 'leave it with no plan')
    .option('--from <time>', MOMENT)
    .action((account: string, plan: string | undefined, flags: Flags) => {
      if ((plan === undefined) === !flags.none) throw new Error('give either a plan or --none');
      return edit('changePlan', account, flags, { plan: plan ?? null, from: flags.from });
    });
  command(
    'subscribe <account> <name> <yaml>',
    'add a subscription, such as "{ type: one-time, price: 50, start: 2026-03-01 }"',
  ).action(subscribe);
  command(
    'unsubscribe <account> <name>',
    'end a subscription as soon as its rules allow, or withdraw one that has not started',
  )
    .option('--at <time>', MOMENT)
    .action((account: string, name: string, flags: Flags) =>
      edit('endSubscription', account, flags, { at: flags.at }, name),
    );
  command('close <account>', 'end the account: its final invoice follows, and its debt stays')
    .option('--at <time>', MOMENT)
    .action((account: string, flags: Flags) => edit('closeAccount', account, flags, { at: flags.at }));
}

function addMoney(about: (usage: string, description: string) => Command): void {
  const command = (usage: string, description: string) =>
    withChangeOptions(about(usage, description))
      .option('--id <id>', 'makes it safe to repeat: an id counts once. By default, a new one')
      .option('--source <source>', 'what the id is unique within')
      .option('--time <time>', 'by default, now')
      .option('--currency <code>', "refuse it unless this is the account's currency");
  const ofAmount = (act: ActName<Acts.MoneyResult>) => (account: string, amount: string, flags: Flags) =>
    money(act, account, flags, { amount });
  const credit = (usage: string, description: string) =>
    command(usage, description).requiredOption('--reason <text>', 'it is printed on the credit note');
  command('pay <account> <amount>', 'record a payment')
    .option('--invoice <number>', 'the invoice that it pays; by default, the oldest')
    .action(ofAmount('recordPayment'));
  command('refund <account> <amount>', 'record a refund or chargeback')
    .option('--reason <text>')
    .action(ofAmount('refundPayment'));
  command('charge <account> <amount>', 'add a charge, before tax, to the next invoice; it may be negative')
    .requiredOption('--description <text>', 'it is printed on the invoice')
    .action(ofAmount('addCharge'));
  credit('credit <account> <invoice> <amount>', 'issue a credit note for a part of an invoice, tax included').action(
    (account: string, invoice: string, amount: string, flags: Flags) =>
      money('creditInvoice', account, flags, { amount }, invoice),
  );
  credit('void <account> <invoice>', 'issue a credit note for all of an invoice that is not credited yet').action(
    (account: string, invoice: string, flags: Flags) => money('creditInvoice', account, flags, {}, invoice),
  );
  credit(
    'write-off <account> <invoice> [amount]',
    'give up what is left to pay of an invoice, or a part of that',
  ).action((account: string, invoice: string, amount: string | undefined, flags: Flags) =>
    money('creditInvoice', account, flags, { amount, writeOff: true }, invoice),
  );
  command('hold <account>', 'keep the next invoice as a draft until it is approved')
    .requiredOption('--reason <text>', 'it is shown with the held invoice')
    .action((account: string, flags: Flags) => money('holdInvoice', account, flags, {}));
  command('approve <account>', 'issue the invoice that is held, as it should be by now').action(
    (account: string, flags: Flags) => money('approveInvoice', account, flags, {}),
  );
  credit(
    'reissue <account> <invoice>',
    'credit an invoice, and issue a new one for what its period should cost',
  ).action((account: string, invoice: string, flags: Flags) => money('reissueInvoice', account, flags, {}, invoice));
}

export function addAccount(program: Command): void {
  const account = program
    .command('account')
    .description("change an account's plan, subscriptions, money or invoices, or close it");
  const about = (usage: string, description: string) => account.command(usage).description(description);
  addEdits(about);
  addMoney(about);
}
