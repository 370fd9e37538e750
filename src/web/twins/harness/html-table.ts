import { Pane } from './twins';

/** A grid that draws a plain `<table>`, with a line under it that says which rows it shows. */
export abstract class HtmlTablePane extends Pane {
  /** The selector of that line. */
  protected abstract readonly summary: string;

  cell(row: number, column: string) {
    return this.root.locator('tbody tr').nth(row).locator('td').nth(Number(column));
  }

  header(label: string) {
    return this.root.locator('thead th').filter({ has: this.page.getByText(label, { exact: true }) });
  }

  sortBy(label: string) {
    return this.header(label).getByText(label, { exact: true }).click();
  }

  read() {
    return this.root.evaluate((root, summary) => {
      const rows = [...root.querySelectorAll<HTMLTableRowElement>('tbody tr')];
      const lines = rows.map((row) => [...row.cells].map((cell) => cell.textContent).join(' | '));
      return [...lines, root.querySelector(summary)?.textContent ?? ''];
    }, this.summary);
  }
}
