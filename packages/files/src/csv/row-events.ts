import { parseInstant, subsecondDigits } from '@meterline/calendar';
import { invalid, own, quote, sortedByKey, type Catalog } from '@meterline/contracts';
import { DecimalError, canonicalDecimal } from '@meterline/money';
import type { Column, Header } from './header.ts';
import { IdTimes } from './id-times.ts';
import { RowIds } from './row-ids.ts';
import type { Values } from './row-values.ts';

function canonicalQuantity(text: string): string {
  try {
    return canonicalDecimal(text);
  } catch (error) {
    throw error instanceof DecimalError ? invalid(`quantity ${quote(text)} ${error.message}`) : error;
  }
}

function need(value: string | undefined, column: Column): string {
  if (value === undefined) throw invalid(`${column} is empty`);
  return value;
}

const instantParts = (time: string) => [parseInstant(time) ?? 0, subsecondDigits(time)];

function dimensionsOf({ dimensions }: Values, header: Header, onlyInId: boolean): [string, string][] {
  return header.dimensions.flatMap(({ name, inId }, index): [string, string][] => {
    const value = dimensions?.[index];
    return value !== undefined && (inId || !onlyInId) ? [[name, value]] : [];
  });
}

interface Usage {
  sku: string;
  quantity: string;
}

/** Turns the rows of one file into CloudEvents. */
export class RowEvents {
  private readonly ids = new RowIds();
  private readonly idTimes = new IdTimes();

  constructor(private readonly skus: Catalog['skus'] = {}) {}

  /** Called once for each row, in the file's order. Throws a `Rejection`. */
  json(values: Values, header: Header, line: number): string[] {
    const { columns } = header;
    need(values.account, 'account');
    // Where time is the only column for a start, every row is an interval.
    const isInterval = Boolean(values.start ?? values.end ?? (columns.has('end') && !columns.has('start')));
    const event = (usage: Usage) =>
      isInterval ? this.interval(values, header, usage, line) : this.count(values, header, usage);
    if (!values.skus) {
      const sku = need(values.sku, 'sku');
      const quantity = isInterval || values.key === undefined ? values.quantity : (values.quantity ?? '1');
      return [event({ sku, quantity: need(quantity, 'quantity') })];
    }
    if (values.skus.length === 0) throw invalid('the quantity of every SKU is empty');
    // All are checked first, so that a row that is rejected takes no id.
    return values.skus.map(([sku, quantity]) => ({ sku, quantity: canonicalQuantity(quantity) })).map(event);
  }

  private interval(values: Values, header: Header, { sku, quantity }: Usage, line: number): string {
    const start = header.columns.has('start') ? need(values.start, 'start') : need(values.time, 'time');
    const [resource, end] = [need(values.resource, 'resource'), need(values.end, 'end')];
    const { state, revision } = values;
    // A timeline needs no id. Under any other measure an interval is counted once by its id, as a count is.
    const isTimeline = own(this.skus, sku)?.measure === 'time';
    const id =
      values.id ??
      (isTimeline
        ? `line-${line}`
        : this.idOf(values, header, [sku, canonicalQuantity(quantity), ...instantParts(start), ...instantParts(end)]));
    const rank = member('state', state) + member('revision', revision);
    const data = `"resource":${quoted(resource)},"sku":${quoted(sku)},"quantity":"${quantity}","end":"${end}"${rank}`;
    const idReused = !isTimeline && this.isIdReused(values, 'usage.interval', sku, start);
    return envelope(values, header, { type: 'usage.interval', id, idReused, time: start, data });
  }

  private count(values: Values, header: Header, { sku, quantity: given }: Usage): string {
    const { key, resource, revision } = values;
    const time = need(values.time, header.columns.has('time') ? 'time' : 'start');
    const quantity = canonicalQuantity(given);
    if (Number(revision ?? 0) !== 0) throw invalid('a count cannot have a revision; only intervals can be revised');
    const id = values.id ?? this.idOf(values, header, [sku, quantity, key ?? '', ...instantParts(time)]);
    const data = `"sku":${quoted(sku)},"quantity":"${quantity}"${member('key', key)}${member('resource', resource)}`;
    const idReused = this.isIdReused(values, 'usage.count', sku, time);
    return envelope(values, header, { type: 'usage.count', id, idReused, time, data });
  }

  /** To the engine such a row is a harmless retry, since a producer may stamp each attempt anew. A file does not. */
  private isIdReused({ id, source = 'csv', account = '' }: Values, type: string, sku: string, time: string): boolean {
    if (id === undefined) return false;
    const seconds = Number(instantParts(time).join('.'));
    return this.idTimes.isReused([account, source, id, type, sku], seconds);
  }

  private idOf(values: Values, header: Header, usage: (string | number)[]): string {
    const { source = 'csv', account, resource = '' } = values;
    const dimensions = values.dimensions ? sortedByKey(dimensionsOf(values, header, true)) : [];
    return this.ids.next([source, account, resource, ...usage, ...dimensions]);
  }
}

const NEEDS_ESCAPE = /["\\]|[^ -~]/;

const quoted = (text: string) => (NEEDS_ESCAPE.test(text) ? JSON.stringify(text) : `"${text}"`);
const member = (name: string, text: string | undefined) => (text === undefined ? '' : `,"${name}":${quoted(text)}`);

/** JSON.stringify takes three times as long. Times and quantities are in standard spelling, and need no escapes. */
function envelope(
  values: Values,
  header: Header,
  { type, id, idReused, time, data }: Record<'type' | 'id' | 'time' | 'data', string> & { idReused: boolean },
) {
  const { source = 'csv', account, recordedtime } = values;
  const dimensions = values.dimensions && JSON.stringify(Object.fromEntries(dimensionsOf(values, header, false)));
  const origin = member('id', id) + member('source', source) + (idReused ? ',"idreused":true' : '');
  const when = `,"time":"${time}"${member('recordedtime', recordedtime)}`;
  const more = dimensions ? `,"dimensions":${dimensions}` : '';
  return `{"specversion":"1.0"${origin},"type":"${type}"${member('subject', account)}${when},"data":{${data}${more}}}`;
}
