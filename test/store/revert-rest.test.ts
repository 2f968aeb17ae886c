import test from 'ava';
import { move, open, page } from '../helpers/site.ts';

async function undoRest({ store }, id) {
  const { skipped } = await store.revert(id, { skipRefused: true });
  return skipped.map(({ name }) => name).sort();
}
const latest = async ({ store }) => (await store.history())[0].id;

test('a page that cannot move back keeps the redirect from its old address', async (t) => {
  const router = await open(t, [page('a', '/tea/a'), page('b', '/tea/b')]);
  await router.store.move('/tea', '/drinks');
  const id = await latest(router);
  await router.store.update('a', { note: 'edited' });
  t.deepEqual(await undoRest(router, id), ['a']);
  t.deepEqual([router.match('/tea/a').target.location, router.match('/tea/b').name], ['/drinks/a', 'b']);
});

test('a page stays while a redirect that stays points to it', async (t) => {
  const router = await open(t, [page('p', '/p'), move('/r', 'route:p', { name: 'r' }), page('other', '/o')]);
  const id = await latest(router);
  await router.store.update('r', { note: 'edited' });
  t.deepEqual(await undoRest(router, id), ['p', 'r']);
  t.deepEqual([router.match('/r').target.location, router.has('other')], ['/p', false]);
});

test('a removed route stays away where its name or its address is taken', async (t) => {
  const router = await open(t, [page('a', '/a'), page('b', '/b'), page('c', '/c')]);
  await router.store.remove(['a', 'b', 'c']);
  const id = await latest(router);
  await router.store.apply([page('a', '/elsewhere'), page('new', '/b')]);
  t.deepEqual(await undoRest(router, id), ['a', 'b']);
  t.deepEqual([router.match('/b').name, router.match('/c').name], ['new', 'c']);
});

test('a dry run tells what would be undone, and undoes nothing', async (t) => {
  const router = await open(t, [page('a', '/a')]);
  t.deepEqual(await router.store.revert(await latest(router), { dryRun: true }), {
    added: [],
    changed: [],
    removed: ['a'],
  });
  t.true(router.has('a'));
});
