import {
  agGridColumns, agGridExport, agGridOptions, agGridScrollToRow, agGridServerSideOptions, type AgGridSourceOptions, type Row,
} from '@gridapi/client';
import { createGrid, ModuleRegistry, type ColDef, type GridOptions } from 'ag-grid-community';
import { AllEnterpriseModule } from 'ag-grid-enterprise';
import { addButton, loadTwin, pathOf, showError, type TwinSetup } from './shared/twin';

export interface AgGridSetup extends TwinSetup {
  /** Added to both grids' options. */
  options?: GridOptions<Row>;
  /** Added to both grids' columns, by field. */
  columns?: Record<string, ColDef<Row>>;
  source?: AgGridSourceOptions;
  /** Uses the infinite row model in place of the server-side one. */
  infinite?: boolean;
}

ModuleRegistry.registerModules([AllEnterpriseModule]);

const { setup, grid, description, rows, serverBox, clientBox } = await loadTwin<AgGridSetup>();
const columnDefs = () => agGridColumns(description).map((column): ColDef<Row> => ({ ...column, ...setup.columns?.[column.field] }));
const shared: GridOptions<Row> = { animateRows: false, defaultColDef: { flex: 1 }, suppressColumnVirtualisation: true, ...setup.options };

const connect = setup.infinite ? agGridOptions : agGridServerSideOptions;
const connection = connect(grid, { ...setup.source, onError: showError });
const server = createGrid<Row>(serverBox, { ...connection, ...shared, columnDefs: columnDefs() });
addButton('Export all', () => agGridExport(grid, server));

const client = createGrid<Row>(clientBox, {
  rowData: rows,
  ...(setup.source?.treeData && { treeData: true, getDataPath: (row) => pathOf(row, rows) }),
  ...shared,
  // Its set filters list what the grid itself finds in the rows.
  columnDefs: columnDefs().map((column) => ({ ...column, filterParams: { ...(column.filterParams as object), values: undefined } })),
});

Object.assign(window, {
  scrollToRow: (key: number) => agGridScrollToRow(grid, server, key),
  /** The ids of the client-side grid's selected rows in its order, or of all that match. */
  clientIds() {
    const nodes: { id: unknown; isSelected?: boolean }[] = [];
    client.forEachNodeAfterFilterAndSort((node) => node.data && nodes.push({ id: node.data.id, isSelected: node.isSelected() }));
    return nodes.filter(({ isSelected }) => isSelected || client.getSelectedNodes().length === 0).map(({ id }) => id);
  },
});
