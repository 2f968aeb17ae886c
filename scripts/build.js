// Compiles the package into dist/ and adds the files that tsc does not copy.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import process from 'node:process';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [tsc, '--project', 'tsconfig.build.json'], { stdio: 'inherit' });
cpSync('admin/assets', 'dist/admin/assets', { recursive: true });
chmodSync('dist/lib/cli/bin.js', 0o755);
