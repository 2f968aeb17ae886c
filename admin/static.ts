import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { extname } from 'node:path';
import type { Reply } from './exchange.ts';

const own = (name: string): URL => new URL(`assets/${name}`, import.meta.url);

const FILES = new Map<string, URL | string>([
  ['/assets/pico.css', createRequire(import.meta.url).resolve('@picocss/pico/css/pico.indigo.min.css')],
  ['/assets/admin.css', own('admin.css')],
  ['/assets/admin.js', own('admin.js')],
  ['/assets/icon.svg', own('icon.svg')],
]);

/** The assets need no sign-in, as the sign-in page itself uses them. */
export async function serveAsset(path: string): Promise<Reply | undefined> {
  const file = FILES.get(path);
  return file === undefined ? undefined : { type: extname(path), body: await readFile(file) };
}
