import { isMoney, parseEventJson, type InputEvent } from '@meterline/contracts';
import type { OutgoingMessage } from '@meterline/kafka';
import { avroOrJson } from './client.ts';
import { SIGNATURE_HEADER, paymentScope } from './control.ts';
import type { Deployment } from './deployment.ts';

/** An event's JSON, and what `decodeEvent` made of it. */
export interface CheckedEvent {
  json: string;
  event: InputEvent;
}

/** The schema has no place for another system's data, for `idreused`, for a key that may be a count's quantity, or for `assumes`. */
const needsJson = (event: InputEvent) =>
  event.kind === 'foreign' || event.idReused || (event.kind === 'count' && event.whyAssumed) || 'assumes' in event;

/**
 * Resolves once Kafka has the events, each in its home partition. Money events are signed, so the caller answers for them.
 * `asAvro` needs `deployment.avro.register` to have run.
 */
export async function sendEvents(
  deployment: Deployment,
  events: readonly CheckedEvent[],
  asAvro = false,
): Promise<void> {
  const { avro, signer, topics } = deployment;
  const toMessage = ({ json, event }: CheckedEvent): OutgoingMessage => {
    const { account } = event;
    const value = asAvro && avro && !needsJson(event) ? avroOrJson(avro, json, parseEventJson(json)) : json;
    const headers = isMoney(event)
      ? { [SIGNATURE_HEADER]: signer.sign(paymentScope(account), value), ...signer.signedWith(value) }
      : undefined;
    return { topic: topics.usage, partition: deployment.homeOf(account), key: account, value, headers };
  };
  await deployment.producer.send(events.map(toMessage));
}
