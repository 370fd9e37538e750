import { test as base, expect, type Locator, type Page } from '@playwright/test';
import { sql } from './database';

/** One grid as a user sees it. Each kind of grid has a subclass that knows its markup. */
export abstract class Pane {
  constructor(readonly root: Locator) {}

  get page(): Page {
    return this.root.page();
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
      expect(client.join('\n')).toMatch(landmark);
      expect(client).not.toEqual(this.#compared);
      expect(server).toEqual(client);
      this.#compared = client;
    }).toPass({ timeout: Number(process.env.TWIN_TIMEOUT ?? 30_000), intervals: [50, 100, 200] });
  }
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
