import type { ConfigHistory } from '@meterline/acts';
import type { Price } from '@meterline/contracts';
import type { VersionedAccountConfig, VersionedConfig } from '@meterline/contracts/responses';
import { accountUrl, apiUrl } from '../api.ts';
import { rowsOf, type Act, type Field, type Values } from './act.ts';

const MODELS = [
  ['flat', 'One price for each unit'],
  ['graduated', 'Graduated tiers'],
  ['volume', 'Volume tiers'],
  ['package', 'Packages'],
] as const;

const REACH: Field = {
  name: 'from',
  label: 'Applies to',
  options: [
    ['now', 'Usage from now on'],
    ['', 'Past usage too'],
  ],
};

/** A price's currency and unit. `per` is one unit, such as "vCPU-hour". */
export interface Basis {
  currency: string;
  per: string;
  isTime: boolean;
}

function priceFields(
  { model }: Values,
  { price, tiers, package: packaged, stoppedPrice }: Price,
  { currency, per, isTime }: Basis,
): Field[] {
  const initial = tiers?.mode ?? (packaged ? 'package' : 'flat');
  const amount: Field = { name: 'price', label: 'Price', kind: 'decimal', initial: price ?? packaged?.price };
  const steps = tiers?.steps.map((step) => [step.price, step.upTo ?? (step.fee && '-'), step.fee].join(' ').trim());
  const hint = `One step a line: its price in ${currency} per ${per}, the quantity that it goes up to, and any flat fee, such as "0.01 1000". The last has no quantity, or "-" before a fee.`;
  const tiered: Field[] = [{ name: 'steps', label: 'Steps', kind: 'lines', initial: steps?.join('\n'), hint }];
  const own: Record<string, Field[]> = {
    flat: [{ ...amount, hint: `In ${currency} per ${per}.` }],
    package: [
      { ...amount, hint: `In ${currency} per package.` },
      { name: 'size', label: 'Units in a package', kind: 'decimal', initial: packaged?.size },
    ],
  };
  const stopped: Field = {
    name: 'stoppedPrice',
    label: 'Price while stopped',
    kind: 'decimal',
    optional: true,
    initial: stoppedPrice,
  };
  return [
    { name: 'model', label: 'Price model', options: MODELS, initial },
    ...(own[model ?? initial] ?? tiered),
    ...(isTime ? [stopped] : []),
    REACH,
  ];
}

/** The result sets every price key, if only to undefined, so spreading it over a price replaces that price's model. */
function toPrice({ model, price, size, steps, stoppedPrice }: Values) {
  const toStep = ([each, upTo, fee]: string[]) => ({ price: each, upTo: upTo === '-' ? undefined : upTo, fee });
  return {
    price: model === 'flat' ? price : undefined,
    package: model === 'package' ? { size, price } : undefined,
    tiers: steps && { mode: model, steps: rowsOf(steps).map(toStep) },
    stoppedPrice,
  };
}

export type Path = readonly (string | number)[];

const at = (root: unknown, path: Path) =>
  path.reduce<unknown>((value, key) => (value as Record<string, unknown> | undefined)?.[key], root) as
    Price | undefined;

const editing = { title: 'Edit the price', confirm: 'Change the price', done: 'The price is changed.' };

/** `path` leads to a price in the catalog: a SKU's or a plan's, or one of their rates or dated changes. */
export const editListPrice = (about: string, path: Path, basis: Basis): Act<VersionedConfig> => ({
  ...editing,
  about,
  baseUrl: apiUrl(['catalog']),
  fields: (values, { config }) => priceFields(values, at(config, path) ?? {}, basis),
  write(values, { config }) {
    const body = structuredClone(config);
    const edited = at(body, path);
    if (!edited) throw new Error('that price has been removed meanwhile');
    Object.assign(edited, toPrice(values));
    return { method: 'PUT', url: (query) => apiUrl(['catalog'], { ...query, from: values.from }), body };
  },
});

function ownPrices(
  account: string,
  sku: string,
  { written }: VersionedAccountConfig,
  price: object | undefined,
  from?: string,
) {
  const body = { ...written, prices: { ...written.prices, [sku]: price } };
  return { method: 'PUT', url: (query: object) => accountUrl(account, ['config'], { ...query, from }), body } as const;
}

export const setOwnPrice = (
  account: string,
  sku: string,
  current: Price,
  basis: Basis,
): Act<VersionedAccountConfig> => ({
  ...editing,
  about: `This account's own price for ${sku}. It replaces the plan's and the list's, rates by dimension included.`,
  baseUrl: accountUrl(account, ['config']),
  fields: (values, { written }) =>
    priceFields(values, Object.hasOwn(written.prices ?? {}, sku) ? (written.prices?.[sku] ?? {}) : current, basis),
  write: (values, base) => ownPrices(account, sku, base, toPrice(values), values.from),
});

export const dropOwnPrice = (account: string, sku: string): Act<VersionedAccountConfig> => ({
  ...editing,
  title: 'Remove the own price',
  about: `From now on, ${sku} costs this account what its plan or the list says.`,
  baseUrl: accountUrl(account, ['config']),
  fields: () => [],
  write: (_values, base) => ownPrices(account, sku, base, undefined),
});

/** The latest version is the whole configuration's ETag. */
export const rollBack = (version: number): Act<ConfigHistory> => ({
  title: `Go back to version ${version}`,
  about:
    'The later edits are undone, and bills are corrected as if they had never been made. What was done to single accounts is kept.',
  confirm: 'Roll back',
  done: 'The configuration is rolled back.',
  baseUrl: apiUrl(['config', 'versions'], { limit: 1 }),
  fields: () => [],
  write: () => ({ url: (query) => apiUrl(['config', 'versions', version, 'rollback'], query), body: {} }),
});
