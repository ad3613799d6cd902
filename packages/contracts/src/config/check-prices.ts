import { Zone, parseDate, parseInstant } from '@meterline/calendar';
import { Decimal } from '@meterline/money';
import { own } from '../order.ts';
import { quote } from '../rejection.ts';
import { nearestHint, type ConfigPath, type Report } from './problems.ts';
import type { PriceList, Pricing, Sku, TierStep } from './types.ts';

export interface Scope {
  skus: Record<string, Sku>;
  /** In which dates are read. */
  timeZone: string;
  report: Report;
}

const MODELS = ['price', 'tiers', 'package'] as const;

/** The other built-in types may be named: format 1 allowed them, and a SKU that names one keeps its events. */
const RESERVED_TYPES = ['usage.interval', 'resource.state', 'usage.count', 'payment.received'];

const onlyForTime = ({ measure }: Sku) => `applies only to a SKU whose measure is time, and this one's is ${measure}`;

export function unknownName(kind: string, name: string, known: object): string {
  return `names the unknown ${kind} ${quote(name)}${nearestHint(name, Object.keys(known))}`;
}

function checkSteps(steps: TierStep[], path: ConfigPath, report: Report): void {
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

function checkPricing(pricing: Pricing, sku: Sku, path: ConfigPath, report: Report): void {
  const models = MODELS.filter((model) => pricing[model] !== undefined);
  if (models.length > 1) report(path, `has ${models.join(' and ')}, but may have only one of them`);
  if (pricing.tiers) checkSteps(pricing.tiers.steps, [...path, 'tiers', 'steps'], report);
  if (pricing.package?.size === '0') report([...path, 'package', 'size'], 'must be above 0');
  if (pricing.stoppedPrice !== undefined && sku.measure !== 'time') report([...path, 'stoppedPrice'], onlyForTime(sku));
}

function checkPriceList(prices: PriceList, sku: Sku, path: ConfigPath, { timeZone, report }: Scope): void {
  checkPricing(prices, sku, path, report);
  let previous = -Infinity;
  for (const [index, change] of (prices.changes ?? []).entries()) {
    const at = [...path, 'changes', index];
    checkPricing(change, sku, at, report);
    if (change.stoppedPrice === undefined && MODELS.every((model) => change[model] === undefined)) {
      report(at, 'changes nothing; give it price, tiers, package or stoppedPrice');
    }
    const from = parseInstant(change.from) ?? Zone.named(timeZone).startOfDay(parseDate(change.from) ?? 0);
    if (from <= previous) report([...at, 'from'], 'must be later than the change before it');
    previous = from;
  }
}

export function checkSku(sku: Sku, path: ConfigPath, scope: Scope): void {
  const { report } = scope;
  checkPriceList(sku, sku, path, scope);
  if (sku.measure !== 'time' && sku.per !== 'hour') report([...path, 'per'], onlyForTime(sku));
  if (sku.measure !== 'time' && sku.roundUp) report([...path, 'roundUp'], onlyForTime(sku));
  if (!sku.event) return;
  const { type, keyProperty, valueProperty } = sku.event;
  if (sku.measure === 'time') report([...path, 'event'], 'gives counts, so measure must be sum, max or unique');
  if (RESERVED_TYPES.includes(type)) {
    report([...path, 'event', 'type'], `names the built-in type ${type}, whose events say their own SKU`);
  }
  if (sku.measure === 'unique' && keyProperty === undefined && valueProperty === undefined) {
    report([...path, 'event'], 'needs keyProperty, to say what is counted as unique');
  }
}

/** The prices of a plan or an account. */
export function checkPrices(prices: Record<string, PriceList>, path: ConfigPath, scope: Scope): void {
  for (const [name, list] of Object.entries(prices)) {
    const sku = own(scope.skus, name);
    if (sku) checkPriceList(list, sku, [...path, name], scope);
    else scope.report([...path, name], unknownName('SKU', name, scope.skus));
  }
}
