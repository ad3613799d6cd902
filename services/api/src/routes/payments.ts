import { formatInstant } from '@meterline/calendar';
import {
  LIMITS,
  Rejection,
  isObject,
  own,
  parseNumbersAsText,
  quote,
  readEvent,
  type PaymentEvent,
} from '@meterline/contracts';
import { Decimal } from '@meterline/money';
import { bodyText, parseJson } from '../body.ts';
import { Problem } from '../problem.ts';
import type { Payment, PaymentPage } from '../responses.ts';
import { newestFirst, numberedQuery } from './parameters.ts';
import { noAccount, readAccount, route, writerOf, type Call } from './route.ts';

const DEFAULT_SOURCE = 'meterline/api';

function readPayment({ account, body }: Call, now: number): { json: string; event: PaymentEvent } {
  const text = bodyText(body);
  if (!isObject(parseJson(text))) throw new Problem(400, 'the body must be an object with id and amount');
  const { id, amount, time, source, ...rest } = parseNumbersAsText(text) as Record<string, unknown>;
  const [unknown] = Object.keys(rest);
  if (unknown !== undefined) throw new Problem(400, `${quote(unknown)} is none of id, amount, time and source`);
  const envelope = {
    specversion: '1.0',
    id,
    source: source ?? DEFAULT_SOURCE,
    type: 'payment.received',
    subject: account,
  };
  const cloudEvent = { ...envelope, time: time ?? formatInstant(now), data: { amount } };
  try {
    const event = readEvent(cloudEvent) as PaymentEvent;
    return { event, json: JSON.stringify({ ...cloudEvent, data: { amount: event.amount } }) };
  } catch (error) {
    throw error instanceof Rejection ? new Problem(400, error.message.replace(/^data\./, '')) : error;
  }
}

async function pay(call: Call): Promise<Payment> {
  const { backend, account } = call;
  const writer = writerOf(backend);
  const known = await backend.views.read(account, async (view) => ({ now: view.now, payments: await view.payments() }));
  // Usage opens an account, but money sent to a misspelt name would be missed.
  if (!known && !own((await backend.config())?.config.accounts ?? {}, account)) throw noAccount(account);
  const wallNow = Math.floor(Date.now() / 1000);
  const checked = readPayment(call, (!writer.wallClock && known?.now) || wallNow);
  const { id, source, amount, time } = checked.event;
  if (writer.wallClock && time > wallNow + LIMITS.futureSeconds)
    throw new Problem(400, 'time is over an hour in the future');
  const earlier = known?.payments.find((payment) => payment.id === id && payment.source === source);
  if (earlier && !new Decimal(earlier.amount).eq(amount)) {
    throw new Problem(409, `payment ${quote(id)} was already made, for ${earlier.amount}`);
  }
  if (!earlier) await writer.send([checked]);
  return earlier ?? { source, id, time: formatInstant(time), amount };
}

export const paymentRoutes = [
  route({
    id: 'listPayments',
    path: '/accounts/{account}/payments',
    summary: 'List payments, newest first',
    query: numberedQuery,
    returns: 'PaymentPage',
    handle: (call) =>
      readAccount(call, async (view): Promise<PaymentPage> => {
        const { items, next } = newestFirst(await view.payments(), call.query);
        return { payments: items, next };
      }),
  }),
  route({
    id: 'createPayment',
    method: 'POST',
    path: '/accounts/{account}/payments',
    summary: 'Report a payment or top-up. It counts once, however often its id is sent',
    scope: 'admin',
    accepts: { 'application/json': 'NewPayment' },
    returns: 'Payment',
    status: 202,
    handle: pay,
  }),
];
