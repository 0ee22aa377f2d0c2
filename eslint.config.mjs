import { join } from 'node:path';
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { clientTypes } from './scripts/lint/client-types.mjs';
import { layers } from './scripts/lint/layers.mjs';

// Lowest first: each may import only from those before it. docs/typescript.md and docs/console.md say what each holds.
const LAYERS = {
  'src/client/src': ['values', 'schema.ts', 'queries', 'http', 'api', 'client.ts', 'replica', 'index.ts'],
  'src/console/src': [
    'model',
    'ui',
    'forms',
    'session',
    'values',
    'table',
    'record',
    'pictures',
    'import',
    'admin',
    'shell',
    'main.tsx',
  ],
};

const USE_THE_CLIENT = 'Use a typed call of the client, such as client.admin.users.list. If there is none, add it there.';

export default defineConfig(
  globalIgnores(['**/bin/', '**/obj/', '**/dist/', 'artifacts/']),
  js.configs.recommended,
  {
    rules: { curly: 'error', eqeqeq: ['error', 'smart'], 'no-var': 'error', 'prefer-const': 'error' },
  },
  {
    files: ['**/*.{ts,tsx,mts,cts}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
  },
  { plugins: { relate: { rules: { 'client-types': clientTypes, layers } } } },
  Object.entries(LAYERS).map(([folder, names]) => ({
    files: [`${folder}/**/*.{ts,tsx}`],
    rules: { 'relate/layers': ['error', { root: join(import.meta.dirname, folder), layers: names }] },
  })),
  {
    files: ['src/console/src/**/*.{ts,tsx}'],
    rules: {
      'relate/client-types': 'error',
      'no-restricted-properties': [
        'error',
        ...['request', 'send', 'fetch'].map((property) => ({ property, message: USE_THE_CLIENT })),
      ],
      'no-restricted-globals': [
        'error',
        ...['fetch', 'XMLHttpRequest', 'EventSource'].map((name) => ({ name, message: USE_THE_CLIENT })),
      ],
    },
  },
  {
    files: ['**/*.{mjs,cjs}'],
    languageOptions: { globals: globals.node },
  },
  {
    files: ['**/*.js'],
    languageOptions: { globals: globals.browser },
  },
);
