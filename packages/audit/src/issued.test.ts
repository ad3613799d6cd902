import { RULES_VERSION } from '@meterline/contracts';
import { expect, test } from 'vitest';
import { IssuedDocuments } from './issued.ts';

const invoice = (number, total, rulesVersion = RULES_VERSION) => ({
  id: `invoice.issued/acme/${number}`,
  type: 'invoice.issued',
  subject: 'acme',
  data: { number, total, lines: [], rulesVersion },
});

function issuedWith(invoices, isFact = false) {
  const issued = new IssuedDocuments(0);
  for (const one of invoices) issued.add('invoice.issued', JSON.stringify(one), 'offset 7', isFact);
  const found = (entered = 0) =>
    issued.finish({ stateOf: () => ({ invoices: entered }) }).map(({ where, detail }) => `${where}: ${detail}`);
  return { issued, found };
}

test('a repeat counts once, and one with other bytes is a difference', () => {
  const { issued, found } = issuedWith([invoice(1, '5'), invoice(1, '5'), invoice(1, '6')]);
  issued.match(invoice(1, '5'), true);
  expect([issued.invoices, issued.isDone]).toEqual([1, true]);
  expect(found()).toEqual(['invoice 1: data.total is "6", and the log gives "5"']);
});

test('an invoice that Kafka lacks is missing only once month-close has passed it', () => {
  const { issued, found } = issuedWith([]);
  issued.match(invoice(1, '5'), true);
  issued.match(invoice(2, '5'), false);
  expect(found()).toEqual(['invoice 1: it is missing']);
});

test('an invoice that the replay does not issue, and a record that is none, do not follow from the log', () => {
  const { found } = issuedWith([invoice(9, '5'), 'text']);
  expect(found()).toEqual(['invoice 9: it does not follow from the log', 'offset 7: it does not follow from the log']);
});

test("an earlier release's invoice is a fact in any case", () => {
  expect(issuedWith([invoice(1, '5', null), invoice(2, '5')]).issued.facts).toEqual([invoice(1, '5', null)]);
});

test('a fact needs no match, but the replay must have entered it', async () => {
  const facts = [invoice(1, '5'), invoice(2, '5')];
  const { issued, found } = issuedWith(facts, true);
  await issued.matchStored({ get: async (_, [field]) => [JSON.stringify(facts[field.at(-1) - 1])] });
  expect(found(2)).toEqual([]);
  expect(found(1)).toEqual(['invoice 2: it does not follow from the log']);
});
