import type { GridClient } from '../api/grid-client.js';
import type { Key } from '../api/queries.js';
import { notFlatError, type SourceOptions } from '../loading/source-options.js';
import { until } from '../loading/until.js';
import type { MuiApi } from './api.js';
import { muiView } from './export.js';

interface ScrollApi extends MuiApi {
  state: MuiApi['state'] & { pagination: { enabled?: boolean; paginationModel: { page: number; pageSize: number } } };
  /** With lazy loading, these include the rows that have not come yet. */
  getSortedRowIds(): unknown[];
  setPage(page: number): void;
  scrollToIndexes(cell: { rowIndex: number }): unknown;
}

/**
 * Shows the row with that key, on whichever page it is under the grid's filter and sort. Returns its index, or null if it does not match.
 * Pass the data source's `query` too, if it has one.
 */
export async function muiScrollToRow(
  grid: GridClient,
  apiRef: { current: ScrollApi | null },
  key: Key,
  options: Pick<SourceOptions, 'query'> = {},
): Promise<number | null> {
  const description = await grid.describe();
  const api = apiRef.current;
  if (!api) throw new Error('The grid is not mounted. Pass it this apiRef, and scroll once it shows.');

  const index = await grid.locate(key, muiView(description, api, options));
  if (index === null) return null;
  await until(() => api.getSortedRowIds().length > 0, 'The grid has loaded no rows.');
  if (api.getAllColumns().some(({ field }) => /^__(tree_data_group|row_group_by_columns_group)/.test(field))) throw notFlatError();

  const { enabled, paginationModel: { page, pageSize } } = api.state.pagination;
  const isPaged = enabled !== false && pageSize > 0;
  if (isPaged && page !== Math.floor(index / pageSize)) await turnTo(api, Math.floor(index / pageSize));
  if (!isPaged && index >= api.getSortedRowIds().length) {
    throw new Error(`The grid cannot scroll to row ${index}, since it does not know its length. Use pages, or the count 'exact'.`);
  }

  api.scrollToIndexes({ rowIndex: index });
  return index;
}

async function turnTo(api: ScrollApi, page: number): Promise<void> {
  const firstBefore = api.getAllRowIds()[0];
  api.setPage(page);
  await until(() => ![firstBefore, undefined].includes(api.getAllRowIds()[0]), `The grid has not loaded its page ${page + 1}.`);
  // The grid can scroll only as far as it has drawn.
  await new Promise(requestAnimationFrame);
  await new Promise(requestAnimationFrame);
}
