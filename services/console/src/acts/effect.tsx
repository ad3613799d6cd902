import type { ConfigResult, EditPrice, MoneyResult } from '@meterline/acts';
import { figure, isNegative, isZero, money, plural, signed } from '../format.ts';
import { Notice } from '../ui/parts.tsx';
import { Table } from '../ui/table.tsx';

const LISTED = 5;

const standing = (debt: string, currency: string) =>
  isNegative(debt) ? `${money(debt.slice(1), currency)} in credit` : `${money(debt, currency)} owed`;

function MoneyEffect({ currency, debtBefore, debtAfter, nextInvoice }: NonNullable<MoneyResult['effect']>) {
  return (
    <p>
      {isZero(nextInvoice) ? (
        <>
          From {standing(debtBefore, currency)} to <strong>{standing(debtAfter, currency)}</strong>.
        </>
      ) : (
        <>
          <strong>{signed(nextInvoice, currency)}</strong> on the next invoice, tax included.
        </>
      )}
    </p>
  );
}

function BillsEffect({ totals, accounts, priced, of }: EditPrice) {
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
      {'changes' in of ? of.price && <BillsEffect {...of.price} /> : of.effect && <MoneyEffect {...of.effect} />}
      {'changes' in of && of.changes.slice(0, LISTED).map((change) => <small class="name">{change}</small>)}
      {of.warnings?.map((warning) => (
        <Notice tone="warn" title="Note:">
          {warning}
        </Notice>
      ))}
    </section>
  );
}
