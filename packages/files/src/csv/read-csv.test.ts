import { describe, expect, it } from 'vitest';
import { entriesOf, eventsOf } from '../testing.ts';

const T = '2026-01-15T09:30:00Z';
const seconds = (time) => Date.parse(time) / 1000;
const counts = (...rows) => ['account,sku,quantity,time', ...rows].join('\n');
const pick = (events, field) => events.map((event) => (typeof event === 'string' ? event : event[field]));

describe('layout', () => {
  const row = `acme,007,ram,1.5,${T},2026-01-15T10:00:00Z`;
  const clean = `account,resource,sku,quantity,start,end\n${row}\n`;
  const interval = { kind: 'interval', account: 'acme', resource: '007', sku: 'ram', quantity: '1.5' };

  it.each(
    Object.entries({
      clean,
      tabs: clean.replaceAll(',', '\t'),
      semicolons: `sep=;\r\n${clean.replaceAll(',', ';').replace('1.5', '1,5')}`,
      'all quoted': clean.replace(/[^,\n]+/g, '"$&"'),
      'padded quotes': clean.replace(/[^,\n]+/g, ' "$&" '),
      'other header': ` Account ID ,RESOURCE,Sku,Qty,start_time,End Time\n${row}`,
      'time for start': clean.replace('start', 'time'),
      titles: `Usage report, January,,,\n\n,,,,,\n${clean},,,,,\n# done\n`,
      'trailing delimiters': clean.replaceAll('\n', ',\n'),
      'a second header': `account,sku,quantity,time\n\uFEFF${clean}`,
      'a note over two lines': `note,account,resource,sku,quantity,start,end\r\n"a,\r\n""b""",${row}`,
      'a formula for zeros': clean.replace('007', '="007"'),
    }),
  )('reads %s', async (_name, text) => {
    expect(await eventsOf(text)).toMatchObject([{ ...interval, time: seconds(T), end: seconds(T) + 1800 }]);
  });

  it('reads the optional columns, and both kinds of row in one file', async () => {
    const text = `account,resource,sku,quantity,start,end,time,state,revision,id,key,recorded time
a,r,ram,2,${T},${T},,Stopped,3,,,2026-02-01T00:00:00Z
a,,users,,,,${T},,,e1,bob,`;
    expect(await eventsOf(text)).toMatchObject([
      { kind: 'interval', stopped: true, revision: 3, recordedTime: seconds('2026-02-01T00:00:00Z') },
      { kind: 'count', id: 'e1', key: 'bob', quantity: '1' },
    ]);
  });

  it.each(['acme\0', '\u001b[31macme', 'acme\u200B'])('rejects the name %j', async (name) => {
    expect(await eventsOf(counts(`${name},s,1,${T}`))).toEqual([expect.stringContaining('invisible character')]);
  });

  it('rejects bad rows and goes on', async () => {
    const rows = [`a,s,1,5,${T}`, 'a,s', `"a,s,2,${T}`, `a,s,3,${T}`, `a,s,,${T}`, `,s,4,${T}`, `"a",s,5,${T}`];
    expect(pick(await eventsOf(`a,s,9,${T}\n${counts(...rows)}`), 'quantity')).toEqual([
      '1: the row is above the header',
      '3: the row has 5 cells, but the header has 4',
      '4: the row has 2 cells, but the header has 4',
      '5: a quote is not closed at the end of its cell',
      '3',
      '7: quantity is empty',
      '8: account is empty',
      '5',
    ]);
  });

  it.each([
    ['Report\naccount,sku,amount,time\n', /:2: the header has no column for quantity/],
    ['account,sku,quantity,time,Quantity\n', /:1: the header has the column quantity twice/],
    ['account,resource,sku,quantity,start,end,revison\n', /"revison" looks like revision/],
    [Buffer.from(counts(`a,s,1,${T}`, `Müller,s,1,${T}`), 'latin1'), /:3: .*--encoding/],
  ])('refuses to guess (%#)', async (text, message) => {
    await expect(eventsOf(text)).rejects.toThrow(message);
  });
});

