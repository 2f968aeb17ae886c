// The server keeps nothing between steps: the script sends the list again for each view of it.
import type { VNode } from 'preact';
import { z } from 'zod';
import { readUrlList } from '../../../lib/formats/url-list.ts';
import type { UrlCheck } from '../../../lib/inspect/check-urls.ts';
import { ROUTE_SCHEME } from '../../../lib/route/target/reference.ts';
import { editingOf } from '../../../lib/router/editing.ts';
import { link, type AdminRequest, type Reply } from '../../exchange.ts';
import { toFailure } from '../../failure.ts';
import { downloadCheck, mendAll, type Mend } from '../../operations/dead-links.ts';
import { count, flag, jsonText, readQuery, validate } from '../../queries.ts';
import { plural, readable } from '../../words.ts';
import { fragment } from '../layout.tsx';
import { Empty, Issues, Notice, PickAll, Tag } from '../parts.tsx';
import { Mended } from './mended.tsx';

const PAGE = 100;

const VIEWS = {
  dead: { label: 'dead', has: ({ ok }: UrlCheck) => !ok },
  many: { label: 'by two redirects or more', has: ({ ok, hops }: UrlCheck) => ok && hops > 1 },
  one: { label: 'by one redirect', has: ({ ok, hops }: UrlCheck) => ok && hops === 1 },
  direct: { label: 'reach a page directly', has: ({ ok, hops }: UrlCheck) => ok && hops === 0 },
  doubtful: { label: 'live, but not for certain', has: ({ ok, doubt }: UrlCheck) => ok && doubt !== undefined },
};
const ENDS: Record<UrlCheck['end'], [tone: string, label: string]> = {
  page: ['good', 'page'],
  external: ['plain', 'another site'],
  gone: ['bad', 'gone'],
  loop: ['bad', 'loop'],
  unmatched: ['warn', 'no route'],
  invalid: ['bad', 'not a URL'],
};

const viewQuery = z.object({
  show: z.enum(Object.keys(VIEWS) as (keyof typeof VIEWS)[]).default('dead'),
  offset: count.default(0),
  download: flag.optional(),
});
type View = z.infer<typeof viewQuery>;

function mendOf({ suggestion }: UrlCheck): Mend | undefined {
  return suggestion ? { from: suggestion.from, to: ROUTE_SCHEME + suggestion.name } : undefined;
}

function Row({
  request: { base },
  result,
  mayMend,
}: {
  request: AdminRequest;
  result: UrlCheck;
  mayMend: boolean;
}): VNode {
  const { url, end, hops, final, doubt, suggestion } = result;
  const mend = JSON.stringify(mendOf(result));
  return (
    <tr>
      {mayMend && <td class="pick">{mend && <input type="checkbox" value={mend} aria-label={`Select ${url}`} />}</td>}
      <th scope="row">
        <a class="path" href={link(base, '/test', { url })} target="_blank">
          {readable(url)}
        </a>
      </th>
      <td>
        <Tag tone={ENDS[end][0]}>{ENDS[end][1]}</Tag>
        {hops > 0 && (
          <>
            {' '}
            at <span class="path">{readable(final)}</span>, after {plural(hops, 'redirect')}
          </>
        )}
        {doubt && end !== 'unmatched' && <small class="muted">{doubt}.</small>}
      </td>
      <td data-label="Nearest page">{suggestion && <span class="path">{readable(suggestion.path)}</span>}</td>
      <td class="end">
        {mayMend && mend && (
          <button type="button" class="button small" data-accept={mend} aria-label={`Accept the page for ${url}`}>
            Accept
          </button>
        )}
      </td>
    </tr>
  );
}

