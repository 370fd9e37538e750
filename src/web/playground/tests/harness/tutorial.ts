import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, readdir, readFile, symlink, writeFile } from 'node:fs/promises';
import { createServer, type AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect } from '@playwright/test';

export const repository = fileURLToPath(new URL('../../../../../', import.meta.url));
const run = promisify(execFile);

export interface CodeBlock {
  language: string;
  code: string;
  /** Set where the sentence before the block says "Save this as `NAME`:". */
  file?: string;
}

export function codeBlocks(markdown: string): CodeBlock[] {
  const fences = markdown.matchAll(/(?:Save\sthis\sas\s`([^`]+)`:\n\n)?^```(\w*)\n(.*?)^```/gms);
  return [...fences].map(([, file, language = '', code = '']) => ({ file, language, code }));
}

/** Ports that are free now, and differ from each other. */
export async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** A shell that keeps its folder and its exported variables from one block of commands to the next. */
export class Terminal {
  constructor(private folder: string, private environment: NodeJS.ProcessEnv) {}

  /** Stops at the first command that fails. Gives the standard output. */
  async run(commands: string): Promise<string> {
    const printState = `node --print '"\\0" + JSON.stringify([process.cwd(), process.env])'`;
    const options = { cwd: this.folder, env: this.environment };
    const { stdout, stderr } = await run('bash', ['-e', '-o', 'pipefail', '-c', `${commands}\n${printState}`], options);
    // psql exits with 0 after a statement has failed.
    expect(stderr).not.toContain('ERROR:');
    const [output = '', state = ''] = stdout.split('\0');
    [this.folder, this.environment] = JSON.parse(state) as [string, NodeJS.ProcessEnv];
    return output;
  }

  save(name: string, text: string): Promise<void> {
    return writeFile(join(this.folder, name), text);
  }

  /** Starts a server, waits until it prints its address, and gives the function that stops it with its children. */
  async serve(command: string): Promise<() => Promise<unknown>> {
    const options = { cwd: this.folder, env: this.environment, detached: true };
    const child = spawn('bash', ['-c', command], { ...options, stdio: ['ignore', 'pipe', 'inherit'] });
    const ended = once(child, 'close');
    await new Promise<void>((resolve, reject) => {
      child.stdout.on('data', (text) => String(text).includes('http://') && resolve());
      child.on('exit', () => reject(new Error(`This ended before it listened: ${command}`)));
    });
    return () => {
      if (child.exitCode === null) process.kill(-child.pid!);
      return ended;
    };
  }

  /**
   * Stands for `npm install` without the registry. A packed file is unpacked, and `NAME@MAJOR` is linked to the workspace's copy,
   * which must have that major version.
   */
  async install(packages: string[]): Promise<void> {
    const modules = join(this.folder, 'node_modules');
    await mkdir(join(modules, '.bin'), { recursive: true });
    for (const wanted of packages) {
      if (wanted.endsWith('.tgz')) {
        const target = join(modules, '@gridapi/client');
        await mkdir(target, { recursive: true });
        await run('tar', ['-xzf', wanted, '--strip-components=1', '-C', target], { cwd: this.folder });
        continue;
      }

      const [name = '', major] = wanted.split('@');
      const source = join(repository, 'src/web/node_modules', name);
      const manifest = JSON.parse(await readFile(join(source, 'package.json'), 'utf8')) as { version: string; bin?: object };
      expect(manifest.version.split('.')[0], `the major version of ${name}`).toBe(major);
      await symlink(source, join(modules, name));
      for (const [command, script] of Object.entries(manifest.bin ?? {})) {
        await symlink(join(source, script as string), join(modules, '.bin', command));
      }
    }
  }
}

/** The folder of psql, which is beside the PostgreSQL server that a demo runs in that directory. */
export async function postgresPrograms(directory: string): Promise<string> {
  const data = (await readdir(directory)).find((name) => /^postgres-\d+$/.test(name))!;
  const [server = ''] = (await readFile(join(directory, data, 'postmaster.opts'), 'utf8')).split(' "');
  return dirname(server);
}
