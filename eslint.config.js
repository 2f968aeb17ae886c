import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** What each folder of lib/ may import from the rest of lib/. docs/architecture.md draws the same picture. */
const layers = {
  route: [],
  table: ['route'],
  store: ['route'],
  formats: ['route'],
  views: ['route'],
  traffic: ['route', 'store'],
  dispatch: ['route', 'table'],
  inspect: ['route', 'table'],
};
const folders = [...Object.keys(layers), 'cli', 'admin'];
const pure = ['route', 'table'];

const restrict = (files, patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

const importDirection = Object.entries(layers).map(([layer, allowed]) => {
  const others = folders.filter((folder) => folder !== layer && !allowed.includes(folder));
  const upward = {
    regex: `^(\\.\\./)+((${others.join('|')})/|(router|index|seeding)\\.ts$)`,
    message: `lib/${layer} may import from: ${allowed.join(', ') || 'no other folder'}.`,
  };
  const effects = {
    regex: '^(koa|@koa/.*|knex|node:(fs|http|net|child_process).*)$',
    message: `lib/${layer} has no I/O and no Koa.`,
  };
  return restrict([`lib/${layer}/**`], pure.includes(layer) ? [upward, effects] : [upward]);
});

export default defineConfig(
  { ignores: ['dist', 'test/**/fixtures'] },
  js.configs.recommended,
  ts.configs.recommended,
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }] } },
  {
    files: ['{lib,admin,migrations,seeds,example,bench}/**/*.{ts,tsx}', 'knexfile.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // Knex infers a query's result from the assertion on it, which this rule mistakes for a needless one.
      '@typescript-eslint/no-unnecessary-type-assertion': 'off',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  { files: ['admin/assets/*.js'], languageOptions: { globals: globals.browser } },
  {
    files: ['test/package/*'],
    languageOptions: { globals: globals.node },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  importDirection,
  restrict(
    ['lib/*.ts'],
    [{ regex: '^\\./(cli|formats)/|/admin/', message: 'Mounting the middleware loads no admin, CLI or format code.' }],
  ),
  restrict(
    ['admin/**'],
    [{ regex: '/lib/(?!(formats/)?index\\.ts$)', message: 'The admin uses only the public exports.' }],
  ),
);
