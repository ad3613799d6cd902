import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import imports from './scripts/lint-imports.js';

const forbid = (message, ...group) => ({ 'no-restricted-imports': ['error', { patterns: [{ group, message }] }] });
const clients = ['kafkajs', 'kafkajs/*', 'ioredis'];

export default tseslint.config(
  { ignores: ['**/dist/**', '**/.turbo/**', '**/target/**'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: globals.node },
    plugins: { imports },
    rules: {
      eqeqeq: 'error',
      'imports/no-circle': 'error',
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { ignoreRestSiblings: true, argsIgnorePattern: '^_', varsIgnorePattern: '^_' },
      ],
    },
  },
  {
    files: ['{packages,services}/*/src/**/*.{ts,tsx}'],
    ignores: ['**/*.test.ts', '**/test-*.ts'],
    rules: { 'imports/direction': 'error' },
  },
  {
    files: ['{packages,services}/*/src/**/*.ts'],
    ignores: ['packages/{kafka,store,servers,testing}/**', '**/*.test.ts'],
    rules: forbid('Kafka and Redis are reached through @meterline/kafka and @meterline/store.', ...clients),
  },
  {
    files: [
      'packages/{money,calendar,terms,state,rating,tax,invoicing,journal,collections,migrations,metering,engine}/src/**/*.ts',
    ],
    ignores: ['**/*.test.ts'],
    rules: {
      ...forbid(
        'The engine does no I/O.',
        ...clients,
        'node:*',
        '!node:crypto',
        '!node:timers',
        '!node:timers/promises',
      ),
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now', message: 'Time reaches the engine as tick records.' },
        { object: 'Math', property: 'random', message: 'A bill is a pure function of the log.' },
      ],
    },
  },
);
