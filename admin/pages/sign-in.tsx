import type { Reply } from '../exchange.ts';
import { Hidden, Notice } from './parts.tsx';
import { Brand, document } from './layout.tsx';

/** The sign-in's own fields, where it stands among those of another form. */
export const RESUME = { name: 'signInName', password: 'signInPassword' };

interface SignIn {
  base: string;
  name: string;
  error?: string;
  /** The page to go on to. */
  next?: string;
  /** A form that was sent after the session had ended. Signing in sends it again. */
  resume?: { path: string; fields: [string, string][] };
}

export function signInPage({ base, next = '/', name, error, resume }: SignIn): Reply {
  const names = resume ? RESUME : { name: 'name', password: 'password' };
  const body = (
    <main class="standalone">
      <Brand base={base} />
      <form class="card" method="post" action={base + (resume?.path ?? '/sign-in')}>
        <h1>Sign in</h1>
        {resume && (
          <Notice tone="warn">You were signed out. Nothing is lost: sign in, and what you sent goes through.</Notice>
        )}
        {error && <Notice tone="bad">{error}</Notice>}
        <Hidden fields={resume?.fields ?? [['next', next]]} />
        <label for="name">Your name</label>
        <input
          id="name"
          name={names.name}
          value={name}
          autocomplete="username"
          placeholder="admin"
          aria-describedby="name-hint"
          autofocus={!error}
        />
        <small id="name-hint">The history shows it beside your changes.</small>
        <label for="password">Password</label>
        <input
          id="password"
          name={names.password}
          type="password"
          autocomplete="current-password"
          required
          autofocus={!!error}
        />
        <button>Sign in</button>
      </form>
    </main>
  );
  return document(base, 'Sign in', body, (error ?? resume) ? 401 : 200);
}
