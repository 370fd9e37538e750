import { createClient, type Query } from '@gridapi/client';
import { test as base, expect, type Page } from '@playwright/test';
import { blankView, toAddress, type View } from '../../src/state/address';

/** The page as a user sees it, in either grid. */
export class Playground {
  constructor(readonly page: Page) {}

  async open(view: Partial<View> = {}): Promise<void> {
    await this.page.goto(`/${toAddress({ ...blankView, ...view })}`);
    await expect(this.count).not.toBeEmpty();
  }

  get count() {
    return this.page.getByRole('status', { name: 'Row count' });
  }

  get chips() {
    return this.page.getByRole('group', { name: 'Active filters' });
  }

  button(name: string) {
    return this.page.getByRole('button', { name, exact: true });
  }

  cell(row: number, field: string) {
    return this.page.locator(`[row-index="${row}"] [col-id="${field}"], [data-rowindex="${row}"] [data-field="${field}"]`);
  }

  header(label: string) {
    return this.page.getByRole('columnheader').getByText(label, { exact: true });
  }

  async expectCount(rows: number): Promise<void> {
    await expect(this.count).toHaveText(`${rows.toLocaleString('en-US')} ${rows === 1 ? 'row' : 'rows'}`);
  }
}

export const served = (grid: string) => createClient(process.env.DEMO_URL).grid(grid);

/** The count by another way than the page's: the text form, sent straight to the server. */
export const countOf = async (grid: string, filter: Query['filter']) => (await served(grid).query({ filter, limit: 1 })).rowCount!;

export const bothGrids = ['ag-grid', 'mui'] as const;

/** Every test also fails on an uncaught error, or on a request to another host, even one that the page's policy blocks. */
export const test = base.extend<{ playground: Playground }>({
  playground: [async ({ page }, use) => {
    const faults: string[] = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => message.text().includes('Content Security Policy') && faults.push(message.text()));
    page.on('request', (request) => {
      const { protocol, origin } = new URL(request.url());
      if (!request.isNavigationRequest() && protocol !== 'data:' && origin !== new URL(page.url()).origin) faults.push(request.url());
    });
    await use(new Playground(page));
    expect(faults).toEqual([]);
  }, { auto: true }],
});
