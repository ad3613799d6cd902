import type { AccountSummary, JournalPage } from '@meterline/contracts/responses';
import { accountUrl } from '../api.ts';
import { date, isNegative, money, words } from '../format.ts';
import { useRoute } from '../router.ts';
import { useLive } from '../session.ts';
import { Download } from '../ui/download.tsx';
import { Loaded, Pager } from '../ui/loaded.tsx';
import { Card, Empty } from '../ui/parts.tsx';
import { Table, type Column } from '../ui/table.tsx';

type Entry = JournalPage['entries'][number];

/** An entry's heading, or one of its postings. */
interface Row {
  entry: Entry;
  posting?: Entry['postings'][number];
}

const EntryHeading = ({ kind, number, date: day, reference }: Entry) => (
  <>
    <strong>{words(kind)}</strong>
    <small class="name">
      {date(day)} · Entry {number}
      {reference && ` · ${reference}`}
    </small>
  </>
);

const COLUMNS: Column<Row>[] = [
  {
    title: 'Entry and ledger',
    cell: ({ entry, posting }) => (posting ? <span class="name">{posting.ledger}</span> : <EntryHeading {...entry} />),
  },
  {
    title: 'Debit',
    number: true,
    cell: ({ entry, posting }) => posting && !isNegative(posting.amount) && money(posting.amount, entry.currency),
  },
  {
    title: 'Credit',
    number: true,
    cell: ({ entry, posting }) =>
      posting && isNegative(posting.amount) && money(posting.amount.slice(1), entry.currency),
  },
];

export function JournalTab({ account: { account } }: { account: AccountSummary }) {
  const page = useLive<JournalPage>(accountUrl(account, ['journal'], { cursor: useRoute().query.cursor }));
  const downloads = (
    <>
      <Download url={accountUrl(account, ['journal.csv'])} name={`journal-${account}.csv`}>
        Download CSV
      </Download>
      <Download url={accountUrl(account, ['journal.hledger'])} name={`${account}.journal`}>
        For hledger
      </Download>
    </>
  );
  return (
    <Card
      title="Journal"
      note="The last entry posted comes first. What is not invoiced yet has none."
      actions={downloads}
    >
      <Loaded from={page}>
        {({ entries, next }) =>
          entries.length === 0 ? (
            <Empty title="No entries yet">The first comes with an invoice or a payment.</Empty>
          ) : (
            <>
              <Table
                label="Journal"
                columns={COLUMNS}
                rows={entries.flatMap((entry): Row[] => [
                  { entry },
                  ...entry.postings.map((posting) => ({ entry, posting })),
                ])}
                level={({ posting }) => (posting ? 1 : 0)}
              />
              <Pager next={next} />
            </>
          )
        }
      </Loaded>
    </Card>
  );
}
