import { columnIdOf, keyOf, muiLabelColumns, muiScrollToRow, type Row } from '@gridapi/client';
import { DataGrid, getGridStringOperators, useGridApiRef, type GridColDef, type GridFilterModel, type GridRowId } from '@mui/x-data-grid';
import { createElement, useEffect, useMemo, useState } from 'react';
import { useScope } from '../filters/match';
import { client } from '../server/connection';
import { useGrid } from '../server/served-grid';
import { noteFailure, useActivity } from '../state/activity';
import { isSame } from '../state/address';
import { relist, show, useView } from '../state/view';
import { headerHeight, rowHeight, useColumnLooks, useVisibleFields, windowSize, withColumns } from './columns';
import { muiSource } from './mui-source';
import { selectRow } from './selection';
import { useRefresh } from './useRefresh';
import { useReveal } from './useReveal';

const noFilters: GridFilterModel = { items: [] };
const pageSizes = [windowSize];
const hostOf = (tag: 'div', props: object) => createElement(tag, props);
const slots = { noRowsOverlay: () => null, noResultsOverlay: () => null, loadingOverlay: () => null };
const look = {
  border: 0,
  borderRadius: 0,
  // Doubled, to outweigh the grid's own variables.
  '&&': {
    '--DataGrid-t-color-background-base': 'var(--paper)',
    '--DataGrid-t-header-background-base': 'var(--ground)',
    '--DataGrid-t-color-border-base': 'var(--line)',
  },
  '& .MuiDataGrid-columnHeaderTitle': { fontSize: 12, fontWeight: 600, color: 'var(--muted)' },
  '& .MuiDataGrid-footerContainer, & .MuiTablePagination-toolbar': { minHeight: 38 },
  '& .MuiTablePagination-displayedRows': { margin: 0 },
};

export default function MuiGrid() {
  const served = useGrid();
  const { description } = served;
  const query = useScope();
  const sort = useView((view) => view.sort);
  const page = useView((view) => view.page);
  const filterModel = useView((view) => view.columns as GridFilterModel | null);
  const estimate = useActivity(({ count }) => (count && !count.isExact ? count.rows : undefined));
  const hasFailed = useActivity(({ failure }) => failure !== null);
  const apiRef = useGridApiRef();
  const [isEditing, setEditing] = useState(false);
  const [hasNextPage, setNextPage] = useState<boolean>();

  const { lookOf, measure, hasRows } = useColumnLooks();
  const dataSource = useMemo(() => muiSource(served, query, (reply) => {
    setNextPage(reply.pageInfo?.hasNextPage);
    measure(reply.rows);
  }), [served, query, measure]);
  const sortModel = useMemo(() => sort.slice(0, 1).map(({ field, direction = 'asc' }) => ({ field, sort: direction })), [sort]);
  const paginationModel = useMemo(() => ({ page, pageSize: windowSize }), [page]);
  const paginationMeta = useMemo(() => ({ hasNextPage }), [hasNextPage]);
  const columns = useMemo(() => muiLabelColumns(client, withColumns(description), hostOf, getGridStringOperators()).map((column) => {
    const { minWidth, flex, text } = lookOf(column.field);
    return { ...column, minWidth, flex, ...(text && { valueFormatter: text }) } as GridColDef<Row>;
  }), [description, lookOf]);
  const visible = useVisibleFields();
  const columnVisibilityModel = useMemo(
    () => Object.fromEntries(description.fields.map((field) => [columnIdOf(field), visible.includes(field)])),
    [description, visible],
  );

  useRefresh(isEditing, () => void apiRef.current?.dataSource.fetchRows());
  useReveal(hasRows, async (key, isFromLink) => {
    // A link's page counts for more than its row, which may have been chosen pages earlier.
    const isLoaded = (id: GridRowId) => isSame(keyOf(description, apiRef.current!.getRow<Row>(id)!), key);
    if (isFromLink && page > 0 && !apiRef.current?.getAllRowIds().some(isLoaded)) return;
    const index = await muiScrollToRow(served.grid, apiRef, key, { query });
    const id = index === null ? undefined : apiRef.current?.getSortedRowIds()[index % windowSize];
    if (id !== undefined) apiRef.current?.selectRow(id, true, true);
  });
  useEffect(
    () => apiRef.current?.subscribeEvent('cellFocusIn', ({ id }) => selectRow(description, apiRef.current?.getRow<Row>(id))),
    [apiRef, description],
  );

  return (
    <DataGrid<Row>
      {...{ apiRef, columns, columnVisibilityModel, dataSource, sortModel, paginationModel, paginationMeta, rowHeight, slots }}
      sx={look}
      getRowId={dataSource.getRowId}
      dataSourceCache={null}
      dataSourceKeepPreviousData
      estimatedRowCount={estimate}
      filterModel={filterModel ?? noFilters}
      columnHeaderHeight={headerHeight}
      disableColumnSelector
      pagination
      pageSizeOptions={pageSizes}
      hideFooterSelectedRowCount
      hideFooterPagination={hasFailed}
      onSortModelChange={(model) => relist({ sort: model.map(({ field, sort }) => ({ field, direction: sort ?? 'asc' })) })}
      onFilterModelChange={(model) => relist({ columns: model.items.length > 0 ? model : null })}
      onPaginationModelChange={(model) => show({ page: model.page })}
      onCellModesModelChange={(modes) => setEditing(Object.values(modes).flatMap(Object.values).some(isOpen))}
      onDataSourceError={(error) => error.cause?.name === 'AbortError' || noteFailure(error)}
    />
  );
}

const isOpen = (cell: { mode: string }) => cell.mode === 'edit';
