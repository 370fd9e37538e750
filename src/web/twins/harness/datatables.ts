import type { Page } from '@playwright/test';
import type { DataTablesSetup } from '../pages/datatables';
import { HtmlTablePane } from './html-table';
import { openTwins } from './twins';

export class DataTablesPane extends HtmlTablePane {
  protected readonly summary = '.dt-info';

  search(text: string) {
    return this.root.getByRole('searchbox').fill(text);
  }

  /** Adds a criterion to SearchBuilder, and types its values. */
  async addCriterion(column: string, condition: string, ...values: string[]) {
    await this.root.getByRole('button', { name: 'Add Condition' }).click();
    const criterion = this.root.locator('.dtsb-criteria').last();
    await criterion.locator('.dtsb-data').selectOption({ label: column });
    await criterion.locator('.dtsb-condition').selectOption(condition);
    for (const [index, value] of values.entries()) await criterion.locator('input.dtsb-value').nth(index).fill(value);

    // A date counts once its input is left.
    await this.page.keyboard.press('Tab');
  }
}

export const openDataTables = (page: Page, setup: DataTablesSetup) => openTwins(page, 'datatables', DataTablesPane, setup);
