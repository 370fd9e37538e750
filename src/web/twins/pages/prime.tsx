import { primeSource } from '@gridapi/client';
import { Column, type ColumnFilterElementTemplateOptions } from 'primereact/column';
import { DataTable, type DataTableFilterMeta } from 'primereact/datatable';
import { useState, useSyncExternalStore } from 'react';
import { createRoot } from 'react-dom/client';
import { loadTwin, showError } from './shared/twin';

const { grid, description, rows, serverBox, clientBox } = await loadTwin();
const source = primeSource(grid, description, { onError: showError });
const { filters: emptyFilters, globalFilterFields } = source.getSnapshot();

// A day is given to the table as its local midnight, as a date picker gives it.
const dayInput = (filter: ColumnFilterElementTemplateOptions) =>
  <input type="date" onChange={(event) => filter.filterCallback(new Date(`${event.target.value}T00:00`), filter.index)} />;

const columns = source.columns.map((column) =>
  <Column key={column.field} {...column} filterElement={column.dataType === 'date' ? dayInput : undefined} />);

const shared = (search: (text: string) => void) => ({
  header: <input aria-label="Search" onChange={(event) => search(event.target.value)} />,
  paginatorTemplate: 'NextPageLink CurrentPageReport',
  currentPageReportTemplate: '{first} to {last} of {totalRecords}',
});

function ServerSide() {
  const props = useSyncExternalStore(source.subscribe, source.getSnapshot);
  return <DataTable {...props} {...shared(source.search)}>{columns}</DataTable>;
}

function ClientSide() {
  const [filters, setFilters] = useState<DataTableFilterMeta>(emptyFilters);
  const [first, setFirst] = useState(0);
  const filter = (next: DataTableFilterMeta) => {
    setFilters(next);
    setFirst(0);
  };
  return (
    <DataTable
      value={rows}
      paginator
      rows={10}
      first={first}
      onPage={(event) => setFirst(event.first)}
      filters={filters}
      onFilter={(event) => filter(event.filters)}
      globalFilterFields={globalFilterFields}
      {...shared((text) => filter({ ...filters, global: { value: text || null, matchMode: 'contains' } }))}
    >
      {columns}
    </DataTable>
  );
}

createRoot(serverBox).render(<ServerSide />);
createRoot(clientBox).render(<ClientSide />);
