import { muiLabelColumns, muiScrollToRow, type Row } from '@gridapi/client';
import { DataGrid, getGridStringOperators, useGridApiRef, type GridColDef, type GridFilterModel } from '@mui/x-data-grid';
import { createElement, useEffect, useMemo, useState } from 'react';
import { useScope } from '../filters/match';
import { client } from '../server/connection';
import { useGrid } from '../server/served-grid';
import { noteFailure, useActivity } from '../state/activity';
import { relist, show, useView } from '../state/view';
import { columnLook, headerHeight, rowHeight, windowSize, withColumns } from './columns';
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

  const dataSource = useMemo(() => muiSource(served, query, setNextPage), [served, query]);
  const sortModel = useMemo(() => sort.slice(0, 1).map(({ field, direction = 'asc' }) => ({ field, sort: direction })), [sort]);
  const paginationModel = useMemo(() => ({ page, pageSize: windowSize }), [page]);
  const paginationMeta = useMemo(() => ({ hasNextPage }), [hasNextPage]);
  const columns = useMemo(() => muiLabelColumns(client, withColumns(description), hostOf, getGridStringOperators()).map((column) => {
    const { minWidth, flex, isBoolean, text } = columnLook(description, column.field);
    return { ...column, minWidth, flex, ...(!isBoolean && { valueFormatter: text }) } as GridColDef<Row>;
  }), [description]);

  useRefresh(isEditing, () => void apiRef.current?.dataSource.fetchRows());
  useReveal(async (key) => {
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
      {...{ apiRef, columns, dataSource, sortModel, paginationModel, paginationMeta, rowHeight, slots }}
      sx={look}
      getRowId={dataSource.getRowId}
      dataSourceCache={null}
      dataSourceKeepPreviousData
      estimatedRowCount={estimate}
      filterModel={filterModel ?? noFilters}
      columnHeaderHeight={headerHeight}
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
