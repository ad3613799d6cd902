import { afterEach, describe, expect, test, vi } from 'vitest';
import { Calendar, isZone, parseDate, parseInstant } from './index.ts';
import { offsetSource } from './offsets.ts';

const at = (text) => Date.parse(text) / 1000;
const lengths = (calendar, range) => [...calendar.hoursIn(range)].map(({ start, end }) => end - start);

function wallClock(timeZone) {
  const format = new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
  return (instant) => format.format(instant * 1000);
}

afterEach(() => vi.unstubAllEnvs());

describe('against Intl', () => {
  const hosts = ['UTC', 'America/Santiago', 'Australia/Lord_Howe', 'America/New_York', 'Europe/London'];

  // Each zone gets a year, a billing day and a host zone from its place in the list, so every run is the same.
  test.each(Intl.supportedValuesOf('timeZone').map((zone, n) => [zone, n]))(
    'hours tile each month in %s',
    (zone, n) => {
      vi.stubEnv('TZ', hosts[n % hosts.length]);
      const billingDay = n % 2 ? 1 : 1 + (n % 28);
      const calendar = Calendar.of(zone, billingDay);
      const wall = wallClock(zone);
      const faults = [];
      let period = calendar.periodAt(at(`${2005 + ((n * 7) % 25)}-01-15T00:00:00Z`));
      for (let month = 0; month < 12; month++) {
        const [before, first] = [wall(period.start - 1), wall(period.start)];
        if (Number(first.slice(8, 10)) !== billingDay || before.slice(0, 10) >= first.slice(0, 10)) faults.push(first);
        let edge = period.start;
        let offset;
        for (const hour of calendar.hoursIn(period)) {
          if (hour.start !== edge || calendar.hourAt(hour.end - 1).start !== edge) faults.push(`gap at ${edge}`);
          edge = hour.end;
          // Intl is slow, so it is asked once a day, and about every hour in which the offset moves.
          const moved = offset !== (offset = calendar.zoneAt(edge).offsetSeconds(edge));
          if (!moved && hour.end - hour.start === 3600 && Math.floor(edge / 3600) % 23) continue;
          for (const instant of [hour.start, hour.end - 1, hour.end]) {
            if (calendar.format(instant).slice(0, 19).replace('T', ' ') !== wall(instant)) faults.push(wall(instant));
          }
          if (!wall(edge).endsWith(':00:00')) faults.push(`an hour ends at ${wall(edge)}`);
          for (let inside = hour.start + 900; inside < edge; inside += 900) {
            if (wall(inside).endsWith(':00:00')) faults.push(`an hour runs through ${wall(inside)}`);
          }
        }
        const next = calendar.periodAt(period.end);
        if (edge !== period.end || next.start !== edge) faults.push(`gap at ${wall(edge)}`);
        period = next;
      }
      expect(faults).toEqual([]);
    },
  );

  test.each(hosts)('offsets hold through the clock changes of a host in %s', (host) => {
    vi.stubEnv('TZ', host);
    const runAt = offsetSource('Europe/Berlin');
    const summer = { start: at('2026-03-29T01:00:00Z'), end: at('2026-10-25T01:00:00Z') };
    for (let instant = at('2026-01-01T00:00:00Z'); instant < at('2027-01-01T00:00:00Z'); instant += 1800) {
      const expected = instant >= summer.start && instant < summer.end ? 7200 : 3600;
      if (runAt(instant).offsetSeconds !== expected) expect.fail(`wrong offset at ${instant}`);
    }
    expect(runAt(summer.start).start).toBe(summer.start);
  });
});

test.each([
  ['UTC+8', '2026-01-10', 744],
  ['America/New_York', '2026-03-10', 743],
  ['America/New_York', '2026-11-10', 721],
  ['America/Asuncion', '2023-09-10', 720],
  ['America/Asuncion', '2023-10-10', 743],
  ['Pacific/Apia', '2011-12-10', 720],
])('%s has, in the month of %s, %d hours', (zone, date, hours) => {
  const calendar = Calendar.of(zone);
  expect(lengths(calendar, calendar.periodAt(at(date)))).toEqual(Array(hours).fill(3600));
});

test.each(['2026-04-10', '2026-10-10'])('Lord Howe has one 90-minute hour in the month of %s', (date) => {
  const calendar = Calendar.of('Australia/Lord_Howe');
  expect(lengths(calendar, calendar.periodAt(at(date))).filter((seconds) => seconds !== 3600)).toEqual([5400]);
});

test('UTC+8 and +05:45 lie east of Greenwich', () => {
  const day = parseDate('2026-01-15');
  expect(Calendar.of('UTC+8').startOfDay(day)).toBe(at('2026-01-14T16:00:00Z'));
  expect(Calendar.of('+05:45').startOfDay(day)).toBe(at('2026-01-14T18:15:00Z'));
  expect(Calendar.of('Etc/GMT+8').startOfDay(day)).toBe(at('2026-01-15T08:00:00Z'));
  expect(['Mars/Olympus', 'UTC+25', '+23:00', ''].filter(isZone)).toEqual([]);
});

test('billing day 31 is clamped and does not drift', () => {
  const calendar = Calendar.of('UTC', 31);
  const ends = ['2026-01-05', '2026-02-05', '2026-03-05'].map((date) => calendar.periodAt(at(date)).end);
  expect(ends).toEqual(['2026-01-31', '2026-02-28', '2026-03-31'].map(at));
});

test.each([
  ['Asia/Kathmandu', 1, '2026-03-01T00:00:00+05:45'],
  ['Pacific/Kiritimati', 1, '2026-03-01T00:00:00+14:00'],
  ['UTC+8', 15, '2026-02-15T00:00:00+08:00'],
])('a change to %s and day %d starts at the next boundary and leaves no gap', (zone, billingDay, end) => {
  const calendar = Calendar.of('UTC+8').changedAfter(at('2026-01-10'), zone, billingDay);
  const boundary = at('2026-02-01T00:00:00+08:00');
  expect(calendar.periodAt(boundary - 1).end).toBe(boundary);
  const joining = calendar.periodAt(boundary);
  expect(joining).toMatchObject({ start: boundary, end: at(end) });
  expect(lengths(calendar, joining).reduce((a, b) => a + b)).toBe(at(end) - boundary);
  expect(calendar.periodAt(at(end)).start).toBe(at(end));
  expect(calendar.startOfDay(parseDate('2026-02-01'))).toBe(boundary);
});

test('times are floored, and need an offset and a real date', () => {
  expect(parseInstant('2026-01-01T08:00:00.999999+08:00')).toBe(at('2026-01-01T00:00:00Z'));
  expect(parseInstant('2026-01-01T00:00:00-03:30')).toBe(at('2026-01-01T03:30:00Z'));
  const bad = ['2026-01-01T00:00:00', '2026-02-30T00:00:00Z', '2026-01-01T24:00:00Z', '2026-01-01', 'soon'];
  expect(bad.map(parseInstant)).toEqual(bad.map(() => undefined));
});
