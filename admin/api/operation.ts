import type { z } from 'zod';
import { FILE_MIB } from '../body.ts';
import type { AdminRequest, Endpoint, Reply } from '../exchange.ts';
import { readQuery, validate } from '../queries.ts';

/** The bodies that the store and the readers validate themselves. */
export type NamedBody = 'RouteDefinition' | 'RoutePatch' | 'file';

/** An endpoint of the API, with what the OpenAPI document says of it. */
export interface Operation extends Endpoint {
  summary: string;
  query?: z.ZodObject;
  body?: z.ZodType | NamedBody;
  /** The status of success, and the name of its schema if it has one. */
  gives: [status: number, schema?: 'StoredRoute' | 'RouteList'];
}

interface Spec<Query, Body> extends Omit<Operation, 'method' | 'path' | 'handle' | 'query' | 'body' | 'gives'> {
  query?: z.ZodObject & z.ZodType<Query>;
  body?: z.ZodType<Body> | NamedBody;
  gives?: Operation['gives'];
  /** Whether its JSON may be as large as a file. */
  isLarge?: boolean;
  /** Reads a body that is not JSON. */
  fromFile?: (file: Uint8Array | string) => Promise<Body>;
}

/** `route` is a method and a path below `api/`. The handler gets its input validated by the schemas that describe it. */
export function operation<Query = unknown, Body = unknown>(
  route: `${Endpoint['method']} ${string}`,
  { gives = [200], isLarge, fromFile, ...spec }: Spec<Query, Body>,
  run: (request: AdminRequest, query: Query, body: Body) => Reply | Promise<Reply>,
): Operation {
  const [method, path] = route.split(' ') as [Endpoint['method'], string];
  async function readBody({ body }: AdminRequest): Promise<unknown> {
    if (fromFile && !body.isJson) return fromFile(await body.file());
    if (typeof spec.body === 'object') return validate(spec.body, await body.json(isLarge ? FILE_MIB : undefined));
    return spec.body && (spec.body === 'file' ? body.file() : body.json());
  }
  return {
    ...spec,
    gives,
    method,
    path: `/api/${path}`,
    async handle(request) {
      const query = (spec.query && readQuery<Query>(spec.query, request.query)) as Query;
      return { ...(await run(request, query, (await readBody(request)) as Body)), status: gives[0] };
    },
  };
}
