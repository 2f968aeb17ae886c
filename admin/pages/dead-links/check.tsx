import { FILE_MIB } from '../../body.ts';
import type { AdminRequest, Reply } from '../../exchange.ts';
import { page } from '../layout.tsx';
import { Result } from '../parts.tsx';

export function showCheck(request: AdminRequest): Reply {
  const lead =
    'See whether every address of the old site still reaches a page. Only the routes are asked; nothing is fetched.';
  return page(
    request,
    { title: 'Check a relaunch', section: '/check', lead },
    <form id="check" method="post" action={`${request.base}/check`} data-max-mib={FILE_MIB}>
      <div class="card">
        <label for="pasted">The old site's URLs, one on each line</label>
        <textarea id="pasted" class="path" rows={5} spellcheck={false} placeholder="https://example.com/about" />
        <label for="file">Or a file</label>
        <input id="file" type="file" aria-describedby="file-hint" />
        <small id="file-hint">Its sitemap.xml, a list, or a spreadsheet with the URLs in one column.</small>
        <button>Check</button>
      </div>
      <Result />
    </form>,
  );
}
