import { isUtf8 } from 'node:buffer';
import { isObject } from '@meterline/contracts';
import avro from 'avsc';
import schemaText from '../../../schemas/usage-event.avsc?raw';
import { UndecodableError } from './errors.ts';
import { Unusable } from './logical-types.ts';
import { Float, compileWriter, readPayload } from './writer-type.ts';

export { schemaText };

export const eventType = avro.Type.forSchema(JSON.parse(schemaText) as avro.Schema, { omitRecordMethods: true });

/** Reads the payload that fills a value from `start` on. */
export type EventReader = (value: Buffer, start: number) => unknown;

type Fields = Record<string, unknown>;
type Field = { name: string; aliases: string[]; type: avro.Type };

/** Whole numbers, which floating point holds exactly. */
const WHOLE = ['revision', 'sequence', 'invoice'];

/** The type's branches if it is a union, or else itself. */
const branchesOf = (type: avro.Type) => (type as { types?: avro.Type[] }).types ?? [type];
const recordsIn = (type: avro.Type) => branchesOf(type).filter((one) => one instanceof avro.types.RecordType);
const fieldsOf = (type: avro.Type | undefined) =>
  (type ? recordsIn(type) : []).flatMap(({ fields }) => fields as Field[]);

/** A field that was renamed has its old name among its aliases. */
const findField = (fields: readonly Field[], wanted: string) =>
  fields.find(({ name }) => name === wanted) ?? fields.find(({ aliases }) => aliases.includes(wanted));

const ENVELOPE = fieldsOf(eventType);
const DATA = fieldsOf(findField(ENVELOPE, 'data')?.type);

function toJson(place: string, value: unknown, isWhole = false): unknown {
  if (value instanceof Float) {
    if (isWhole) return value.value;
    throw new UndecodableError(`${place}: cannot read "double" or "float" exactly; write a string or a decimal`);
  }
  if (value instanceof Unusable) throw new UndecodableError(`${place}: ${value.reason}`);
  if (Buffer.isBuffer(value)) {
    if (!isUtf8(value)) throw new UndecodableError(`${place}: its bytes are not UTF-8`);
    return value.toString();
  }
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, toJson(place, inner)]));
}

/** Gives a record's values under the names that `wanted` has for them. */
function projection(written: readonly Field[], wanted: readonly Field[], path: string): (record: Fields) => Fields {
  const pairs = wanted.flatMap(({ name }) => {
    const source = findField(written, name)?.name;
    return source === undefined ? [] : [{ name, source, place: path + name }];
  });
  return (record) => {
    const fields: Fields = {};
    for (const { name, source, place } of pairs) fields[name] = toJson(place, record[source], WHOLE.includes(name));
    return fields;
  };
}

function converter(writer: avro.Type): (record: Fields) => Fields {
  const data = findField(fieldsOf(writer), 'data');
  const written = fieldsOf(data?.type);
  const envelopeOf = projection(fieldsOf(writer), ENVELOPE.slice(0, -1), '');
  const dataOf = projection(written, DATA, 'data.');
  const others = written.filter((field) => !DATA.some(({ name }) => findField(written, name) === field));
  return (record) => {
    const given = data && record[data.name];
    const event = { specversion: '1.0', ...envelopeOf(record) };
    if (!isObject(given)) return event;
    const fields = dataOf(given);
    // One of the other fields may be the quantity, misnamed. The checks of an event look for that.
    for (const { name } of (fields.quantity ?? null) === null ? others : []) {
      const value = given[name];
      const plain = value instanceof Float ? value.value : Buffer.isBuffer(value) ? value.toString() : value;
      if (typeof plain === 'string' || typeof plain === 'number') fields[name] = plain;
    }
    return { ...event, data: fields };
  };
}

const signatureOf = (fields: readonly Field[]) =>
  fields.map(({ name, type }) => (name === 'data' ? `data ${type.typeName}` : `${name} ${typeNames(type)}`));

const typeNames = (type: avro.Type): string =>
  branchesOf(type)
    .map((one) => (one instanceof avro.types.MapType ? `map<${typeNames(one.valuesType as avro.Type)}>` : one.typeName))
    .join();

/** Whether it is today's schema or an earlier one of Meterline's, whose values need no conversion. */
function isOwn(writer: avro.Type): boolean {
  const known = signatureOf(DATA);
  const data = signatureOf(fieldsOf(findField(fieldsOf(writer), 'data')?.type));
  return (
    signatureOf(fieldsOf(writer)).join() === signatureOf(ENVELOPE).join() && data.every((one) => known.includes(one))
  );
}

/** Reads payloads written with the last of `schemas` as events. Throws if it describes no record. */
export function createEventReader(schemas: readonly string[]): EventReader {
  const writer = compileWriter(schemas);
  if (!(writer instanceof avro.types.RecordType)) throw new Error('it is not a record');
  const convert = isOwn(writer) ? undefined : converter(writer);
  return (value, start) => {
    const record = readPayload(writer, value, start) as Fields;
    const event = convert ? convert(record) : record;
    // In Avro null is how a field is left out. A null quantity in JSON is warned of.
    const data = event.data as Fields | undefined;
    if (data?.quantity === null) data.quantity = undefined;
    return event;
  };
}
