import { z } from 'zod';
import { ROUTE_SCHEME } from '../../../lib/route/target/reference.ts';
import { seeOther, type AdminRequest, type Reply } from '../../exchange.ts';
import { toFailure } from '../../failure.ts';
import { readTarget } from '../../form/address.ts';
import { MAX_BULK } from '../../operations/bulk.ts';
import { mendAll } from '../../operations/dead-links.ts';
import { ignorePaths, trafficOf } from '../../operations/traffic.ts';
import { jsonText, validate } from '../../queries.ts';
import { backOr, done } from '../done.tsx';
import { page } from '../layout.tsx';
import { Mended } from './mended.tsx';
import { showMisses } from './misses.tsx';

/** `to` is the name of the page that was suggested. */
const picked = z
  .array(jsonText.pipe(z.object({ path: z.string(), host: z.string(), to: z.string().optional() })))
  .max(MAX_BULK);
const NO_TARGET = 'No page is near it. Say where it should lead';

async function redirect(
  request: AdminRequest,
  form: URLSearchParams,
  misses: z.infer<typeof picked>,
  back: string,
): Promise<Reply> {
  const typed = form.has('redirectOne') ? '' : readTarget(form.get('to') ?? '');
  const mends = misses.map(({ path, host, to }) => ({
    from: path,
    to: typed || (to === undefined ? '' : ROUTE_SCHEME + to),
    host: form.has('byHost') ? host : undefined,
  }));
  const { added, refused } = await mendAll(
    request,
    mends.filter(({ to }) => to !== ''),
  );
  for (const { from, to } of mends) if (to === '') refused.push({ from, message: NO_TARGET });
  if (refused.length === 0) return done(request.base, back, 'redirected', { count: added.length });
  return page(
    request,
    { title: 'Not all were redirected', section: '/misses', status: 422 },
    <>
      <Mended added={added} refused={refused} />
      <a href={request.base + back}>Back to the 404s</a>
    </>,
  );
}

export async function actOnMisses(request: AdminRequest): Promise<Reply> {
  const { base, router } = request;
  const form = await request.body.form();
  const back = backOr(form.get('back'), '/misses');
  const misses = validate(picked, form.getAll(form.has('redirectOne') ? 'redirectOne' : 'miss'));
  const action = validate(z.enum(['redirect', 'ignore', 'dismiss']), form.get('action') ?? 'redirect');
  if (misses.length === 0) return seeOther(base + back);
  if (action === 'redirect') return redirect(request, form, misses, back);
  if (action === 'ignore')
    return done(base, back, 'ignoredMany', {
      count: await ignorePaths(
        router,
        misses.map(({ path }) => path),
      ),
    });
  await trafficOf(router).forgetAll(misses);
  return done(base, back, 'dismissed');
}

export async function ignoreMisses(request: AdminRequest): Promise<Reply> {
  const text = (await request.body.form()).get('patterns') ?? '';
  const patterns = text.split(/[\r\n]+/).map((line) => line.trim());
  try {
    await trafficOf(request.router).ignore(patterns.filter(Boolean));
  } catch (error) {
    return showMisses(request, { text, issues: toFailure(error).issues });
  }
  return done(request.base, '/misses', 'ignored');
}
