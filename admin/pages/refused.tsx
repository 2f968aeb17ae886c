import type { BulkReport } from '../../lib/store/editing.ts';
import type { AdminRequest, Reply } from '../exchange.ts';
import { plural } from '../words.ts';
import { page } from './layout.tsx';
import { Message, Notice, Some } from './parts.tsx';
import { RouteName } from './route-parts.tsx';

/** A write to many routes that left some out. `verb` is what was to happen to them, such as "enabled". */
export function refusedPage(request: AdminRequest, back: string, verb: string, { done, refused }: BulkReport): Reply {
  return page(
    request,
    { title: `${plural(refused.length, 'route')} could not be ${verb}`, status: 422 },
    <>
      {done.length > 0 && <Notice tone="good">{`${plural(done.length, 'other route')} ${verb}.`}</Notice>}
      <Notice tone="bad">
        <Some
          items={refused}
          show={({ name, message }) => (
            <>
              <RouteName name={name} source="database" />: <Message text={message} />
            </>
          )}
        />
      </Notice>
      <a href={request.base + back}>Back</a>
    </>,
  );
}
