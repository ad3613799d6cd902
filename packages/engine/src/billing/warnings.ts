// What month-close warns of.
import { outputEvent, type WarningCode } from '@meterline/contracts';
import type { Draft, PendingCorrection, PeriodBooks } from '@meterline/invoicing';
import { Decimal, moneyText } from '@meterline/money';
import type { Account } from './state.ts';

function warn(
  account: Account,
  code: WarningCode,
  identity: readonly (string | number)[],
  at: number,
  message: string,
) {
  const time = account.terms.calendar.format(at);
  account.emit(outputEvent('warning.raised', account.name, [code, ...identity], time, { code, message }));
}

const money = ({ terms }: Account, amount: Decimal | string) =>
  `${moneyText(new Decimal(amount), terms.digits)} ${terms.currency}`;

export function warnOfCreditedTwice(
  account: Account,
  books: PeriodBooks,
  pending: readonly PendingCorrection[],
  at: number,
): void {
  for (const { period, book } of books.newlyCreditedTwice(pending)) {
    const { reference = 'its invoice', credited = '0' } = book;
    const message = `The period from ${account.terms.calendar.format(period.start)} was credited ${money(account, credited)}, and a correction lowers it too, so the same money may be given back twice. To bill it once, at what it should cost now, send invoice.reissued for ${reference}.`;
    warn(account, 'credited_twice', [period.start, reference, credited], at, message);
  }
}

export function warnOfHold(
  account: Account,
  { periodStart, periodEnd, total }: Draft,
  cause: string,
  at: number,
): void {
  const message = `The invoice of ${money(account, total)} for ${periodStart} to ${periodEnd} is held: ${cause}. It and later ones wait for invoice.approved.`;
  warn(account, 'invoice_held', [periodStart], at, message);
}

export function warnOfRefund(
  account: Account,
  refund: { source: string; id: string; amount: string; time: number },
): void {
  const paid = Decimal.max(0, account.state.journal.paid);
  const message = `A refund of ${money(account, refund.amount)} is more than the ${money(account, paid)} that was paid and not yet refunded. It counts all the same.`;
  warn(account, 'refund_exceeds_paid', [refund.source, refund.id], refund.time, message);
}

export function warnOfCurrency(account: Account, former: string, paid: Decimal, at: number): void {
  const { version, currency } = account.terms;
  const message = `Configuration ${version} changes the account's currency from ${former} to ${currency}. The ${paid.toFixed()} that it has paid is not converted: correct it with a payment or a refund.`;
  warn(account, 'currency_changed', [version], at, message);
}
