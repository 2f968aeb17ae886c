// The short way, which a table takes once it has more rows than `cacheSize`, against the long one.
import KoaRouter from '@koa/router';
import test from 'ava';
import fc from 'fast-check';
import { createTiers } from '../../lib/router/wiring.ts';
import { RouteTable } from '../../lib/table/table.ts';
import { runs } from '../helpers/property.ts';
import { move, open, page, serve } from '../helpers/site.ts';

const one = fc.constantFrom;
const mostly = (usual, ...others) => fc.oneof({ weight: 6, arbitrary: one(...usual) }, one(...others));
const sized = (arbitrary, length) => fc.array(arbitrary, { minLength: length, maxLength: length });
const PATHS = ['/', '/a', '/a/', '/A', '/b', '/a/b', '/a//b', '/c.html', '/kept/a', '/%61', '/d', '/e', '/f', '/g'];
const DEFAULTS = String.raw`{"id":0} {"id":07} {"id":-1} {"id":1.5} {"id":1e3} {"id":} {"id":1 {"id":12345678901234567890}
  {"id":1,"x":[2]} {"id":"7"} {"action":1} {"module":"m"} {"controller":null} {"__proto__":1} {} null [] {"i\u0064":1}`;

/** As plain SQL may leave them: any of the cells may be wrong. */
const cells = fc.tuple(
  mostly(['r'], ''),
  mostly(PATHS, '/:x', '/a/*rest', '/a?b'),
  mostly(['page', 'blog/post'], '', 'page@m'),
  mostly(['show', 'list'], ''),
  mostly(['{"id":7}', '{"id":123}', '{"pageId":45}', ''], ...DEFAULTS.split(/\s+/)),
  mostly([''], '/to', '\x1f410', '\x1f\x1fliteral'),
);
const rival = one({ priority: 1 }, { host: 'a.test' }, { variant: 'm' }, { query: { q: '1' } }, { methods: ['POST'] });
const request = fc.record({
  url: fc.tuple(one(...PATHS), one('', '', '?q=1', '#x')).map((parts) => parts.join('')),
  host: one('a.test', 'b.test'),
  method: one('GET', 'POST'),
  variants: one([], ['m']),
});

test('a page that is read from its line answers as its route would', (t) => {
  let pages = 0;
  const property = fc.property(
    sized(cells, 10),
    fc.array(fc.tuple(one('/a', '/:x', '/b'), rival), { maxLength: 2 }),
    sized(request, 30),
    fc.record({ strict: fc.boolean(), sensitive: fc.boolean(), prefix: one('', '/cms', '/CMS') }),
    fc.boolean(),
    (rows, rivals, requests, options, canonical) => {
      const [short, long] = [1, 1000].map((cacheSize) => {
        const tiers = createTiers(
          { ...options, reserved: ['/kept'] },
          { canonical: canonical ? () => true : undefined },
        );
        tiers.stored = new RouteTable({ ...tiers.parts.options, cacheSize });
        rows.forEach(([name, ...rest], id) => {
          const line = [id, name && name + id, ...rest].join('\x1f');
          tiers.stored.put(line.slice(0, line.split('').findLastIndex((letter) => letter !== '\x1f') + 1));
        });
        rivals.forEach(([path, more], id) => tiers.stored.add(page(`rival${id}`, path, more), 100 + id));
        return tiers;
      });
      for (const { url, ...conditions } of requests) {
        const sent = options.prefix.toLowerCase() + url;
        const [quick, slow] = [short, long].map((tiers) => {
          const parsed = tiers.parse(sent, conditions);
          return parsed && tiers.winner(parsed);
        });
        t.deepEqual([quick?.match, quick?.route.definition], [slow?.match, slow?.route.definition], sent);
        if (quick?.page) pages++;
      }
    },
  );
  fc.assert(property, runs(300));
  t.true(pages > 500, `only ${pages} requests took the short way`);
});

test('a handler finds the same context on the short way, and may pass the request on', async (t) => {
  async function visit(cacheSize) {
    const controllers = {
      page: {
        async show(ctx) {
          const { params, state, routerName, _matchedRoute } = ctx;
          const urls = [ctx.urlFor(null), ctx.urlFor('other', {}, { reuse: true })];
          ctx.body = JSON.stringify([params, state.route, routerName, _matchedRoute, urls, await ctx.baseAction()]);
          params.id = 'changed';
        },
        skip: (_ctx, next) => next(),
      },
    };
    const stored = [
      page('about', '/about', { defaults: { id: 1 } }),
      page('draft', '/draft', { action: 'skip' }),
      page('lost', '/lost', { controller: 'gone' }),
      page('secret', '/members/x'),
      page('other', '/other/:id', { defaults: { id: 'none' } }),
      move('/:slug', '/search?q=:slug', { name: 'rest' }),
    ];
    const code = new KoaRouter().get('/members/*rest', (ctx) => ctx.throw(401));
    const router = await open(t, stored, { cacheSize, controllers, static: [code], traffic: true });
    const get = await serve(t, router.routes());
    const answers = [];
    async function ask(url) {
      const { status, location, text } = await get(url);
      answers.push([status, location ?? text]);
    }
    for (const url of ['/about', '/about?utm=1', '/draft', '/lost', '/members/x']) await ask(url);
    await router.store.update('about', { defaults: { id: 2 } });
    await ask('/about');
    const hits = await router.traffic.hits(['about', 'draft', 'rest']);
    return { answers, hits: [...hits].map(([name, count]) => [name, count.hits]).sort() };
  }
  const short = await visit(1);
  t.deepEqual(short, await visit(1000));
  t.deepEqual(
    short.answers.map(([status]) => status),
    [200, 200, 301, 301, 401, 200],
  );
  t.deepEqual(short.hits, [
    ['about', 3],
    ['rest', 2],
  ]);
});
