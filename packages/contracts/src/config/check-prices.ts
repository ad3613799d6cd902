import { Zone, parseDate, parseInstant } from '@meterline/calendar';
import { Decimal } from '@meterline/money';
import { own, sortedByKey } from '../order.ts';
import { quote } from '../rejection.ts';
import { hasPrice } from './lookups.ts';
import { nearestHint, type ConfigPath, type Report } from './problems.ts';
import type { Plan, PriceList, Pricing, Rate, Sku } from './types.ts';

export interface Scope {
  skus: Record<string, Sku>;
  /** In which dates are read. */
  timeZone: string;
  report: Report;
}

const MODELS = ['price', 'tiers', 'package'] as const;

export const onlyFor = (measures: readonly string[], { measure }: Sku) =>
  `applies only to a SKU whose measure is ${measures.join(' or ')}, and this one's is ${measure}`;

export const instantOf = (moment: string, { timeZone }: Scope) =>
  parseInstant(moment) ?? Zone.named(timeZone).startOfDay(parseDate(moment) ?? 0);

/** The SKU of that name. One that is unknown is reported. */
export function knownSku(name: string, path: ConfigPath, { skus, report }: Scope): Sku | undefined {
  const sku = own(skus, name);
  if (!sku) report(path, unknownName('SKU', name, skus));
  return sku;
}

export function checkInOrder(changes: readonly { from: string }[], path: ConfigPath, scope: Scope): void {
  const instants = changes.map(({ from }) => instantOf(from, scope));
  for (const [index, instant] of instants.entries()) {
    if (instant <= (instants[index - 1] ?? -Infinity))
      scope.report([...path, index, 'from'], 'must be later than the change before it');
  }
}

export function unknownName(kind: string, name: string, known: object): string {
  return `names the unknown ${kind} ${quote(name)}${nearestHint(name, Object.keys(known))}`;
}

export function checkSteps(steps: { upTo?: string }[], path: ConfigPath, report: Report): void {
  if (steps.length === 0) report(path, 'must have at least one step');
  let below = '0';
  for (const [index, { upTo }] of steps.entries()) {
    const at = [...path, index, 'upTo'];
    if (index === steps.length - 1) {
      if (upTo !== undefined) report(at, 'must be left out of the last step, so that every quantity has a price');
    } else if (upTo === undefined) report(at, 'is missing; only the last step has none');
    else if (new Decimal(upTo).lte(below)) report(at, `must be above ${below}, because steps rise`);
    below = upTo ?? below;
  }
}

function checkRates(rates: readonly Rate[], sku: Sku, path: ConfigPath, scope: Scope): void {
  const { report } = scope;
  const declared = sku.dimensions ?? [];
  const seen = new Set<string>();
  for (const [index, rate] of rates.entries()) {
    const at = [...path, index];
    const conditions = sortedByKey(Object.entries(rate.where)).map(
      ([name, values]) => [name, [values].flat().sort()] as const,
    );
    if (conditions.length === 0) report([...at, 'where'], 'must name at least one dimension');
    for (const [name, values] of conditions) {
      if (!declared.includes(name))
        report([...at, 'where', name], `is not among the SKU's dimensions${nearestHint(name, declared)}`);
      if (values.length === 0) report([...at, 'where', name], 'must have at least one value');
    }
    if (seen.has(JSON.stringify(conditions)))
      report([...at, 'where'], 'repeats that of an earlier rate, so it would never apply');
    seen.add(JSON.stringify(conditions));
    if (!hasPrice(rate)) report(at, 'needs price, tiers or package');
    checkPriceList(rate, sku, at, scope);
  }
}

function checkPricing(pricing: Pricing, sku: Sku, path: ConfigPath, scope: Scope): void {
  const { report } = scope;
  const models = MODELS.filter((model) => pricing[model] !== undefined);
  if (models.length > 1) report(path, `has ${models.join(' and ')}, but may have only one of them`);
  if (pricing.tiers) checkSteps(pricing.tiers.steps, [...path, 'tiers', 'steps'], report);
  if (pricing.package?.size === '0') report([...path, 'package', 'size'], 'must be above 0');
  if (pricing.stoppedPrice !== undefined && sku.measure !== 'time')
    report([...path, 'stoppedPrice'], onlyFor(['time'], sku));
  checkRates(pricing.rates ?? [], sku, [...path, 'rates'], scope);
}

export function checkPriceList(prices: PriceList, sku: Sku, path: ConfigPath, scope: Scope): void {
  const { changes = [] } = prices;
  checkPricing(prices, sku, path, scope);
  for (const [index, change] of changes.entries()) {
    const at = [...path, 'changes', index];
    checkPricing(change, sku, at, scope);
    if (change.stoppedPrice === undefined && !change.rates && !hasPrice(change)) {
      scope.report(at, 'changes nothing; give it price, tiers, package, rates or stoppedPrice');
    }
  }
  checkInOrder(changes, [...path, 'changes'], scope);
}

/** The prices of a plan or an account. */
export function checkPrices(prices: Record<string, PriceList>, path: ConfigPath, scope: Scope): void {
  for (const [name, list] of Object.entries(prices)) {
    const sku = knownSku(name, [...path, name], scope);
    if (sku) checkPriceList(list, sku, [...path, name], scope);
  }
}

export function checkPlan({ prices, includes = {} }: Plan, path: ConfigPath, scope: Scope): void {
  checkPrices(prices, [...path, 'prices'], scope);
  for (const name of Object.keys(includes)) knownSku(name, [...path, 'includes', name], scope);
}
