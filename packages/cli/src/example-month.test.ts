import type { OutputEvent } from '@meterline/contracts';
import { expect, test } from 'vitest';
import { billFiles } from './bill-files.ts';
import { arrearsText, eventText } from './tables.ts';
import { MONTH } from './test-month.ts';

const events: OutputEvent[] = [];
const { clean } = await billFiles(MONTH.files, {
  config: MONTH.config,
  withRecords: false,
  onEvent: (event) => events.push(event),
});
const invoices = events.filter((event) => event.type === 'invoice.issued');
const arrears = events.filter((event) => event.type === 'arrears.changed');

test('the example month bills what its prices say', () => {
  expect(clean).toBe(true);
  expect(Object.fromEntries(invoices.map(({ subject, data }) => [`${subject} ${data.number}`, data.total]))).toEqual({
    // The pool's 1200, and 8.875% of it.
    'harbor-games 1': '1306.50',
    // Disk 500 x 0.08, egress 900 x 0.09 + 850 x 0.05, vm 60 x 0.20 + 100 x 0.02: 177.50, and tax of 15.753125.
    'harbor-games 2': '193.25',
    // GPUs 42 x 2.50, overage 1500 x 0.008, credit -100, seats 10 x 12, commitment 10000 x 0.006.
    'lotus-labs 1': '197.00',
    // Seats 14 x 12 and 4 x 12 x 16 / 31, commitment 60, the late job 2 x 3.5 x 2.50.
    'lotus-labs 2': '270.27',
    // 173 + 336 hours at 0.20, and 44 stopped at 0.02.
    'tern-studio 1': '102.68',
  });
});

test('the balance of 20 lasts 100 hours, and the top-up clears the debt', () => {
  expect(arrears.map(({ subject, data }) => [subject, data.status, data.at])).toEqual([
    ['tern-studio', 'grace', '2026-03-06T14:00:00+01:00'],
    ['tern-studio', 'frozen', '2026-03-09T14:00:00+01:00'],
    ['tern-studio', 'cleared', '2026-03-11T09:40:00+01:00'],
  ]);
});

test('it prints on two screens, and the Amount column adds up to each total', () => {
  const blocks = invoices.map((invoice) => String(eventText(invoice)));
  expect([...blocks, arrearsText(arrears)].join('\n').split('\n').length).toBeLessThan(80);
  for (const block of blocks) {
    const [, head = '', ...rows] = block.trimEnd().split('\n');
    const cents = rows
      .filter((row) => row.length === head.length)
      .map((row) => BigInt(row.slice(row.lastIndexOf(' ')).replace(/[,.]/g, '')));
    expect(cents.slice(0, -1).reduce((sum, amount) => sum + amount)).toBe(cents.at(-1));
  }
});