function Rows({ request, rows, view }: { request: AdminRequest; rows: UrlCheck[]; view: View }): VNode {
  const { show, offset } = view;
  const suggested = rows.filter(({ suggestion }) => suggestion).length;
  const mayMend = suggested > 0 && !request.user.readOnly;
  const turn = (start: number, label: string): VNode => (
    <button type="button" class="quiet" data-view={`show=${show}&offset=${start}`}>
      {label}
    </button>
  );
  return (
    <div class="picking">
      <div class="found">
        <p>{show === 'dead' && 'Where no route answers, a file or other code after the router still may.'}</p>
        {mayMend && (
          <button type="button" class="button small" data-accept="all">
            Accept all {plural(suggested, 'suggestion')}
          </button>
        )}
      </div>
      <table class="list">
        <thead>
          <tr>
            {mayMend && <PickAll />}
            <th scope="col">URL</th>
            <th scope="col">Ends with</th>
            {suggested > 0 ? <th scope="col">Nearest page</th> : <td />}
            <td />
          </tr>
        </thead>
        <tbody>
          {rows.slice(offset, offset + PAGE).map((result) => (
            <Row request={request} result={result} mayMend={mayMend} />
          ))}
        </tbody>
      </table>
      <div class="bulk">
        <button type="button" class="button small" data-accept="selected">
          Accept the selected
        </button>
      </div>
      <div class="pager">
        <span>{`${(offset + 1).toLocaleString('en')}–${Math.min(offset + PAGE, rows.length).toLocaleString('en')} of ${plural(rows.length, 'URL')}`}</span>
        {offset > 0 && turn(Math.max(0, offset - PAGE), '← Previous')}
        {offset + PAGE < rows.length && turn(offset + PAGE, 'Next →')}
      </div>
    </div>
  );
}

function Report({ request, results, view }: { request: AdminRequest; results: UrlCheck[]; view: View }): VNode {
  const rows = results.filter(VIEWS[view.show].has);
  const live = results.filter(({ ok }) => ok).length;
  return (
    <>
      <div class="heading">
        <h2>{`${live.toLocaleString('en')} of ${plural(results.length, 'URL')} reach a page`}</h2>
        <button type="button" class="quiet" data-download="check.csv">
          Download the results
        </button>
      </div>
      <div class="views">
        {Object.entries(VIEWS).map(([show, { label, has }]) => (
          <button type="button" data-view={`show=${show}`} aria-pressed={show === view.show}>
            <strong>{results.filter(has).length.toLocaleString('en')}</strong> {label}
          </button>
        ))}
      </div>
      {rows.length === 0 && <Empty title={view.show === 'dead' ? 'No URL is dead' : 'None'} />}
      {rows.length > 0 && (
        <Rows request={request} rows={rows} view={view.offset < rows.length ? view : { ...view, offset: 0 }} />
      )}
    </>
  );
}

async function checkBody({ router, body }: AdminRequest): Promise<UrlCheck[]> {
  return editingOf(router).checkUrls(await readUrlList(await body.file()));
}

/** A refusal is shown in the report's place, under the list that caused it. */
async function orRefusal(request: AdminRequest, answer: () => Promise<Reply>): Promise<Reply> {
  try {
    return await answer();
  } catch (error) {
    const { status, issues } = toFailure(error);
    return fragment(
      request,
      <Notice tone="bad">
        <Issues issues={issues} />
      </Notice>,
      status,
    );
  }
}

export function checkList(request: AdminRequest): Promise<Reply> {
  return orRefusal(request, async () => {
    const view = readQuery(viewQuery, request.query);
    const results = await checkBody(request);
    return view.download
      ? downloadCheck(results)
      : fragment(request, <Report request={request} results={results} view={view} />);
  });
}

const chosen = z.array(jsonText.pipe(z.object({ from: z.string(), to: z.string() })));

/** The body is the chosen suggestions as a form, or with `all`, the list itself. */
export function acceptSuggestions(request: AdminRequest): Promise<Reply> {
  return orRefusal(request, async () => {
    const mends = request.query.has('all')
      ? (await checkBody(request)).flatMap((result) => mendOf(result) ?? [])
      : validate(chosen, (await request.body.form()).getAll('mend'));
    return fragment(request, <Mended {...await mendAll(request, mends)} />);
  });
}
