import { compareText } from '@meterline/contracts';
import { accountNames, invoicedPeriods, type AccountView, type Views } from '@meterline/engine';
import { commitmentUse } from '../commitments.ts';
import { csv } from './csv.ts';

const COLUMNS = {
  account: 'text',
  subscription: 'text',
  type: 'text',
  periodStart: 'text',
  periodEnd: 'text',
  unit: 'text',
  size: 'number',
  used: 'number',
  utilisation: 'number',
  coverage: 'number',
  remaining: 'number',
} as const;

export interface CommitmentOptions {
  /** By default, every account. */
  account?: string | undefined;
  /** Whether a billing period that starts then is wanted. */
  wants?(periodStart: string): boolean;
}

async function* rowsOf(views: Views, options: CommitmentOptions) {
  const read = async (view: AccountView) => {
    if (view.terms.subscriptionVersions.length === 0) return [];
    const wanted = (await view.receivables())
      .filter(({ periodStart }) => options.wants?.(periodStart) !== false)
      .sort((a, b) => Date.parse(a.periodStart) - Date.parse(b.periodStart));
    const periods = await invoicedPeriods(
      view,
      wanted.map(({ number }) => number),
    );
    return periods.flatMap(commitmentUse).map((use) => ({ account: view.name, ...use }));
  };
  const names = options.account === undefined ? (await accountNames(views)).sort(compareText) : [options.account];
  for (const name of names) yield (await views.read(name, read)) ?? [];
}

/** A row for each commitment in each invoiced period, with the late usage that has come since. */
export const commitmentsCsv = (views: Views, options: CommitmentOptions = {}) => csv(COLUMNS, rowsOf(views, options));
