import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** What each folder of lib/ may import. docs/architecture.md draws the same picture. */
const CORE = ['support', 'url', 'route', 'table', 'resolve', 'review'];
const upTo = (folder) => CORE.slice(0, CORE.indexOf(folder) + 1);
const LAYERS = {
  support: [],
  url: upTo('support'),
  route: upTo('url'),
  table: upTo('route'),
  resolve: upTo('table'),
  review: upTo('resolve'),
  dispatch: upTo('resolve'),
  inspect: CORE,
  store: [...CORE, 'migrations'],
  formats: upTo('route'),
  views: upTo('route'),
  traffic: [...upTo('url'), 'store'],
  router: [...CORE, 'dispatch', 'inspect', 'store', 'traffic'],
  sitemap: ['support', 'inspect', 'router'],
};
const FOLDERS = [...Object.keys(LAYERS), 'cli', 'admin', 'migrations'];

const NO_ENTRY_POINTS = {
  regex: String.raw`^(\.\./)+(index|seeding|awilix|sitemap)\.ts$`,
  message: 'Import from the file that defines it, not from an entry point.',
};
const NO_EFFECTS = {
  regex: '^(koa|@koa/.*|knex|node:(fs|http|net|child_process).*)$',
  message: 'This folder has no I/O and no Koa.',
};
const NO_PACKED_LINES = {
  regex: String.raw`/packed\.ts$`,
  message: 'Only lib/table and lib/store/sync know the packed line.',
};

const restrict = (files, patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

function onlyFrom(allowed) {
  const others = FOLDERS.filter((folder) => !allowed.includes(folder));
  return {
    regex: String.raw`^(\./|(\.\./)+)(lib/)?(${others.join('|')})/`,
    message: `This folder may import from: ${allowed.join(', ')}.`,
  };
}

function layerRules(layer) {
  const rules = [onlyFrom([layer, ...LAYERS[layer]]), NO_ENTRY_POINTS];
  return CORE.includes(layer) ? [...rules, NO_EFFECTS] : rules;
}

const importDirection = [
  ...Object.keys(LAYERS).map((layer) => restrict([`lib/${layer}/**`], [...layerRules(layer), NO_PACKED_LINES])),
  restrict(['lib/table/**'], layerRules('table')),
  restrict(['lib/store/sync/**'], layerRules('store')),
  // So mounting the middleware loads no admin, CLI or format code.
  restrict(['lib/*.ts'], [onlyFrom(['router', 'sitemap', ...LAYERS.router]), NO_PACKED_LINES]),
  restrict(['lib/cli/**', 'admin/**'], [onlyFrom([...Object.keys(LAYERS), 'cli', 'admin']), NO_PACKED_LINES]),
  restrict(['migrations/**'], [{ regex: '/(lib|admin)/', message: 'A released migration must not change with lib/.' }]),
];

export default defineConfig(
  { ignores: ['dist', 'test/**/fixtures'] },
  js.configs.recommended,
  ts.configs.recommended,
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }] } },
  {
    files: ['{lib,admin,migrations,seeds,example,bench}/**/*.{ts,tsx}', 'scripts/build/*.ts', 'knexfile.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // Knex infers a query's result from the assertion on it, which this rule mistakes for a needless one.
      '@typescript-eslint/no-unnecessary-type-assertion': 'off',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  { files: ['admin/assets/js/*.js'], languageOptions: { globals: globals.browser } },
  {
    files: ['test/package/*', 'lib/**/*.cjs', 'bench/*.js'],
    languageOptions: { globals: globals.node },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  importDirection,
);
