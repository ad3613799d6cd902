// Runs against a test double of the registry's REST API, which can fail in ways that a real one cannot be made to.
import { once } from 'node:events';
import { createServer } from 'node:http';
import avro from 'avsc';
import { describe, expect, onTestFinished, test } from 'vitest';
import { AvroCodec } from './codec.ts';
import { RegistryUnavailableError, UndecodableError } from './errors.ts';
import { isAvro, withSchemaIds } from './framing.ts';
import { count, EVENTS, frame, variant, withoutNulls, write } from './test-support.ts';

const today = variant((fields) => fields);
const long = (value) => avro.Type.forSchema('long').toBuffer(value);
const json = (status, body) => (response) =>
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
const serving = (schema) => json(200, { id: 1, schema: JSON.stringify(schema) });
const missing = json(404, { error_code: 40403, message: 'Schema not found' });

async function registryDouble(answer, options = {}) {
  const double = { answer, requests: 0, codec: undefined };
  const server = createServer((request, response) => ++double.requests && double.answer(response, request)).listen(
    0,
    '127.0.0.1',
  );
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  double.codec = new AvroCodec({ url: `http://127.0.0.1:${server.address().port}` }, options);
  return double;
}

async function decoded(codec, value, timeMs?) {
  await codec.prepare([{ value, timeMs }]);
  return withoutNulls(codec.decode(value));
}

test('only Confluent framing is Avro', () => {
  const values = [frame(1, Buffer.alloc(0)), Buffer.from('{"a":1}'), Buffer.alloc(4), Buffer.alloc(0), null];
  expect(values.map(isAvro)).toEqual([true, false, false, false, false]);
});

test('each type of event comes back as it was', async () => {
  const { codec } = await registryDouble(serving(today));
  await codec.register('usage');
  for (const event of [...EVENTS, { ...count, data: { sku: 'users', key: 'ann' } }]) {
    expect(await decoded(codec, codec.encode(event))).toEqual(event);
  }
});

test('numbers, large states and awkward SKUs are encoded without loss', async () => {
  const { codec } = await registryDouble(serving(today));
  await codec.register('usage');
  const skus = ['__proto__', 'constructor', '\ufffd', ...Array.from({ length: 900 }, (_, index) => `sku-${index}`)];
  const items = (quantity) => Object.fromEntries(skus.map((sku) => [sku, quantity]));
  const state = (data) => ({ ...EVENTS[2], data });
  const [large, small] = [state({ items: items(1.5), quantity: 7, revision: '3' }), count].map((e) => codec.encode(e));
  expect(await decoded(codec, large)).toEqual(state({ items: items('1.5'), quantity: '7', revision: 3 }));
  expect(Object.keys(codec.decode(large).data.items)).toEqual(skus);
  expect(await decoded(codec, small)).toEqual(count);
});

test('what the schema cannot hold is refused by name', async () => {
  const { codec } = await registryDouble(serving(today));
  expect(() => codec.encode(count)).toThrow('must be registered');
  await codec.register('usage');
  expect(() => codec.encode({ ...count, type: 'prompt' })).toThrow('send other types as JSON');
  expect(() => codec.encode({ ...count, data: { sku: 5 } })).toThrow('at data.sku');
});

describe('an answer that says nothing about the schema is an outage', () => {
  test.each([
    ['500', json(500, { error_code: 50001, message: 'Error in the backend data store' })],
    ['401', json(401, { error_code: 401, message: 'Unauthorized' })],
    ['403', json(403, { error_code: 40301, message: 'Denied' })],
    ['429', json(429, null)],
    ['the 404 of a wrong path', json(404, { error_code: 404, message: 'HTTP 404 Not Found' })],
    ['the 404 of a proxy', (response) => response.writeHead(404).end()],
    ['a login page', (response) => response.end('<html>')],
    ['other JSON', json(200, { status: 'ok' })],
    ['a dropped connection', (response) => response.destroy()],
    ['silence', () => undefined],
    ['half an answer', (response) => response.write('{')],
  ])('%s', async (_, answer) => {
    const double = await registryDouble(answer, { timeoutMs: 500 });
    const value = write(1, today, count);
    await expect(double.codec.prepare([{ value }])).rejects.toThrow(RegistryUnavailableError);
    expect(() => double.codec.decode(value)).toThrow(RegistryUnavailableError);
    double.answer = serving(today);
    await expect.poll(() => decoded(double.codec, value), { timeout: 30_000 }).toEqual(count);
  });
});