describe('usage that would go unbilled', () => {
  const intervals = 'account,resource,sku,quantity,start,end\n';

  it.each([
    [`${intervals}a,r,s,1,2026-01-15,2026-01-15`, /^2: start and end are both "2026-01-15".*the day after/],
    [`${intervals}a,r,s,1,15.01.2026,15.01.2026`, /^2: start and end are both/],
    [`account,sku,key,time,Usage Qty\na,s,bob,${T},500`, /^2: the row has no quantity, but has "Usage Qty"/],
    [`account,sku,key,time,quantity,qty\na,s,bob,${T},,500`, /^2: the row has no quantity, but has "qty"/],
    [`account,sku,quantity,time,id\na,s,1,${T},1.23457E+18`, /^2: id "1.23457E\+18" was rounded by a spreadsheet/],
    [`a,s,1,1768469400\n${counts()}`, /^1: the row is above the header/],
    [`a,s,1,2026-01-15\n${counts()}`, /^1: the row is above the header/],
  ])('is rejected: %j', async (text, reason) => {
    expect(await eventsOf(text, { timeZone: 'UTC' })).toEqual([expect.stringMatching(reason)]);
  });

  it('is told of, once, where an end is the last day of a month', async () => {
    const notes = async (end) => {
      const told = [];
      const text = intervals + `a,r,s,1,2026-01-01,${end}\n`.repeat(2);
      await eventsOf(text, { timeZone: 'UTC', onNote: (note) => told.push(note) });
      return told;
    };
    expect(await notes('2026-01-31')).toEqual([expect.stringContaining('leaves that day out')]);
    expect([...(await notes('2026-02-01')), ...(await notes('2026-01-31 12:00'))]).toEqual([]);
  });

  it('is not taken into a note by two stray quotes', async () => {
    const text = `account,sku,quantity,time,note\na,s,1,${T},"wide\na,s,2,${T},\na,s,3,${T},24"`;
    expect(pick(await eventsOf(text), 'quantity')).toEqual([expect.stringContaining('2: a quote'), '2', '3']);
  });
});

describe('numbers', () => {
  const read = async (delimiter, cells, decimal) => {
    const rows = [['account', 'sku', 'quantity', 'time'], ...cells.map((cell) => ['a', 's', `"${cell}"`, T])];
    return pick(await eventsOf(rows.map((row) => row.join(delimiter)).join('\n'), { decimal }), 'quantity');
  };

  it.each([
    [',', ['1.234', '1e3', '.5', '0.123456789012345678901'], ['1.234', '1000', '0.5', '0.123456789012345678901']],
    [',', ['1,234', '1,234.5', '1,234,567', '12,34,567'], ['1234', '1234.5', '1234567', '1234567']],
    [';', ['1.234', '1,234', '0,125', '1 234,5', '1,5E+3'], ['1234', '1.234', '0.125', '1234.5', '1500']],
    [';', ['1.234', "1'234.50"], ['1.234', '1234.5']],
    [';', ['1.234', '1,234'], ['1234', '1.234'], 'comma'],
    [';', ['1,234', '1,5'], ['1234', '3: quantity "1,5" does not fit --decimal point'], 'point'],
  ])('between %j reads %j', async (delimiter, cells, expected, decimal) => {
    expect(await read(delimiter, cells, decimal)).toEqual(expected);
  });

  it.each(['1,23,4', '1 5', '$5', '5%', 'NaN', '.', '1.2.3', '0x10'])('rejects %j', async (cell) => {
    expect(await read(',', [cell])).toEqual([`2: quantity "${cell}" is not a number such as 12.5`]);
  });

  it.each([
    [',', ['7', '1,234'], /:3: quantity "1,234" could be 1234 or 1.234; .*--decimal/],
    [';', ['1.234', '7'], /:2: quantity "1.234" could be 1.234 or 1234; .*--decimal/],
    [',', ['1.234', '1,5'], /:3: .*another way than "1.234"; .*--decimal/],
    [';', ['1.5', '1,5'], /:3: .*another way than "1.5"/],
  ])('between %j asks about %j', async (delimiter, cells, message) => {
    await expect(read(delimiter, cells)).rejects.toThrow(message);
  });
});

