import type { ComponentChildren, VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';
import type { AdminRequest, Reply } from '../exchange.ts';
import { DoneNotice } from './done.tsx';
import { Notice } from './parts.tsx';
import { SiteContext, type Site } from './site.ts';

export type Session = Pick<AdminRequest, 'base' | 'user' | 'canSignOut' | 'query' | 'router'>;

const SECTIONS = {
  '/': 'Routes',
  '/test': 'Test a URL',
  '/problems': 'Problems',
  '/misses': '404s',
  '/check': 'Relaunch',
  '/history': 'History',
  '/files': 'Import & export',
};

export type Section = keyof typeof SECTIONS;

export function fragment(site: Site, content: VNode, status = 200): Reply {
  return {
    status,
    type: 'html',
    body: renderToString(<SiteContext.Provider value={site}>{content}</SiteContext.Provider>),
  };
}

/** A whole document, with no navigation. */
export function document(base: string, title: string, body: VNode, status = 200): Reply {
  const html = (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="color-scheme" content="light dark" />
        <title>{`${title} · Routebook`}</title>
        <link rel="icon" href={`${base}/assets/icon.svg`} />
        <link rel="stylesheet" href={`${base}/assets/pico.css`} />
        <link rel="stylesheet" href={`${base}/assets/admin.css`} />
        <script type="module" src={`${base}/assets/admin.js`} />
      </head>
      <body>{body}</body>
    </html>
  );
  return { status, type: 'html', body: `<!doctype html>${renderToString(html)}` };
}

export function Brand({ base }: { base: string }): VNode {
  return (
    <a class="brand" href={`${base}/`}>
      <img src={`${base}/assets/icon.svg`} alt="" width="26" height="26" /> Routebook
    </a>
  );
}

interface PageOptions {
  title: string;
  section?: Section;
  lead?: ComponentChildren;
  /** Stands beside the title. */
  action?: ComponentChildren;
  status?: number;
}

export function page(
  { base, user, canSignOut, query, router }: Session,
  { title, section, lead, action, status }: PageOptions,
  content: ComponentChildren,
): Reply {
  const body = (
    <SiteContext.Provider value={{ base, router }}>
      <a class="skip" href="#main">
        Skip to the content
      </a>
      <header class="top">
        <Brand base={base} />
        <nav aria-label="Sections">
          {Object.entries(SECTIONS).map(([path, label]) => (
            <a href={base + path} aria-current={path === section ? 'page' : undefined}>
              {label}
            </a>
          ))}
        </nav>
        <form class="who" method="post" action={`${base}/sign-out`}>
          <span>
            {user.name}
            {user.readOnly && ' (read only)'}
          </span>
          {canSignOut && <button class="quiet">Sign out</button>}
        </form>
      </header>
      <main id="main" data-session={canSignOut ? undefined : `${base}/session`}>
        <div class="heading">
          <div>
            <h1>{title}</h1>
            {lead && <p>{lead}</p>}
          </div>
          {action}
        </div>
        {!router.status().connected && (
          <Notice tone="warn">
            The database is out of reach. The site keeps its routes, but nothing can be changed.
          </Notice>
        )}
        <DoneNotice query={query} />
        {content}
      </main>
    </SiteContext.Provider>
  );
  return document(base, title, body, status);
}
