import type { Row } from '../api/queries.js';

type RowId = string | number;

export interface MuiRowNode {
  type: string;
  groupingField?: string | null;
  childrenExpanded?: boolean;
  children?: RowId[];
}

/** The parts of MUI's `apiRef.current` that the client uses. All editions have them. */
export interface MuiApi {
  dataSource: { fetchRows(parentId?: RowId): unknown; cache: { clear(): void } };
  getAllRowIds(): RowId[];
  getRowNode(id: RowId): MuiRowNode | null;
  getAllColumns(): { field: string }[];
  getVisibleColumns(): { field: string }[];
  getColumn(field: string): { type?: string; renderCell?: (cell: never) => unknown } | undefined;
  updateColumns(columns: never): void;
  updateRows(rows: Row[]): void;
  subscribeEvent(event: never, listener: () => void): unknown;
  state: {
    filter: { filterModel: MuiFilterModel };
    sorting: { sortModel: readonly { field: string; sort?: 'asc' | 'desc' | null }[] };
    rowGrouping?: { model: readonly string[] };
    aggregation?: { model: Record<string, string | undefined> };
    rowSelection: { type: 'include' | 'exclude'; ids: Set<RowId> } | readonly RowId[];
  };
}

export interface MuiFilterModel {
  items: { field: string }[];
  quickFilterValues?: unknown[];
  quickFilterExcludeHiddenColumns?: boolean;
}

export interface MuiApiRef {
  current: MuiApi | null;
}

/** All that a refresh needs. */
export interface MuiRefreshApi extends Pick<MuiApi, 'dataSource'>, Partial<Pick<MuiApi, 'getAllRowIds' | 'getRowNode'>> {}

/** Loads the top level again, and then each open group. */
export async function refreshGrid(api?: MuiRefreshApi | null): Promise<void> {
  if (!api) return;
  api.dataSource.cache.clear();
  // A request for the top level cancels those for children, so it comes first.
  await api.dataSource.fetchRows();
  const open = api.getAllRowIds?.().filter((id) => api.getRowNode?.(id)?.childrenExpanded);
  open?.forEach((id) => api.dataSource.fetchRows(id));
}

/** The columns that the grid's own quick filter would search; undefined while it is empty. */
export function quickFilterColumns(api: MuiApi | null | undefined, model?: MuiFilterModel): string[] | undefined {
  if (!api || !model?.quickFilterValues?.length) return undefined;
  return (model.quickFilterExcludeHiddenColumns === false ? api.getAllColumns() : api.getVisibleColumns()).map(({ field }) => field);
}
