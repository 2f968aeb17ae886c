// Follows the README and the tutorial in empty folders, and compares what is printed. Argument: the packed tarball.
import assert from 'node:assert/strict';
import { exec, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify, stripVTControlCharacters } from 'node:util';
import { launchBrowser } from '../helpers/browser.ts';
import { freePort, startServer } from '../helpers/servers.ts';
import { stepsOf } from './steps.ts';

const tarball = resolve(process.argv[2]);
const { DATABASE_URL, NODE_OPTIONS, ...outerEnv } = process.env;

async function click(actions) {
  const browser = await launchBrowser();
  try {
    const tab = await browser.newPage();
    for (const { url, label, text, verb, name } of actions) {
      if (url) await tab.goto(url);
      else if (label) await tab.getByLabel(label, { exact: true }).fill(text);
      else await tab.getByRole(/press/i.test(verb) ? 'button' : 'link', { name, exact: true }).click();
    }
    await tab.getByText('Saved.').waitFor();
  } finally {
    await browser.close();
  }
}

class Terminal {
  cwd = mkdtempSync(join(tmpdir(), 'routebook-walkthrough-'));
  env = { ...outerEnv, FORCE_COLOR: '0' };
  /** By the line that each prints, which names its port. */
  servers = new Map();

  async stop(line) {
    const server = this.servers.get(line);
    if (server?.exitCode === null) await Promise.all([once(server, 'exit'), server.kill()]);
  }

  async start(command, line) {
    await this.stop(line);
    const { cwd, env } = this;
    const server = spawn('bash', ['-c', `exec env ${command}`], { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
    this.servers.set(line, server);
    const [printed] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
    assert.equal(String(printed).trim(), line, command);
  }

  async run(command, expected) {
    const [, name, value] = /^export (\w+)=(.*)/.exec(command) ?? [];
    if (name) return void (this.env[name] = value);
    if (/\bnode app\./.test(command)) return this.start(command, expected);
    // A change by another process takes a moment to arrive, so a request that changes nothing is tried again.
    const tries = /^curl (?!-X)/.test(command) ? 50 : 1;
    let printed;
    for (let count = 0; count < tries && printed !== expected; count++) {
      if (count > 0) await sleep(200);
      const { stdout, stderr } = await promisify(exec)(command, { cwd: this.cwd, env: this.env });
      printed = stripVTControlCharacters(command.startsWith('curl') ? stdout : stdout + stderr).trimEnd();
    }
    // What npm prints is its own affair.
    if (!command.startsWith('npm ')) assert.equal(printed, expected, `${command} printed:\n${printed}`);
  }

  async close() {
    for (const line of this.servers.keys()) await this.stop(line);
    rmSync(this.cwd, { recursive: true, force: true });
  }
}

/** Only the ports, the database's URL and where the package comes from differ from the page. */
async function follow(file, databaseUrl) {
  const ports = { 3000: await freePort(), 3001: await freePort() };
  const page = readFileSync(file, 'utf8')
    .replace(/\b300[01]\b/g, (port) => ports[port])
    .replace(/(?<=^\$ npm install .*)koa-routebook/m, tarball)
    .replace('postgres://localhost/shop', databaseUrl);
  const steps = stepsOf(page);
  assert(steps.some(({ command }) => command?.startsWith('curl')));
  const terminal = new Terminal();
  try {
    for (const step of steps) {
      if (step.kind === 'browser') await click(step.actions);
      else if (step.kind === 'command') await terminal.run(step.command, step.output);
      else writeFileSync(join(terminal.cwd, step.name), step.code, { flag: step.isAdded ? 'a' : 'w' });
    }
  } finally {
    await terminal.close();
  }
  console.log(`${file}: ${steps.length} steps`);
}

const postgres = await startServer('postgres');
try {
  const databaseUrl = await postgres.createDatabase();
  for (const file of ['README.md', 'docs/tutorial.md']) await follow(file, databaseUrl);
} finally {
  await postgres.remove();
}
