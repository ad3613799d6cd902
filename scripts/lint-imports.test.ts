import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { root } from './project.js';

const eslint = new ESLint({ cwd: root });

async function lint(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.filter(({ ruleId }) => ruleId.startsWith('imports/')).map(({ message }) => message);
}

test.each([
  ['packages/kafka/src/new.ts', "import '@meterline/contracts';", 'kafka must not import contracts'],
  ['packages/consumer/src/new.ts', "export * from '@meterline/producer/events';", 'consumer must not import producer'],
  ['packages/store/src/new.ts', "await import('@meterline/deployment');", 'store must not import deployment'],
  ['packages/engine/src/new.ts', "export type { Log } from '@meterline/runtime';", 'engine must not import runtime'],
  ['packages/store/src/new.ts', "import '../../kafka/src/client.ts';", 'Import kafka by its name'],
  ['packages/fresh/src/new.ts', "import '@meterline/money';", 'Give fresh a layer'],
  ['packages/kafka/src/errors.ts', "import './client.ts';", 'comes full circle: packages/kafka/src/client.ts >'],
])('lint refuses in %s: %s', async (file, code, message) => {
  expect(await lint(file, code)).toEqual([expect.stringContaining(message)]);
});

test('lint lets a package import downwards', async () => {
  expect(await lint('packages/worker/src/new.ts', "import '@meterline/kafka';\nimport './worker.ts';")).toEqual([]);
});
