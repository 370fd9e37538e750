import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const debugBuild = new URL('../../../../GridApi.Server/bin/Debug/net10.0/gridapi.dll', import.meta.url);
export const program = process.env.GRIDAPI_DLL ?? fileURLToPath(debugBuild);

export interface Server {
  url: string;
  stop: () => Promise<void>;
}

/** Runs the built command on a free loopback port. */
export function startGridApi(command: string[], environment: Record<string, string>): Promise<Server> {
  return startProgram(program, 'src/GridApi.Server', command, environment);
}

/** Runs the assembly that a project has built, on a free loopback port. */
export async function startProgram(dll: string, project: string, command: string[], environment: Record<string, string>): Promise<Server> {
  if (!existsSync(dll)) throw new Error(`${dll} is missing. Run: dotnet build ${project}`);
  const child = spawn('dotnet', [dll, ...command, '--urls', 'http://127.0.0.1:0'], {
    env: { ...process.env, ...environment },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = new Promise<void>((resolve) => child.on('exit', () => resolve()));
  const url = await new Promise<string>((resolve, reject) => {
    let output = '';
    child.on('error', reject);
    child.on('exit', () => reject(new Error(`${project} ${command[0]} ended before it listened.\n${output}`)));
    child.stdout.on('data', (text) => {
      output += String(text);
      const address = /listening on:? (\S+)\s/i.exec(output)?.[1];
      if (address) resolve(address);
    });
  });
  return {
    url,
    stop() {
      child.kill();
      return ended;
    },
  };
}

/** The address of a database in the cluster that a demo runs in that directory. */
export async function demoDatabaseUrl(directory: string, database = 'postgres'): Promise<string> {
  const data = join(directory, (await readdir(directory)).find((name) => /^postgres-\d+$/.test(name))!);
  const port = (await readFile(join(data, 'postmaster.pid'), 'utf8')).split('\n')[3];
  const password = await readFile(`${data}.password`, 'utf8');
  return `postgresql://postgres:${encodeURIComponent(password)}@127.0.0.1:${port}/${database}?gssencmode=disable`;
}
