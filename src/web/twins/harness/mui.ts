import type { Page } from '@playwright/test';
import type { MuiSetup } from '../pages/mui';
import { openTwins, Pane } from './twins';

export class MuiPane extends Pane {
  cell(row: number, field: string) {
    return this.root.locator(`[data-rowindex="${row}"] [data-field="${field}"]`);
  }

  sortBy(field: string) {
    return this.root.locator(`[role="columnheader"][data-field="${field}"] .MuiDataGrid-columnHeaderTitle`).click();
  }

  async expand(row: number) {
    const line = this.root.locator(`[data-rowindex="${row}"]`);
    await line.getByRole('button', { name: 'see children' }).click();
    await line.getByRole('button', { name: 'hide children' }).waitFor();
  }

  async search(text: string) {
    const box = this.root.getByRole('searchbox');
    const opener = this.root.locator('button[aria-label="Search"][aria-expanded="false"]');
    if (await opener.count() > 0) await opener.click();
    await box.fill(text);
  }

  read() {
    return this.root.evaluate((root) => {
      const textOf = (cell: HTMLElement) => {
        const icon = cell.querySelector('.MuiDataGrid-booleanCell');
        return ((icon ? `[${icon.getAttribute('data-value')}]` : '') + cell.innerText).replace(/\s*\n\s*/g, ' ');
      };
      const rows = [...root.querySelectorAll('[role="row"]')]
        .map((row) => [...row.querySelectorAll<HTMLElement>('[data-field], [data-fields]')].map(textOf).join(' | '));
      return [...rows, root.querySelector('.MuiTablePagination-displayedRows')?.textContent ?? ''];
    });
  }
}

export const openMui = (page: Page, setup: MuiSetup) => openTwins(page, 'mui', MuiPane, setup);
