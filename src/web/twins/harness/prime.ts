import type { Page } from '@playwright/test';
import type { TwinSetup } from '../pages/shared/twin';
import { HtmlTablePane } from './html-table';
import { openTwins } from './twins';

export class PrimePane extends HtmlTablePane {
  protected readonly summary = '.p-paginator-current';

  /** Sets a column's constraint in its filter menu. Without a mode, it keeps the column's first. */
  async filter(column: string, value: string, mode?: string) {
    await this.header(column).locator('.p-column-filter-menu-button').click();
    const menu = this.page.locator('.p-column-filter-overlay');
    if (mode) {
      await menu.locator('.p-column-filter-matchmode-dropdown').click();
      await this.page.getByRole('option', { name: mode, exact: true }).and(this.page.locator('li')).click();
    }

    await menu.locator('.p-column-filter-constraint > input').fill(value);
    await menu.getByRole('button', { name: 'Apply' }).click();
    await menu.waitFor({ state: 'hidden' });
  }
}

export const openPrime = (page: Page, setup: TwinSetup) => openTwins(page, 'prime', PrimePane, setup);
