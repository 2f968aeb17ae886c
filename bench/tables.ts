// The tables and requests that every contender gets. Both are worked out from a row's number, so neither takes memory.

export interface BenchRoute {
  name: string;
  path: string;
  method?: string;
  host?: string;
  type?: 'regex';
  requirements?: Record<string, string>;
}

/** `name` is the route that must answer, if any. */
export interface BenchRequest {
  url: string;
  method?: string;
  host?: string;
  name?: string;
}

export type Workload = (random: () => number) => BenchRequest;

export interface Table {
  size: number;
  route(n: number): BenchRoute;
  workloads: Record<string, Workload>;
}

const WORDS = 'news shop help about events guides careers research garden travel kitchen music'.split(' ');
const word = (n: number): string => WORDS[n % WORDS.length]!;
const pick = (random: () => number, count: number): number => Math.floor(random() * count);

/** A site: 98% pages and 2% patterns. */
function site(size: number): Table {
  const patterns = size / 50;
  const pages = size - patterns;
  const route = (n: number): BenchRoute => {
    if (n < pages) return { name: `page-${n}`, path: `/${word(n)}/${word(n >> 4)}/${word(n >> 8)}-story-${n}` };
    return {
      name: `pattern-${n}`,
      path: `/${word(n)}/topic-${n}${['/:id', '/:year/:slug', '/:id/comments/:comment'][n % 3]}`,
    };
  };
  const hit = (n: number, random: () => number): BenchRequest => {
    const { name, path } = route(n);
    return { name, url: path.replace(/:\w+/g, () => String(pick(random, 100_000))) };
  };
  // Zipf's law with exponent 1, with the ranks spread over the table.
  const page: Workload = (random) => hit((Math.floor(pages ** random()) * 104_729) % pages, random);
  const pattern: Workload = (random) => hit(pages + pick(random, patterns), random);
  const miss: Workload = (random) => ({ url: `${route(pick(random, pages)).path}-gone` });
  const mix: Workload = (random) => {
    const draw = random();
    return (draw < 0.7 ? page : draw < 0.9 ? pattern : miss)(random);
  };
  return {
    size,
    route,
    workloads: {
      mix,
      pages: page,
      patterns: pattern,
      misses: miss,
      uniform: (random) => hit(pick(random, pages), random),
    },
  };
}

/** A REST API in the shape of GitHub's: deep paths that share their first parameters, with several methods each. */
function api(): Table {
  const owners = ['/repos/:owner/:repo', '/orgs/:org', '/users/:user', '/teams/:team'];
  const things = 'issues pulls hooks keys releases labels events members'.split(' ');
  const forms = [
    'GET ',
    'POST ',
    'GET /:id',
    'PATCH /:id',
    'DELETE /:id',
    'GET /:id/comments',
    'GET /:id/comments/:comment',
  ];
  const routes = owners.flatMap((owner) =>
    things.flatMap((thing) =>
      forms.map((form) => ({ method: form.split(' ')[0], path: `${owner}/${thing}${form.split(' ')[1]}` })),
    ),
  );
  const route = (n: number): BenchRoute => ({ name: `api-${n}`, ...routes[n]! });
  const request: Workload = (random) => {
    const { name, method, path } = route(pick(random, routes.length));
    return { name, method, url: path.replace(/:\w+/g, () => `${word(pick(random, 12))}${pick(random, 1000)}`) };
  };
  return { size: routes.length, route, workloads: { api: request } };
}

/** Routes that their first segments do not tell apart. `url` is one that only route `n` matches. */
interface Crowd {
  title: string;
  most: number;
  route(n: number): Omit<BenchRoute, 'name'> & { url: string };
  /** Misses start so, to get as far into the crowd as they can. */
  start: string;
}

const slug = (n: number): string => `${word(n)}-${word(n >> 4)}-${n}-old`;

export const CROWDS = {
  anywhere: {
    title: 'Regexes with no fixed start',
    most: 20_000,
    start: '',
    route(n) {
      if (n % 3 === 0) return { type: 'regex', path: `(.*)/${slug(n)}/(.*)`, url: `/a/${slug(n)}/b` };
      if (n % 3 === 1) return { type: 'regex', path: `/(?:de|nl)/${slug(n)}.*`, url: `/nl/${slug(n)}.html` };
      return { type: 'regex', path: `/\\d{4}/\\d\\d/${slug(n)}/?`, url: `/2019/04/${slug(n)}` };
    },
  },
  started: {
    title: 'Regexes under one start',
    most: 20_000,
    start: '/blog',
    route: (n) => ({ type: 'regex', path: `/blog/(\\d+)/${slug(n)}`, url: `/blog/7/${slug(n)}` }),
  },
  textless: {
    title: 'Regexes with no text',
    most: 1000,
    start: '',
    route(n) {
      const counts = [n % 10, Math.floor(n / 10) % 10, Math.floor(n / 100)].map((digit) => digit + 1);
      const path = counts.map((count) => `/\\d{${count}}`).join('');
      return { type: 'regex', path, url: counts.map((count) => `/${'7'.repeat(count)}`).join('') };
    },
  },
  rests: {
    title: 'Patterns that differ after `*rest`',
    most: 20_000,
    start: '/files',
    route: (n) => ({ path: `/files/*rest/${slug(n)}`, url: `/files/a/b/${slug(n)}` }),
  },
  requirements: {
    title: 'Patterns that differ in a requirement',
    most: 20_000,
    start: '/item',
    route: (n) => ({ path: '/item/:a/:b/:c', requirements: { c: `${slug(n)}-\\d+` }, url: `/item/a/b/${slug(n)}-7` }),
  },
  hosts: {
    title: 'One path on many hosts',
    most: 20_000,
    start: '',
    route: (n) => ({ path: '/about', host: `shop-${n}.example.com`, url: '/about' }),
  },
} satisfies Record<string, Crowd>;

/** A site of `size` routes, and `count` of a crowd. */
function siteWith(size: number, crowd: Crowd, count: number): Table {
  const base = site(size);
  const member = (n: number): BenchRoute & BenchRequest => ({ name: `crowd-${n}`, ...crowd.route(n) });
  const misses: Workload = (random) => ({
    url: crowd.start + base.workloads.misses!(random).url,
    host: `other-${pick(random, 10_000)}.example.com`,
  });
  const long: Workload = (random) => {
    let { url } = misses(random);
    while (url.length < 8000) url += `-${word(pick(random, 12))}`;
    return { url };
  };
  function route(n: number): BenchRoute {
    if (n < size) return base.route(n);
    const { url, ...definition } = member(n - size);
    return definition;
  }
  return { size: size + count, route, workloads: { misses, long, hits: (random) => member(pick(random, count)) } };
}

/** `api`, a size such as `1000`, `1000+regexes`, or a crowd with its count, such as `hosts:200`. */
export function tableNamed(name: string): Table {
  if (name === 'api') return api();
  if (name.endsWith('+regexes')) return siteWith(parseInt(name, 10), CROWDS.anywhere, 1000);
  const [kind, count] = name.split(':');
  return count ? siteWith(1000, CROWDS[kind as keyof typeof CROWDS], Number(count)) : site(Number(name));
}
