// A server on loopback for http.ts. Without a SQLite file as its argument, it is bare Koa with the same handler.
import type { AddressInfo } from 'node:net';
import Koa, { type Context } from 'koa';
import { loadPackage } from './support.ts';

const [database] = process.argv.slice(2);
const show = (ctx: Context): void => void (ctx.body = 'page');
const app = new Koa();
if (database)
  app.use((await (await loadPackage()).createRouter({ database, controllers: { page: { show } } })).routes());
// Misses get the same answer, so that both servers write the same bytes.
app.use(show);
const server = app.listen(0, '127.0.0.1', () => process.send!((server.address() as AddressInfo).port));
