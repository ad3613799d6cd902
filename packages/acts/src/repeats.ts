// Tells a request that is sent again from another one that has taken the same id.
import { formatInstant, secondsOf } from '@meterline/calendar';
import { Refusal, quote, type MoneyEvent } from '@meterline/contracts';
import type { AccountView, MoneyEntry } from '@meterline/engine';
import type { MoneyRequest } from './claims.ts';

const FIELDS = ['amount', 'invoice', 'reason', 'description', 'writeOff', 'time'] as const;

export const requestOf = (event: MoneyEvent, hasOwnTime: boolean): MoneyRequest => ({
  amount: event.amount,
  invoice: 'invoice' in event ? event.invoice : undefined,
  reason: 'reason' in event ? event.reason : undefined,
  description: 'description' in event ? event.description : undefined,
  writeOff: (event.kind === 'credit' && event.writeOff) || undefined,
  time: hasOwnTime ? event.time : undefined,
});

/** The first event with the same id, if the workers have read one. */
export async function receivedAs(view: AccountView, { kind, source, id }: MoneyEvent): Promise<MoneyEntry | undefined> {
  return (await view.moneyEvents()).find((one) => one.kind === kind && one.source === source && one.id === id);
}

function inWords(first: MoneyRequest, field: (typeof FIELDS)[number]): string {
  if (field === 'amount') return `for ${first.amount ?? 'all that was left'}`;
  if (field === 'invoice') return first.invoice === undefined ? 'for no invoice' : `for invoice ${first.invoice}`;
  if (field === 'writeOff') return first.writeOff ? 'as a write-off' : 'and not as a write-off';
  if (field === 'time') return `at ${formatInstant(first.time ?? 0)}`;
  return first[field] === undefined ? `with no ${field}` : `with the ${field} ${quote(first[field])}`;
}

export const idTaken = ({ kind, id }: MoneyEvent, how: string) =>
  new Refusal('conflict', `${kind} ${quote(id)} was already made, ${how}: give another request another id`);

/** `first` has the time that it was given. A repeat need not name one. */
export function checkRepeat(event: MoneyEvent, first: MoneyRequest, asked: MoneyRequest): void {
  const field = FIELDS.find((name) => first[name] !== asked[name] && (name !== 'time' || asked.time !== undefined));
  if (field) throw idTaken(event, inWords(first, field));
}

/** The workers keep the amount that a credit of all that was left came to, and not that it was left open. */
export function checkReceived(event: MoneyEvent, received: MoneyEntry, asked: MoneyRequest): void {
  const first = { ...received, time: secondsOf(received.time) };
  checkRepeat(event, first, { ...asked, amount: asked.amount ?? received.amount });
}
