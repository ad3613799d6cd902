import { Decimal } from '@meterline/money';
import { firstRepeat } from '../collections.ts';
import { INPUT_TYPES } from '../events-in.ts';
import { LIMITS } from '../limits.ts';
import { quote } from '../rejection.ts';
import { checkPriceList, onlyFor, type Scope } from './check-prices.ts';
import { nearestHint, type ConfigPath, type Report } from './problems.ts';
import type { Sku } from './types.ts';

const MEASURES_OF_KEY = {
  roundUp: ['time'],
  minimumSeconds: ['time'],
  each: ['sum', 'duration'],
  percentile: ['percentile'],
  sampleSeconds: ['percentile'],
};

const MEASURES_OF_PER = { second: ['duration'], minute: ['duration'], month: ['time'] };

function checkMeasure(sku: Sku, path: ConfigPath, report: Report): void {
  const { measure, per, each, percentile } = sku;
  for (const [key, measures] of Object.entries(MEASURES_OF_KEY)) {
    if (sku[key as keyof Sku] !== undefined && !measures.includes(measure))
      report([...path, key], onlyFor(measures, sku));
  }
  if (per !== 'hour' && !MEASURES_OF_PER[per].includes(measure))
    report([...path, 'per'], onlyFor(MEASURES_OF_PER[per], sku));
  if (each?.step === '0') report([...path, 'each', 'step'], 'must be above 0');
  if (each?.max !== undefined && (each.max === '0' || new Decimal(each.max).lt(each.min ?? 0))) {
    report([...path, 'each', 'max'], 'must be above 0, and at least min');
  }
  if (percentile !== undefined && (new Decimal(percentile).lte(1) || new Decimal(percentile).gt(100))) {
    report([...path, 'percentile'], `must be above 1 and at most 100 (95 drops the highest 5%), not ${percentile}`);
  }
}

function checkDimensions({ dimensions = [] }: Sku, path: ConfigPath, report: Report): void {
  const repeated = firstRepeat(dimensions);
  if (repeated !== undefined) report(path, `names ${quote(repeated)} twice`);
  if (dimensions.length > LIMITS.dimensionsPerEvent)
    report(path, `may have at most ${LIMITS.dimensionsPerEvent} names`);
}

function checkEvent({ event, measure, dimensions = [] }: Sku, path: ConfigPath, report: Report): void {
  if (!event) return;
  const { type, keyProperty, valueProperty, dimensionProperties = {} } = event;
  if (measure === 'time' || measure === 'duration')
    report(path, 'gives counts, so measure must be sum, max, unique or percentile');
  if (INPUT_TYPES.some((one) => one === type))
    report([...path, 'type'], `names the built-in type ${type}, whose events say their own SKU`);
  if (measure === 'unique' && keyProperty === undefined && valueProperty === undefined) {
    report(path, 'needs keyProperty, to say what is counted as unique');
  }
  for (const name of Object.keys(dimensionProperties).filter((one) => !dimensions.includes(one))) {
    report([...path, 'dimensionProperties', name], `is not among the SKU's dimensions${nearestHint(name, dimensions)}`);
  }
}

export function checkSku(sku: Sku, path: ConfigPath, scope: Scope): void {
  checkPriceList(sku, sku, path, scope);
  checkMeasure(sku, path, scope.report);
  checkDimensions(sku, [...path, 'dimensions'], scope.report);
  checkEvent(sku, [...path, 'event'], scope.report);
}
