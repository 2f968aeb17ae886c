import test from 'ava';
import fc from 'fast-check';
import { compileRegex } from '../../lib/route/pattern/regex-engine.ts';
import { requiredText } from '../../lib/route/pattern/required-text.ts';
import { compareMatches } from '../../lib/route/precedence.ts';
import { Route } from '../../lib/route/route.ts';
import { attempt, RouteError } from '../../lib/support/errors.ts';
import { pack } from '../../lib/table/packed.ts';
import { RouteTable } from '../../lib/table/table.ts';
import { fold, plainText } from '../../lib/url/encoding.ts';
import { RouteRequest } from '../../lib/url/request.ts';
import { runs } from '../helpers/property.ts';

const one = fc.constantFrom;
const sized = (arbitrary, length) => fc.array(arbitrary, { minLength: length, maxLength: length });
const joined = (arbitrary, maxLength) => fc.array(arbitrary, { minLength: 1, maxLength }).map((all) => all.join(''));

const ATOMS = String.raw`/ / a b tea / - 1 É k s . \. \d \w [ab] [a-c] [^/] [/-] \x61 \Qa.\E \b (?i) (?-i) \pL $`.split(
  ' ',
);
const { regex } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { depthSize: 'small', maxDepth: 2 },
    { weight: 5, arbitrary: one(...ATOMS) },
    fc.tuple(one('(', '(?:', '(?i:'), tie('regex')).map(([open, inner]) => `${open}${inner})`),
  ),
  piece: fc.tuple(tie('atom'), one('', '', '', '', '', '?', '*', '+', '{2}', '{0,2}', '+?')).map((all) => all.join('')),
  regex: fc.array(joined(tie('piece'), 3), { minLength: 1, maxLength: 2 }).map((choices) => choices.join('|')),
}));
const path = joined(one(...'/ / a b tea TEA - 1 é É . a. %2F \u212a ſ'.split(' ')), 4).map((text) => `/${text}`);

test('a text that a regex matches has all that the regex is said to require', (t) => {
  let checked = 0;
  const property = fc.property(regex, sized(path, 40), (inner, urls) => {
    const compiled = attempt(() => compileRegex(`.*(?:${inner}).*`, false, 'path'));
    if (compiled instanceof RouteError) return;
    const needs = requiredText(`.*(?:${inner}).*`);
    for (const { text } of urls.map((url) => new RouteRequest(url, undefined, false))) {
      if (needs.length === 0 || !compiled.test(text)) continue;
      checked++;
      const spelled = plainText(fold(text));
      if (!needs.every((need) => need.some((each) => spelled.includes(each)))) throw new Error(`${inner} on ${text}`);
    }
  });
  fc.assert(property, runs(1000));
  t.true(checked > 1000, `only ${checked} matches`);
});

test('every letter that the regex engine takes for another is folded to the same', (t) => {
  const differing = [];
  for (let code = 0x41; code < 0x1f000; code++) {
    const letter = String.fromCodePoint(code);
    const cases = new Set([letter.toUpperCase(), letter.toLowerCase()]);
    for (const other of [...cases].filter((each) => each !== letter && each.length === letter.length)) {
      for (const [source, text] of [
        [letter, other],
        [other, letter],
      ]) {
        const [need] = requiredText(source);
        if (need && !need.includes(fold(text)) && compileRegex(source, false, 'path').test(text))
          differing.push(source);
      }
    }
  }
  t.deepEqual(differing, []);
});

const crowded = fc.oneof(
  regex.map((inner) => ({ type: 'regex', path: `.*(?:${inner})` })),
  regex.map((inner) => ({ type: 'regex', path: `/(?:${inner})` })),
  joined(one('/\\w+', '/\\d', '/.', '/[^/]{2,}', '/?'), 3).map((source) => ({ type: 'regex', path: source })),
  regex.map((inner) => ({ path: '/:x', requirements: { x: inner } })),
  one('.+', '\\w/\\w', '\\w+', '.\\d?').map((x) => ({ path: '/:x', requirements: { x } })),
  one('/a', '/tea', '/É', '/:y', '/a.:y', '/b/', '{/b}').map((end) => ({ path: `/*rest${end}` })),
  one({ path: '/:x/:y', defaults: { y: 1 } }, { path: '/:x/*' }, { path: '/:x' }, { path: '/', type: 'short' }),
);
const types = { short: () => ({ match: (text) => (text.length < 3 ? {} : null), build: () => '/' }) };

