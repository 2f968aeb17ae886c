// Every code sample of the manual is type-checked or run.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { format } from 'node:util';
import test from 'ava';
import ts from 'typescript';
import { subdomainVariants } from '../lib/index.ts';
import { routebook } from './helpers/cli.ts';
import { knexFor } from './helpers/servers.ts';
import { open, page, scratch, serve } from './helpers/site.ts';

const { exports, scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
const sources = Object.fromEntries(
  Object.entries(exports).flatMap(([name, files]) =>
    files.default ? [[`koa-routebook${name.slice(1)}`, resolve(files.default.replace(/dist\/(.*)js$/, '$1ts'))]] : [],
  ),
);
const pages = [
  'README.md',
  'CONTRIBUTING.md',
  'CHANGELOG.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (file) => readFileSync(file, 'utf8');

// The tutorial, and the README's own steps, are followed from the tarball by test/walkthrough.
const samples = pages
  .filter((file) => file !== 'docs/tutorial.md')
  .flatMap((file) => {
    const blocks = [...read(file).matchAll(/^```(\w*)(?: (shared|printing))?\n(.*?)^```/gms)];
    const shared = blocks.find((block) => block[2] === 'shared');
    return blocks.map(({ 1: language, 2: mark, 3: code, index }, place) => ({
      file,
      language,
      code: index > shared?.index ? shared[3] + code : code,
      prints: mark === 'printing' ? blocks[place + 1][3] : undefined,
      heading: read(file)
        .slice(0, index)
        .match(/^#+ .*/gm)
        .at(-1)
        .replace(/^#+ /, ''),
    }));
  });
const inLanguage = (wanted) => samples.filter(({ language }) => language === wanted);

test('every sample is in a language that is checked', (t) => {
  const others = samples.filter(({ language }) => !['js', 'sh', 'sql', 'text', 'ts'].includes(language));
  t.deepEqual([...new Set(others.map(({ file, language }) => `${file} ${language}`))], ['README.md console']);
});

/** What the compiler says of these files, which are given by path and are not on the disk. */
function typeErrors(files, moreOptions) {
  const { options } = ts.parseJsonConfigFileContent(JSON.parse(read('tsconfig.json')), ts.sys, resolve('.'));
  Object.assign(options, moreOptions, {
    noUncheckedIndexedAccess: false,
    paths: Object.fromEntries(Object.entries(sources).map(([name, file]) => [name, [file]])),
  });
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => files.get(file) ?? ts.sys.readFile(file);
  const program = ts.createProgram([...files.keys()], options, host);
  const diagnostics = [...files.keys()].flatMap((file) =>
    ts.getPreEmitDiagnostics(program, program.getSourceFile(file)),
  );
  return ts.formatDiagnostics(diagnostics, host);
}

test.serial('the TypeScript samples are type-checked', (t) => {
  const files = new Map(
    inLanguage('ts').map(({ file, code }, index) => [
      resolve(`test/${file.replace('/', '-')}-${index}.ts`),
      `${code}\nexport {};`,
    ]),
  );
  files.set(
    resolve('test/given.d.ts'),
    "declare const router: import('koa-routebook').Router, app: import('koa'), ctx: import('koa').Context;",
  );
  t.is(typeErrors(files), '');
});

// They are for frameworks that are not installed here, so only their use of this package has types.
test.serial('the JavaScript samples are type-checked', (t) => {
  const files = new Map(
    inLanguage('js').map(({ code }, index) => [
      resolve(`test/sample-${index}.${/^import /m.test(code) ? 'mjs' : 'cjs'}`),
      code,
    ]),
  );
  files.set(resolve('test/given.d.ts'), "declare module '@feathersjs/*';");
  t.is(typeErrors(files, { allowJs: true, checkJs: true, noImplicitAny: false }), '');
});

for (const { heading, code } of inLanguage('ts').filter((sample) => sample.code.includes('// GET '))) {
  test(`over HTTP: ${heading}`, async (t) => {
    const file = join(scratch(t), 'sample.mts');
    const locate = (name) => (sources[name] ? pathToFileURL(sources[name]).href : import.meta.resolve(name));
    writeFileSync(file, `${code.replace(/(?<= from ')[^']+(?=';)/g, locate)}\nexport { resolveController };`);
    const { resolveController } = await import(pathToFileURL(file).href);
    const router = await open(t, [{ path: '/:controller/:action' }], {
      resolveController,
      variants: subdomainVariants('example.com'),
    });
    const get = await serve(t, router.routes());
    for (const [, host, path, expected] of code.matchAll(/\/\/ GET ([^/]*)(\S+) → (.*)/g)) {
      const { status, text } = await get(path, { host: host || 'example.com' });
      t.is(status === 500 ? `error: ${get.errors[0].message.split('Resolution path: ')[1]}` : text, expected);
    }
  });
}

for (const file of new Set(inLanguage('sh').map((sample) => sample.file))) {
  test(`the commands of ${file} work`, async (t) => {
    const folder = scratch(t);
    const lines = inLanguage('sh').flatMap((sample) =>
      sample.file === file ? sample.code.trim().split(/\n| && /) : [],
    );
    for (const line of lines) {
      const [program, ...args] = line.replace(/^npx |\s*#.*/g, '').split(' ');
      // .ci/run and example.test.ts run the npm commands themselves.
      if (program === 'npm')
        t.true(['ci', 'install', ...Object.keys(scripts)].includes(args[0] === 'run' ? args[1] : args[0]), line);
      else t.like({ program, ...(await routebook(folder, args)) }, { program: 'routebook', code: 0 }, line);
    }
  });
}

test('the samples that show their output print it', async (t) => {
  const router = await open(t);
  const printing = samples.filter(({ prints }) => prints !== undefined);
  for (const { heading, code, prints } of printing) {
    let printed = '';
    const log = (...values) => (printed += `${format(...values)}\n`);
    await new Function('router', 'console', `return (async () => {${code}})()`)(router, { log });
    t.is(printed, prints, heading);
  }
});

test('the SQL samples make routes', async (t) => {
  const knex = knexFor(':memory:');
  t.teardown(() => knex.destroy());
  const router = await open(t, [page('about', '/about')], { database: knex });
  for (const statement of inLanguage('sql').flatMap(({ code }) => code.trim().split('\n'))) await knex.raw(statement);
  await router.sync();
  t.deepEqual([router.match('/shop.php').target.location, router.match('/about').params], ['/shop', { pageId: 8 }]);
});

test('every link leads to a file and a heading', (t) => {
  const anchors = (file) =>
    read(file)
      .match(/^#+ .*/gm)
      .map((heading) =>
        heading
          .toLowerCase()
          .replace(/^#+ |[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
  for (const file of pages) {
    for (const [link, path, anchor] of read(file).matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)) {
      const target = path ? join(dirname(file), path) : file;
      t.true(existsSync(target) && (!anchor || anchors(target).includes(anchor)), `${file}: ${link}`);
    }
  }
});
