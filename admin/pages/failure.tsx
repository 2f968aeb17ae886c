import type { Reply } from '../exchange.ts';
import type { Failure } from '../failure.ts';
import { Brand, document, page, type Session } from './layout.tsx';
import { Issues, Notice } from './parts.tsx';

export function failurePage({ status, issues }: Failure, base: string, session: Session | undefined): Reply {
  const title = { 403: 'Not allowed', 404: 'Not found' }[status] ?? 'That did not work';
  const notice = (
    <Notice tone="bad">
      <Issues issues={issues} />
    </Notice>
  );
  if (session) return page(session, { title, status }, notice);
  return document(
    base,
    title,
    <main class="standalone">
      <Brand base={base} />
      <h1>{title}</h1>
      {notice}
    </main>,
    status,
  );
}
