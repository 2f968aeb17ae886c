import type { Problem } from '../../lib/index.ts';
import type { AdminRequest, Reply } from '../exchange.ts';
import { flatten } from '../operations/bulk.ts';
import { addressNamed, plural } from '../words.ts';
import { done } from './done.tsx';
import { page } from './layout.tsx';
import { Empty, Message, PostButton } from './parts.tsx';
import { refusedPage } from './refused.tsx';
import { RouteName } from './route-parts.tsx';

const SHOWN = 100;

const KINDS: Record<Problem['kind'], [title: string, help: string]> = {
  broken: ['Broken', 'These rows are skipped, or do not do what they say.'],
  loop: ['Loops', 'Visitors get an error from their browser.'],
  'missing-controller': ['Missing controllers', 'The request goes on to the next route.'],
  'missing-route': ['Redirects to nowhere', 'The page that they lead to is gone, disabled or gives no address.'],
  'dead-target': ['Dead ends', 'Visitors are sent to a page that is no longer there.'],
  'name-clash': ['Names used twice', 'Links by that name lead to the other route.'],
  shadowed: ['Can never win', 'Another route always answers first.'],
  chain: ['Chains', 'They work, but each extra hop costs visitors time.'],
};

const DOUBTS = ['For a developer to check', 'These may well be as intended.'];

export async function showProblems(request: AdminRequest): Promise<Reply> {
  const { base, router, user } = request;
  const problems = await router.problems();
  const faults = problems.filter(({ doubt }) => !doubt);
  const ofKind = (wanted: string): Problem[] => faults.filter(({ kind }) => kind === wanted);
  const groups = [
    ...Object.entries(KINDS).map(([kind, texts]) => ({ texts, found: ofKind(kind) })),
    { texts: DOUBTS, found: problems.filter(({ doubt }) => doubt) },
  ];
  const mayFlatten = ({ shortcut, source }: Problem): boolean => !!shortcut && source === 'database' && !user.readOnly;
  const flattenable = problems.filter(mayFlatten).length;
  const action = flattenable > 1 && (
    <PostButton action={`${base}/flatten`} fields={{}}>
      Flatten all chains
    </PostButton>
  );
  const lead = `${faults.length > 0 ? plural(faults.length, 'problem') : 'No problems'} in ${plural(router.status().rows, 'stored route')}.`;
  return page(
    request,
    { title: 'Problems', section: '/problems', lead, action },
    <>
      {problems.length === 0 && (
        <Empty title="All is well">
          No broken rows, missing controllers, loops, dead ends or chains, and every route can win.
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
                {found.slice(0, SHOWN).map((problem) => (
                  <tr>
                    <th scope="row">
                      <RouteName {...problem} />
                    </th>
                    <td>
                      <Message text={problem.message} />
                    </td>
                    <td class="end">
                      {mayFlatten(problem) && (
                        <PostButton
                          quiet
                          action={`${base}/flatten`}
                          fields={{ name: problem.name }}
                          label={`Flatten ${addressNamed(router, problem.name)}`}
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

export async function flattenChains(request: AdminRequest): Promise<Reply> {
  const report = await flatten(request, (await request.body.form()).get('name') ?? undefined);
  if (report.refused.length > 0) return refusedPage(request, '/problems', 'flattened', report);
  return done(request.base, '/problems', 'flattened', { count: report.done.length });
}
