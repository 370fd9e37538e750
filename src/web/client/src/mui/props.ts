import type { GridDescription } from '../api/description.js';
import type { GridClient } from '../api/grid-client.js';
import type { MuiApiRef } from './api.js';
import { muiColumns } from './columns.js';
import { muiDataSource, type MuiSourceOptions } from './data-source.js';
import { groupingProps, showCountsAsText } from './grouping.js';

/**
 * Every prop that connects a DataGrid, DataGridPro or DataGridPremium to a grid. An edition ignores those that it does not have.
 * The result serves one grid and holds its state, so make it once: outside the component, or in `useMemo`.
 */
export function muiProps<ApiRef extends MuiApiRef = { current: null }>(
  grid: GridClient,
  description: GridDescription,
  options: MuiSourceOptions & { apiRef?: ApiRef } = {},
) {
  const { apiRef = { current: null } as ApiRef, lazyLoading = false, treeData = false } = options;
  const dataSource = muiDataSource(grid, {
    ...options,
    apiRef,
    onReply(reply) {
      if (apiRef.current && !reply.pivotColumns) showCountsAsText(apiRef.current, Object.keys(reply.aggregateRow ?? {}));
      options.onReply?.(reply);
    },
  });
  return {
    apiRef: apiRef,
    columns: muiColumns(description),
    dataSource,
    dataSourceCache: dataSource.cache,
    getRowId: dataSource.getRowId,
    processRowUpdate: dataSource.processRowUpdate,
    // The data source has told `onError` already.
    ...(options.onError && { onProcessRowUpdateError: ignore, onDataSourceError: ignore }),
    // Without lazy loading or pagination, Pro and Premium show the first page as if it were all rows.
    ...(lazyLoading ? { lazyLoading } : { pagination: true as const }),
    ...(treeData && { treeData }),
    ...groupingProps(description, treeData),
  };
}

const ignore = (): void => undefined;
