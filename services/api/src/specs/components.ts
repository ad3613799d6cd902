import { INPUTS, RESULTS } from '@meterline/acts';
import { EVENTS } from '@meterline/contracts/responses';
import { named, registry } from '@meterline/contracts/shapes';
import { z } from 'zod';
import config from '../../../../schemas/config.schema.json' with { type: 'json' };
import event from '../../../../schemas/event.schema.json' with { type: 'json' };

type Schemas = Record<string, object>;

const BASE = '#/components/schemas/';

for (const [name, schema] of Object.entries({ ...INPUTS, ...RESULTS })) named(name, schema);

export const ref = (name: string) => ({ $ref: BASE + name });

export function nameOf(schema: z.ZodType): string {
  const name = registry.get(schema)?.id;
  if (name === undefined) throw new Error('a schema that is published needs a name: wrap it in named()');
  return name;
}

/** A published schema's definitions become schemas beside it, with `prefix` before their names. */
function hoisted(prefix: string, schemas: Schemas, definitions: Schemas): Schemas {
  const rename = (name: string) => prefix + name.charAt(0).toUpperCase() + name.slice(1);
  const all = {
    ...schemas,
    ...Object.fromEntries(Object.entries(definitions).map(([name, one]) => [rename(name), one])),
  };
  return JSON.parse(
    JSON.stringify(all).replace(/#\/definitions\/(\w+)/g, (_, name: string) => BASE + rename(name)),
  ) as Schemas;
}

function configSchemas(): Schemas {
  const { $schema, definitions, ...whole } = config;
  const { accounts } = whole.properties;
  const properties = { ...whole.properties, accounts: { ...accounts, additionalProperties: ref('AccountConfig') } };
  return hoisted(
    'Config',
    {
      Config: { ...whole, properties },
      AccountConfig: accounts.additionalProperties,
      Subscription: accounts.additionalProperties.properties.subscriptions.additionalProperties,
    },
    definitions,
  );
}

function inputSchemas(): Schemas {
  const { $schema, definitions, ...whole } = event;
  const required = whole.required.filter((name) => name !== 'time' && name !== 'specversion');
  const binaryData = { type: 'object', description: "In binary mode, the event's data." };
  const schemas = {
    InputEvent: whole,
    IngestedEvent: {
      ...whole,
      required,
      description: 'A CloudEvent. A time that is left out is the time of the request.',
    },
    IngestedBatch: { type: 'array', items: ref('IngestedEvent') },
    IngestedJson: { anyOf: [ref('IngestedEvent'), ref('IngestedBatch'), binaryData] },
  };
  return hoisted('Input', schemas, definitions);
}

/** The schemas that `document` refers to, directly or through others. They allow fields that are added later. */
export function schemasFor(document: object): Schemas {
  const own = z.toJSONSchema(registry, { io: 'input', uri: (id) => BASE + id }).schemas;
  const all: Schemas = { ...configSchemas(), ...inputSchemas() };
  for (const [name, { $schema, $id, id, ...schema }] of Object.entries(own)) all[name] = schema;
  const wanted = new Map<string, object>([['', document]]);
  for (const part of wanted.values()) {
    for (const [, name = ''] of JSON.stringify(part).matchAll(/#\/components\/schemas\/(\w+)/g)) {
      const schema = all[name];
      if (!schema) throw new Error(`there is no schema ${name}`);
      wanted.set(name, schema);
    }
  }
  wanted.delete('');
  return Object.fromEntries(wanted);
}

/** What schemas/output-event.schema.json holds. */
export function outputEventSchema(): object {
  const oneOf = Object.values(EVENTS).map((schema) => ref(nameOf(schema)));
  const schema = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'An event that Meterline publishes',
    oneOf,
    definitions: schemasFor(oneOf),
  };
  return JSON.parse(JSON.stringify(schema).replaceAll(BASE, '#/definitions/')) as object;
}
