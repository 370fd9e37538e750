import type { GridClient } from '../api/grid-client.js';
import type { ExportQuery, SortItem } from '../api/queries.js';
import { isGroupId } from '../cells/groups.js';
import { fieldOf } from '../cells/rows.js';
import { matchOf, wholeGroupError, type GridExportOptions } from '../loading/source-options.js';
import { sourceOf } from './datasources.js';

interface ColumnState {
  colId: string;
  hide?: boolean | null;
  rowGroup?: boolean | null;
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

interface ExportApi {
  getGridOption(name: 'serverSideDatasource' | 'datasource' | 'rowModelType' | 'rowSelection' | 'enableAdvancedFilter'): unknown;
  getColumnState(): ColumnState[];
  getFilterModel(): object;
  getAdvancedFilterModel(): object | null;
  getServerSideSelectionState(): Selection | null;
  getSelectedNodes(): { id?: string }[];
}

/** Downloads every row that matches the grid's filter, in its order and with its columns. If rows are selected, only those. */
export async function agGridExport(grid: GridClient, api: ExportApi, options: GridExportOptions = {}): Promise<void> {
  const { onlySelected = true, ...overrides } = options;
  const description = await grid.describe();
  const source = sourceOf(api);
  const model = api.getGridOption('enableAdvancedFilter') ? api.getAdvancedFilterModel() : api.getFilterModel();
  const columns = api.getColumnState();
  const nameOf = (colId: string) => (colId === 'ag-Grid-AutoColumn' && source?.options.treeData ? description.tree?.label : colId);
  const sort = columns
    .filter((column) => column.sort)
    .sort((one, other) => (one.sortIndex ?? 0) - (other.sortIndex ?? 0))
    .flatMap(({ colId, sort: direction, sortType }): SortItem[] => {
      const field = fieldOf(description, nameOf(colId))?.name;
      return field === undefined ? [] : [{ field, direction: direction ?? 'asc', absolute: sortType === 'absolute' }];
    });
  const shown = columns.filter(({ hide, rowGroup }) => !hide || rowGroup).map(({ colId }) => fieldOf(description, nameOf(colId))?.name);
  await grid.download({
    ...matchOf(source?.options ?? {}),
    filterModel: (await source?.setFilters.resolve(model) ?? model),
    sort,
    fields: [...new Set(shown.filter((name) => name !== undefined))],
    ...(onlySelected && selectionOf(api)),
    ...overrides,
  });
}

function selectionOf(api: ExportApi): Pick<ExportQuery, 'keys' | 'exceptKeys'> {
  if (!api.getGridOption('rowSelection')) return {};
  const selection = api.getGridOption('rowModelType') === 'serverSide'
    ? api.getServerSideSelectionState() ?? {}
    : { toggledNodes: api.getSelectedNodes().flatMap(({ id }) => id ?? []) };
  const isAll = selection.selectAll ?? selection.selectAllChildren ?? false;
  const toggled = toggledRows(selection, isAll);
  if (toggled.length === 0) return {};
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
