import type { GridDescription } from '../api/description.js';
import type { GridClient } from '../api/grid-client.js';
import type { ExportQuery, SortItem, View } from '../api/queries.js';
import { isGroupId } from '../cells/groups.js';
import { fieldOfColumn } from '../labels/references.js';
import { editSelection, exportedKeys, type SelectionEdit } from '../editing/edit-selection.js';
import { matchOf, requireRowFilters, wholeGroupError, type GridExportOptions, type SourceOptions } from '../loading/source-options.js';
import { quickFilterColumns, type MuiApi, type MuiApiRef } from './api.js';

/**
 * Downloads every row that matches the grid's filter, in its order and with its columns. If rows are selected, only those.
 * Pass the data source's `query` too, if it has one.
 */
export async function muiExport(grid: GridClient, apiRef: MuiApiRef, options: GridExportOptions & Pick<SourceOptions, 'query'> = {}) {
  const { onlySelected = true, query, ...overrides } = options;
  const description = await grid.describe();
  const api = mounted(apiRef);
  const grouped = api.getAllRowIds().flatMap((id) => api.getRowNode(id)?.groupingField ?? []);
  const shown = api.getVisibleColumns().map(({ field }) => nameOf(description, field));
  await grid.download({
    ...muiView(description, api, { query }),
    fields: [...new Set([...grouped, ...shown])].filter((name) => fieldOfColumn(description, name)),
    ...(onlySelected && exportedKeys(selectionOf(api))),
    ...overrides,
  });
}

/** Updates or deletes the selected rows in one request, also after "select all". Returns their number. */
export async function muiBulk(grid: GridClient, apiRef: MuiApiRef, { query, ...edit }: SelectionEdit & Pick<SourceOptions, 'query'>) {
  const description = await grid.describe();
  const api = mounted(apiRef);
  return editSelection(grid, muiView(description, api, { query }), selectionOf(api), edit);
}

function mounted({ current }: MuiApiRef): MuiApi {
  if (!current) throw new Error('The grid is not mounted. Pass it this apiRef, and call this once it shows.');
  return current;
}

/** The filter and the sort that the grid shows. */
export function muiView(description: GridDescription, api: MuiApi, options: Pick<SourceOptions, 'query'>): View {
  const { filter: { filterModel }, sorting: { sortModel }, rowGrouping, aggregation } = api.state;
  if (rowGrouping?.model.length) requireRowFilters(options, filterModel.items.some(({ field }) => aggregation?.model[field]));

  const sort = sortModel.flatMap(({ field: column, sort: direction }): SortItem[] => {
    const field = nameOf(description, column);
    return direction && fieldOfColumn(description, field) ? [{ field, direction }] : [];
  });
  return {
    ...matchOf(options),
    filterModel: { ...filterModel, items: filterModel.items.map((item) => ({ ...item, field: nameOf(description, item.field) })) },
    visibleFields: quickFilterColumns(api, filterModel),
    sort,
  };
}

const nameOf = ({ tree }: GridDescription, column: string) =>
  (column === '__tree_data_group__' && tree ? tree.label : column.replace(/^__row_group_by_columns_group_(.+)__$/, '$1'));

function selectionOf(api: MuiApi): Pick<ExportQuery, 'keys' | 'exceptKeys'> {
  const selection = api.state.rowSelection;
  const { type, ids } = 'type' in selection ? selection : { type: 'include', ids: selection };
  // The grid selects an open group's rows with it, and a closed group has none to select.
  if ([...ids].some((id) => isGroupId(id) && !api.getRowNode(id)?.children?.length)) throw wholeGroupError();
  const keys = [...ids].filter((id) => !isGroupId(id));
  return type === 'exclude' ? { exceptKeys: keys } : { keys };
}
