import { addMonths, formatDate, parseDate } from '@meterline/calendar';
import { apiUrl } from '../api.ts';
import { month } from '../format.ts';
import { Download } from '../ui/download.tsx';
import { Card } from '../ui/parts.tsx';
import { Table, type Column } from '../ui/table.tsx';

const REPORTS = [
  { title: 'Trial balance', path: ['finance', 'trial-balance.csv'], file: 'trial-balance.csv' },
  { title: 'Revenue by SKU', path: ['finance', 'revenue.csv'], file: 'revenue.csv' },
  { title: 'Deferred revenue', path: ['finance', 'deferred-revenue.csv'], file: 'deferred-revenue.csv' },
  { title: 'Journal', path: ['journal.csv'], file: 'journal.csv' },
  { title: 'Journal for hledger', path: ['journal.hledger'], file: 'books.journal' },
];

type Report = (typeof REPORTS)[number];

/** Downloads of one month, such as `2026-01`, or of all. */
function downloads(period?: string): Column<Report> {
  const from = period && `${period}-01`;
  const range = from ? { from, to: formatDate(addMonths(parseDate(from) ?? 0, 1)) } : {};
  const span = period ? month(period) : 'All months';
  return {
    title: span,
    action: true,
    cell: ({ title, path, file }) => (
      <Download url={apiUrl(path, range)} name={period ? `${period}-${file}` : file} label={`${title}, ${span}`}>
        {span}
      </Download>
    ),
  };
}

export const AccountantsReports = ({ period }: { period: string | undefined }) => (
  <Card title="For the accountant" note="Downloads from the journal, in every currency">
    <Table
      label="For the accountant"
      rows={REPORTS}
      columns={[{ title: 'Report', cell: ({ title }) => title }, ...(period ? [downloads(period)] : []), downloads()]}
    />
  </Card>
);
