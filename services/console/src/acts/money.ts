import { accountUrl } from '../api.ts';
import type { Act, Field, Values } from './act.ts';

export interface Payer {
  account: string;
  currency: string;
}

const amount = ({ currency }: Payer, more: Partial<Field> = {}): Field => ({
  name: 'amount',
  label: `Amount in ${currency}`,
  kind: 'decimal',
  ...more,
});

const post =
  ({ account, currency }: Payer, path: (string | number)[], more: object = {}) =>
  (values: Values) => ({ url: accountUrl.bind(null, account, path), body: { ...values, currency, ...more } });

/** `invoice` is the one that it is for, with what is left to pay of it. */
export const recordPayment = (payer: Payer, invoice?: { number: number; left: string }): Act => ({
  title: 'Record a payment',
  about: invoice
    ? `It settles invoice ${invoice.number}.`
    : 'It settles the oldest invoices first, or tops up the balance.',
  confirm: 'Record the payment',
  done: 'The payment is recorded.',
  fields: () => [amount(payer, { initial: invoice?.left })],
  write: post(payer, ['payments'], { invoice: invoice?.number }),
});

export const refundPayment = (payer: Payer): Act => ({
  title: 'Record a refund',
  about: 'For money that went back to the customer, or a chargeback. It lowers what was paid.',
  confirm: 'Record the refund',
  done: 'The refund is recorded.',
  fields: () => [amount(payer), { name: 'reason', label: 'Reason', optional: true }],
  write: post(payer, ['refunds']),
});

export const addCharge = (payer: Payer): Act => ({
  title: 'Add a charge',
  about: 'It is a line of the next invoice, and is taxed like any other.',
  confirm: 'Add the charge',
  done: 'The charge is added.',
  fields: () => [
    amount(payer, { hint: 'Before tax. A negative amount lowers the invoice.' }),
    { name: 'description', label: 'Description' },
  ],
  write: post(payer, ['charges']),
});

const CREDITS = {
  credit: { title: 'Credit', about: 'Issues a credit note for part of the invoice.' },
  void: { title: 'Void', about: 'Issues a credit note for all that is not credited yet.' },
  writeOff: { title: 'Write off', about: 'Gives up what is left to pay, with a credit note.' },
};

export const creditInvoice = (payer: Payer, number: number, kind: keyof typeof CREDITS): Act => ({
  ...CREDITS[kind],
  confirm: 'Issue the credit note',
  done: 'The credit note is issued.',
  fields: () => [
    ...(kind === 'credit' ? [amount(payer, { hint: 'Tax included.' })] : []),
    { name: 'reason', label: 'Reason', hint: 'It is printed on the credit note.' },
  ],
  write: post(payer, ['invoices', number, 'credit-notes'], { writeOff: kind === 'writeOff' }),
});

export const reissueInvoice = (payer: Payer, number: number): Act => ({
  title: 'Reissue',
  about:
    'Credits this invoice, and issues a new one for what its period should cost now. Mend the usage or prices first.',
  confirm: 'Reissue the invoice',
  done: 'The invoice is reissued.',
  fields: () => [{ name: 'reason', label: 'Reason', hint: 'It is printed on the credit note.' }],
  write: post(payer, ['invoices', number, 'reissue']),
});

export const holdInvoice = (payer: Payer): Act => ({
  title: 'Hold',
  about: `The next invoice of ${payer.account} waits as a draft until it is approved, and later ones wait behind it.`,
  confirm: 'Hold the invoice',
  done: 'The invoice is held.',
  ignoresDebt: true,
  fields: () => [{ name: 'reason', label: 'Reason', hint: 'The customer does not see it.' }],
  write: post(payer, ['invoices', 'draft', 'hold']),
});

export const approveInvoice = (payer: Payer): Act => ({
  title: 'Approve',
  about: `Issues the held invoice of ${payer.account}, as it stands now.`,
  confirm: 'Issue the invoice',
  done: 'The invoice is issued.',
  fields: () => [],
  write: post(payer, ['invoices', 'draft', 'approve']),
});

/** Before its period is closed, an approval has nothing to issue. */
export const liftHold = (payer: Payer): Act => ({
  ...approveInvoice(payer),
  title: 'Lift the hold',
  about: `The next invoice of ${payer.account} is issued at its close, unless a review rule holds it.`,
  confirm: 'Lift the hold',
  done: 'The hold is lifted.',
});
