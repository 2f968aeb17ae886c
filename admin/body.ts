// Request bodies, whether or not the application's own body parser has read them first.
import type { Context } from 'koa';
import { once } from '../lib/support/once.ts';
import { HttpRefusal, type Body } from './exchange.ts';

const MIB = 2 ** 20;
const FORM_MIB = 1;
export const FILE_MIB = 32;

function tooLarge(mebibytes: number): HttpRefusal {
  return new HttpRefusal(413, `The request is larger than the limit of ${mebibytes} MiB`);
}

/** The raw body, or the value that an earlier parser made of it. */
async function read(ctx: Context, mebibytes: number): Promise<Buffer | { parsed: unknown }> {
  if (ctx.request.length > mebibytes * MIB) throw tooLarge(mebibytes);
  if (ctx.req.readableEnded) {
    const { rawBody, body } = ctx.request as { rawBody?: unknown; body?: unknown };
    const raw = rawBody ?? body;
    return typeof raw === 'string' || Buffer.isBuffer(raw) ? Buffer.from(raw) : { parsed: body };
  }
  const chunks: Buffer[] = [];
  let size = 0;
  // Leaving the loop must not destroy the socket, which the refusal still has to go out on.
  for await (const chunk of ctx.req.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > mebibytes * MIB) throw tooLarge(mebibytes);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Form parsers give a repeated field as a list or, past some length, as an object. */
function toForm(parsed: unknown): URLSearchParams {
  const pairs = Object.entries(parsed ?? {}).flatMap(([key, value]: [string, unknown]) =>
    (typeof value === 'object' ? Object.values(value ?? {}) : [value]).map((each): [string, string] => [
      key,
      String(each),
    ]),
  );
  return new URLSearchParams(pairs);
}

export function bodyOf(ctx: Context): Body {
  const isJson = /[/+]json$/i.test(ctx.request.type.trim());
  return {
    isJson,
    async json(mebibytes = FORM_MIB) {
      if (!isJson) throw new HttpRefusal(415, 'Send the body as application/json');
      const body = await read(ctx, mebibytes);
      try {
        return Buffer.isBuffer(body) ? (JSON.parse(body.toString()) as unknown) : body.parsed;
      } catch {
        throw new HttpRefusal(400, 'The body is not valid JSON');
      }
    },
    // The sign-in may read it before the page does.
    form: once(async () => {
      const body = await read(ctx, FORM_MIB);
      return Buffer.isBuffer(body) ? new URLSearchParams(body.toString()) : toForm(body.parsed);
    }),
    async file() {
      const body = await read(ctx, FILE_MIB);
      return Buffer.isBuffer(body) ? body : JSON.stringify(body.parsed ?? null);
    },
  };
}
