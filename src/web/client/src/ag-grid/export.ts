import type { GridDescription } from '../api/description.js';
import type { GridClient } from '../api/grid-client.js';
import type { ExportQuery, SortItem, View } from '../api/queries.js';
import { isGroupId } from '../cells/groups.js';
import { fieldOfColumn } from '../labels/references.js';
import { editSelection, exportedKeys, type SelectionEdit } from '../editing/edit-selection.js';
import { matchOf, requireRowFilters, wholeGroupError, type GridExportOptions } from '../loading/source-options.js';
import { sourceOf } from './datasources.js';

interface ColumnState {
  colId: string;
  hide?: boolean | null;
  rowGroup?: boolean | null;
  aggFunc?: unknown;
  sort?: 'asc' | 'desc' | null;
  sortType?: string | null;
  sortIndex?: number | null;
}

/** The selection of the server-side row model. Where groups select their children, `toggledNodes` nests. */
interface Selection {
  nodeId?: string;
  selectAll?: boolean;
  selectAllChildren?: boolean;
  toggledNodes?: (string | Selection)[];
}

export interface ViewApi {
  getGridOption(name: 'serverSideDatasource' | 'datasource' | 'rowModelType' | 'rowSelection' | 'enableAdvancedFilter'): unknown;
  getColumnState(): ColumnState[];
  getFilterModel(): object;
  getAdvancedFilterModel(): object | null;
}

interface ExportApi extends ViewApi {
  getServerSideSelectionState(): Selection | null;
  getSelectedNodes(): { id?: string }[];
}

/** Downloads every row that matches the grid's filter, in its order and with its columns. If rows are selected, only those. */
export async function agGridExport(grid: GridClient, api: ExportApi, options: GridExportOptions = {}): Promise<void> {
  const { onlySelected = true, ...overrides } = options;
  const description = await grid.describe();
  const shown = api.getColumnState().filter(({ hide, rowGroup }) => !hide || rowGroup).map(({ colId }) => nameOf(description, api, colId));
  await grid.download({
    ...await agGridView(description, api),
    fields: [...new Set(shown.filter((name) => name !== undefined))],
    ...(onlySelected && exportedKeys(selectionOf(api))),
    ...overrides,
  });
}

/** Updates or deletes the selected rows in one request, also after "select all". Returns their number. */
export async function agGridBulk(grid: GridClient, api: ExportApi, edit: SelectionEdit): Promise<number> {
  const selection = selectionOf(api);
  return editSelection(grid, await agGridView(await grid.describe(), api), selection, edit);
}

/** The filter and the sort that the grid shows. */
export async function agGridView(description: GridDescription, api: ViewApi): Promise<View> {
  const source = sourceOf(api);
  const model = api.getGridOption('enableAdvancedFilter') ? api.getAdvancedFilterModel() : api.getFilterModel();
  const columns = api.getColumnState();
  if (columns.some(({ rowGroup }) => rowGroup)) {
    requireRowFilters(source?.options ?? {}, columns.some(({ colId, aggFunc }) => aggFunc && colId in (model ?? {})));
  }

  const sort = columns
    .filter((column) => column.sort)
    .sort((one, other) => (one.sortIndex ?? 0) - (other.sortIndex ?? 0))
    .flatMap(({ colId, sort: direction, sortType }): SortItem[] => {
      const field = nameOf(description, api, colId);
      return field === undefined ? [] : [{ field, direction: direction ?? 'asc', absolute: sortType === 'absolute' }];
    });
  return { ...matchOf(source?.options ?? {}), filterModel: await source?.setFilters.resolve(model) ?? model, sort };
}

function nameOf(description: GridDescription, api: ViewApi, colId: string): string | undefined {
  const isTreeColumn = colId === 'ag-Grid-AutoColumn' && sourceOf(api)?.options.treeData;
  const name = isTreeColumn ? description.tree?.label : colId;
  return name && fieldOfColumn(description, name) ? name : undefined;
}

function selectionOf(api: ExportApi): Pick<ExportQuery, 'keys' | 'exceptKeys'> {
  if (!api.getGridOption('rowSelection')) return { keys: [] };
  const selection = api.getGridOption('rowModelType') === 'serverSide'
    ? api.getServerSideSelectionState() ?? {}
    : { toggledNodes: api.getSelectedNodes().flatMap(({ id }) => id ?? []) };
  const isAll = selection.selectAll ?? selection.selectAllChildren ?? false;
  const toggled = toggledRows(selection, isAll);
  return isAll ? { exceptKeys: toggled } : { keys: toggled };
}

/** The ids of the rows whose state is not `isAll`. */
function toggledRows({ toggledNodes = [] }: Selection, isAll: boolean): string[] {
  return toggledNodes.flatMap((node) => {
    if (typeof node === 'string') {
      if (isGroupId(node)) throw wholeGroupError();
      return [node];
    }

    if ((node.selectAllChildren ?? false) === isAll) return toggledRows(node, isAll);
    if (isGroupId(node.nodeId)) throw wholeGroupError();
    return node.nodeId ?? [];
  });
}
