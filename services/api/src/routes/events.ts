import { writerOf } from '../backends/backend.ts';
import { BATCH, STRUCTURED, readEvents } from '../ingest/read-events.ts';
import { Problem } from '../problem.ts';
import { route } from './route.ts';

export const ingestRoute = route({
  id: 'ingestEvents',
  method: 'POST',
  path: '/events',
  summary: 'Send CloudEvents: one, a batch, or one in binary mode with ce- headers',
  scope: 'ingest',
  accepts: { [STRUCTURED]: 'IngestedEvent', [BATCH]: 'IngestedBatch', 'application/json': 'IngestedJson' },
  bodyBytes: 4 * 2 ** 20,
  atOnce: 16,
  limitMs: 10_000,
  async handle({ backend, caller, headers, body }) {
    const events = readEvents(headers, body, new Date());
    const index = events.findIndex(({ event }) => event.kind === 'payment');
    if (index >= 0 && !caller.scopes.includes('admin')) {
      const detail = 'a payment needs a token with the admin scope';
      const errors = [{ index, id: events[index]?.event.id, code: 'unauthorized', detail }];
      throw new Problem(403, `${detail}, so no event was taken`, errors);
    }
    if (events.length) await writerOf(backend).send(events);
  },
});
