import type { GridClient } from '../api/grid-client.js';
import type { Row } from '../api/queries.js';
import { decodeRow, isSameValue, keyOf } from '../cells/rows.js';
import { GridApiError, toError } from '../http/error.js';
import { agGridDatasource, agGridServerSideDatasource, type AgGridSourceOptions } from './datasources.js';

interface EditRequest {
  data: Row;
  newValue: unknown;
  colDef: { field?: string };
  node: { data?: Row; setData(row: Row): void };
}

/** Grid options for the infinite row model: the datasource, row ids, a bounded cache, and edits that are saved. */
export function agGridOptions(grid: GridClient, options: AgGridSourceOptions = {}) {
  return {
    ...sharedOptions(grid, options),
    rowModelType: 'infinite' as const,
    datasource: agGridDatasource(grid, options),
    // No limit: the datasource decides which blocks are worth a request.
    maxConcurrentDatasourceRequests: -1,
  };
}

/** The same for the server-side row model, with groups or a tree. */
export function agGridServerSideOptions(grid: GridClient, options: AgGridSourceOptions = {}) {
  return {
    ...sharedOptions(grid, options),
    rowModelType: 'serverSide' as const,
    serverSideDatasource: agGridServerSideDatasource(grid, { ...options, settleMilliseconds: 0 }),
    blockLoadDebounceMillis: options.settleMilliseconds ?? 150,
    getChildCount: (row?: Row) => (row?._count ?? row?._children) as number,
    ...(options.treeData && {
      treeData: true,
      isServerSideGroup: (row: Row) => Number(row._children) > 0,
      getServerSideGroupKey: (row: Row) => row._id as string,
    }),
  };
}

function sharedOptions(grid: GridClient, { onError, onEdit, onEditError }: AgGridSourceOptions) {
  // One at a time, so that a second edit of a row carries the version that the first one made.
  let saving = Promise.resolve();
  return {
    getRowId: ({ data }: { data: Row }) => data._id as string,
    maxBlocksInCache: 50,
    readOnlyEdit: true,
    onCellEditRequest: (edit: EditRequest) => {
      const cell = { row: edit.data, field: edit.colDef.field ?? '', value: edit.newValue };
      saving = saving.then(() => save(grid, edit)).then(
        () => queueMicrotask(() => onEdit?.(cell)),
        (error: unknown) => queueMicrotask(() => (onEditError ? onEditError(toError(error), cell) : onError?.(toError(error)))),
      );
    },
  };
}

// The date editor holds whole seconds.
const isUntouched = (old: unknown, edited: unknown) =>
  isSameValue(old, edited) || (old instanceof Date && isSameValue(new Date(old.getTime() - old.getMilliseconds()), edited));

async function save(grid: GridClient, { data, newValue, colDef: { field }, node }: EditRequest): Promise<void> {
  if (field === undefined || isUntouched(data[field], newValue)) return;
  const description = await grid.describe();
  // A node shows another row after a sort or a refresh.
  const shown = () => (node.data?._id === data._id ? node.data : undefined);
  const show = (stored: Row) => shown() && node.setData({ ...shown(), ...decodeRow(description, stored) });
  const { _version } = isSameValue(shown()?.[field], data[field]) ? (shown() ?? data) : data;
  try {
    show(await grid.update(keyOf(description, data), { [field]: newValue ?? null, _version }));
  } catch (error) {
    if (error instanceof GridApiError && error.current) show(error.current);
    throw error;
  }
}
