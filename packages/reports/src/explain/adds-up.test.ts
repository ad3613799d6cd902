import { sumDecimals } from '@meterline/money';
import { expect, test } from 'vitest';
import { explainInvoice, type LineExplanation } from '../index.ts';
import { randomAccounts } from '../test-scenarios.ts';

const sum = (items: readonly { amount: string }[]) => sumDecimals(items.map(({ amount }) => amount)).toFixed();
const LARGEST = { rounding: 0.01001, record_rounding: 0.00001 };

function check(line: LineExplanation, kinds: Set<string>) {
  const context = JSON.stringify(line);
  expect(sum([...line.meters, ...line.rows]), context).toBe(sum([line]));
  for (const meter of line.meters) {
    const usage = sum(meter.rows.filter(({ kind }) => kind === 'usage'));
    expect(sum(meter.rows), context).toBe(sum([meter]));
    expect(sum([...meter.resources, meter.otherResources ?? { amount: '0' }]), context).toBe(usage);
    expect(sum(meter.hours ?? []), context).toBe(usage);
  }
  for (const { kind, amount } of [...line.rows, ...line.meters.flatMap(({ rows }) => rows)]) {
    kinds.add(kind);
    expect(kind, context).not.toBe('unexplained');
    if (kind === 'rounding' || kind === 'record_rounding')
      expect(Math.abs(+amount), context).toBeLessThan(LARGEST[kind]);
  }
}

test('every line adds up exactly, with nothing unexplained and remainders within rounding', async () => {
  const kinds = new Set<string>();
  for await (const { invoices, settled } of randomAccounts(60)) {
    const options = { earlier: invoices.map(({ data }) => data), hours: true, limit: 2 };
    const now = [...new Map(settled.map(({ data }) => [data.start, data])).values()];
    const current = ({ start, end }: { start: number; end: number }) =>
      now.filter((hour) => Date.parse(hour.start) / 1000 >= start && Date.parse(hour.start) / 1000 < end);
    for (const invoice of invoices) {
      for (const source of [{ settled: () => settled }, { current }]) {
        for (const line of (await explainInvoice(invoice, source, options)).lines) check(line, kinds);
      }
    }
  }
  expect([...kinds].sort().join(' ')).toBe(
    'allowance changed_since credit fee minimum rate record_rounding rerated rounded_up rounding tax usage',
  );
});
