// The clouds' cost exports, which are told by their headers. They have too many columns for a guess.
import type { ImportMapping } from '@meterline/contracts';
import { plainName } from '../csv/header.ts';
import type { Guess } from './guess-mapping.ts';
import { isFilled, type ColumnProfile } from './profile-columns.ts';

/** A column's names in the export's versions, the best first. Case and punctuation do not matter. */
type Names = string[];

interface CostExport {
  title: string;
  account: Names;
  time: Names;
  sku: Names;
  quantity: Names;
  resource: Names;
  dimensions: Record<string, Names>;
  /** The values that mark a row as usage, and not as tax, a fee, a credit or an unused commitment. */
  where: Record<string, string[]>;
  /** How it writes a date that has slashes. */
  dateOrder?: 'mdy';
}

/**
 * Each row is what was used up in its period, so it is a count. None has an id: AWS gives a line item another one in
 * each delivery of the report, and the others have none.
 */
const COST_EXPORTS: CostExport[] = [
  {
    // Version 2 has the same names, written like line_item_usage_type.
    title: 'an AWS cost and usage report',
    account: ['lineItem/UsageAccountId', 'bill/PayerAccountId'],
    time: ['lineItem/UsageStartDate'],
    sku: ['lineItem/UsageType'],
    quantity: ['lineItem/UsageAmount'],
    resource: ['lineItem/ResourceId'],
    dimensions: {
      service: ['lineItem/ProductCode'],
      operation: ['lineItem/Operation'],
      region: ['product/regionCode', 'product/region'],
    },
    where: { 'lineItem/LineItemType': ['Usage', 'DiscountedUsage', 'SavingsPlanCoveredUsage'] },
  },
  {
    title: 'a FOCUS export',
    account: ['SubAccountId', 'BillingAccountId'],
    time: ['ChargePeriodStart'],
    sku: ['SkuId', 'SkuPriceId', 'ServiceName'],
    quantity: ['ConsumedQuantity', 'UsageQuantity', 'PricingQuantity'],
    resource: ['ResourceId'],
    dimensions: { service: ['ServiceName'], region: ['RegionId', 'Region'] },
    where: { ChargeCategory: ['Usage'], CommitmentDiscountStatus: ['Used', '', 'NULL'] },
  },
  {
    title: 'an Azure cost export',
    account: ['SubscriptionId', 'SubscriptionGuid'],
    time: ['Date', 'UsageDateTime', 'UsageDate'],
    // Meters of different services share names.
    sku: ['MeterId'],
    quantity: ['Quantity', 'UsageQuantity', 'ConsumedQuantity'],
    resource: ['ResourceId', 'InstanceId'],
    dimensions: { service: ['MeterCategory'], meter: ['MeterName'], region: ['ResourceLocation'] },
    where: { ChargeType: ['Usage'] },
    dateOrder: 'mdy',
  },
];

/** A spreadsheet may have saved the file again with the day first, which a day above 12 shows. */
function dateOrderOf(time: ColumnProfile, columns: readonly ColumnProfile[], usual: 'mdy' | undefined) {
  if (!usual || !time.values.some((value) => /^\d\d?\/\d\d?\//.test(value))) return undefined;
  const dates = columns.filter(({ kind }) => kind === 'time').flatMap(({ values }) => values);
  return dates.some((date) => Number(/^(\d\d)\//.exec(date)?.[1]) > 12) ? 'dmy' : usual;
}

function mappingOf(format: CostExport, columns: readonly ColumnProfile[]): ImportMapping | undefined {
  const find = (names: Names) => {
    const present = names.flatMap((name) => columns.filter(({ plain }) => plain === plainName(name)));
    return present.find(isFilled) ?? present[0];
  };
  const [account, time, sku, quantity] = [format.account, format.time, format.sku, format.quantity].map(find);
  if (!account || !time || !sku || !quantity) return undefined;
  const dimensions = Object.entries(format.dimensions).flatMap(([dimension, names]) => {
    const column = find(names);
    return column && column !== sku ? [[dimension, column.name] as const] : [];
  });
  const where = Object.entries(format.where).flatMap(([name, values]) => {
    const column = find([name]);
    return column ? [[column.name, values] as const] : [];
  });
  return {
    account: account.name,
    resource: find(format.resource)?.name,
    time: time.name,
    sku: sku.name,
    quantity: quantity.name,
    timeZone: time.needsZone ? 'UTC' : undefined,
    dateOrder: dateOrderOf(time, columns, format.dateOrder),
    skus: {},
    dimensions: Object.fromEntries(dimensions),
    where: Object.fromEntries(where),
  };
}

export function recogniseCostExport(columns: readonly ColumnProfile[]): Guess | undefined {
  for (const format of COST_EXPORTS) {
    const mapping = mappingOf(format, columns);
    if (mapping) return { mapping, costExport: format.title, filter: undefined, unused: [] };
  }
  return undefined;
}
