// Static routers are given only the layers that can match. That must never show in what they do.
import test from 'ava';
import fc from 'fast-check';
import { Matcher } from '../../lib/dispatch/static/matcher.ts';
import { ROUTERS } from '../helpers/koa.ts';
import { runs } from '../helpers/property.ts';
import { open, serve, until } from '../helpers/site.ts';

const one = fc.constantFrom;
const sized = (arbitrary, length) => fc.array(arbitrary, { minLength: length, maxLength: length });
const pathOf = (pieces) => fc.array(one(...pieces), { maxLength: 3 }).map((all) => all.join('') || '/');

const COMMON = ['/a', '/a', '/b', '/B', '/a.b', '/a-b', '/é', '/%C3%A9', '/:x', '/:y', '/a:z', '/:z.b', '/:x-:y', '/'];
const OLDER = ['/:o?', '/:r+', '/:s*', '/:d(\\d+)', '/(.*)', '(.*)', '/(a|b)', '/a?'];
const NEWER = ['{/:o}', '/*r', '{/b}', '{.b}', '/a{*r}', '{/a/b}'];
const REGEXES = [/^\/a/, /b$/, /^\/a\/b$|^\/b$/i, /^\/a\/?b?$/, /^(?:\/a|\/b)(?=\/|$)/, /^\/A$/, /^\/a(\/b)*$/];
const url = fc
  .tuple(
    pathOf(['/a', '/a', '/b', '/A', '/a.b', '/a-b', '/ab', '/1', '/é', '/%C3%A9', '/', '/p']),
    one('', '', '/', '#'),
  )
  .map((parts) => parts.join(''));
const settings = fc.record(
  { sensitive: fc.boolean(), strict: fc.boolean(), exclusive: fc.boolean(), prefix: one('/p', '/:p', '/a/') },
  { requiredKeys: [] },
);

function steps(major) {
  const path = pathOf([...COMMON, ...(major < 14 ? OLDER : NEWER)]);
  const route = fc.tuple(one('get', 'get', 'post', 'all', 'use'), fc.oneof(path, path, path, one(...REGEXES)));
  const rare = fc.oneof(
    fc.tuple(one('prefix'), one('/p', '/a', '')),
    fc.tuple(one('nest'), one('/a', '/:n', '/'), fc.array(route, { maxLength: 3 })),
    fc.tuple(one('register'), path, one({ end: false }, { strict: true }, { sensitive: true })),
  );
  return fc.oneof({ weight: 4, arbitrary: route }, rare);
}

/** Each handler notes what it sees, and passes the request on. */
function take(Router, router, [verb, path, more], label) {
  const handler = (ctx, next) => {
    ctx.state.seen.push([label, { ...ctx.params }, String(ctx._matchedRoute), ctx.router === router]);
    return next();
  };
  try {
    if (verb === 'prefix') router.prefix(path);
    else if (verb === 'register') router.register(path, ['GET'], handler, more);
    else if (verb !== 'nest') router[verb](path, handler);
    else {
      const inner = new Router();
      more.forEach((step, index) => take(Router, inner, step, `${label}.${index}`));
      router.use(path, inner.routes());
    }
  } catch {
    // A path that this version refuses.
  }
}

for (const { title, major, Router } of ROUTERS) {
  test(`${title}: the index matches the layers that a scan does, as routes are added`, (t) => {
    let matches = 0;
    const stage = fc.tuple(sized(steps(major), 8), sized(fc.tuple(url, one('GET', 'POST', 'HEAD')), 30));
    const property = fc.property(settings, sized(stage, 3), (options, stages) => {
      const router = new Router({ ...options });
      const matcher = new Matcher(router);
      const places = ({ path, pathAndMethod, route }) =>
        JSON.stringify([route, ...[path, pathAndMethod].map((all) => all.map((each) => router.stack.indexOf(each)))]);
      for (const [added, requests] of stages) {
        for (const step of added) take(Router, router, step);
        for (const [path, method] of requests) {
          const scanned = router.match(path, method);
          if (places(matcher.match(path, method)) !== places(scanned)) throw new Error(`${method} ${path}`);
          if (scanned.route) matches++;
        }
      }
    });
    fc.assert(property, runs(100));
    t.true(matches > 1000, `only ${matches} matches`);
  });

  test(`${title}: handlers run as they do when the router is mounted alone`, async (t) => {
    let ran = 0;
    const sample = fc.tuple(settings, sized(steps(major), 12), sized(url, 15));
    for (const [options, added, urls] of fc.sample(sample, { ...runs(10), unbiased: true })) {
      const router = new Router({ ...options });
      const report = async (ctx, next) => {
        ctx.state.seen = [];
        await next();
        ctx.body = ctx.state.seen;
      };
      const alone = await serve(t, report, router.routes());
      const inside = await serve(t, report, (await open(t, [], { static: [router] })).routes());
      added.forEach((step, index) => take(Router, router, step, index));
      for (const path of urls.map(encodeURI)) {
        const { json } = await alone(path);
        t.deepEqual((await inside(path)).json, json, path);
        ran += json?.length ?? 0;
      }
    }
    t.true(ran > 10);
  });

  test(`${title}: a request tests only its own layer, and only once`, async (t) => {
    const router = new Router({ prefix: '/api' });
    for (let n = 0; n < 50; n++) router.get(`/things/:id/part-${n}`, (ctx) => void (ctx.body = `part ${n}`));
    const get = await serve(t, (await open(t, [], { static: [router] })).routes());
    const tested = [];
    router.stack.forEach(({ regexp }, n) => {
      regexp.test = (path) => tested.push(n) && RegExp.prototype.test.call(regexp, path);
    });
    const answers = [(await get('/api/things/1/part-31')).text, (await get('/api/things/1/none')).status];
    t.deepEqual([answers, tested], [['part 31', 404], [31]]);
  });

  test(`${title}: a router with a match of its own is scanned`, async (t) => {
    class Localised extends Router {
      match(path, method) {
        return super.match(path.replace(/^\/de/, ''), method);
      }
    }
    const router = new Localised().get('/about', (ctx) => void (ctx.body = 'about'));
    t.true(new Matcher(router).match('/de/about', 'GET').route);

    const other = new Router().get('/about', (ctx) => void (ctx.body = 'about'));
    other.stack[0].match = (path) => path.endsWith('/about');
    const get = await serve(t, (await open(t, [], { static: [other] })).routes());
    t.true(new Matcher(other).match('/de/about', 'GET').route);
    t.is((await get('/about')).text, 'about');
  });
}

test('a layer that is replaced by hand in the middle of the stack is noticed', async (t) => {
  const { Router } = ROUTERS[0];
  const router = new Router();
  for (const path of ['/a', '/b', '/c']) router.get(path, () => {});
  const matcher = new Matcher(router);
  t.false(matcher.match('/d', 'GET').route);
  [router.stack[1]] = new Router().get('/d', () => {}).stack;
  await until(() => matcher.match('/d', 'GET').route);
  t.false(matcher.match('/b', 'GET').route);
});
