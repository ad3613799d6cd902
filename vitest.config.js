import { defineConfig } from 'vitest/config';

const integration = '**/*.integration.test.ts';
/** These need no servers either, but start the command, or work through many generated cases. */
const thorough = [
  'tests/src/*.test.ts',
  'packages/testing/src/properties/*.test.ts',
  'packages/calendar/src/calendar.test.ts',
  '**/*.fuzz.test.ts',
];
const neither = [integration, '**/node_modules/**'];

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: 'unit',
          include: ['**/*.test.ts'],
          exclude: [...neither, ...thorough],
          // Importing the workspace anew for each file would take longer than the tests.
          isolate: false,
          testTimeout: 120_000,
        },
      },
      { test: { name: 'thorough', include: thorough, exclude: neither, testTimeout: 300_000 } },
      {
        test: {
          name: 'integration',
          include: [integration],
          globalSetup: ['packages/testing/src/global-setup.ts'],
          testTimeout: 300_000,
          hookTimeout: 300_000,
        },
      },
    ],
  },
});
