// Follows docs/tutorial-react.md from its own text, on free ports and in a temporary home. Two steps have stand-ins: the last build
// for installing the command, which InstallTests covers, and the workspace's packages for those on npm.
import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test, type Page } from '@playwright/test';
import { demoDatabaseUrl, program } from './harness/gridapi';
import { codeBlocks, freePorts, postgresPrograms, repository, Terminal } from './harness/tutorial';

const cleanUps: (() => Promise<unknown>)[] = [];

test.afterAll(async () => {
  for (const cleanUp of cleanUps.toReversed()) await cleanUp();
});

/** On the page, "…" stands for any text. */
function shownReply(json: string): unknown {
  return JSON.parse(json, (_, value: unknown) => (value === '…' ? expect.any(String) : value));
}

async function installCommand(home: string): Promise<void> {
  const tools = join(home, '.dotnet/tools');
  await mkdir(tools, { recursive: true });
  await writeFile(join(tools, 'gridapi'), `#!/bin/sh\nexec dotnet '${program}' "$@"\n`, { mode: 0o755 });
}

async function followTutorial(): Promise<{ api: string; site: string; psql: (sql: string) => Promise<string> }> {
  const home = await mkdtemp(join(tmpdir(), 'gridapi-tutorial-'));
  cleanUps.push(() => rm(home, { recursive: true, force: true }));
  const demo = process.env.DEMO_DIRECTORY!;
  const path = `${await postgresPrograms(demo)}:${process.env.PATH}`;
  const [apiPort, sitePort] = await freePorts(2);
  const api = `http://127.0.0.1:${apiPort}`;
  const environment = { ...process.env, HOME: home, PATH: path, GRIDAPI_URLS: api, npm_config_offline: 'true' };
  const openTerminal = () => new Terminal(repository, environment);

  const database = await demoDatabaseUrl(demo, 'tutorial');
  await openTerminal().run(`psql '${await demoDatabaseUrl(demo)}' --command 'create database tutorial'`);
  await installCommand(home);
  const markdown = (await readFile(join(repository, 'docs/tutorial-react.md'), 'utf8'))
    .replace(/\b(5080|5173)\b/g, (port) => String(port === '5080' ? apiPort : sitePort))
    .replace('postgres://user:password@localhost/shop', `'${database}'`)
    .replace(/^dotnet (pack|tool install) .*\n/gm, '');

  let terminal = openTerminal();
  let output = '';
  for (const { language, code, file } of codeBlocks(markdown)) {
    if (file) {
      await terminal.save(file, code);
    } else if (language === 'json') {
      expect(JSON.parse(output)).toEqual(shownReply(code));
    } else if (/^(gridapi serve|npx vite) /.test(code)) {
      cleanUps.push(await terminal.serve(code));
      terminal = openTerminal();
    } else {
      expect(language, code).toBe('sh');
      const [install = '', packages] = /^npm install (.*)/m.exec(code) ?? [];
      output = await terminal.run(code.replace(install, ''));
      if (packages) await terminal.install(packages.split(' '));
    }
  }

  return {
    api,
    site: `http://localhost:${sitePort}`,
    psql: async (sql) => (await terminal.run(`psql '${database}' --tuples-only --command '${sql}'`)).trim(),
  };
}

const cell = (page: Page, row: number, field: string) => page.locator(`[row-index="${row}"] [col-id="${field}"]`);

async function showCustomer(page: Page): Promise<void> {
  await page.getByRole('textbox', { name: 'Customer Filter Input' }).fill('4999');
  await expect(cell(page, 0, 'customer')).toHaveText('Customer 4999');
  await page.getByText('Total', { exact: true }).click();
  await expect(cell(page, 0, 'total')).toHaveText('49.63');
}

async function enterQuantity(page: Page, text: string): Promise<void> {
  await cell(page, 0, 'quantity').dblclick();
  await cell(page, 0, 'quantity').locator('input').fill(text);
  await page.keyboard.press('Enter');
}

test('the React tutorial leads to a grid that scrolls, filters, sorts and edits under a token', async ({ page, context, request }) => {
  const { api, site, psql } = await followTutorial();
  expect((await request.post(`${api}/api/v1/grids/orders/query`, { data: {} })).status()).toBe(401);
  const messages: string[] = [];
  page.on('pageerror', (error) => messages.push(error.message));
  page.on('dialog', (dialog) => {
    messages.push(dialog.message());
    void dialog.accept();
  });

  await page.goto(site);
  await expect(cell(page, 0, 'customer')).toHaveText('Customer 1');
  await expect(page.locator('[col-id="tenant"]')).toHaveCount(0);
  await page.locator('.ag-body-vertical-scroll-viewport').evaluate((bar) => bar.scrollTo(0, bar.scrollHeight));
  await expect(cell(page, 99_999, 'id')).toHaveText(/^100,?000$/);
  await expect(cell(page, 100_000, 'id')).toHaveCount(0);

  await showCustomer(page);
  await expect(cell(page, 19, 'customer')).toHaveText('Customer 4999');
  await expect(cell(page, 20, 'customer')).toHaveCount(0);

  const secondTab = await context.newPage();
  await secondTab.goto(site);
  await showCustomer(secondTab);
  await enterQuantity(page, '12');
  await expect(cell(secondTab, 0, 'quantity')).toHaveText('12');
  expect(await psql('select id from orders where quantity = 12')).toBe('64999');

  await enterQuantity(page, '0');
  await expect.poll(() => messages).toEqual([expect.stringContaining('Use 1 or more.')]);
  await expect(cell(page, 0, 'quantity')).toHaveText('12');

  await psql('update orders set quantity = 7 where id = 64999');
  await expect(cell(page, 0, 'quantity')).toHaveText('7');
});
