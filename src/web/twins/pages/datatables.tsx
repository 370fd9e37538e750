import { dataTablesColumns, dataTablesOptions } from '@gridapi/client';
import DataTable from 'datatables.net';
import 'datatables.net-datetime';
import 'datatables.net-searchbuilder';
import { loadTwin, showError, type TwinSetup } from './shared/twin';

export interface DataTablesSetup extends TwinSetup {
  /** Has DataTables call the route by itself with this method, without the client. */
  method?: 'GET' | 'POST';
}

const { setup, grid, description, rows, serverBox, clientBox } = await loadTwin<DataTablesSetup>();
const tableIn = (box: HTMLElement) => box.appendChild(document.createElement('table'));

// The twins' grids break ties ascending in both directions.
const shared = { order: [], orderDescReverse: false, searchDelay: 0, layout: { top1: 'searchBuilder' as const } };

if (setup.method) {
  const plain = () => ({
    ...shared,
    columns: description.fields.map(({ name, label }) => ({ data: name, title: label })),
    columnDefs: [{ targets: '_all', render: DataTable.render.text() }],
  });
  const url = `${document.body.dataset.api}/api/v1/grids/${grid.name}/datatables`;
  new DataTable(tableIn(serverBox), { ...plain(), serverSide: true, ajax: { url, type: setup.method } });
  new DataTable(tableIn(clientBox), { ...plain(), data: rows });
} else {
  new DataTable(tableIn(serverBox), { ...dataTablesOptions(grid, description, { onError: showError }), ...shared });
  new DataTable(tableIn(clientBox), { columns: dataTablesColumns(description), data: rows, ...shared });
}
