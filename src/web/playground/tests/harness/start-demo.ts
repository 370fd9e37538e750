import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startGridApi } from './gridapi';

/** Starts a demo with fresh data for the whole run, and gives the function that removes it. */
export default async function startDemo(): Promise<() => Promise<void>> {
  const directory = await mkdtemp(join(tmpdir(), 'gridapi-browser-'));
  const remove = () => rm(directory, { recursive: true, force: true });
  const demo = await startGridApi(['demo'], { GRIDAPI_DEMO_DIR: directory }).catch(async (error: unknown) => {
    await remove();
    throw error;
  });
  // The workers start later, and so inherit these.
  Object.assign(process.env, { DEMO_URL: demo.url, DEMO_DIRECTORY: directory });
  return () => demo.stop().then(remove);
}
