import { bill } from '@meterline/engine';
import { expect, test } from 'vitest';
import { alertsText, eventText } from './tables.ts';

const event = (type: string, day: string, data: object) => ({
  specversion: '1.0',
  id: type,
  source: 'test',
  type,
  subject: 'acme',
  time: `2026-${day}T00:00:00Z`,
  data,
});

const outputs = await bill({
  config: {
    timeZone: 'UTC',
    skus: { tokens: { measure: 'sum', dimensions: ['model'], rates: [{ where: { model: 'large' }, price: '0.5' }] } },
    plans: { pro: { includes: { tokens: 20 } } },
    accounts: { acme: { plan: 'pro', taxRate: '0.1', alerts: { budget: { spend: '30', block: true } } } },
  },
  events: [
    event('usage.count', '01-31', { sku: 'tokens', quantity: 100, dimensions: { model: 'large' } }),
    event('invoice.credited', '02-02', { invoice: 1, amount: '11', reason: 'Outage', writeOff: true }),
  ],
  until: '2026-02-03T00:00:00Z',
  withRecords: true,
});
const ofType = (type: string) => outputs.filter((output) => output.type === type);

test.each([
  ['period.settled', /tokens \(model=large\) +running +100 +0\.5 +50/],
  ['invoice.issued', /tokens \(model=large\), units +100 +40\.00\s+in plan \(pro\) +20\s+on demand +80 +0\.50/],
  ['credit_note.issued', /writes off invoice 1, 2026-02-02[^]*Outage +10\.00\s+Tax +1\.00\s+Total, USD +11\.00/],
])('%s is a table', (type, text) => {
  expect(eventText(ofType(type)[0])).toMatch(text);
});

test('alerts are listed in order, with what they block', () => {
  expect(alertsText(ofType('alert.changed').reverse())).toMatch(/raised, blocks +spend +40\.00 +30\n.*cleared/);
});
