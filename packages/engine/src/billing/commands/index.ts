// Every money event is judged here, once: for the workers, for `bill`, and for every dry run.
import { lookAt } from '@meterline/collections';
import { MONEY_KINDS, invalid, rejectedEvent, type MoneyEvent } from '@meterline/contracts';
import type { MoneyMessage } from '@meterline/terms';
import type { Account, WaitingCommand } from '../state.ts';
import { brokenAssumption } from './assumptions.ts';
import { creditInvoice } from './credit.ts';
import { discardAccount } from './discard.ts';
import { approveInvoice, holdInvoice } from './holds.ts';
import { addCharge, moveMoney } from './payments.ts';
import { reissueInvoice } from './reissue.ts';
import { refused, storeVerdict, type Accepted, type Refused } from './verdicts.ts';

/** Issues the documents and posts the entries that an event comes to at `now`, or refuses it and changes nothing. */
async function decide(account: Account, event: MoneyEvent, now: number): Promise<Accepted | Refused> {
  const refusal = await brokenAssumption(account, event);
  if (refusal) return refusal;
  switch (event.kind) {
    case 'payment':
    case 'refund':
      return moveMoney(account, event);
    case 'charge':
      return addCharge(account, event, now);
    case 'credit':
      return creditInvoice(account, event);
    case 'hold':
      return holdInvoice(account, event);
    case 'approval':
      return approveInvoice(account, event, now);
    case 'reissue':
      return reissueInvoice(account, event, now);
    case 'discard':
      for (const waiting of account.state.commands.splice(0))
        conclude(account, waiting, refused('the account was discarded before its time'));
      return discardAccount(account, event, now);
  }
}

export async function judge(account: Account, command: WaitingCommand): Promise<void> {
  conclude(account, command, await decide(account, command.event, command.at));
  if (!account.state.isDiscarded) lookAt(account, command.at);
}

function conclude(account: Account, { event, receipt }: Omit<WaitingCommand, 'at'>, verdict: Accepted | Refused): void {
  storeVerdict(account, event, verdict);
  if (verdict.status === 'accepted') return;
  const { origin, time } = receipt;
  const original = Buffer.from(receipt.original, 'base64');
  account.emit(rejectedEvent({ rejection: invalid(verdict.reason), origin, original, time, account: account.name }));
}

/** Whether the event is about an invoice that is not there, which a tick may yet issue or hold. */
function needsTick({ state }: Account, event: MoneyEvent): boolean {
  if (event.kind === 'approval') return !state.closings;
  return (event.kind === 'credit' || event.kind === 'reissue') && event.invoice > state.invoices;
}

/**
 * When an event is judged, or undefined to judge it now. One that is dated ahead waits for its time, but a charge is a
 * dated fee and need not. On the wall clock ticks trail arrivals, so an event may also wait for the next tick.
 */
function judgingTime(account: Account, { event, clock: arrival }: MoneyMessage, ticked: number): number | undefined {
  // Windowing has dropped the usage of a discarded account already.
  if (event.kind === 'charge' || event.kind === 'discard') return undefined;
  if (event.time > arrival) return event.time;
  const isBehindAnother = account.state.commands.some(({ at }) => at <= arrival);
  if (isBehindAnother) return arrival;
  if (arrival <= ticked || !needsTick(account, event)) return undefined;
  return event.time > ticked && event.kind === 'credit' ? event.time : arrival;
}

const placeInSecond = ({ event }: WaitingCommand) => MONEY_KINDS.indexOf(event.kind);

/** `ticked` is the value of the last tick. */
export async function takeCommand(account: Account, message: MoneyMessage, ticked: number): Promise<void> {
  const { event, receipt, clock, refusal } = message;
  if (refusal !== undefined) return conclude(account, message, refused(refusal));
  const at = judgingTime(account, message, ticked);
  if (at === undefined) return judge(account, { at: clock, event, receipt });
  const { commands } = account.state;
  const command = { at, event, receipt };
  const later = commands.findIndex((other) => (other.at - at || placeInSecond(other) - placeInSecond(command)) > 0);
  commands.splice(later < 0 ? commands.length : later, 0, command);
  storeVerdict(account, event, { status: 'waiting' });
}
