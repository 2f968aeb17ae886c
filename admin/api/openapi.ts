import { z } from 'zod';
import { routeJsonSchema } from '../../lib/index.ts';
import type { Operation } from './operation.ts';

type Schema = Record<string, unknown>;

const reference = (name: string): Schema => ({ $ref: `#/components/schemas/${name}` });
const asJson = (schema: Schema): Schema => ({ 'application/json': { schema } });

function toSchema(type: z.ZodType): Schema {
  const { $schema, ...schema } = z.toJSONSchema(type, { io: 'input' });
  return schema;
}

function schemas(): Record<string, Schema> {
  const { $schema, ...definition } = routeJsonSchema();
  const issues = z.array(z.object({ field: z.string(), message: z.string() }));
  return {
    RouteDefinition: definition,
    RoutePatch: { ...definition, required: [] },
    StoredRoute: { ...definition, required: ['name', 'type', 'path', 'priority', 'active', 'version'] },
    RouteList: {
      type: 'object',
      properties: {
        routes: { type: 'array', items: reference('StoredRoute') },
        total: { type: 'integer' },
        hits: { type: 'object', description: 'Where traffic is counted: `{ hits, last }` by name.' },
      },
    },
    Failure: toSchema(z.object({ code: z.string().optional(), issues })),
  };
}

function describe({ path, summary, query, body, gives: [status, result] }: Operation): Schema {
  const { properties = {}, required = [] } = (query ? toSchema(query) : {}) as {
    properties?: Schema;
    required?: string[];
  };
  const content =
    body === 'file'
      ? { 'application/octet-stream': {} }
      : body && asJson(typeof body === 'string' ? reference(body) : toSchema(body));
  return {
    summary,
    parameters: [
      ...[...path.matchAll(/:(\w+)/g)].map(([, name]) => ({
        name,
        in: 'path',
        required: true,
        schema: { type: 'string' },
      })),
      ...Object.entries(properties).map(([name, schema]) => ({
        name,
        in: 'query',
        required: required.includes(name),
        schema,
      })),
    ],
    requestBody: content && { required: true, content },
    responses: {
      [status]: { description: 'Done', content: result && asJson(reference(result)) },
      default: {
        description:
          '401 or 403: not allowed. 404: not found. 409: changed meanwhile, or redirects point to it. 422: refused. 503: the database failed.',
        content: asJson(reference('Failure')),
      },
    },
  };
}

export function openApiDocument(operations: readonly Operation[], base: string): Schema {
  const paths: Record<string, Schema> = {};
  for (const operation of operations) {
    (paths[operation.path.slice('/api'.length).replace(/:(\w+)/g, '{$1}')] ??= {})[operation.method.toLowerCase()] =
      describe(operation);
  }
  return {
    openapi: '3.1.0',
    info: { title: 'koa-routebook admin API', version: '1' },
    servers: [{ url: `${base}/api` }],
    // The empty choice stands for whatever the application's own `authorize` reads.
    security: [{}, { password: [] }],
    paths,
    components: { schemas: schemas(), securitySchemes: { password: { type: 'http', scheme: 'bearer' } } },
  };
}
