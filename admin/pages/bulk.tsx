import { z } from 'zod';
import { RouteError } from '../../lib/index.ts';
import { seeOther, type AdminRequest, type Reply } from '../exchange.ts';
import { bulk, BULK_ACTIONS, MAX_BULK } from '../operations.ts';
import { validate } from '../queries.ts';
import { done, Notice, page, plural } from './layout.tsx';
import { Issues, RouteName } from './parts.tsx';

function askToCascade(request: AdminRequest, names: string[], error: RouteError): Reply {
  return page(
    request,
    { title: 'Redirects point here', section: '/', status: 409 },
    <form method="post" action={`${request.base}/bulk`}>
      <Notice tone="warn">
        <Issues issues={error.issues} />
      </Notice>
      {names.map((name) => (
        <input type="hidden" name="name" value={name} />
      ))}
      <input type="hidden" name="cascade" value="on" />
      <div class="actions">
        <button class="outline danger" name="action" value="delete">
          Delete the redirects too
        </button>
        <a href={`${request.base}/`}>Keep everything</a>
      </div>
    </form>,
  );
}

export async function applyBulk(request: AdminRequest): Promise<Reply> {
  const { base } = request;
  const form = await request.body.form();
  const action = validate(z.enum(BULK_ACTIONS), form.get('action'));
  const names = validate(z.array(z.string()).max(MAX_BULK), form.getAll('name'));
  if (names.length === 0) return seeOther(`${base}/`);
  try {
    const result = await bulk(request, action, names, form.has('cascade'));
    if (result.refused.length === 0) return done(base, '/', action, { count: result.done.length });
    return page(
      request,
      { title: `${plural(result.refused.length, 'route')} could not be ${action}d`, section: '/', status: 422 },
      <Notice tone="bad">
        {result.refused.map(({ name, message }) => (
          <p>
            <RouteName base={base} name={name} source="database" />: {message}
          </p>
        ))}
      </Notice>,
    );
  } catch (error) {
    if (error instanceof RouteError && error.code === 'referenced') return askToCascade(request, names, error);
    throw error;
  }
}
