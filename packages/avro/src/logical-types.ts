// Avro's logical types, as the text that JSON would have in their place.
import avro from 'avsc';

/** A value that no event can use. It does no harm in a field that is not read. */
export class Unusable {
  constructor(readonly reason: string) {}
}

const MAX_DECIMAL_BYTES = 64;
const MAX_SCALE = 160;

function decimalText(bytes: unknown, scale = 0): unknown {
  // Avro has readers ignore a logical type that stands on the wrong type.
  if (!Buffer.isBuffer(bytes)) return bytes;
  if (bytes.length === 0 || bytes.length > MAX_DECIMAL_BYTES)
    return new Unusable(`a decimal has ${bytes.length} bytes`);
  if (!Number.isInteger(scale) || scale < 0 || scale > MAX_SCALE) return new Unusable(`a decimal has scale ${scale}`);
  const unscaled = BigInt.asIntN(8 * bytes.length, BigInt(`0x${bytes.toString('hex')}`));
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, '0');
  const point = digits.length - scale;
  return `${unscaled < 0n ? '-' : ''}${digits.slice(0, point)}${scale ? '.' : ''}${digits.slice(point)}`;
}

const instantText = (decimals: number) => (ticks: unknown) => {
  const digits = String(ticks);
  if (!/^\d+$/.test(digits)) return ticks;
  const padded = digits.padStart(decimals + 1, '0');
  const date = new Date(Number(padded.slice(0, -decimals)) * 1000);
  return Number.isNaN(date.getTime()) ? ticks : `${date.toISOString().slice(0, -4)}${padded.slice(-decimals)}Z`;
};

type LogicalClass = new (schema: avro.Schema, options: avro.ForSchemaOptions) => avro.types.LogicalType;

function logicalType(convert: (value: unknown, scale?: number) => unknown): LogicalClass {
  return class extends avro.types.LogicalType {
    readonly #scale: number | undefined;

    constructor(schema: avro.Schema, options: avro.ForSchemaOptions) {
      super(schema, options);
      this.#scale = (schema as { scale?: number }).scale;
    }

    protected override _fromValue(value: unknown): unknown {
      return convert(value, this.#scale);
    }
  };
}

const refused = (reason: string) => logicalType(() => new Unusable(reason));

export const LOGICAL_TYPES = new Map([
  ['decimal', logicalType(decimalText)],
  ['big-decimal', refused('a big-decimal is not read; write a decimal with a scale, or a string')],
  ...Object.entries({ millis: 3, micros: 6, nanos: 9 }).flatMap(([unit, decimals]) => [
    [`timestamp-${unit}`, logicalType(instantText(decimals))] as const,
    [`local-timestamp-${unit}`, refused(`it has no time zone; write a timestamp-${unit}`)] as const,
  ]),
]);
