import { muiColumns, muiDataSource, type MuiSourceOptions } from '@gridapi/client';
import { DataGridPremium, type DataGridPremiumProps, type GridDataSource } from '@mui/x-data-grid-premium';
import { createRoot } from 'react-dom/client';
import { loadTwin, showError, type TwinSetup } from './shared/twin';

export interface MuiSetup extends TwinSetup {
  /** Added to both grids' props. */
  props?: Partial<DataGridPremiumProps>;
  source?: MuiSourceOptions;
}

const { setup, grid, description, rows, serverBox, clientBox } = await loadTwin<MuiSetup>();
const shared = { columns: muiColumns(description), pagination: true, ...setup.props };
const source = muiDataSource(grid, { ...setup.source, onError: showError });

createRoot(serverBox).render(<DataGridPremium {...shared} dataSource={source as GridDataSource} getRowId={source.getRowId} />);
createRoot(clientBox).render(<DataGridPremium {...shared} rows={rows} />);
