import type { ComponentChildren } from 'preact';
import { RESUME } from './sign-in.tsx';
import type { AdminRequest, Reply } from '../exchange.ts';
import { page, type Section } from './layout.tsx';
import { Hidden } from './parts.tsx';

interface Question {
  title: string;
  section: Section;
  /** Where the form was sent, and what it held. Each answer sends it there again, with the button's own field. */
  path: string;
  form: URLSearchParams;
  answers: ComponentChildren;
  /** The page that changes nothing, and the words for that. */
  cancel?: [page: string, label: string];
}

/** Asks before a write that reaches further than the editor may think. */
export function ask(
  request: AdminRequest,
  { title, section, path, form, answers, cancel }: Question,
  details: ComponentChildren,
): Reply {
  const fields = [...form].filter(([key]) => key !== RESUME.name && key !== RESUME.password);
  return page(
    request,
    { title, section },
    <form class="card question" method="post" action={request.base + path}>
      {details}
      <Hidden fields={fields} />
      <div class="actions">
        {answers}
        {cancel && <a href={request.base + cancel[0]}>{cancel[1]}</a>}
      </div>
    </form>,
  );
}