describe('times', () => {
  const read = async (cells, options) =>
    pick(await eventsOf(counts(...cells.map((cell) => `a,s,1,"${cell}"`)), options), 'time');
  const timeZone = 'America/New_York';

  it.each([
    '2026-01-15 04:30',
    '2026/1/15 4:30:00.250',
    '2026-01-15 09:30:00 UTC',
    '2026-01-15 17:30:00+08',
    '2026-01-15 15:15:00 +0545',
    '2026-01-15T10:30+01:00[Europe/Paris]',
    '20260115T093000Z',
    '15.01.2026 04:30',
    '1/15/2026 4:30 AM',
    '15-Jan-26 04:30',
    'January 15th, 2026 at 4:30 a.m.',
    'Thu, 15 Jan 2026 09:30:00 GMT',
    '2026年1月15日 4:30',
    '1768469400',
    '1768469400123',
    '2026-01-15 09:30:00 +0000 UTC',
    '2026-01-15 17:30:00.5 +0800 CST m=+0.000012',
    '2026-01-15 15:15:00 +0545 +0545',
  ])('reads %s', async (cell) => {
    expect(await read([cell], { timeZone })).toEqual([seconds(T)]);
  });

  it.each([
    [['2026-01-15', '2026-01-15 12:00 AM', '2026-01-14 24:00'], {}, ['2026-01-15', '2026-01-15', '2026-01-15']],
    [['03/04/2026', '13/04/2026'], {}, ['2026-04-03', '2026-04-13']],
    [['03/04/2026', '04/13/2026'], {}, ['2026-03-04', '2026-04-13']],
    [['04/04/2026'], {}, ['2026-04-04']],
    [['03/04/2026', '3/4/26'], { dateOrder: 'dmy' }, ['2026-04-03', '2026-04-03']],
  ])('reads the days %j', async (cells, options, days) => {
    expect(await read(cells, { timeZone: 'UTC', ...options })).toEqual(days.map(seconds));
  });

  it.each([
    ['1768469400123456', '123456'],
    ['1768469400123456789', '123456789'],
    ['1768469400.25', '25'],
    ['2026-01-15 04:30:00,007', '007'],
    ['2026-01-15 10:30:00.000001 +0100 CET', '000001'],
  ])('keeps the fraction of %s', async (cell, digits) => {
    const [{ json }] = await entriesOf(counts(`a,s,1,"${cell}"`), { timeZone });
    expect(JSON.parse(json).time).toBe(`2026-01-15T09:30:00.${digits}Z`);
  });

  it.each(['2026-02-30', '2026-01-15 25:00', '2026-01-15 13:00 PM', '2026-01-15 09:30 CST', '46037.5', '15 Foo 2026'])(
    'rejects %s',
    async (cell) => {
      expect(await read([cell], { timeZone })).toEqual([expect.stringContaining(`2: time "${cell}" is not a`)]);
    },
  );

  it.each([
    [['2026-01-15 09:30'], {}, /:2: .*no offset.*--time-zone/],
    [['03/04/2026'], { timeZone }, /:2: .*--date-order/],
    [['26/01/15'], { timeZone }, /two-digit year.*--date-order/],
    [['13/04/2026', '04/13/2026'], { timeZone }, /:3: .*another way.*--date-order/],
    [['2026-03-08 02:30'], { timeZone }, /is skipped/],
    [['2026-11-01 01:30'], { timeZone }, /happens twice/],
  ])('asks about %j', async (cells, options, message) => {
    await expect(read(cells, options)).rejects.toThrow(message);
  });
});

describe('a count with no id', () => {
  const ids = async (text) => pick(await eventsOf(text), 'id');

  it('differs from every other row of its file, even an identical one', async () => {
    const rows = Array.from({ length: 3000 }, (_, index) => `a,s,${index},${T}`);
    expect(new Set(await ids(counts(...rows, ...rows, ...rows))).size).toBe(9000);
  });

  it('numbers a row that comes hundreds of times', async () => {
    const all = await ids(counts(...Array(300).fill(`a,s,1,${T}`)));
    expect(all.map((id) => Number(id.slice(33)))).toEqual(all.map((_, index) => index + 1));
  });

  it('is the same however the file is saved or sorted', async () => {
    const resaved =
      '\uFEFFTitle\r\nTime;SKU;Account;Quantity\r\n2026-01-15 17:30+08;s;b;2\r\n2026-01-15 09:30Z;s;a;1,50';
    expect(await ids(Buffer.from(resaved, 'utf16le'))).toEqual(
      (await ids(counts(`a,s,1.5,${T}`, `b,s,2,${T}`))).reverse(),
    );
  });

  it('stays the same from one version to the next, or a file sent again would count twice', async () => {
    expect(await ids(counts(`a,s,1,${T}`, `a,s,1,${T}`))).toEqual([
      '5b1353491ad2067e9cac843da61c3d40-1',
      '5b1353491ad2067e9cac843da61c3d40-2',
    ]);
  });
});
