import { groupBy } from '@meterline/contracts';
import { minorDigits, sumDecimals } from '@meterline/money';
import { figure, table } from './columns.ts';
import type { Discard } from './discard-accounts.ts';

const ROWS_SHOWN = 20;

function listed(head: string[], rows: string[][], firstNumeric?: number): string[] {
  if (rows.length === 0) return [];
  const more = rows.length > ROWS_SHOWN ? [`and ${rows.length - ROWS_SHOWN} more; --format json lists them all`] : [];
  return [table(head, rows.slice(0, ROWS_SHOWN), firstNumeric), ...more, ''];
}

export function discardsText(discards: readonly Discard[], isDryRun: boolean): string {
  if (discards.length === 0) return 'No account matches.';
  const accepted = discards.filter(({ refusal }) => refusal === null);
  const refused = discards.flatMap(({ account, refusal }) => (refusal === null ? [] : [[account, refusal]]));
  const sums = [...groupBy(accepted, ({ currency }) => currency)].map(([currency, own]) => {
    const sum = sumDecimals(own.map(({ voided }) => voided));
    return `${figure(sum.toFixed(minorDigits(currency)))} ${currency}`;
  });
  const rows = accepted.map((one) => [one.account, String(one.invoices), `${figure(one.voided)} ${one.currency}`]);
  const [discard, voids] = isDryRun ? ['Would discard', 'void'] : ['Discarded', 'voided'];
  return [
    ...listed(['Account', 'Invoices', 'Voided'], rows, 1),
    ...listed(['Kept', 'Why'], refused),
    `${discard} ${accepted.length} of ${discards.length} accounts, and ${voids} ${sums.join(' and ') || 'nothing'}.`,
  ].join('\n');
}
