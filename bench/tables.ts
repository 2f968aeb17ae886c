// The tables and requests that every contender gets. Both are worked out from a row's number, so neither takes memory.

export interface BenchRoute {
  name: string;
  path: string;
  method?: string;
  host?: string;
  type?: 'regex';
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

/** A site of 10,000 routes and `count` more of one kind. Its misses are the site's own, sent to an unknown host. */
function siteWith(count: number, extra: (n: number) => BenchRoute, request: (n: number) => BenchRequest): Table {
  const base = site(10_000);
  const misses: Workload = (random) => ({
    ...base.workloads.misses!(random),
    host: `other-${pick(random, 10_000)}.example.com`,
  });
  const hits: Workload = (random) => request(pick(random, count));
  return {
    size: base.size + count,
    route: (n) => (n < base.size ? base.route(n) : extra(n - base.size)),
    workloads: count > 0 ? { misses, hits } : { misses },
  };
}

export function tableNamed(name: string): Table {
  const shop = (n: number): BenchRoute => ({ name: `shop-${n}`, path: '/about', host: `shop-${n}.example.com` });
  const regex = (n: number): BenchRoute => ({
    name: `regex-${n}`,
    type: 'regex',
    path: `/${word(n)}/item${n}_(\\d+)\\.html`,
  });
  if (name === 'api') return api();
  if (name === 'regexes')
    return siteWith(1000, regex, (n) => ({ name: `regex-${n}`, url: `/${word(n)}/item${n}_42.html` }));
  if (name === 'hosts' || name === 'neither')
    return siteWith(name === 'hosts' ? 10_000 : 0, shop, (n) => ({ ...shop(n), url: '/about' }));
  return site(Number(name));
}
