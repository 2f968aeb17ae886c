import { json, type Endpoint } from '../exchange.ts';
import { deadLinks } from './dead-links.ts';
import { files } from './files.ts';
import { history } from './history.ts';
import { inspection } from './inspection.ts';
import { openApiDocument } from './openapi.ts';
import { operation, type Operation } from './operation.ts';
import { routes } from './routes.ts';
import { traffic } from './traffic.ts';

const operations: Operation[] = [
  ...routes,
  ...inspection,
  ...history,
  ...traffic,
  ...files,
  ...deadLinks,
  operation('GET openapi.json', { summary: 'This document' }, ({ base }) => json(openApiDocument(operations, base))),
];

export const apiEndpoints: readonly Endpoint[] = operations;
