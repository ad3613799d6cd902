import type { AvroCodec } from '@meterline/avro';
import { isMoney, parseEventJson, type InputEvent } from '@meterline/contracts';
import type { OutgoingMessage } from '@meterline/kafka';
import { SIGNATURE_HEADER, paymentScope } from './control.ts';
import type { Deployment } from './deployment.ts';

/** An event's JSON, and what `decodeEvent` made of it. */
export interface CheckedEvent {
  json: string;
  event: InputEvent;
}

/** JSON stays where Avro would lose something: another system's data, a field of another type, or the cause of a warning. */
function avroOrJson(avro: AvroCodec, { json, event }: CheckedEvent): Buffer | string {
  if (event.kind === 'foreign' || (event.kind === 'count' && event.doubt)) return json;
  try {
    return avro.encode(parseEventJson(json) as object);
  } catch {
    return json;
  }
}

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
    const value = asAvro && avro ? avroOrJson(avro, { json, event }) : json;
    const headers = isMoney(event) ? { [SIGNATURE_HEADER]: signer.sign(paymentScope(account), value) } : undefined;
    return { topic: topics.usage, partition: deployment.homeOf(account), key: account, value, headers };
  };
  await deployment.producer.send(events.map(toMessage));
}
