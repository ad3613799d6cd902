import { createRequire } from 'node:module';
import { Validator } from '@seriousme/openapi-schema-validator';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { published } from './api-support.ts';

test('openapi.json is a valid OpenAPI 3.1 document', async () => {
  const validator = new Validator();
  expect(await validator.validate(published('openapi.json'))).toEqual({ valid: true });
  expect(validator.version).toBe('3.1');
});

test('asyncapi.json is a valid AsyncAPI 3.0 document', () => {
  const specification = createRequire(import.meta.url)('@asyncapi/specs/schemas/3.0.0-without-$id.json');
  const validate = new Ajv({ strict: false, validateFormats: false }).compile(specification);
  const document = published('asyncapi.json');
  validate(document);
  expect(validate.errors).toBeNull();
  expect(validate({ ...document, operations: { bad: { action: 'shout' } } })).toBe(false);
});
