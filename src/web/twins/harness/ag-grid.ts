import type { Page } from '@playwright/test';
import type { AgGridSetup } from '../pages/ag-grid';
import { openTwins, Pane } from './twins';

export class AgGridPane extends Pane {
  cell(row: number, column: string) {
    return this.root.locator(`[row-index="${row}"] [col-id="${column}"]`);
  }

  header(column: string) {
    return this.root.locator(`.ag-header-cell[col-id="${column}"]`);
  }

  sortBy(column: string) {
    return this.header(column).locator('.ag-header-cell-text').click();
  }

  openFilter(column: string) {
    return this.header(column).locator('.ag-header-cell-filter-button').click();
  }

  async closeFilter() {
    await this.page.keyboard.press('Escape');
    await this.root.locator('.ag-filter').waitFor({ state: 'hidden' });
  }

  /** Types in the open set filter's search box, once its list has loaded. */
  async search(text: string) {
    await this.root.locator('.ag-filter-loading').waitFor({ state: 'hidden' });
    await this.root.getByLabel('Search filter values').fill(text);
  }

  expand(label: string) {
    const row = this.root.locator('.ag-row', { has: this.page.locator('.ag-group-value').getByText(label, { exact: true }) });
    return row.first().locator('.ag-group-contracted').click();
  }

  /** An entry of the open set filter. */
  choice(label: string) {
    return this.root.locator('.ag-set-filter-item').getByText(label, { exact: true });
  }

  choices() {
    return this.root.locator('.ag-set-filter-item').allInnerTexts();
  }

  read() {
    return this.root.evaluate((root) => {
      const inOrder = (parent: Element, selector: string, index: string) =>
        [...parent.querySelectorAll<HTMLElement>(selector)].sort((a, b) => Number(a.getAttribute(index)) - Number(b.getAttribute(index)));
      const textOf = (cell: HTMLElement) =>
        cell.querySelector('.ag-checkbox-cell input')?.getAttribute('aria-label') ?? cell.innerText.replace(/\s*\n\s*/g, ' ');
      const rows = inOrder(root, '.ag-header-row, .ag-row', 'aria-rowindex')
        .map((row) => inOrder(row, '[col-id]', 'aria-colindex').map(textOf).join(' | '));
      const paging = inOrder(root, '.ag-paging-panel:not(.ag-hidden) .ag-paging-row-summary-panel', 'id');
      return [...rows, ...paging.map(textOf)];
    });
  }
}

export const openAgGrid = (page: Page, setup: AgGridSetup) => openTwins(page, 'ag-grid', AgGridPane, setup);
