// `npm run typecheck` is the test: what the client makes must fit the real grids' types without a cast.
import { getGridStringOperators, type DataGridProps, type useGridApiRef } from '@mui/x-data-grid';
import type { GridOptions } from 'ag-grid-community';
import {
  agGridColumns, agGridDatasource, agGridOptions, agGridServerSideDatasource, agGridServerSideOptions, muiColumns, muiDataSource,
  type GridClient, type GridDescription, type Row,
} from '../src/index.js';

declare const grid: GridClient;
declare const description: GridDescription;
declare const apiRef: ReturnType<typeof useGridApiRef>;

const source = muiDataSource(grid);
source.watch(apiRef);

export const mui: DataGridProps<Row>[] = [
  { columns: muiColumns(description), dataSource: source, dataSourceCache: source.cache, getRowId: source.getRowId },
  { columns: muiColumns(description, getGridStringOperators()) },
];

export const agGrid: GridOptions<Row>[] = [
  { ...agGridOptions(grid), columnDefs: agGridColumns(description) },
  agGridServerSideOptions(grid),
  agGridServerSideOptions(grid, { query: { pivotSeparator: '~', excludeChildrenWhenTreeDataFiltering: true } }),
  { datasource: agGridDatasource(grid), serverSideDatasource: agGridServerSideDatasource(grid) },
];
