import type { VNode } from 'preact';
import { IMPORT_FORMATS } from '../../lib/formats/index.ts';
import { FILE_MIB } from '../body.ts';
import { link, type AdminRequest, type Reply } from '../exchange.ts';
import { toFailure } from '../failure.ts';
import { importFile, importQuery } from '../operations/import.ts';
import { readQuery } from '../queries.ts';
import { ImportResult } from './import-result.tsx';
import { fragment, page } from './layout.tsx';
import { Hidden, Issues, Notice, Result } from './parts.tsx';

const EXPORTS = [
  ['json', 'JSON', 'Everything, for a backup or another site.'],
  ['csv', 'CSV', 'Everything, for a spreadsheet.'],
  ['netlify', '_redirects', 'For Netlify. What does not fit is listed at its top.'],
];

/** The script sends the file itself as the body, which no body parser of the application's takes for its own. */
function ImportForm({ base }: { base: string }): VNode {
  return (
    <form id="import" method="post" action={`${base}/import`} data-max-mib={FILE_MIB}>
      <label for="file">File</label>
      <input id="file" type="file" required aria-describedby="file-hint" />
      <small id="file-hint">
        A spreadsheet (.xlsx or CSV), .htaccess, an nginx configuration, JSON or YAML, a file of Netlify, Vercel,
        Firebase or Zend Framework 1, or an export. Up to {FILE_MIB} MiB.
      </small>
      <label class="switch">
        <input type="checkbox" name="replace" /> Remove every stored route that the file does not have
      </label>
      <details>
        <summary>If the file is read wrongly</summary>
        <div class="row">
          <label>
            Format{' '}
            <select name="format">
              <option value="">automatic</option>
              {IMPORT_FORMATS.map((format) => (
                <option>{format}</option>
              ))}
            </select>
          </label>
          <label>
            Encoding <input name="encoding" placeholder="automatic" />
          </label>
          <label>
            Sheet or INI section <input name="section" placeholder="automatic" />
          </label>
        </div>
      </details>
      <button class="outline">Preview</button>
      <Result />
    </form>
  );
}

export function showFiles(request: AdminRequest): Reply {
  const { base, user } = request;
  return page(
    request,
    { title: 'Import & export', section: '/files' },
    <div class="split">
      <section class="card">
        <h2>Import</h2>
        {user.readOnly ? <p class="muted">You may look, but not change anything.</p> : <ImportForm base={base} />}
      </section>
      <section class="card">
        <h2>Export</h2>
        {EXPORTS.map(([format, label, help]) => (
          <p>
            <a href={link(base, '/export', { format })} download>
              Download {label}
            </a>
            <br />
            <small class="muted">{help}</small>
          </p>
        ))}
      </section>
    </div>,
  );
}

export function showAddMany(request: AdminRequest): Reply {
  const { base, user } = request;
  return page(
    request,
    { title: 'Add many redirects', section: '/', lead: 'Copy two columns of a spreadsheet, and paste them here.' },
    <form id="import" class="card" method="post" action={`${base}/import`} data-max-mib={FILE_MIB}>
      <label for="pasted">Old and new addresses</label>
      <textarea
        id="pasted"
        class="path"
        rows={10}
        required
        autofocus
        disabled={user.readOnly}
        spellcheck={false}
        placeholder={'/old-page\t/new-page\n/old-section/*\t/new-section/*'}
        aria-describedby="pasted-hint"
      />
      <small id="pasted-hint">
        One redirect on each line. A header, and a third column with a status such as 302, are understood.
      </small>
      <Hidden fields={Object.entries({ file: 'pasted rows', pasted: 'true' })} />
      {!user.readOnly && <button class="outline">Preview</button>}
      <Result />
    </form>,
  );
}

export async function runImport(request: AdminRequest): Promise<Reply> {
  try {
    const options = readQuery(importQuery, request.query);
    const imported = await importFile(request, await request.body.file(), options);
    return fragment(request, <ImportResult {...imported} dryRun={options.dryRun} />);
  } catch (error) {
    const { status, issues } = toFailure(error);
    return fragment(
      request,
      <Notice tone="bad">
        <p>
          <strong>Nothing was imported.</strong>
        </p>
        <Issues issues={issues} />
      </Notice>,
      status,
    );
  }
}