test.each([
  ['Protobuf', json(200, { schemaType: 'PROTOBUF', schema: 'message A {}' }), /PROTOBUF, not Avro/],
  ['malformed', serving({ type: 'record', name: 'A' }), /schema 1 is not compatible/],
  ['no record', serving('string'), /schema 1 is not compatible/],
])('a schema that is %s rejects its events, and is asked for once', async (_, answer, reason) => {
  const double = await registryDouble(answer);
  await expect(decoded(double.codec, write(1, today, count))).rejects.toThrow(UndecodableError);
  await expect(decoded(double.codec, write(1, today, count))).rejects.toThrow(reason);
  expect(double.requests).toBe(1);
});

test('a missing id is remembered for old records, and asked for again for new ones', async () => {
  const double = await registryDouble(missing);
  for (let round = 0; round < 3; round++) {
    await expect(decoded(double.codec, write(9, today, count), 0)).rejects.toThrow('has no schema 9');
  }
  await expect(decoded(double.codec, write(2 ** 31, today, count))).rejects.toThrow(UndecodableError);
  expect(double.requests).toBe(1);
  double.answer = serving(today);
  expect(await decoded(double.codec, write(9, today, count), Date.now())).toEqual(count);
});

describe('another schema', () => {
  const decimal = (type, scale) => ({ ...type, logicalType: 'decimal', precision: 18, scale });
  const bytes = decimal({ type: 'bytes' }, 2);
  const hex = (text) => Buffer.from(text, 'hex');
  const stamp = (unit) => ({ type: 'long', logicalType: `timestamp-${unit}` });
  const quantity = (type) => ({ name: 'quantity', type });

  async function read(field, value) {
    const schema = variant(() => [field]);
    const { codec } = await registryDouble(serving(schema));
    const head = write(1, variant(() => []), { ...count, data: {} }); // prettier-ignore
    const tail = value.raw ?? avro.Type.forSchema(field.type, { wrapUnions: true }).toBuffer(value);
    return (await decoded(codec, Buffer.concat([head, tail]))).data;
  }

  test.each([
    ['a decimal whose byte is a digit', quantity(bytes), hex('32'), { quantity: '0.50' }],
    ['a decimal whose bytes are digits', quantity(['null', bytes]), { bytes: hex('3839') }, { quantity: '143.93' }],
    ['a negative decimal', { name: 'amount', type: bytes }, hex('ff38'), { amount: '-2.00' }],
    [
      'a fixed decimal',
      quantity(decimal({ type: 'fixed', name: 'D', size: 8 })),
      hex('0020000000000001'),
      { quantity: '9007199254740993' },
    ],
    [
      'decimals in a map',
      { name: 'items', type: { type: 'map', values: bytes } },
      { vm: hex('05') },
      { items: { vm: '0.05' } },
    ],
    ['text as bytes', quantity('bytes'), Buffer.from('1.5'), { quantity: '1.5' }],
    ['a long of 61 bits', quantity('long'), { raw: hex('828080808080808020') }, { quantity: '1152921504606846977' }],
    ['a wider union', quantity(['null', 'string', 'int', 'double']), { int: 7 }, { quantity: 7 }],
    ['a promoted revision', { name: 'revision', type: 'double' }, 3, { revision: 3 }],
    [
      'an enum',
      { name: 'state', type: { type: 'enum', name: 'S', symbols: ['created'] } },
      'created',
      { state: 'created' },
    ],
    ['a renamed field', { name: 'units', aliases: ['quantity'], type: 'string' }, '500', { quantity: '500' }],
    ['a misnamed quantity, for the checks to find', { name: 'qty', type: 'string' }, '500', { qty: '500' }],
    ['milliseconds', { name: 'end', type: stamp('millis') }, 1767225600120, { end: '2026-01-01T00:00:00.120Z' }],
    ['microseconds', { name: 'end', type: stamp('micros') }, 1767225600000007, { end: '2026-01-01T00:00:00.000007Z' }],
  ])('is read with %s', async (_, field, value, data) => {
    expect(await read(field, value)).toEqual(data);
  });

  test.each([
    ['binary floating point', quantity('double'), 0.1, /data.quantity: cannot read "double"/],
    [
      'floating point in a map',
      { name: 'items', type: { type: 'map', values: 'float' } },
      { vm: 1 },
      /data.items: cannot read "double"/,
    ],
    ['bytes that are no text', quantity('bytes'), hex('ff'), /data.quantity: its bytes are not UTF-8/],
    ['a decimal of no bytes', quantity(bytes), hex(''), /data.quantity: a decimal has 0 bytes/],
    ['a big-decimal', quantity({ type: 'bytes', logicalType: 'big-decimal' }), hex('023204'), /big-decimal/],
    [
      'a time with no zone',
      { name: 'end', type: { type: 'long', logicalType: 'local-timestamp-millis' } },
      1,
      /no time zone/,
    ],
  ])('is refused with %s', async (_, field, value, reason) => {
    await expect(read(field, value)).rejects.toThrow(reason);
  });

  test('is read with its record and envelope renamed, and its data in a schema that it refers to', async () => {
    const data = today.fields.at(-1).type;
    const fields = today.fields
      .slice(1, -1)
      .map((field) => ({ ...field, name: `_${field.name}`, aliases: [field.name] }));
    const schema = (type) => ({ type: 'record', name: 'Other', fields: [...fields, { name: 'data', type }] });
    const references = [{ name: data.name, subject: 'a/b', version: 3 }];
    const { codec } = await registryDouble((response, { url }) =>
      (url === '/subjects/a%2Fb/versions/3'
        ? serving(data)
        : json(200, { schema: JSON.stringify(schema(data.name)), references }))(response),
    );
    const renamed = Object.fromEntries(fields.map(({ name, aliases }) => [name, count[aliases[0]]]));
    expect(await decoded(codec, write(1, schema(data), { ...renamed, data: count.data }))).toEqual(count);
  });
});

