import type { ConfigResult, EditPrice, MoneyResult } from '@meterline/acts';
import { date, figure, isNegative, isZero, money, period, plural, signed } from '../format.ts';
import { Notice } from '../ui/parts.tsx';
import { Table } from '../ui/table.tsx';

const LISTED = 5;

const standing = (debt: string, currency: string) =>
  isNegative(debt) ? `${money(debt.slice(1), currency)} in credit` : `${money(debt, currency)} owed`;

type Change = NonNullable<MoneyResult['effect']>;

/** `issued` is the first invoice that the act issues. What that takes over is no longer on the invoices to come. */
function DebtEffect({
  currency,
  debtBefore,
  debtAfter,
  nextInvoice,
  issued,
}: Change & { issued: { replaces?: number | undefined } | undefined }) {
  const [debtMoves, nextMoves] = [debtBefore !== debtAfter, !isZero(nextInvoice)];
  const waitingCorrection = isNegative(nextInvoice) ? nextInvoice.slice(1) : `-${nextInvoice}`;
  return (
    <>
      {debtMoves && (
        <p>
          From {standing(debtBefore, currency)} to <strong>{standing(debtAfter, currency)}</strong>.
        </p>
      )}
      {nextMoves && !issued && (
        <p>
          <strong>{signed(nextInvoice, currency)}</strong> on the next invoice, tax included.
        </p>
      )}
      {nextMoves && issued?.replaces && (
        <p>The next invoice no longer needs its correction of {signed(waitingCorrection, currency)}.</p>
      )}
      {!debtMoves && !nextMoves && <p>It stays at {standing(debtAfter, currency)}.</p>}
    </>
  );
}

function MoneyEffect({ effect, documents, supersedes = [] }: MoneyResult) {
  const issued = [
    ...(documents?.creditNotes ?? []).map(({ data }) => ({
      ...data,
      name: `Credit note ${data.number}`,
      about: `For invoice ${data.invoice}`,
    })),
    ...(documents?.invoices ?? []).map(({ data }) => ({
      ...data,
      name: `Invoice ${data.number}`,
      about: period(data.periodStart, data.periodEnd),
    })),
  ];
  return (
    <>
      {effect && <DebtEffect {...effect} issued={documents?.invoices[0]?.data} />}
      {issued.length > 0 && (
        <Table
          label="Documents to be issued"
          rows={issued}
          columns={[
            { title: 'It issues', cell: ({ name, about }) => [name, <small>{about}</small>] },
            { title: 'Total', number: true, cell: ({ total, currency }) => money(total, currency) },
          ]}
        />
      )}
      {supersedes.length > 0 && (
        <Notice
          tone="warn"
          title={`It supersedes credit ${supersedes.length > 1 ? 'notes' : 'note'} ${supersedes.join(', ')}.`}
        >
          The new invoice is for the whole period, without that credit.
        </Notice>
      )}
    </>
  );
}

function BillsEffect({ totals, accounts, later, priced, of }: EditPrice) {
  const rows = [
    ...(of > 1 ? totals.map((total) => ({ ...total, account: `All in ${total.currency}` })) : []),
    ...accounts.slice(0, LISTED),
  ];
  return (
    <>
      {rows.length === 0 ? (
        <p>No invoiced period and no bill so far changes.</p>
      ) : (
        <Table
          label="Change in money"
          rows={rows}
          columns={[
            { title: 'Account', cell: ({ account }) => account },
            { title: 'Invoiced periods', number: true, cell: ({ invoiced, currency }) => signed(invoiced, currency) },
            { title: 'Open period', number: true, cell: ({ open, currency }) => signed(open, currency) },
          ]}
        />
      )}
      {accounts.length > LISTED && (
        <small>The largest of {plural(accounts.length, 'account')} whose bills change.</small>
      )}
      {later.length > 0 && (
        <Table
          label="Change in later fees"
          rows={later.slice(0, LISTED)}
          columns={[
            { title: 'Account', cell: ({ account }) => account },
            { title: 'Period from', cell: ({ periodStart }) => date(periodStart) },
            { title: 'Fees before tax', number: true, cell: ({ amount, currency }) => signed(amount, currency) },
          ]}
        />
      )}
      {later.length > LISTED && <small>The first {LISTED} changes in later periods.</small>}
      {priced < of && (
        <Notice tone="warn" title={`Only ${figure(priced)} of ${plural(of, 'account')} were priced in time.`} />
      )}
      {accounts.some(({ invoiced }) => !isZero(invoiced)) && (
        <Notice tone="warn" title="This reaches invoiced periods.">
          The next invoice carries the correction.
        </Notice>
      )}
    </>
  );
}

/** What a dry run says that an act will do. */
export function Effect({ of }: { of: ConfigResult | MoneyResult }) {
  return (
    <section class="effect" aria-label="Effect" tabIndex={-1}>
      <h3>Effect</h3>
      {'changes' in of ? of.price && <BillsEffect {...of.price} /> : <MoneyEffect {...of} />}
      {'changes' in of && of.changes.slice(0, LISTED).map((change) => <small class="name">{change}</small>)}
      {'changes' in of && of.noEffect && (
        <Notice tone="warn" title="Nothing changes:">
          {of.noEffect}
        </Notice>
      )}
      {of.warnings?.map((warning) => (
        <Notice tone="warn" title="Note:">
          {warning}
        </Notice>
      ))}
    </section>
  );
}
