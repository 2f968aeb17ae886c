// A server on loopback for site.ts. It is plain JavaScript, since a loader's thread would count as the server's time.
// Arguments: a JSON list of static routes, and a SQLite file. Without the file, there is no koa-routebook in it.
import KoaRouter from '@koa/router';
import Koa from 'koa';
import { createRouter } from 'koa-routebook';

const [staticRoutes, database] = [JSON.parse(process.argv[2]), process.argv[3]];
const answer = (letter) => (ctx) => void (ctx.body = letter);

const api = new KoaRouter();
for (const { method, path } of staticRoutes) api.register(path, [method], answer('A'));
const routers = staticRoutes.length > 0 ? [api] : [];

const app = new Koa();
const controllers = { page: { show: answer('P') } };
if (database) app.use((await createRouter({ database, controllers, static: routers })).routes());
else for (const router of routers) app.use(router.routes());
// Misses are answered too, so that every server writes the same number of bytes.
app.use(answer('N'));

const server = app.listen(0, '127.0.0.1', () => process.send({ port: server.address().port }));
process.on('disconnect', () => process.exit());
process.on('message', () => {
  const { user, system } = process.cpuUsage();
  process.send(user + system);
});
