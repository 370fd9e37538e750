import { muiColumns, muiExport, muiProps, muiScrollToRow, type MuiSourceOptions, type Row } from '@gridapi/client';
import { DataGridPremium, gridFilteredSortedRowIdsSelector, type DataGridPremiumProps, type GridApi } from '@mui/x-data-grid-premium';
import { createRef } from 'react';
import { createRoot } from 'react-dom/client';
import { addButton, loadTwin, pathOf, showError, type TwinSetup } from './shared/twin';

export interface MuiSetup extends TwinSetup {
  /** Added to both grids' props. */
  props?: Partial<DataGridPremiumProps>;
  source?: Pick<MuiSourceOptions, 'lazyLoading' | 'treeData' | 'query'>;
  /** Refreshes the server-side grid on events. */
  live?: boolean;
}

const { setup, grid, description, rows, serverBox, clientBox } = await loadTwin<MuiSetup>();
const shared = { columnBufferPx: 2000, ...setup.props };

const props = muiProps(grid, description, { ...setup.source, onError: showError });
if (setup.live) props.dataSource.watch(props.apiRef);
createRoot(serverBox).render(<DataGridPremium {...props} {...shared} />);
addButton('Export all', () => muiExport(grid, props.apiRef));

const client = createRef<GridApi>();
const tree = setup.source?.treeData ? { treeData: true, getTreeDataPath: (row: Row) => pathOf(row, rows) } : {};
const own = { apiRef: client, rows, columns: muiColumns(description), pagination: !setup.source?.lazyLoading };
createRoot(clientBox).render(<DataGridPremium {...own} {...tree} {...shared} />);

Object.assign(window, {
  scrollToRow: (key: number) => muiScrollToRow(grid, props.apiRef, key, setup.source),
  /** The ids of the client-side grid's selected rows in its order, or of all that match. */
  clientIds() {
    const matching = gridFilteredSortedRowIdsSelector(client);
    const selected = matching.filter((id) => client.current?.isRowSelected(id));
    return selected.length > 0 ? selected : matching;
  },
});
