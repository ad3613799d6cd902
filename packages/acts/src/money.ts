// The acts that send a signed money event. The engine judges each twice: on a private copy first, and then in the workers.
import { formatInstant, secondsOf } from '@meterline/calendar';
import { LIMITS, Refusal, Rejection, quote, readEvent, type MoneyEvent } from '@meterline/contracts';
import { previewCommand, type CommandPreview, type MoneyEntry, type Verdict } from '@meterline/engine';
import { Decimal, minorDigits } from '@meterline/money';
import type { z } from 'zod';
import { findAccount, nowOf, readInput, type Act } from './act.ts';
import { meteredTypes, writerOf } from './backend.ts';
import type { Claim, ClaimName, MoneyRequest } from './claims.ts';
import { INPUTS } from './inputs.ts';
import { checkReceived, checkRepeat, idTaken, receivedAs, requestOf } from './repeats.ts';
import type { MoneyResult } from './results.ts';
import { WORKERS_BEHIND, pollUntil } from './workers.ts';

const DEFAULT_SOURCE = 'meterline/api';

type Input = z.infer<typeof INPUTS.Approval> & { invoice?: string | number | undefined };

/** An act that has been read and found well-formed. */
interface Command {
  act: Act;
  cloudEvent: { data: object };
  event: MoneyEvent;
  request: MoneyRequest;
  /** The first event with its id, if the workers have read one. */
  received: MoneyEntry | undefined;
  warnings: string[];
  preview(event: MoneyEvent): Promise<CommandPreview>;
}

export function tooFine(amount: string, currency: string): string | undefined {
  const digits = minorDigits(currency);
  if (new Decimal(amount).decimalPlaces() <= digits) return undefined;
  return `amount ${amount} is finer than the minor unit of ${currency}, which has ${digits} decimals`;
}

/** An act's fields are those of its event's `data`. */
const forAct = (message: string) => message.replace(/^data\./, '');

function checked(cloudEvent: unknown): MoneyEvent {
  try {
    return readEvent(cloudEvent) as MoneyEvent;
  } catch (error) {
    throw error instanceof Rejection ? new Refusal('invalid', forAct(error.message)) : error;
  }
}

function throwIfRefused(verdict: Verdict | undefined): void {
  if (verdict?.status === 'refused') throw new Refusal(verdict.kind, forAct(verdict.reason));
}

async function readCommand(act: Act, type: string, input: Input): Promise<Command> {
  const { backend, account } = act;
  const { id = act.idempotencyKey, source = DEFAULT_SOURCE, time, currency: stated, ...data } = input;
  const { wallClock } = writerOf(backend);
  const { currency, unread } = await findAccount(backend, account, () => undefined);
  if ((await meteredTypes(backend)).has(type))
    throw new Refusal(
      'conflict',
      `a SKU meters events of the type ${type}, so this one would be billed as usage: give that SKU another type`,
    );
  if (id === undefined && !act.dryRun) throw new Refusal('invalid', 'id is missing');
  const now = await nowOf(backend);
  const envelope = { specversion: '1.0', id: id ?? '(none yet)', source, type, subject: account };
  const cloudEvent = { ...envelope, time: time ?? formatInstant(now), data };
  const event = checked(cloudEvent);
  const request = requestOf(event, time !== undefined);
  if (data.invoice !== undefined && request.invoice === undefined)
    throw new Refusal('invalid', `invoice must be an invoice's number, not ${quote(data.invoice)}`);
  if (wallClock && event.time > now + LIMITS.futureSeconds)
    throw new Refusal('invalid', 'time is over an hour in the future');
  if (stated !== undefined && stated.toUpperCase() !== currency)
    throw new Refusal(
      'conflict',
      `the account is billed in ${currency}, not ${quote(stated)}: convert the amount first`,
    );
  const fine = event.amount === undefined ? undefined : tooFine(event.amount, currency);
  // Some programs sum payments as doubles, so a payment is remarked on and not refused.
  if (fine && event.kind !== 'payment') throw new Refusal('invalid', fine);
  return {
    act,
    cloudEvent,
    event,
    request,
    received: await backend.views.read(account, (view) => receivedAs(view, event)),
    warnings: fine ? [fine] : [],
    preview: (one) => previewCommand(backend.views, one, { unread, waits: act.waitMs !== undefined }),
  };
}

const claimName = ({ account, kind, source, id }: MoneyEvent): ClaimName => [account, kind, source, id];

/** The event of a claim, unless the claim was made for another request. */
function claimedEvent({ event, request }: Command, claim: Claim): MoneyEvent {
  const first = checked(JSON.parse(claim.json));
  checkRepeat(event, { ...claim.request, time: first.time }, request);
  return first;
}

/** Refuses a request whose id the workers know from another. */
async function checkAgainstReceived({ event, request, preview }: Command, received: MoneyEntry): Promise<void> {
  checkReceived(event, received, request);
  throwIfRefused(received.verdict);
  if (event.kind !== 'credit' || request.amount !== undefined || received.verdict?.status !== 'accepted') return;
  // It asks for all that is left. If something still is, the first asked for a part.
  const { verdict } = await preview({ ...event, id: `${event.id} again`, assumes: undefined });
  if (verdict.status === 'accepted') throw idTaken(event, `for ${received.amount}`);
}

