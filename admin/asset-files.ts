// The build replaces this file by what it gives, so that the package and bundles of it need no files beside the code.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const own = (name: string): string => readFileSync(new URL(`assets/${name}`, import.meta.url), 'utf8');

/** In the order of the cascade. */
const STYLES = ['base', 'list', 'form', 'reports', 'dead-links', 'narrow'];

/** The text of each asset, by the path that serves it. */
export function readAssets(): Record<string, string> {
  const pico = createRequire(import.meta.url).resolve('@picocss/pico/css/pico.indigo.min.css');
  const scripts = readdirSync(new URL('assets/js', import.meta.url));
  return {
    '/assets/pico.css': readFileSync(pico, 'utf8'),
    '/assets/admin.css': STYLES.map((name) => own(`css/${name}.css`)).join(''),
    ...Object.fromEntries(scripts.map((name) => [`/assets/${name}`, own(`js/${name}`)])),
    '/assets/icon.svg': own('icon.svg'),
  };
}
