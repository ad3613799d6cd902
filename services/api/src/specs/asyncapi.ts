import { OUTPUT_TOPICS, type OutputType } from '@meterline/contracts';
import { EVENTS } from '@meterline/contracts/responses';
import { nameOf, ref, schemasFor } from './components.ts';

const USAGE = {
  topic: 'usage',
  action: 'receive',
  name: 'InputEvent',
  summary:
    'Usage, a state or a signed event about money or an invoice. With a schema registry it may also be Avro, written with usage-event.avsc.',
};

/** What schemas/asyncapi.json holds. Its actions are Meterline's own. */
export function asyncApi(): Record<string, unknown> {
  const outputs = Object.entries(OUTPUT_TOPICS).map(([type, topic]) => ({
    topic,
    action: 'send',
    name: nameOf(EVENTS[type as OutputType]),
    summary: EVENTS[type as OutputType].description,
  }));
  const channels: Record<string, object> = {};
  const operations: Record<string, object> = {};
  for (const { topic, action, name, summary } of [USAGE, ...outputs]) {
    const bindings = { kafka: { key: { type: 'string', description: 'The account, in UTF-8.' } } };
    channels[topic] = {
      address: `{namespace}.${topic}`,
      parameters: { namespace: { description: 'METERLINE_NAMESPACE', default: 'meterline' } },
      messages: { [name]: { summary, bindings, payload: ref(name) } },
    };
    operations[action + name] = { action, channel: { $ref: `#/channels/${topic}` } };
  }
  return {
    asyncapi: '3.0.0',
    info: {
      title: 'Meterline topics',
      version: '1',
      description: 'Events are published at least once: deduplicate by id.',
    },
    defaultContentType: 'application/cloudevents+json',
    servers: { kafka: { host: '{broker}', protocol: 'kafka', variables: { broker: { default: 'localhost:9092' } } } },
    channels,
    operations,
    components: { schemas: schemasFor(channels) },
  };
}
