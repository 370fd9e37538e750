import type { GridClient } from '../api/grid-client.js';
import type { Key } from '../api/queries.js';
import { notFlatError } from '../loading/source-options.js';
import { until } from '../loading/until.js';
import { sourceOf } from './datasources.js';
import { agGridView, type ViewApi } from './export.js';

interface ScrollApi extends ViewApi {
  getDisplayedRowCount(): number;
  setRowCount(rowCount: number, isLastRowKnown: boolean): void;
  ensureIndexVisible(index: number, position: 'middle'): void;
}

/** Scrolls to the row with that key, wherever it is under the grid's filter and sort. Returns its index, or null if it does not match. */
export async function agGridScrollToRow(grid: GridClient, api: ScrollApi, key: Key): Promise<number | null> {
  const source = sourceOf(api);
  if (source?.options.treeData || api.getColumnState().some(({ rowGroup }) => rowGroup)) throw notFlatError();

  const index = await grid.locate(key, await agGridView(await grid.describe(), api));
  if (index === null) return null;
  await until(() => !source?.queue.isBusy, 'The grid has not stopped loading rows.');
  // Without an exact count, the grid is only as long as what it has loaded.
  if (index >= api.getDisplayedRowCount()) api.setRowCount(index + 1, false);
  api.ensureIndexVisible(index, 'middle');
  return index;
}
