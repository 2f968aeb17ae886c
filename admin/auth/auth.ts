import type { Context } from 'koa';
import { RouteError } from '../../lib/index.ts';
import { HttpRefusal, link, seeOther, type AdminUser, type Body, type Reply } from '../exchange.ts';
import { backOr } from '../pages/done.tsx';
import { RESUME, signInPage } from '../pages/sign-in.tsx';
import { PasswordAuth, SESSION_SECONDS } from './password.ts';

type Nobody = null | undefined | false;

export interface AuthOptions {
  /** Who is making this request, or nothing to refuse it. */
  authorize?: (ctx: Context) => AdminUser | Nobody | Promise<AdminUser | Nobody>;
  /** Turns on the built-in sign-in. With `authorize` too, it is the way in for those whom that refuses. */
  password?: string;
}

const COOKIE = 'routebook';
const MAX_NAME = 100;
const WRONG_PASSWORD = 'That is not the password.';

function cleanName(name: string): string {
  return name
    .slice(0, MAX_NAME)
    .toWellFormed()
    .replace(/\p{Cc}/gu, '')
    .trim();
}

function cookie(ctx: Context, base: string, value: string, seconds: number): string {
  return `${COOKIE}=${value}; Path=${base || '/'}; Max-Age=${seconds}; HttpOnly; SameSite=Lax${ctx.secure ? '; Secure' : ''}`;
}

function withCookie(reply: Reply, header: string): Reply {
  return { ...reply, headers: { ...reply.headers, 'Set-Cookie': header } };
}

function isForm(ctx: Context): boolean {
  return ctx.method === 'POST' && ctx.request.type.trim().toLowerCase() === 'application/x-www-form-urlencoded';
}

export class Auth {
  readonly #authorize: AuthOptions['authorize'];
  readonly #password: PasswordAuth | undefined;

  constructor({ authorize, password }: AuthOptions) {
    this.#authorize = typeof authorize === 'function' ? authorize : undefined;
    this.#password = typeof password === 'string' && password !== '' ? new PasswordAuth(password) : undefined;
    if (this.#authorize ?? this.#password) return;
    throw new RouteError('invalid', [
      { field: 'authorize', message: 'The admin must know who may use it; give it "authorize" or a "password"' },
    ]);
  }

  async identify(
    ctx: Context,
    base: string,
    body: Body,
  ): Promise<{ user: AdminUser; canSignOut: boolean } | undefined> {
    const user = await this.#authorize?.(ctx);
    if (user) {
      // Anything else that is truthy, such as `true` or an error, is a mistake, and must not let anyone in.
      if (typeof user.name !== 'string' || user instanceof Error)
        throw new Error('authorize() must return { name } or nothing');
      return { user: { name: cleanName(user.name), readOnly: !!user.readOnly }, canSignOut: false };
    }
    if (!this.#password) return undefined;
    const name = await this.#password.verify(ctx.cookies.get(COOKIE, { signed: false }) ?? '');
    if (name !== undefined) return { user: { name }, canSignOut: true };
    const bearer = /^Bearer (.+)/i.exec(ctx.get('Authorization'))?.[1];
    if (bearer)
      return this.#password.accepts(bearer, ctx.ip) ? { user: { name: 'api' }, canSignOut: false } : undefined;
    const resumed = await this.#resume(ctx, base, body);
    return resumed === undefined ? undefined : { user: { name: resumed }, canSignOut: true };
  }

  /** The answer to someone whom `identify` does not know. A form that they sent is kept in the sign-in page. */
  async refuse(ctx: Context, base: string, path: string, body: Body): Promise<Reply> {
    if (!this.#password) throw new HttpRefusal(403, 'You do not have access to this admin');
    if (path.startsWith('/api/')) throw new HttpRefusal(401, 'Send the password as "Authorization: Bearer PASSWORD"');
    if (!isForm(ctx))
      return seeOther(
        link(base, '/sign-in', { next: ctx.method === 'GET' && path !== '/' ? path + ctx.search : undefined }),
      );
    const form = await body.form();
    const error = form.has(RESUME.password) ? WRONG_PASSWORD : undefined;
    const kept = [...form].filter(([key]) => key !== RESUME.name && key !== RESUME.password);
    return signInPage({ base, name: cleanName(form.get(RESUME.name) ?? ''), error, resume: { path, fields: kept } });
  }

  /** Signs in someone who sends such a kept form again, with the password. */
  async #resume(ctx: Context, base: string, body: Body): Promise<string | undefined> {
    const form = isForm(ctx) ? await body.form() : undefined;
    const guess = form?.get(RESUME.password);
    if (!form || guess == null || !this.#password?.accepts(guess, ctx.ip)) return undefined;
    const name = cleanName(form.get(RESUME.name) ?? '') || 'admin';
    ctx.append('Set-Cookie', cookie(ctx, base, await this.#password.issue(name), SESSION_SECONDS));
    return name;
  }

  /** The answer to a request for the sign-in or sign-out page, if it is one. */
  async handle(ctx: Context, base: string, path: string, body: Body): Promise<Reply | undefined> {
    const password = this.#password;
    if (password && path === '/sign-out' && ctx.method === 'POST')
      return withCookie(seeOther(`${base}/sign-in`), cookie(ctx, base, '', 0));
    if (!password || path !== '/sign-in') return undefined;
    const fields = ctx.method === 'POST' ? await body.form() : new URLSearchParams(ctx.querystring);
    const next = backOr(fields.get('next'), '/');
    const name = cleanName(fields.get('name') ?? '');
    if (ctx.method !== 'POST') return signInPage({ base, next, name });
    if (!password.accepts(fields.get('password') ?? '', ctx.ip))
      return signInPage({ base, next, name, error: WRONG_PASSWORD });
    const token = await password.issue(name || 'admin');
    return withCookie(seeOther(base + next), cookie(ctx, base, token, SESSION_SECONDS));
  }
}
