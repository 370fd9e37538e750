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

  read() {
    return this.root.evaluate((root) => {
      const inOrder = (parent: Element, selector: string, index: string) =>
        [...parent.querySelectorAll<HTMLElement>(selector)].sort((a, b) => Number(a.getAttribute(index)) - Number(b.getAttribute(index)));
      const textOf = (cell: HTMLElement) =>
        cell.querySelector('.ag-checkbox-cell input')?.getAttribute('aria-label') ?? cell.innerText.replace(/\s*\n\s*/g, ' ');
      return inOrder(root, '.ag-header-row, .ag-row', 'aria-rowindex')
        .map((row) => inOrder(row, '[col-id]', 'aria-colindex').map(textOf).join(' | '));
    });
  }
}

export const openAgGrid = (page: Page, setup: AgGridSetup) => openTwins(page, 'ag-grid', AgGridPane, setup);
