import { createHmac, randomBytes } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { demoDatabaseUrl, startGridApi, type Server } from './harness/gridapi';
import { countOf, test } from './harness/playground';

const auth = { issuer: 'tests', audience: 'playground', signingKey: randomBytes(32).toString('hex') };
const rowFilter = { field: 'continent', op: 'eq', value: { claim: 'continent' } };
let server: Server;

function sign(claims: object, key: string): string {
  const payload = { iss: auth.issuer, aud: auth.audience, sub: 'reader', exp: Math.floor(Date.now() / 1000) + 3600, ...claims };
  const signed = [{ alg: 'HS256', typ: 'JWT' }, payload].map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.');
  return `${signed}.${createHmac('sha256', key).update(signed).digest('base64url')}`;
}

test.beforeAll(async () => {
  const directory = process.env.DEMO_DIRECTORY!;
  const settings = join(directory, 'grids.json');
  await writeFile(settings, JSON.stringify({ auth, grids: { nations: { table: 'gridapi_demo.countries', rowFilter } } }));
  server = await startGridApi(['serve', '--config', settings], { GRIDAPI_CONNECTION: await demoDatabaseUrl(directory) });
});

test.afterAll(() => server.stop());

test("under auth the page asks for a token, and shows that user's rows", async ({ playground, page }) => {
  const enter = async (token: string) => {
    await page.getByLabel('Bearer token').fill(token);
    await page.keyboard.press('Enter');
  };
  await page.goto(`${server.url}/#panel=conditions`);
  await expect(page.getByText('This server asks for a token')).toBeVisible();
  await enter(sign({}, 'another key'));
  await expect(page.getByText('The server refused this token')).toBeVisible();

  const token = sign({ continent: 'Oceania' }, auth.signingKey);
  await enter(token);
  await playground.expectCount(await countOf('countries', "continent = 'Oceania'"));
  await expect(page.getByText('Add "store" to the server\'s settings')).toBeVisible();
  await playground.button('Inspector').click();
  await expect(page.getByRole('region', { name: 'SQL' })).toContainText('Set "explain": true');
  expect(page.url()).not.toContain(token);

  await playground.button('Token').click();
  await playground.button('Forget token').click();
  await expect(page.getByText('This server asks for a token')).toBeVisible();
});
