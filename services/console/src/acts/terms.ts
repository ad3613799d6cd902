import type { Subscription } from '@meterline/contracts';
import { accountUrl } from '../api.ts';
import { words } from '../format.ts';
import { optionsOf, rowsOf, type Act, type Field, type Values } from './act.ts';

const when = (name: string, label: string): Field => ({
  name,
  label,
  kind: 'date',
  optional: true,
  hint: 'Left empty, now.',
});
const editing = (account: string) => ({ baseUrl: accountUrl(account, ['config']) });

export const changePlan = (account: string, plans: readonly string[], current: string | null): Act => ({
  ...editing(account),
  title: 'Change the plan',
  about: 'The time before the change keeps its plan. Fees and allowances are shared by the second.',
  confirm: 'Change the plan',
  done: 'The plan is changed.',
  fields: () => [
    { name: 'plan', label: 'Plan', options: [...optionsOf(plans), ['', 'No plan']], initial: current ?? '' },
    when('from', 'From'),
  ],
  write: ({ plan = null, from }) => ({ url: accountUrl.bind(null, account, ['plan']), body: { plan, from } }),
});

export const closeAccount = (account: string): Act => ({
  ...editing(account),
  title: 'Close the account',
  about: 'Usage and subscriptions end, and a final invoice follows. Any debt remains.',
  confirm: 'Close the account',
  done: 'The account is closed.',
  fields: () => [when('at', 'On')],
  write: (body) => ({ url: accountUrl.bind(null, account, ['close']), body }),
});

export const endSubscription = (account: string, name: string): Act => ({
  ...editing(account),
  title: `End ${name}`,
  about: 'It ends as soon as its terms allow.',
  confirm: 'End the subscription',
  done: 'The subscription is ending.',
  fields: () => [when('at', 'On')],
  write: (body) => ({ url: accountUrl.bind(null, account, ['subscriptions', name, 'end']), body }),
});

const decimal = (name: string, label: string, optional = false): Field => ({ name, label, kind: 'decimal', optional });
const choice = (name: string, label: string, ...names: string[]): Field => ({ name, label, options: optionsOf(names) });
const billing = choice('billing', 'Billed', 'monthly', 'upfront');
const fee = decimal('fee', 'Upfront fee', true);

const fieldsByType = (sku: Field): Record<Subscription['type'], Field[]> => ({
  credit: [decimal('amount', 'Amount')],
  discount: [
    decimal('percent', 'Percent'),
    { name: 'skus', label: 'SKUs', kind: 'lines', optional: true, hint: 'One a line. Left empty, all.' },
  ],
  commitment: [
    sku,
    decimal('quantity', 'Units each period'),
    decimal('rate', 'Rate'),
    decimal('overageRate', 'Overage rate', true),
    billing,
  ],
  reservation: [
    sku,
    decimal('count', 'Units'),
    decimal('rate', 'Rate'),
    choice('per', 'Rate per', 'hour', 'month'),
    billing,
  ],
  'savings-plan': [
    decimal('hourly', 'Amount each hour'),
    { name: 'rates', label: 'Rates', kind: 'lines', hint: 'A SKU and its rate on each line: vm 0.07' },
  ],
  pool: [sku, decimal('count', 'Units'), fee],
  pack: [sku, decimal('quantity', 'Units'), fee],
  license: [
    decimal('price', 'Price of a seat'),
    decimal('quantity', 'Seats'),
    {
      name: 'cycle',
      label: 'Cycle',
      options: [['', "monthly, or its parent's"], ...optionsOf(['quarterly', 'semiannual', 'annual'])],
    },
    { name: 'parent', label: 'Add-on to', optional: true },
  ],
  minimum: [decimal('amount', 'Amount each period')],
  surcharge: [
    {
      name: 'steps',
      label: 'Steps',
      kind: 'lines',
      hint: 'A percentage on each line, and but for the last, the fee that it goes up to: 10 10000',
    },
    decimal('minimum', 'Minimum', true),
  ],
  'one-time': [decimal('price', 'Price')],
});

function toSubscription({ name: _name, renew, skus, rates, steps, months, ...plain }: Values) {
  return {
    ...plain,
    months: months && /^\d+$/.test(months) ? Number(months) : months,
    renew: renew === undefined ? undefined : true,
    skus: skus && rowsOf(skus).map((row) => row.join(' ')),
    rates: rates && Object.fromEntries(rowsOf(rates).map((row) => [row.slice(0, -1).join(' '), row.at(-1)])),
    steps: steps && rowsOf(steps).map(([percent, upTo]) => ({ percent, upTo })),
  };
}

export function addSubscription(account: string, skus: readonly string[], today: string): Act {
  const byType = fieldsByType(choice('sku', 'SKU', ...skus));
  return {
    ...editing(account),
    title: 'Add a subscription',
    about: "Its dates are in the account's time zone.",
    confirm: 'Add the subscription',
    done: 'The subscription is added.',
    fields: ({ type = 'credit', months }) => [
      { name: 'type', label: 'Type', options: Object.keys(byType).map((key) => [key, words(key)]) },
      { name: 'name', label: 'Name' },
      ...byType[type as Subscription['type']],
      { name: 'start', label: 'Start', kind: 'date', initial: today },
      ...(type === 'one-time' ? [] : [decimal('months', 'Months', true)]),
      ...(months ? [{ name: 'renew', label: 'Renews', kind: 'check', optional: true } as const] : []),
    ],
    write: (values) => ({
      method: 'PUT',
      url: accountUrl.bind(null, account, ['subscriptions', values.name ?? '']),
      body: toSubscription(values),
    }),
  };
}
