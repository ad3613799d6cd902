import { secondsOf, type Range } from '@meterline/calendar';
import { compareText, type Invoice, type InvoiceLine, type Meter } from '@meterline/contracts';
import type { LineExplanation } from '@meterline/contracts/responses';
import { Fraction, decimalPlaces } from '@meterline/money';
import { BEYOND_METERS, meterName, percent } from '../figures.ts';
import { billedBefore, originOf } from './history.ts';
import { Measured } from './measured.ts';
import { RecordedMeter, RecordedPeriod } from './recorded.ts';
import { invoicedChange, revisedRows } from './revised-rows.ts';
import type { Carrier, HourPart, Wanted } from './revisions.ts';
import { remainder, type Cause } from './rows.ts';
import type { ExplainOptions, Row } from './types.ts';
import { invoicedRows, usageRows } from './usage-rows.ts';

const CHANGED: Cause = { kind: 'changed_since', description: 'Less what has changed since the invoice' };
const MISSING: Cause = { kind: 'unexplained', description: 'Billed, but not in the records that were read' };
const MINIMUM_AND_CREDIT: Cause = {
  kind: 'rerated',
  description: `${BEYOND_METERS}, applied again`,
};

const NOTES = {
  expired:
    'The hours of this period are no longer stored: they expire once they can no longer change. ' +
    "The rows are the invoice's own. The period.settled events still have the resources and hours.",
  absent: "No period.settled event of this period was found. The rows are the invoice's own.",
  noRevisions:
    'Only the latest form of an hour is stored, so the revised hours cannot be listed here. ' +
    'The period.settled events have every revision.',
  changed: 'Usage or prices have changed since the invoice. Resources and hours are shown as they stand now.',
  later: 'Some hours were revised after this invoice. Any difference in cost is on a later invoice.',
};

/** A level whose price or allowance changed has a figure for each stretch, and its quantities are shares of those. */
const levelNotes = (meter: Meter) =>
  (meter.stretches ?? []).flatMap(({ from, to, level }) =>
    level
      ? `${meterName(meter)} was ${level.figure} from ${from} to ${to}, and counts for ${percent(level.share)} of that.`
      : [],
  );

const isTimed = ({ unit }: Meter) => /-(second|minute|hour|month)s$/.test(unit);

/** A SKU has a second, unpriced meter if some of its usage came in the wrong kind: as intervals, or as counts. */
function meterOf({ name, timed }: RecordedMeter, unmatched: readonly Meter[]): Meter | undefined {
  const own = unmatched.filter((meter) => meterName(meter) === name).sort((a, b) => b.unit.length - a.unit.length);
  return timed ? own.find(isTimed) : own.at(-1);
}

/** An edit of a SKU's unit takes one meter back whole and bills another, which no change in the hours accounts for. */
const isRemeasured = (meter: Meter, { meters }: InvoiceLine) =>
  meters.some((other) => other !== meter && meterName(other) === meterName(meter) && isTimed(other) === isTimed(meter));

/** A `usage_fee` or a `usage_correction`, and the records behind it. */
export class UsageLine implements Wanted {
  readonly period: Range;
  readonly billedBy: Carrier;
  readonly beforeBy: Carrier | undefined;
  readonly corrects: boolean;
  private readonly recorded: RecordedPeriod;

  constructor(
    readonly account: string,
    private readonly line: InvoiceLine,
    invoice: Invoice,
    private readonly options: ExplainOptions & { earlier: readonly Invoice[] },
  ) {
    this.period = { start: secondsOf(line.from), end: secondsOf(line.to) };
    this.corrects = line.type === 'usage_correction';
    const origin = originOf(line, invoice, options.earlier, options.terms);
    this.billedBy = origin;
    if (this.corrects) {
      // A revision that cost nothing got no line, so its usage is in the next correction that does.
      const last = billedBefore(line, invoice, options.earlier).findLast(({ lines }) => lines.some(hasMeters));
      this.beforeBy = last?.invoice ?? { periodEnd: origin.periodStart };
    }
    this.recorded = new RecordedPeriod({ ...options, hours: options.hours || this.corrects });
  }

  add(part: HourPart): void {
    this.recorded.add(part);
  }

  /** `current` tells that the records were the hours as they stand now. */
  explain(current: boolean): Pick<LineExplanation, 'meters' | 'rows' | 'notes'> {
    const { line, corrects, options } = this;
    const { found } = this.recorded;
    const rowsOf = (measured: Measured): Row[] => {
      if (corrects && isRemeasured(measured.meter, line)) return invoicedChange(measured.meter);
      if (!found) return corrects ? invoicedChange(measured.meter) : invoicedRows(measured.meter);
      return corrects ? revisedRows(measured) : usageRows(measured, current ? CHANGED : MISSING);
    };
    const meters = this.measured()
      .map((measured) => measured.explanation(rowsOf(measured), { ...options, hours: options.hours || corrects }))
      .filter((one) => one.rows.length || one.resources.length || one.changedLater)
      .sort((a, b) => compareText(meterName(a), meterName(b)));
    const gone = !current ? NOTES.absent : corrects ? NOTES.noRevisions : NOTES.expired;
    const notes = [
      !found && line.meters.length > 0 && gone,
      meters.some(({ rows }) => rows.some(({ kind }) => kind === CHANGED.kind)) && NOTES.changed,
      meters.some(({ changedLater }) => changedLater) && NOTES.later,
      ...line.meters.filter(({ sku }) => sku === (options.sku ?? sku)).flatMap(levelNotes),
    ];
    const rows = remainder(line.amount, line.meters, ...(corrects ? [MINIMUM_AND_CREDIT] : []));
    return { meters, rows: options.sku === undefined ? rows : [], notes: notes.filter((note) => note !== false) };
  }

  measured(): Measured[] {
    const { period, line, options } = this;
    const month = options.terms?.calendar.periodAt(period.start).monthSeconds ?? period.end - period.start;
    let unmatched = line.meters.filter(({ sku }) => sku === (options.sku ?? sku));
    const matched = this.recorded.meters.flatMap((recorded) => {
      const meter = meterOf(recorded, unmatched);
      if (meter && this.corrects && isRemeasured(meter, line)) return [];
      unmatched = unmatched.filter((other) => other !== meter);
      // An invoice lists only so many SKUs that have no price.
      const unpriced = [...recorded.prices.values()].every(({ unitPrice }) => unitPrice === null);
      if (!meter && unpriced && recorded.later.amount === 0n) return [];
      return [new Measured(meter ?? this.emptyMeter(recorded), recorded, line, month)];
    });
    const unrecorded = unmatched.map((meter) => new Measured(meter, new RecordedMeter(meter, false), line, month));
    return [...matched, ...unrecorded];
  }

  private emptyMeter({ rate: { sku, where }, timed }: RecordedMeter): Meter {
    const amount = Fraction.ZERO.toFixed(decimalPlaces(this.line.amount));
    const unit = timed ? 'unit-hours' : 'units';
    return {
      sku,
      ...(where && { where }),
      unit,
      used: '0',
      included: '0',
      billable: '0',
      amount,
      allowances: [],
      rates: [],
    };
  }
}

export const hasMeters = ({ type }: InvoiceLine) => type === 'usage_fee' || type === 'usage_correction';
