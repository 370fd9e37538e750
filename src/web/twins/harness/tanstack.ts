import type { Page } from '@playwright/test';
import type { TwinSetup } from '../pages/shared/twin';
import type { TanStackSetup } from '../pages/tanstack';
import { HtmlTablePane } from './html-table';
import { openTwins } from './twins';

export class TanStackPane extends HtmlTablePane {
  protected readonly summary = 'output';

  fill(label: string, text: string) {
    return this.root.getByLabel(label, { exact: true }).fill(text);
  }
}

export class MaterialPane extends HtmlTablePane {
  protected readonly summary = '.MuiTablePagination-root > span';
}

export const openTanStack = (page: Page, setup: TanStackSetup) => openTwins(page, 'tanstack', TanStackPane, setup);

export const openMaterialReactTable = (page: Page, setup: TwinSetup) => openTwins(page, 'material-react-table', MaterialPane, setup);
