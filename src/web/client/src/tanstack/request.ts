import type { GridDescription } from '../api/description.js';
import { fieldOf } from '../cells/rows.js';

/** The parts of a TanStack Table 8 or 9 that the client reads. */
export interface TanStackTable {
  options: object;
  store?: { state: object };
  getState?(): object;
  getAllLeafColumns(): { id: string; columnDef: object }[];
  setPageIndex?(index: number): void;
}

export interface TanStackRequest {
  pagination: { pageIndex: number; pageSize: number };
  sorting?: { id: string; desc: boolean }[];
  columnFilters: { id: string; value: unknown; filterFn?: string }[];
  globalFilter?: unknown;
  globalFilterFn?: string;
  globalFilterFields?: string[];
}

type State = Partial<TanStackRequest> & { columnFilterFns?: Record<string, string | undefined> };

interface ColumnOptions {
  filterFn?: unknown;
  enableGlobalFilter?: boolean;
}

/** The table's state, and what the server needs of its options: each filter's function, and the columns of the global filter. */
export function requestOf(table: TanStackTable): TanStackRequest {
  const state: State = table.getState?.() ?? table.store?.state ?? {};
  const columns = new Map(table.getAllLeafColumns().map(({ id, columnDef }) => [id, columnDef as ColumnOptions]));
  const request = {
    // A table without the pagination feature shows all rows.
    pagination: state.pagination ?? { pageIndex: 0, pageSize: Infinity },
    sorting: state.sorting,
    columnFilters: (state.columnFilters ?? []).map(({ id, value }) =>
      ({ id, value, filterFn: nameOf(state.columnFilterFns?.[id] ?? columns.get(id)?.filterFn, `The filterFn of the column '${id}'`) })),
  };
  if ((state.globalFilter ?? '') === '') return request;
  return {
    ...request,
    globalFilter: state.globalFilter,
    globalFilterFn: nameOf(state.globalFilterFn ?? (table.options as { globalFilterFn?: unknown }).globalFilterFn, 'The globalFilterFn'),
    globalFilterFields: [...columns].filter(([, column]) => column.enableGlobalFilter !== false).map(([id]) => id),
  };
}

/** Material React Table replaces three of the core's functions with ones that trim the value and ignore case. */
export function withMaterialFunctions(request: TanStackRequest, description: GridDescription): TanStackRequest {
  const columnFilters = request.columnFilters.map((filter) => {
    const { id, value, filterFn = '' } = filter;
    if (typeof value !== 'string' || !['equals', 'startsWith', 'endsWith'].includes(filterFn)) return filter;
    const isTextEquality = filterFn === 'equals' && fieldOf(description, id)?.type === 'text';
    return { id, value: value.trim(), filterFn: isTextEquality ? 'equalsString' : filterFn };
  });
  return { ...request, columnFilters };
}

function nameOf(filterFn: unknown, what: string): string | undefined {
  if (filterFn === undefined || typeof filterFn === 'string') return filterFn;
  throw new TypeError(`${what} is a function, which only the browser can run. Give the name of a built-in one, such as 'includesString'.`);
}
