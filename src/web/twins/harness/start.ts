import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { demoDatabaseUrl, startGridApi } from '../../playground/tests/harness/gridapi';
import { sql } from './database';
import { startPageServer } from './page-server';

const pathOf = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));
const scripts = ['../../../../tests/GridApi.Tests/Conformance/Data/people.sql', '../data/tables.sql'];

/**
 * Starts the page server, a database with the twins' tables and GridApi over it, and gives the function that stops them. The database
 * lives in a demo's private cluster. The workers start later, and so inherit the addresses in the environment.
 */
export default async function start(): Promise<() => Promise<void>> {
  const cleanUps: (() => Promise<void>)[] = [];
  async function stop() {
    for (const cleanUp of cleanUps.toReversed()) await cleanUp();
  }

  try {
    const pages = await startPageServer();
    cleanUps.push(pages.stop);
    process.env.TWIN_PAGES_URL = pages.url;

    const directory = process.env.TWIN_DEMO_DIR ?? await mkdtemp(join(tmpdir(), 'gridapi-twins-'));
    if (!process.env.TWIN_DEMO_DIR) cleanUps.push(() => rm(directory, { recursive: true, force: true }));
    cleanUps.push((await startGridApi(['demo'], { GRIDAPI_DEMO_DIR: directory })).stop);
    await createDatabase(directory);

    const command = ['serve', '--config', pathOf('../data/grids.json'), '--cors', pages.url];
    const api = await startGridApi(command, { GRIDAPI_CONNECTION: process.env.TWIN_DATABASE_URL! });
    cleanUps.push(api.stop);
    process.env.TWIN_API_URL = api.url;
    return stop;
  } catch (error) {
    await stop();
    throw error;
  }
}

async function createDatabase(demoDirectory: string): Promise<void> {
  const cluster = await demoDatabaseUrl(demoDirectory);
  await sql('drop database if exists twins', cluster);
  await sql('create database twins', cluster);
  process.env.TWIN_DATABASE_URL = await demoDatabaseUrl(demoDirectory, 'twins');
  for (const script of scripts) await sql(await readFile(pathOf(script), 'utf8'));
}
