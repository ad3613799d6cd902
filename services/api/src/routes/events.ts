import { meteredTypes, tooFine, writerOf } from '@meterline/acts';
import { DEFAULT_CATALOG, YIELDING_TYPES, isMoney } from '@meterline/contracts';
import type { CheckedEvent } from '@meterline/deployment';
import { visitAccounts } from '@meterline/engine';
import type { Backend } from '../backends/backend.ts';
import { BATCH, STRUCTURED, readEvents } from '../ingest/read-events.ts';
import { Problem } from '../problem.ts';
import { route, type Call } from './route.ts';

/** Warns of the first amount that is finer than its currency's minor unit. It goes in a header, so it quotes no client text. */
async function precisionWarning(backend: Backend, events: readonly CheckedEvent[]): Promise<string | undefined> {
  const names = new Set(
    events.flatMap(({ event }) => (isMoney(event) && event.amount?.includes('.') ? [event.account] : [])),
  );
  if (names.size === 0) return undefined;
  const currencies = new Map<string, string>();
  await visitAccounts(backend.views, names, ({ name, terms }) => currencies.set(name, terms.currency));
  const usual = await backend.config.read(({ catalog = DEFAULT_CATALOG }) => catalog.currency);
  for (const [index, { event }] of events.entries()) {
    const fine = isMoney(event) && event.amount && tooFine(event.amount, currencies.get(event.account) ?? usual);
    if (fine) return `at index ${index}, ${fine}`;
  }
  return undefined;
}

/** A SKU may give some built-in types a meaning of its own. Only a body that names one needs the configuration. */
async function typesTakenOver(backend: Backend, body: Buffer, { 'ce-type': type }: Call['headers']) {
  if (!YIELDING_TYPES.some((name) => body.includes(name) || type?.includes(name))) return undefined;
  return meteredTypes(backend);
}

export const ingestRoute = route({
  id: 'ingestEvents',
  method: 'POST',
  path: '/events',
  summary: 'Send CloudEvents: one, a batch, or one in binary mode with ce- headers',
  worksDuringReplay: true,
  scope: 'ingest',
  accepts: { [STRUCTURED]: 'IngestedEvent', [BATCH]: 'IngestedBatch', 'application/json': 'IngestedJson' },
  bodyBytes: 4 * 2 ** 20,
  atOnce: 16,
  limitMs: 10_000,
  async handle({ backend, caller, headers, body, setHeader }) {
    const events = readEvents(headers, body, new Date(), await typesTakenOver(backend, body, headers));
    const index = events.findIndex(({ event }) => isMoney(event));
    if (index >= 0 && !caller.scopes.includes('admin')) {
      const detail = `${events[index]?.event.kind === 'payment' ? 'a payment' : 'a money event'} needs a token with the admin scope`;
      const errors = [{ index, id: events[index]?.event.id, code: 'unauthorized', detail }];
      throw new Problem(403, `${detail}, so no event was taken`, errors);
    }
    // Ingest goes on without Redis, though without this warning.
    const warning = index >= 0 && (await precisionWarning(backend, events).catch(() => undefined));
    if (warning) setHeader('meterline-warning', warning);
    if (events.length) await writerOf(backend).send(events);
  },
});
