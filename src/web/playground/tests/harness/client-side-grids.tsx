import type { Row } from '@gridapi/client';
import { DataGrid, gridFilteredSortedRowIdsSelector, useGridApiRef, type GridFilterModel, type GridSortModel } from '@mui/x-data-grid';
import { AllCommunityModule, createGrid, type SortModelItem } from 'ag-grid-community';
import { useEffect } from 'react';
import { createRoot } from 'react-dom/client';

export interface GridRequest {
  filterModel: object;
  sortModel: unknown[];
}

/** Each gives the ids that the real grid lists when it holds all the rows and filters them itself. */
export type ClientSideGrids = Record<'ag-grid' | 'mui', (rows: Row[], request: GridRequest) => Promise<unknown[]>>;

const newBox = () => document.body.appendChild(Object.assign(document.createElement('div'), { style: 'height: 300px' }));

const muiColumns = [{ field: 'name' }, { field: 'population', type: 'number' as const }];

function MuiGrid({ rows, request, onIds }: { rows: Row[]; request: GridRequest; onIds: (ids: unknown[]) => void }) {
  const apiRef = useGridApiRef();
  useEffect(() => onIds(gridFilteredSortedRowIdsSelector(apiRef)));
  const models = { filterModel: request.filterModel as GridFilterModel, sortModel: request.sortModel as GridSortModel };
  return <DataGrid apiRef={apiRef} rows={rows} columns={muiColumns} {...models} />;
}

const clientSideGrids: ClientSideGrids = {
  mui: (rows, request) => new Promise((onIds) => createRoot(newBox()).render(<MuiGrid {...{ rows, request, onIds }} />)),
  'ag-grid': (rowData, { filterModel, sortModel }) => new Promise((onIds) => createGrid<Row>(newBox(), {
    rowData,
    columnDefs: [{ field: 'name', filter: 'agTextColumnFilter' }, { field: 'population', filter: 'agNumberColumnFilter' }],
    initialState: { filter: { filterModel }, sort: { sortModel: sortModel as SortModelItem[] } },
    onFirstDataRendered: ({ api }) =>
      onIds(Array.from({ length: api.getDisplayedRowCount() }, (_, index) => api.getDisplayedRowAtIndex(index)?.data?.id)),
  }, { modules: [AllCommunityModule] })),
};

Object.assign(window, { clientSideGrids });
