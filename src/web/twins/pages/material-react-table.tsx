import { materialReactTableColumns, materialReactTableSource } from '@gridapi/client';
import { MaterialReactTable, useMaterialReactTable } from 'material-react-table';
import { useEffect, useSyncExternalStore } from 'react';
import { createRoot } from 'react-dom/client';
import { loadTwin, showError } from './shared/twin';

const { grid, description, rows, serverBox, clientBox } = await loadTwin();
const source = materialReactTableSource(grid, description, { onError: showError });
const initialState = { showColumnFilters: true, showGlobalFilter: true, density: 'compact' as const };

function ServerSide() {
  const table = useMaterialReactTable({ ...useSyncExternalStore(source.subscribe, source.getSnapshot), initialState });
  useEffect(() => source.sync(table));
  return <MaterialReactTable table={table} />;
}

createRoot(serverBox).render(<ServerSide />);
createRoot(clientBox).render(
  <MaterialReactTable columns={materialReactTableColumns(description)} data={rows} globalFilterFn="contains" initialState={initialState} />,
);
