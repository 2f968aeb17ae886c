import type { RevertReport } from '../../lib/store/types.ts';
import type { AdminRequest, Reply } from '../exchange.ts';
import { plural } from '../words.ts';
import { backOr, done } from './done.tsx';
import { Counts, Message, Notice, Some } from './parts.tsx';
import { ask } from './question.tsx';

/** A write to more routes than this is not undone by one click. */
const LARGE = 10;

function sizeOf({ added, changed, removed }: RevertReport): number {
  return added.length + changed.length + removed.length;
}

function askFirst(request: AdminRequest, form: URLSearchParams, back: string, trial: RevertReport): Reply {
  const { added, changed, removed, skipped = [] } = trial;
  const size = sizeOf(trial);
  const isBlocked = skipped.length > 0;
  const answers = size > 0 && (
    <button name="sure" value={isBlocked ? 'rest' : 'all'}>
      {isBlocked ? `Undo the other ${size.toLocaleString('en')}` : `Undo ${plural(size, 'change')}`}
    </button>
  );
  const title = size === 0 ? 'This cannot be undone' : isBlocked ? 'Undo the rest?' : `Undo ${plural(size, 'change')}?`;
  return ask(
    request,
    { title, section: '/history', path: '/revert', form, answers, cancel: [back, 'Keep everything'] },
    <>
      {isBlocked && (
        <Notice tone="warn">
          <p>
            <strong>{plural(skipped.length, 'route')} cannot go back.</strong>
          </p>
          <Some items={skipped} show={({ error }) => <Message text={error.issues[0]!.message} />} />
        </Notice>
      )}
      {size > 0 && (
        <Counts
          counts={{
            'to be removed': removed.length,
            'to be changed back': changed.length,
            'to come back': added.length,
          }}
        />
      )}
    </>,
  );
}

export async function undo(request: AdminRequest): Promise<Reply> {
  const { base, router, user, body } = request;
  const form = await body.form();
  const [id, sure] = [Number(form.get('id')), form.get('sure')];
  const back = backOr(form.get('back'), '/history');
  if (sure === null) {
    const trial = await router.store.revert(id, { dryRun: true, skipRefused: true });
    if (trial.skipped!.length > 0 || sizeOf(trial) > LARGE) return askFirst(request, form, back, trial);
  }
  const report = await router.store.revert(id, { actor: user.name, skipRefused: sure === 'rest' });
  return report.skipped?.length
    ? done(base, back, 'revertedSome', { count: sizeOf(report) })
    : done(base, back, 'reverted');
}
