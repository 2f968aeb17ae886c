// `npm start`: migrates, seeds once, and serves the example site on loopback.
import { randomBytes } from 'node:crypto';
import type { AddressInfo } from 'node:net';
import connect from 'knex';
import config from '../knexfile.ts';
import { seed } from '../seeds/cms-pages.ts';
import { createSite } from './site.ts';

const knex = connect(config);
// Only the seed makes this table, so a restart keeps what editors have changed.
if (!(await knex.schema.hasTable('pages'))) await seed(knex);

const password = randomBytes(9).toString('base64url');
const app = await createSite(knex, password);
const server = app.listen(Number(process.env.PORT || 3000), '127.0.0.1', () => {
  const { port } = server.address() as AddressInfo;
  console.log(`Site:     http://127.0.0.1:${port}/
Mobile:   http://m.localhost:${port}/
Customer: http://acme.localhost:${port}/
Admin:    http://127.0.0.1:${port}/admin  password: ${password}`);
});
