import { agGridColumns, agGridServerSideOptions, type AgGridSourceOptions, type Row } from '@gridapi/client';
import { createGrid, ModuleRegistry, type ColDef, type GridOptions } from 'ag-grid-community';
import { AllEnterpriseModule } from 'ag-grid-enterprise';
import { loadTwin, pathOf, showError, type TwinSetup } from './shared/twin';

export interface AgGridSetup extends TwinSetup {
  /** Added to both grids' options. */
  options?: GridOptions<Row>;
  /** Added to both grids' columns, by field. */
  columns?: Record<string, ColDef<Row>>;
  source?: AgGridSourceOptions;
}

ModuleRegistry.registerModules([AllEnterpriseModule]);

const { setup, grid, description, rows, serverBox, clientBox } = await loadTwin<AgGridSetup>();
const columnDefs = () => agGridColumns(description).map((column): ColDef<Row> => ({ ...column, ...setup.columns?.[column.field] }));
const shared: GridOptions<Row> = { animateRows: false, defaultColDef: { flex: 1 }, suppressColumnVirtualisation: true, ...setup.options };

createGrid<Row>(serverBox, {
  ...agGridServerSideOptions(grid, { ...setup.source, onError: showError }),
  ...shared,
  columnDefs: columnDefs(),
});

createGrid<Row>(clientBox, {
  rowData: rows,
  ...(setup.source?.treeData && { treeData: true, getDataPath: (row) => pathOf(row, rows) }),
  ...shared,
  columnDefs: columnDefs(),
});
