import { tanStackColumns, tanStackSource, type Row } from '@gridapi/client';
import {
  columnFilteringFeature, createFilteredRowModel, createPaginatedRowModel, createSortedRowModel, filterFns, globalFilteringFeature,
  rowPaginationFeature, rowSortingFeature, sortFns, tableFeatures, useTable, type Column, type ReactTable,
} from '@tanstack/react-table';
import { useEffect, useSyncExternalStore } from 'react';
import { createRoot } from 'react-dom/client';
import { loadTwin, showError, type TwinSetup } from './shared/twin';

export interface TanStackSetup extends TwinSetup {
  /** Both tables' filter functions, by field. */
  filterFns?: Record<string, keyof typeof filterFns>;
}

const features = tableFeatures({
  columnFilteringFeature,
  globalFilteringFeature,
  rowPaginationFeature,
  rowSortingFeature,
  filteredRowModel: createFilteredRowModel(),
  sortedRowModel: createSortedRowModel(),
  paginatedRowModel: createPaginatedRowModel(),
  filterFns,
  sortFns,
});

const { setup, grid, description, rows, serverBox, clientBox } = await loadTwin<TanStackSetup>();
const source = tanStackSource(grid, description, { onError: showError });
const columns = tanStackColumns(description).map((column) => ({ ...column, filterFn: setup.filterFns?.[column.id] ?? 'auto' as const }));

/** A text box, or the two ends of a range. A day is given to the table as its local midnight, as a date picker gives it. */
function Filter({ column }: { column: Column<typeof features, Row> }) {
  const type = description.fields.find(({ name }) => name === column.id)?.type ?? 'text';
  if (type === 'text') return <input aria-label={column.id} onChange={(event) => column.setFilterValue(event.target.value)} />;
  const read = (text: string) => (/^(date|timestamp)/.test(type) && text !== '' ? new Date(`${text}T00:00`) : text);
  const setEnd = (index: number, text: string) => column.setFilterValue((ends: unknown[] = ['', '']) => ends.with(index, read(text)));
  return ['from', 'to'].map((end, index) =>
    <input key={end} aria-label={`${column.id} ${end}`} size={8} onChange={(event) => setEnd(index, event.target.value)} />);
}

function View({ table }: { table: ReactTable<typeof features, Row> }) {
  return (
    <>
      <input aria-label="Search" onChange={(event) => table.setGlobalFilter(event.target.value)} />
      <table>
        <thead>
          <tr>
            {table.getFlatHeaders().map((header) => (
              <th key={header.id}>
                <div onClick={header.column.getToggleSortingHandler()}><table.FlexRender header={header} /></div>
                <Filter column={header.column} />
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {table.getRowModel().rows.map((row) => (
            <tr key={row.id}>{row.getAllCells().map((cell) => <td key={cell.id}><table.FlexRender cell={cell} /></td>)}</tr>
          ))}
        </tbody>
      </table>
      <button onClick={() => table.nextPage()}>Next</button>
      <output>Page {table.state.pagination.pageIndex + 1}, {table.getRowCount()} rows</output>
    </>
  );
}

function ServerSide() {
  const table = useTable({ features, ...useSyncExternalStore(source.subscribe, source.getSnapshot), columns });
  useEffect(() => source.sync(table));
  return <View table={table} />;
}

const ClientSide = () => <View table={useTable({ features, columns, data: rows })} />;

createRoot(serverBox).render(<ServerSide />);
createRoot(clientBox).render(<ClientSide />);
