import type { Field, GridDescription } from '../api/description.js';
import type { GridClient } from '../api/grid-client.js';
import type { CallOptions, Row } from '../api/queries.js';
import { filterKindOf, isFilterable, isInGlobalFilter } from '../cells/kinds.js';
import { formatCell } from '../cells/text.js';
import { createPageLoader, type Page, type TableSourceOptions } from '../loading/page-loader.js';

export interface PrimeColumn {
  field: string;
  header: string;
  sortable: boolean;
  filter: boolean;
  dataType: 'text' | 'numeric' | 'date' | 'boolean';
  body: (row: Row) => string;
}

export interface PrimeSourceOptions extends TableSourceOptions {
  /** The page size. The default is 10. */
  rows?: number;
  /** Where the table shows its filters. The default is `menu`. */
  filterDisplay?: 'menu' | 'row';
  /** 1, the default, sorts nulls last as PrimeReact does. -1 makes them smallest. */
  nullSortOrder?: 1 | -1;
}

interface Constraint {
  value: unknown;
  matchMode: 'startsWith' | 'contains' | 'equals' | 'dateIs';
}

interface State {
  first: number;
  rows: number;
  sortField?: string;
  sortOrder?: 1 | 0 | -1 | null;
  multiSortMeta?: { field: string; order: 1 | 0 | -1 | null | undefined }[] | null;
  filters: Record<string, Constraint | { operator: string; constraints: Constraint[] }>;
}

const stateMembers = ['first', 'last', 'rows', 'sortField', 'sortOrder', 'multiSortMeta', 'filters'];
const dataTypes = { text: 'text', number: 'numeric', date: 'date', boolean: 'boolean', none: 'text' } as const;
const firstModes = { text: 'startsWith', numeric: 'equals', date: 'dateIs', boolean: 'equals' } as const;

/** The props of each `Column`. */
export const primeColumns = (description: GridDescription): PrimeColumn[] => description.fields.map((field) => ({
  field: field.name,
  header: field.label,
  sortable: field.sortable,
  filter: isFilterable(field),
  dataType: dataTypeOf(field),
  body: (row) => formatCell(field, row[field.name]),
}));

/**
 * Connects a Prime table to a grid. Its snapshot is the props of PrimeReact's `DataTable`, and its first subscriber starts the first
 * load. It holds one table's state, so make it once: outside the component, or in `useMemo`.
 */
export function primeSource(grid: GridClient, description: GridDescription, options: PrimeSourceOptions = {}) {
  const { rows = 10, filterDisplay = 'menu', nullSortOrder = 1 } = options;
  const globalFilterFields = description.fields.filter(isInGlobalFilter).map((field) => field.name);
  let state: State = { first: 0, rows, filters: emptyFilters(description, filterDisplay) };

  async function send(request: object, call: CallOptions) {
    const reply = await grid.prime(request, call);
    return { rows: reply.value, rowCount: reply.totalRecords };
  }

  const toProps = (page: Page) => ({
    ...state,
    value: page.rows,
    totalRecords: page.rowCount,
    loading: page.isLoading,
    lazy: true,
    paginator: true,
    dataKey: '_id',
    filterDisplay,
    globalFilterFields,
    onPage: load,
    onSort: load,

    // A lazy table stays on its page after a new filter, which may have fewer pages.
    onFilter: (event: object) => load({ ...event, first: 0 }),
  });
  const loader = createPageLoader(description, { grid, pageMembers: ['first', 'last', 'rows'], send }, toProps, options);

  /** Loads the page of a lazy-load event. Members that the event lacks stay as they were. */
  function load(event: object): void {
    // The rest of an event, such as PrimeVue's DOM event, is not for the server.
    state = { ...state, ...Object.fromEntries(Object.entries(event).filter(([name]) => stateMembers.includes(name))) };
    loader.load({ ...state, globalFilterFields, nullSortOrder });
  }

  return {
    columns: primeColumns(description),
    getSnapshot: loader.store.getSnapshot,
    subscribe: (listener: () => void) => {
      const unsubscribe = loader.store.subscribe(listener);
      load({});
      return unsubscribe;
    },
    load,
    /** Sets the global filter. */
    search: (text: string) => load({ first: 0, filters: { ...state.filters, global: { value: text || null, matchMode: 'contains' } } }),
    /** Loads the current page again. */
    refresh: loader.refresh,
  };
}

const dataTypeOf = (field: Field) => dataTypes[filterKindOf(field)];

// The table draws a filter only for a column that has an entry here.
const emptyFilters = (description: GridDescription, display: 'menu' | 'row'): State['filters'] =>
  Object.fromEntries(description.fields.filter(isFilterable).map((field) => {
    const constraint: Constraint = { value: null, matchMode: firstModes[dataTypeOf(field)] };
    return [field.name, display === 'menu' && field.type !== 'boolean' ? { operator: 'and', constraints: [constraint] } : constraint];
  }));