/** The event that is sent names the amount that the engine found, and what it found that on. */
function toSend({ cloudEvent, event, request }: Command, { verdict, assumes }: CommandPreview): string {
  const found = event.kind === 'credit' && verdict.status === 'accepted' ? verdict.amount : undefined;
  const data = {
    ...cloudEvent.data,
    amount: request.amount ?? found,
    invoice: request.invoice,
    assumes: Object.keys(assumes).length > 0 ? assumes : undefined,
  };
  return JSON.stringify({ ...cloudEvent, data });
}

/** Waits for the workers to judge the event, and throws if they refuse it. */
async function awaitVerdict(command: Command, time: number, waitMs: number): Promise<Partial<MoneyResult>> {
  const { backend, account } = command.act;
  const { event, request } = command;
  const deadlineMs = performance.now() + waitMs;
  const pending = (why: string) => ({ verdict: 'pending' as const, warnings: [...command.warnings, why] });
  const read = () => backend.views.read(account, (view) => receivedAs(view, event));
  const isJudged = (entry: MoneyEntry | undefined) => entry?.verdict && entry.verdict.status !== 'waiting';
  if (!isJudged(command.received) && !(await writerOf(backend).awaitShard(backend.views.homeOf(account), deadlineMs)))
    return pending(WORKERS_BEHIND);
  let received = await read();
  if (!received) throw new Refusal('conflict', 'the workers rejected it: "meterline rejected" has the cause');
  checkReceived(event, received, request);
  if (received.verdict?.status === 'waiting') {
    if (time > (await backend.now())) return pending('it is dated ahead, and the workers judge it when its time comes');
    received = await pollUntil(deadlineMs, () => read().then((entry) => (isJudged(entry) ? entry : undefined)));
    if (!received) return pending(WORKERS_BEHIND);
  }
  const { verdict } = received;
  if (verdict?.status === 'refused') throw new Refusal('conflict', forAct(verdict.reason));
  const { invoices = [], creditNote } = verdict?.status === 'accepted' ? verdict : {};
  return { verdict: 'accepted', issued: { invoices, creditNotes: creditNote === undefined ? [] : [creditNote] } };
}

function shownOf({ effect, documents, superseded }: CommandPreview): Partial<MoneyResult> {
  return {
    effect,
    documents: {
      invoices: documents.filter((document) => document.type === 'invoice.issued'),
      creditNotes: documents.filter((document) => document.type === 'credit_note.issued'),
    },
    supersedes: superseded.map(({ data }) => data.number),
  };
}

async function sendMoney(act: Act, type: string, input: Input): Promise<MoneyResult> {
  const writer = writerOf(act.backend);
  const command = await readCommand(act, type, input);
  const { event, received, warnings } = command;
  const resultOf = ({ time, amount = '0' }: Pick<MoneyEntry, 'time' | 'amount'>) => ({
    source: event.source,
    id: event.id,
    time,
    amount,
    ...(warnings.length > 0 && { warnings }),
  });
  const previewed = async () => {
    const preview = await command.preview(event);
    throwIfRefused(preview.verdict);
    warnings.push(...preview.warnings);
    return preview;
  };
  const finished = async (first: Pick<MoneyEntry, 'time' | 'amount'>) => ({
    ...resultOf(first),
    ...(act.waitMs !== undefined && (await awaitVerdict(command, secondsOf(first.time), act.waitMs))),
  });

  let claim = await writer.claims.find(claimName(event));
  if (claim) claimedEvent(command, claim);
  if (received) await checkAgainstReceived(command, received);
  if (act.dryRun) {
    const preview = await previewed();
    const { amount } = received ?? checked(JSON.parse(toSend(command, preview)));
    return { ...resultOf({ time: received?.time ?? formatInstant(event.time), amount }), ...shownOf(preview) };
  }
  if (received) return finished(received);
  claim ??= await writer.claims.make(claimName(event), {
    request: command.request,
    json: toSend(command, await previewed()),
  });
  // A repeat sends the first one's event again, since that may not have reached Kafka.
  const sent = claimedEvent(command, claim);
  await writer.send([{ event: sent, json: claim.json }]);
  return finished({ time: formatInstant(sent.time), amount: sent.amount });
}

export const recordPayment = (act: Act) => sendMoney(act, 'payment.received', readInput(INPUTS.NewPayment, act.input));

export const refundPayment = (act: Act) => sendMoney(act, 'payment.refunded', readInput(INPUTS.NewRefund, act.input));

export const addCharge = (act: Act) => sendMoney(act, 'charge.added', readInput(INPUTS.NewCharge, act.input));

export const creditInvoice = (act: Act) =>
  sendMoney(act, 'invoice.credited', { ...readInput(INPUTS.NewCreditNote, act.input), invoice: act.target });

export const holdInvoice = (act: Act) => sendMoney(act, 'invoice.held', readInput(INPUTS.NewHold, act.input));

export const approveInvoice = (act: Act) => sendMoney(act, 'invoice.approved', readInput(INPUTS.Approval, act.input));

export const reissueInvoice = (act: Act) =>
  sendMoney(act, 'invoice.reissued', { ...readInput(INPUTS.Reissue, act.input), invoice: act.target });