describe('a schema id in the __value_schema_id header', () => {
  const guid = Buffer.from('01cc0e0e0e53c14a1a8f1a000000000001', 'hex');
  const framed = (id, value = write(1, today, count).subarray(5)) =>
    withSchemaIds([{ value, headers: { __value_schema_id: id } }])[0].value;

  test.each([
    [Buffer.of(0, 0, 0, 0, 9), '/schemas/ids/9'],
    [guid, '/schemas/guids/cc0e0e0e-53c1-4a1a-8f1a-000000000001'],
  ])('is looked up', async (id, path) => {
    const { codec } = await registryDouble((response, { url }) => (url === path ? serving(today) : missing)(response));
    expect(await decoded(codec, framed(id))).toEqual(count);
  });

  test('is missing from a registry that knows no GUIDs', async () => {
    const { codec } = await registryDouble((response, { url }) =>
      (url.includes('guids') ? json(404, {}) : missing)(response),
    );
    await expect(decoded(codec, framed(guid))).rejects.toThrow('has no schema cc0e0e0e');
  });

  test('leaves JSON as it is', () => {
    const value = Buffer.from(` ${JSON.stringify(count)}\n`);
    expect(framed(guid, value)).toBe(value);
  });
});

describe('corrupt bytes', () => {
  const head = write(1, variant(() => []), { ...count, data: {} }); // prettier-ignore
  const only = (name, type) => variant(() => [{ name, type }]);
  const items = only('items', { type: 'map', values: 'string' });
  const nulls = only('extra', { type: 'array', items: 'null' });
  const huge = long(2 ** 50);

  test.each([
    ['a huge string', only('sku', 'string'), [huge]],
    ['a negative string', only('sku', 'string'), [long(-3)]],
    ['a string that is not UTF-8', only('sku', 'string'), [long(1), Buffer.of(0xff)]],
    ['a huge map', items, [huge]],
    ['an endless count', items, [Buffer.alloc(400, 0xff)]],
    ['a huge array of nothing', nulls, [huge, long(0)]],
    ['a block that points back at itself', nulls, [long(-1), long(-2)]],
    ['a huge skipped map', only('extra', { type: 'map', values: 'null' }), [huge, long(-1)]],
    ['endless nesting', only('extra', ['null', 'UsageData']), [Buffer.alloc(200_000, 2)]],
    ['a branch that does not exist', only('sku', ['null', 'string']), [long(7)]],
    ['trailing bytes', only('sku', 'string'), [long(0), long(0)]],
  ])('%s', async (_, schema, tail) => {
    const { codec } = await registryDouble(serving(schema));
    await expect(decoded(codec, Buffer.concat([head, ...tail]))).rejects.toThrow(/is not valid Avro for schema 1/);
  });

  test('every truncation', async () => {
    const { codec } = await registryDouble(serving(today));
    for (const value of EVENTS.map((event) => write(1, today, event))) {
      await codec.prepare([{ value }]);
      for (let length = 0; length < value.length; length++) {
        expect(() => codec.decode(value.subarray(0, length))).toThrow(UndecodableError);
      }
    }
  });
});
