import type { GridDescription } from '../api/description.js';
import type { GridClient } from '../api/grid-client.js';
import type { Row } from '../api/queries.js';
import { toJson } from '../http/transport.js';
import { createPageLoader, type Page, type PageRoute, type Store, type TableSourceOptions } from '../loading/page-loader.js';
import { materialReactTableColumns, tanStackColumns } from './columns.js';
import { requestOf, withMaterialFunctions, type TanStackRequest, type TanStackTable } from './request.js';

/** Its snapshot is the table's options. It holds one table's page, so make it once: outside the component, or in `useMemo`. */
export interface TanStackSource<Options> extends Store<Options> {
  /** Loads the page that the table's state asks for, unless it has that already. Call it after each render. */
  sync: (table: TanStackTable) => void;
  /** Loads the current page again. */
  refresh: () => void;
}

/** Connects TanStack Table 8 or 9 to a grid. */
export function tanStackSource(grid: GridClient, description: GridDescription, options: TableSourceOptions = {}) {
  const columns = tanStackColumns(description);
  return createSource(grid, description, options, requestOf, (page) => ({ ...manualOptions(page), columns }));
}

/** Connects Material React Table to a grid. */
export function materialReactTableSource(grid: GridClient, description: GridDescription, options: TableSourceOptions = {}) {
  const columns = materialReactTableColumns(description);
  const readTable = (table: TanStackTable) => withMaterialFunctions(requestOf(table), description);
  return createSource(grid, description, options, readTable, (page) => ({
    ...manualOptions(page),
    columns,
    globalFilterFn: 'contains' as const,
    state: { showProgressBars: page.isLoading },
  }));
}

const getRowId = (row: Row) => String(row._id);

const manualOptions = ({ rows, rowCount }: Page) =>
  ({ data: rows, rowCount, getRowId, manualPagination: true, manualSorting: true, manualFiltering: true });

function createSource<Options>(
  grid: GridClient,
  description: GridDescription,
  options: TableSourceOptions,
  readTable: (table: TanStackTable) => TanStackRequest,
  toOptions: (page: Page) => Options,
): TanStackSource<Options> {
  const route: PageRoute = { grid, pageMembers: ['pagination'], send: (request, call) => grid.tanStack(request, call) };
  const loader = createPageLoader(description, route, toOptions, options);
  let previous: { listing: string; pageIndex: number } | undefined;

  function sync(table: TanStackTable) {
    const request = readTable(table);
    const { pageIndex } = request.pagination;
    const listing = toJson({ ...request, pagination: undefined });

    // A table returns to its first page after a new filter or sort, but only where it holds all rows. A state that changes the page
    // too was set by the application, as on going back to a URL.
    const needsFirstPage = pageIndex > 0 && previous?.pageIndex === pageIndex && previous.listing !== listing;
    previous = { listing, pageIndex };
    if (needsFirstPage) table.setPageIndex?.(0);
    else loader.load(request);
  }

  return { ...loader.store, sync, refresh: loader.refresh };
}
