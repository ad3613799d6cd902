import { expect, test } from 'vitest';
import { wholeConfigEdit, wholeConfigNote, writtenOf } from './configuration.ts';

test('a whole document is an edit of the catalog and of every account, from no known source', () => {
  expect(wholeConfigEdit({ currency: 'USD', accounts: { acme: { plan: 'pro' } } })).toEqual({
    catalog: { currency: 'USD' },
    accounts: [['acme', { plan: 'pro' }, 'unknown']],
  });
  expect(wholeConfigEdit({ currency: 'USD' }).accounts).toEqual([]);
});

test('its note has the time of its record, and no author', () => {
  expect(wholeConfigNote(Date.UTC(2026, 0, 2))).toMatchObject({ at: '2026-01-02T00:00:00.000Z', by: null });
});

test('a profile that does not keep what was written gives its last revision', () => {
  const revisions = [{ config: { plan: 'basic' } }, { config: { plan: 'pro', billingDay: 1 } }];
  expect(writtenOf({ revisions })).toEqual({ plan: 'pro', billingDay: 1 });
  expect(writtenOf({ revisions, written: { plan: 'pro' } })).toEqual({ plan: 'pro' });
  expect(writtenOf({ revisions: [] })).toEqual({});
});
