import type { GridClient } from '../api/grid-client.js';
import type { Row } from '../api/queries.js';
import { agGridDatasource, agGridServerSideDatasource, type AgGridSourceOptions } from './datasources.js';
import { AgGridEditor, type EditRequest } from './editing.js';

/** Grid options for the infinite row model: the datasource, row ids, a bounded cache, and edits that are saved. */
export function agGridOptions(grid: GridClient, options: AgGridSourceOptions = {}) {
  return {
    ...sharedOptions(new AgGridEditor(grid, options)),
    rowModelType: 'infinite' as const,
    datasource: agGridDatasource(grid, options),
    // No limit: the datasource decides which blocks are worth a request.
    maxConcurrentDatasourceRequests: -1,
  };
}

/** Like `agGridOptions`, for the server-side row model, with groups or a tree. */
export function agGridServerSideOptions(grid: GridClient, options: AgGridSourceOptions = {}) {
  const serverSideDatasource = agGridServerSideDatasource(grid, { ...options, settleMilliseconds: 0 });
  return {
    ...sharedOptions(new AgGridEditor(grid, options, serverSideDatasource.refreshSummaries)),
    rowModelType: 'serverSide' as const,
    serverSideDatasource,
    blockLoadDebounceMillis: options.settleMilliseconds ?? 150,
    // The default, an underscore, would split snake_case names.
    serverSidePivotResultFieldSeparator: '|',
    getChildCount: (row?: Row) => (row?._count ?? row?._children) as number,
    ...(options.treeData && {
      treeData: true,
      isServerSideGroup: (row: Row) => Number(row._children) > 0,
      getServerSideGroupKey: (row: Row) => row._id as string,
      autoGroupColumnDef: { valueGetter: ({ data }: { data?: object }) => labelOf(data as Row | undefined) },
    }),
  };
}

/** The grid would show a tree row's key, which is its id. */
const labelOf = (row?: Row) => row?.[row._labelField as string];

function sharedOptions(editor: AgGridEditor) {
  return {
    getRowId: ({ data }: { data: object }) => (data as Row)._id as string,
    maxBlocksInCache: 50,
    readOnlyEdit: true,
    onCellEditRequest: (edit: EditRequest) => void editor.request(edit),
  };
}
