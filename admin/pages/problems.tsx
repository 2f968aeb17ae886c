import type { Problem } from '../../lib/index.ts';
import type { AdminRequest, Reply } from '../exchange.ts';
import { done, page, plural } from './layout.tsx';
import { Empty, PostButton, RouteName } from './parts.tsx';

const SHOWN = 100;

const KINDS: Record<Problem['kind'], [title: string, help: string]> = {
  broken: ['Broken', 'These rows cannot be read, so they are skipped.'],
  loop: ['Loops', 'Visitors get an error from their browser.'],
  'missing-controller': ['Missing controllers', 'The request goes on to the next route.'],
  'missing-route': ['Redirects to nowhere', 'The route that they name is gone or disabled.'],
  shadowed: ['Can never win', 'Another route always answers first.'],
  chain: ['Chains', 'They work, but each extra hop costs visitors time.'],
};

export async function showProblems(request: AdminRequest): Promise<Reply> {
  const { base, router, user } = request;
  const problems = await router.problems();
  const groups = Object.entries(KINDS).map(([kind, texts]) => ({
    texts,
    found: problems.filter((problem) => problem.kind === kind),
  }));
  const flattenable = groups
    .at(-1)!
    .found.slice(0, SHOWN)
    .filter(({ shortcut, source }) => shortcut && source === 'database' && !user.readOnly);
  const versions = new Map(
    await Promise.all(
      flattenable.map(async ({ name }) => [name, (await router.store.get(name))?.version ?? 0] as const),
    ),
  );
  const lead = `${problems.length > 0 ? plural(problems.length, 'problem') : 'No problems'} in ${plural(router.status().rows, 'stored route')}.`;
  return page(
    request,
    { title: 'Problems', section: '/problems', lead },
    <>
      {problems.length === 0 && (
        <Empty title="All is well">
          No broken rows, missing controllers, loops or chains, and every route can win.
        </Empty>
      )}
      {groups
        .filter(({ found }) => found.length > 0)
        .map(({ texts: [title, help], found }) => (
          <section>
            <h2>
              {title}{' '}
              <span class="muted">
                {found.length.toLocaleString('en')} · {help}
              </span>
            </h2>
            <table class="list findings">
              <tbody>
                {found.slice(0, SHOWN).map(({ name, source, message, shortcut }) => (
                  <tr>
                    <th scope="row">
                      <RouteName base={base} name={name} source={source} />
                    </th>
                    <td>{message}</td>
                    <td class="end">
                      {shortcut && source === 'database' && versions.has(name) && (
                        <PostButton
                          action={`${base}/flatten`}
                          fields={{ name, shortcut, version: versions.get(name)! }}
                          label={`Flatten ${name}`}
                        >
                          Flatten
                        </PostButton>
                      )}
                    </td>
                  </tr>
                ))}
              </tbody>
            </table>
            {found.length > SHOWN && <p class="muted">These are the first {SHOWN}.</p>}
          </section>
        ))}
    </>,
  );
}

export async function flatten({ base, router, user, body }: AdminRequest): Promise<Reply> {
  const form = await body.form();
  await router.store.update(
    form.get('name') ?? '',
    { redirect: form.get('shortcut') },
    { version: Number(form.get('version')), actor: user.name },
  );
  return done(base, '/problems', 'flattened');
}