test('crowds of regexes and patterns give what a plain scan gives, while they are edited', (t) => {
  let matched = 0;
  const edit = fc.tuple(fc.nat(119), fc.option(crowded, { freq: 5 }));
  const property = fc.property(
    sized(fc.tuple(sized(edit, 70), sized(path, 15)), 3),
    fc.record({ sensitive: fc.boolean(), strict: fc.boolean(), cacheSize: one(1, 1000) }),
    (stages, given) => {
      const settings = { ...given, types };
      const [table, routes] = [new RouteTable(settings), new Map()];
      for (const [edits, urls] of stages) {
        for (const [id, shape] of edits) {
          const definition = shape && { ...shape, name: `r${id}`, controller: 'page' };
          if (definition) table.put(pack(definition, id));
          else table.remove(`r${id}`);
          routes.set(id, definition && attempt(() => new Route(definition, settings, id)));
        }
        for (const url of urls) {
          const request = new RouteRequest(url, undefined, settings.sensitive);
          const scan = [...routes.values()]
            .filter((route) => route instanceof Route && typeof route.match(request) === 'object')
            .map((route) => ({ route, ...route.match(request) }))
            .sort((a, b) => compareMatches(a, b, request));
          const found = table.matches(request);
          const missed = scan.find(({ route }, index) => found[index]?.route.name !== route.name);
          if (missed) throw new Error(`${url} missed ${JSON.stringify(missed.route.definition)}`);
          if (found.length !== scan.length || table.best(request)?.route.name !== scan[0]?.route.name) return false;
          matched += scan.length;
        }
      }
    },
  );
  fc.assert(property, { ...runs(30), endOnFailure: true });
  t.true(matched > 3000, `only ${matched} matches`);
});

test('a repeat after an anchor does not add to what a regex requires', (t) => {
  const table = new RouteTable({ sensitive: false, strict: false, cacheSize: 10 });
  for (const path of ['.*/other', '.*/a${2}']) table.put(pack({ name: path, type: 'regex', path, status: 410 }, 1));
  t.is(table.best(new RouteRequest('/a', undefined, false))?.route.name, '.*/a${2}');
});

const CROWDS = {
  'no fixed start': (n) => [{ type: 'regex', path: `(.*)/tea-${n}/(.*)` }, `/a/tea-${n}/b`],
  'text in each choice': (n) => [{ type: 'regex', path: `.*/(?:tea-${n}|${n}-pot)/.` }, `/a/${n}-pot/b`],
  'one fixed start': (n) => [{ type: 'regex', path: `/blog/\\d+/tea-${n}\\.html` }, `/blog/1/tea-${n}.html`],
  'no text': (n) => [{ type: 'regex', path: `/\\d{${(n % 20) + 1}}/\\d{${Math.floor(n / 20) + 1}}` }, '/1234/1234567'],
  'text after a rest': (n) => [{ path: `/files/*rest/tea-${n}.pdf` }, `/files/a/b/tea-${n}.pdf`],
  'text in a requirement': (n) => [{ path: '/item/:x', requirements: { x: `tea-${n}-\\d+` } }, `/item/tea-${n}-7`],
};
for (const [title, member] of Object.entries(CROWDS)) {
  test(`among routes with ${title}, a hit builds one and a long miss builds none`, (t) => {
    const cacheStats = { hits: 0, misses: 0 };
    const table = new RouteTable({ sensitive: false, strict: false, cacheSize: 10, cacheStats });
    for (let n = 0; n < 400; n++) table.put(pack({ ...member(n)[0], name: `r${n}`, controller: 'page' }, n));
    const best = (url) => table.best(new RouteRequest(url, undefined, false))?.route.name;
    const [, url] = member(123);
    t.is(best(`${url.slice(0, 6)}${'tea-pot-'.repeat(1000)}`), undefined);
    t.deepEqual([best(url), cacheStats], ['r123', { hits: 0, misses: 1 }]);
  });
}
