// The accounts' journals in hledger's format, which has no quoting.
import { REVENUE, dateOf, type JournalEntry } from '@meterline/journal';
import type { Stream } from '../explain/types.ts';
import type { AccountJournal } from './journal.ts';

/**
 * Users' text, percent-encoded as in a URL, so that none of it can start a comment, a tag, an amount or a line. What is
 * not ASCII is encoded too, since hledger cannot read it unless its locale is UTF-8.
 */
const escaped = (text: string) =>
  text.replace(/[^\w./@+-]/gu, (character) =>
    [...Buffer.from(character)].map((byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join(''),
  );

/** A colon in a SKU must not make it a part of another SKU. */
const ledgerName = (ledger: string) =>
  ledger.startsWith(REVENUE)
    ? REVENUE + escaped(ledger.slice(REVENUE.length))
    : ledger.split(':').map(escaped).join(':');

function transaction(account: string, entry: JournalEntry): string {
  const { number, kind, reference, currency, postings } = entry;
  const description = `${escaped(account)} | ${kind} ${escaped(reference)}`.trimEnd();
  const lines = postings.map(
    ({ ledger, amount }) => `    ${ledgerName(ledger).padEnd(32)}  ${amount.padStart(14)} ${currency}\n`,
  );
  return `\n${dateOf(entry)} (${number}) ${description}  ; account:${escaped(account)}\n${lines.join('')}`;
}

/** A transaction for each entry. Its code is the entry's number, and its payee and its `account` tag are the account. */
export async function* journalHledger(journals: Stream<AccountJournal>): AsyncGenerator<string> {
  // Without this, an amount such as 1.500 could be read as 1500.
  yield 'decimal-mark .\n';
  for await (const { account, entries } of journals) {
    if (entries.length > 0) yield entries.map((entry) => transaction(account, entry)).join('');
  }
}
