import { readFile } from 'node:fs/promises';
import { test as base, expect, type Locator, type Page } from '@playwright/test';
import { sql } from './database';
import { timeout } from './timeout';

/** One grid as a user sees it. Each kind of grid has a subclass that knows its markup. */
export abstract class Pane {
  constructor(readonly root: Locator) {}

  get page(): Page {
    return this.root.page();
  }

  abstract cell(row: number, column: string): Locator;

  /** Selects the range between two cells, each a row and a column. */
  async select(from: [number, string], to = from): Promise<void> {
    await this.cell(...from).click({ position: { x: 4, y: 4 } });
    if (to !== from) await this.cell(...to).click({ position: { x: 4, y: 4 }, modifiers: ['Shift'] });
  }

  /** Copies the selected cells, and gives their text. */
  async copy(): Promise<string> {
    const clipboard = () => this.page.evaluate(() => navigator.clipboard.readText());
    await this.page.evaluate(() => navigator.clipboard.writeText(''));
    await this.page.keyboard.press('ControlOrMeta+c');
    await expect.poll(clipboard).not.toBe('');
    return clipboard();
  }

  /** Pastes that text, or else what was copied. */
  async paste(text?: string): Promise<void> {
    if (text !== undefined) await this.page.evaluate((pasted) => navigator.clipboard.writeText(pasted), text);
    await this.page.keyboard.press('ControlOrMeta+v');
  }

  /** Replaces a cell's text in its editor. */
  async edit(row: number, column: string, text: string): Promise<void> {
    await this.cell(row, column).dblclick();
    await this.cell(row, column).locator('input').fill(text);
    await this.page.keyboard.press('Enter');
  }

  /** What the grid shows: one line for each header row and each drawn row, with ` | ` between cells. */
  abstract read(): Promise<string[]>;
}

/** A server-side grid beside the same grid holding all of the rows itself. */
export class Twins<P extends Pane> {
  #compared: string[] = [];

  constructor(readonly server: P, readonly client: P) {}

  /** Does the same in both, in turn, since they share the mouse and the keyboard. */
  async both(act: (pane: P) => Promise<unknown>): Promise<void> {
    await act(this.client);
    await act(this.server);
  }

  /**
   * Waits until both show the same. The client-side grid must show `landmark`, and something other than at the last comparison, so
   * that two grids which have not reacted yet do not pass.
   */
  async expectSame(landmark: string | RegExp): Promise<void> {
    await expect(async () => {
      const [server, client] = await Promise.all([this.server.read(), this.client.read()]);
      expect(server).toEqual(client);
      expect(client.join('\n')).toMatch(landmark);
      expect(client).not.toEqual(this.#compared);
      this.#compared = client;
    }).toPass({ timeout, intervals: [50, 100, 200] });
  }
}

/** The messages that the page's `showError` has got. */
export const errorsOf = (page: Page) => page.locator('.twin-error');

/** Collects the method and route of each write that the page sends from now on. */
export function recordWrites(page: Page): string[] {
  const writes: string[] = [];
  page.on('request', (request) => {
    const route = /\/(changes|rows\/\d+|mui\/update)$/.exec(new URL(request.url()).pathname)?.[1];
    if (route && request.method() !== 'OPTIONS') writes.push(`${request.method()} ${route}`);
  });
  return writes;
}

/** Clicks the page's export button, and checks the CSV against the rows of the client-side grid. Returns its header and its length. */
export async function expectSameExport(page: Page): Promise<{ header?: string; rows: number }> {
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name: 'Export all' }).click()]);
  const [header, ...lines] = (await readFile(await download.path(), 'utf8')).trim().split('\r\n');
  const idColumn = header?.split(',').indexOf('id') ?? 0;
  expect(lines.map((line) => Number(line.split(',')[idColumn]))).toEqual(await page.evaluate('clientIds()'));
  return { header, rows: lines.length };
}

/** Opens `pages/NAME.tsx`, which gets `setup` from `loadTwin`. */
export async function openTwins<P extends Pane>(page: Page, name: string, PaneType: new (root: Locator) => P, setup: object) {
  await page.goto(`/${name}?${new URLSearchParams({ setup: JSON.stringify(setup) }).toString()}`);
  return new Twins(new PaneType(page.locator('#server')), new PaneType(page.locator('#client')));
}

/** Every test starts with fresh tables, and fails on an uncaught error or a request to another host, which is not let out. */
export const test = base.extend({
  page: async ({ page }, use) => {
    const faults: string[] = [];
    page.on('pageerror', (error) => faults.push(error.stack ?? error.message));
    await page.route(/^https?:\/\/(?!127\.0\.0\.1:)/, (route) => {
      faults.push(route.request().url());
      return route.abort();
    });
    await sql('call reset_tables()');
    await use(page);
    expect(faults).toEqual([]);
  },
});
