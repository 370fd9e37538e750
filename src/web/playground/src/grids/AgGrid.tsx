import { agGridDatasource, agGridLabelColumns, agGridOptions, agGridScrollToRow, type Row, type SortItem } from '@gridapi/client';
import type { ColDef, GridApi } from 'ag-grid-community';
import { AgGridReact } from 'ag-grid-react';
import { useEffect, useMemo, useRef, useState } from 'react';
import { refuseEdit } from '../editing/refusals';
import { useScope } from '../filters/match';
import { client, refreshRows } from '../server/connection';
import { isDated } from '../server/fields';
import { useGrid } from '../server/served-grid';
import { noteCount, noteFailure } from '../state/activity';
import { isSame } from '../state/address';
import { relist, useView } from '../state/view';
import { modules, theme } from './ag-grid-setup';
import { useColumnLooks, useVisibleFields, windowSize, withColumns } from './columns';
import { OptionFilter } from './OptionFilter';
import { selectRow } from './selection';
import { useRefresh } from './useRefresh';
import { useReveal } from './useReveal';

const rowSelection = { mode: 'singleRow', checkboxes: false } as const;
const ownOverlays = ['noRows' as const, 'noMatchingRows' as const];

const toSortModel = (sort: SortItem[]) => sort.map(({ field, direction = 'asc' }) => ({ colId: field, sort: direction }));

const sortOf = (api: GridApi<Row>): SortItem[] => api.getColumnState()
  .filter((column) => column.sort)
  .sort((one, other) => (one.sortIndex ?? 0) - (other.sortIndex ?? 0))
  .map(({ colId, sort }) => ({ field: colId, direction: sort ?? 'asc' }));

const filtersOf = (api: GridApi<Row>) => (Object.keys(api.getFilterModel()).length > 0 ? api.getFilterModel() : null);

/** Selects the row at an index, as soon as it has loaded. */
function selectAt(api: GridApi<Row>, index: number): void {
  function select(): void {
    const node = api.getDisplayedRowAtIndex(index);
    if (node && !node.data) return;
    api.removeEventListener('modelUpdated', select);
    node?.setSelected(true, true);
  }

  api.addEventListener('modelUpdated', select);
  select();
}

export default function AgGrid() {
  const { grid, description } = useGrid();
  const query = useScope();
  const sort = useView((view) => view.sort);
  const columns = useView((view) => view.columns);
  const [api, setApi] = useState<GridApi<Row>>();
  const [isEditing, setEditing] = useState(false);
  const [initialState] = useState({
    sort: { sortModel: toSortModel(sort) },
    filter: { filterModel: columns ?? undefined },
    // Or the grid forgets the columns' flex.
    partialColumnState: true,
  });

  const options = useMemo(() => agGridOptions(grid, { onEdit: refreshRows, onEditError: refuseEdit }), [grid]);
  const { lookOf, measure, hasRows } = useColumnLooks();
  const datasource = useMemo(() => agGridDatasource(grid, {
    query,
    onReply(reply) {
      noteCount(reply);
      measure(reply.rowData);
    },
    onError: noteFailure,
  }), [grid, query, measure]);

  const visible = useVisibleFields();
  const columnDefs = useMemo(() => agGridLabelColumns(client, withColumns(description)).map((column): ColDef<Row> => {
    const { field, minWidth, flex, text } = lookOf(column.field);
    const filters = column.filterParams?.filterOptions;
    const hasOptions = field.options.length > 0 && !field.reference && !isDated(field) && filters?.includes('equals');
    return {
      ...column,
      minWidth,
      flex,
      hide: !visible.includes(field),
      floatingFilter: field.type !== 'boolean' && filters?.[0] !== 'blank',
      ...(hasOptions && { floatingFilterComponent: OptionFilter, floatingFilterComponentParams: { field } }),
      ...(text && { valueFormatter: ({ value }) => text(value) }),
    };
  }), [description, lookOf, visible]);

  useRefresh(isEditing, () => api?.refreshInfiniteCache());
  useReveal(hasRows && api !== undefined, async (key) => {
    const index = api ? await agGridScrollToRow(grid, api, key) : null;
    if (api && index !== null) selectAt(api, index);
  });

  // Only a change from elsewhere goes to the grid, which may already be ahead of what it last reported.
  const reported = useRef({ sort, columns });
  function report(change: Partial<typeof reported.current>): void {
    Object.assign(reported.current, change);
    relist(change);
  }

  useEffect(() => {
    if (api && !isSame(reported.current.columns, columns)) api.setFilterModel(columns);
  }, [api, columns]);
  useEffect(() => {
    if (!api || isSame(reported.current.sort, sort)) return;
    api.applyColumnState({ state: toSortModel(sort).map((item, sortIndex) => ({ ...item, sortIndex })), defaultState: { sort: null } });
  }, [api, sort]);

  return (
    <AgGridReact<Row>
      {...options}
      {...{ modules, theme, initialState, datasource, columnDefs, rowSelection }}
      cacheBlockSize={windowSize}
      suppressOverlays={ownOverlays}
      animateRows={false}
      stopEditingWhenCellsLoseFocus
      maintainColumnOrder
      suppressDragLeaveHidesColumns
      // Tab leaves the grid, as in MUI. It would otherwise visit every cell before the panel.
      tabToNextCell={({ editing, nextCellPosition }) => (editing && nextCellPosition) || false}
      onGridReady={(event) => setApi(event.api)}
      onSortChanged={(event) => report({ sort: sortOf(event.api) })}
      onFilterChanged={(event) => report({ columns: filtersOf(event.api) })}
      onCellEditingStarted={() => setEditing(true)}
      onCellEditingStopped={() => setEditing(false)}
      onCellFocused={(event) => {
        const node = event.rowIndex === null ? undefined : event.api.getDisplayedRowAtIndex(event.rowIndex);
        if (node?.data) node.setSelected(true, true);
        selectRow(description, node?.data);
      }}
    />
  );
}
