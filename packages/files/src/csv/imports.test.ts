import { readConfig } from '@meterline/contracts';
import { describe, expect, it } from 'vitest';
import { entriesOf } from '../testing.ts';

const T = '2026-01-15T09:30:00Z';
const LATER = '2026-01-15T09:30:00.12Z';

async function read(text, document, options = {}) {
  const notes = [];
  const catalog = async () => readConfig(document);
  const entries = await entriesOf(text, { catalog, onNote: (note) => notes.push(note), ...options });
  const events = entries.map((entry) =>
    entry.json ? JSON.parse(entry.json) : `${entry.line}: ${entry.rejection.message}`,
  );
  return { events, notes };
}

const imported = (text, mapping, options = {}) => read(text, { imports: { m: mapping } }, { as: 'm', ...options });

describe('a mapping', () => {
  const gateway = {
    account: { value: 'acme' },
    time: 'When',
    skus: { input: 'Prompt', output: 'Answer' },
    dimensions: { model: 'Model', via: { value: 'api' } },
    where: { Status: ['ok', 200] },
  };
  const header = 'When,Model,Status,Prompt,Answer\n';

  it('gives an event for each SKU that has a quantity, and counts the rows that it skips', async () => {
    const rows = [
      `${T},large,ok,10,0`,
      'never,large,error,x,',
      `${T},,200.0,,7`,
      `${T},large,ok,,`,
      `${T},large,ok,1,x`,
    ];
    const { events, notes } = await imported(`Log of January\n${header}${rows.join('\n')}\n${header}`, gateway);
    expect(events.map((event) => event.data ?? event)).toEqual([
      { sku: 'input', quantity: '10', dimensions: { model: 'large', via: 'api' } },
      { sku: 'output', quantity: '0', dimensions: { model: 'large', via: 'api' } },
      { sku: 'output', quantity: '7', dimensions: { via: 'api' } },
      '6: the quantity of every SKU is empty',
      '7: the quantity of output "x" is not a number such as 12.5',
    ]);
    expect(events[0]).toMatchObject({ type: 'usage.count', subject: 'acme', time: T });
    expect(notes).toEqual([expect.stringMatching(/skipped 1 row by the where of imports.m: 1 for Status "error"$/)]);
  });

  it('counts a skipped row once, though it waited behind an ambiguous number', async () => {
    const rows = [`${T};a;ok;1.234;`, `${T};a;no;1;`, `${T};a;ok;0,5;`];
    const { events, notes } = await imported(header.replaceAll(',', ';') + rows.join('\n'), gateway);
    expect([events.map(({ data }) => data.quantity), notes]).toEqual([
      ['1234', '0.5'],
      [expect.stringMatching(/skipped 1 row /)],
    ]);
  });

  it('reads only the columns that it names, in any case, and takes its own zone unless a flag is given', async () => {
    const mapping = {
      account: 'Team',
      resource: 'Job',
      skus: { cpu: 'CPUs' },
      start: 'From',
      end: 'To',
      timeZone: 'UTC+8',
    };
    const text = 'TEAM|job|cpus|State|from|to\na|7|4|FAILED|2026-01-15 17:30|2026-01-15 18:30';
    const data = { resource: '7', sku: 'cpu', quantity: '4', end: '2026-01-15T10:30:00Z' };
    expect((await imported(text, mapping)).events.map((event) => [event.time, event.data])).toEqual([[T, data]]);
    expect((await imported(text, mapping, { timeZone: 'UTC' })).events[0].time).toBe('2026-01-15T17:30:00Z');
  });

  const calls = { account: { value: 'a' }, sku: { value: 'calls' }, time: 'When' };

  it('counts each row of one column as 1', async () => {
    const { events } = await imported(`When\n${T}\n${T}`, calls);
    expect(events).toMatchObject([{ data: { quantity: '1' } }, { data: { quantity: '1' } }]);
    expect(events[0].id).not.toBe(events[1].id);
  });

  it.each([
    [
      'Report\nWhen,Model,Status,Input\n',
      gateway,
      /:2: imports.m names "Prompt", "Answer", which the header lacks; its columns are "When", "Model", "Status", "Input"$/,
    ],
    ['a;b;c\n1;2;3', calls, /:1: imports.m names "When", .* "a", "b", "c"$/],
    ['When,When\n', calls, /the column "When" twice/],
    ['When,Qty\n', calls, /no quantity; name the column "Qty"/],
  ])('refuses %j', async (text, mapping, message) => {
    await expect(imported(text, mapping)).rejects.toThrow(message);
  });

  const log = { ...calls, quantity: 'Seconds', columns: ['Caller', 'When', 'Seconds'] };
  const quantities = ({ events }) => events.map((event) => event.data?.quantity ?? event);

  it.each([
    [`"100","${T}","13"\n"101","${T}","47"`, ['13', '47']],
    [`1,2,3;${T};1,5\n101;${T};47`, ['1.5', '47']],
    [`Caller\tWhen\tSeconds\n100\t${T}\t13`, ['13']],
    [`# calls\n\n"Ann\nLee",${T},13\n101,${T},47`, ['13', '47']],
    [
      `100,${T}\n\n101,${T},47\nx,y,1`,
      ['1: the row has 2 cells, but the header has 3', '47', expect.stringMatching(/^4: /)],
    ],
  ])('reads %j by its columns', async (text, expected) => {
    expect(quantities(await imported(text, log))).toEqual(expected);
  });

  it('refuses a file with another number of columns', async () => {
    await expect(imported(`100,${T},13,ok`, log)).rejects.toThrow(/columns names 3 columns.*this line has 4$/);
  });

  it('takes its own order of dates unless a flag is given', async () => {
    const [text, mapping] = ['When\n03/04/2026', { ...calls, timeZone: 'UTC', dateOrder: 'mdy' }];
    expect((await imported(text, mapping)).events[0].time).toBe('2026-03-04T00:00:00Z');
    expect((await imported(text, mapping, { dateOrder: 'dmy' })).events[0].time).toBe('2026-04-03T00:00:00Z');
  });

  it('joins an id of several columns, with one spelling of a time and no doubt where a part ends', async () => {
    const rows = [
      `a|b,c,${T}`,
      `a,b|c,${T}`,
      'a,b|c,2026-01-15 17:30:00.0 +08',
      `${'x'.repeat(500)},c,${T}`,
      `,c,${T}`,
      `,c,${T}`,
    ];
    const { events } = await imported(['A,B,When', ...rows].join('\n'), { ...calls, id: ['A', 'B', 'When'] });
    expect(events.map(({ id }) => id)).toEqual([
      `a\\|b|c|${T}`,
      `a|b\\|c|${T}`,
      `a|b\\|c|${T}`,
      expect.stringMatching(/^[\da-f]{64}$/),
      expect.stringMatching(/-1$/),
      expect.stringMatching(/-2$/),
    ]);
  });

  it('marks a row whose id an earlier row of its account and SKU had at another time', async () => {
    const rows = [
      `k,a,s,${T}`,
      'k,a,s,2026-01-15T17:30:00.0+08:00',
      `k,b,s,${LATER}`,
      `k,a,t,${LATER}`,
      `k,a,s,${LATER}`,
    ];
    const mapping = { id: 'Id', account: 'Who', sku: 'What', time: 'When' };
    const { events } = await imported(['Id,Who,What,When', ...rows].join('\n'), mapping);
    expect(events.map(({ idreused }) => idreused)).toEqual([undefined, undefined, undefined, undefined, true]);
  });

  it('is named by --as', async () => {
    await expect(imported(header, calls, { as: 'constructor' })).rejects.toThrow(/"constructor" is not .* are "m"/);
  });

  it.each([
    [{ ...calls, skus: { a: 'A' } }, /imports.m.skus.*in place of sku and quantity/],
    [{ ...calls, sku: undefined }, /imports.m.sku.*is missing/],
    [{ ...calls, time: undefined }, /imports.m.time.*is missing/],
    [{ ...calls, end: 'End' }, /imports.m.resource.*is missing[^]*imports.m.quantity/],
    [{ ...calls, quantity: { value: 'many' } }, /imports.m.quantity.value/],
    [{ ...calls, account: { valu: 'a' } }, /imports.m.account.valu .*"?value/],
    [{ ...calls, where: { Status: [] } }, /imports.m.where.Status.*empty list/],
    [{ ...calls, id: [] }, /imports.m.id.*empty list/],
    [{ ...calls, columns: ['When', 'When'] }, /imports.m.columns.*"When" twice/],
    [{ ...calls, columns: ['When'], id: ['When', 'Line'], where: { Ok: 1 } }, /lacks "Line"[^]*lacks "Ok"/],
  ])('is checked with the configuration (%#)', (mapping, message) => {
    expect(() => readConfig({ imports: { m: mapping } })).toThrow(message);
  });
});

describe("dimensions in Meterline's own columns", () => {
  const text = `account,sku,quantity,time,Model,dimensions.project\na,s,1,${T},large,lab\na,s,1,${T},large,web`;

  it('are marked in the header, or declared by a SKU, which changes no id', async () => {
    const [marked, declared] = await Promise.all([
      read(text, {}),
      read(text, { skus: { s: { measure: 'sum', price: '1', dimensions: ['model'] } } }),
    ]);
    expect(marked.events[0].data.dimensions).toEqual({ project: 'lab' });
    expect(declared.events[0].data.dimensions).toEqual({ project: 'lab', model: 'large' });
    expect(declared.events.map(({ id }) => id)).toEqual(marked.events.map(({ id }) => id));
    expect(marked.events.map(({ id }) => id.slice(-2))).toEqual(['-1', '-1']);
  });

  it('are told of where there is no configuration to ask', async () => {
    expect((await read(text, {}, { catalog: undefined })).notes).toEqual([
      expect.stringContaining('"Model" are ignored'),
    ]);
  });
});

it('intervals of a duration SKU with no id differ by what they say, and not by their line', async () => {
  const ids = async (...ends) => {
    const text = ['account,resource,sku,quantity,start,end', ...ends.map((end) => `a,r,s,1,${T},${end}`)].join('\n');
    return (await read(text, { skus: { s: { measure: 'duration', price: '1' } } })).events.map(({ id }) => id);
  };
  const [one, other] = [await ids(T, T), await ids(LATER, T)];
  expect(new Set([...one, other[0]]).size).toBe(3);
  expect(other[1]).toBe(one[0]);
});
