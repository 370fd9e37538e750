import type { Field, GridDescription, Operator } from '../api/description.js';
import type { Row } from '../api/queries.js';
import { isDateType } from '../cells/dates.js';
import { formatNumber } from '../cells/numbers.js';
import { formatCell, isEditable, isNumeric, isStructured, parseCell } from '../cells/text.js';
import { setFilterParams } from './set-filter-params.js';
import { setKeyOf } from './set-filters.js';

interface FormatterParams {
  value: unknown;
  node?: { group?: boolean; footer?: boolean; rowGroupColumn?: { getColId(): string } | null } | null;
  column?: { getAggFunc(): unknown };
}

interface ParserParams {
  newValue: unknown;
  oldValue?: unknown;
  node?: object | null;
}

export interface AgGridColumn<Data = Row> {
  colId: string;
  field: keyof Data & string;
  headerName: string;
  sortable: boolean;
  editable: boolean;
  cellDataType: 'boolean' | 'number' | 'date' | 'dateTime' | 'text' | false;
  type?: 'numericColumn';
  filter: string | boolean;
  filterParams?: { filterOptions: string[]; includeTime?: boolean };
  cellEditor?: string;
  cellEditorParams?: object;
  cellEditorSelector?: (cell: { value: unknown }) => { component: string } | undefined;
  keyCreator?: (cell: { value: unknown }) => string;
  valueGetter?: (cell: { data?: Data }) => unknown;
  valueFormatter?: (cell: FormatterParams) => string;
  valueParser?: (edit: ParserParams) => unknown;
}

/** For each of the grid's filter options, the operator that a field must support. */
const equality = { equals: 'eq', notEqual: 'ne' } as const;
const blanks = { blank: 'isBlank', notBlank: 'isNotBlank' } as const;
const text = {
  contains: 'contains', notContains: 'notContains', ...equality, startsWith: 'startsWith', endsWith: 'endsWith', ...blanks,
} as const;
const ordered = {
  ...equality, greaterThan: 'gt', greaterThanOrEqual: 'ge', lessThan: 'lt', lessThanOrEqual: 'le', inRange: 'between', ...blanks,
} as const;

/** For a grid that is typed with your own interface, name it: `agGridColumns<City>(description)`. */
export function agGridColumns<Data = Row>(description: GridDescription): AgGridColumn<NoInfer<Data>>[] {
  return description.fields.map((field) => ({
    colId: field.name,
    field: field.name as keyof Data & string,
    headerName: field.label,
    sortable: field.sortable,
    editable: isEditable(field),
    cellDataType: dataTypeOf(field),
    // The grid would read a dot in the name as a path.
    ...(field.name.includes('.') && { valueGetter: ({ data }) => (data as Row | undefined)?.[field.name] }),
    ...(field.type !== 'boolean' && { valueFormatter: (cell) => format(field, cell) }),
    // The grid's own key for a date is the text that it shows, which depends on the locale.
    ...(isDateType(field.type) && { keyCreator: ({ value }) => setKeyOf(field, value) ?? '' }),
    valueParser: (edit) => parse(field, edit),
    ...filterOf(field),
    ...editorOf(field),
  }));
}

function dataTypeOf(field: Field): AgGridColumn['cellDataType'] {
  if (field.type === 'boolean' || field.type === 'date') return field.type;
  if (isDateType(field.type)) return 'dateTime';
  if (isNumeric(field)) return 'number';
  return isStructured(field) ? false : 'text';
}

function format(field: Field, { value, node, column }: FormatterParams): string {
  // A client-side grid wraps a count or an average in an object.
  const plain = (value as { toNumber?: () => unknown } | null | undefined)?.toNumber?.() ?? value;
  const isSummary = node?.group === true || node?.footer === true;
  if (isSummary && typeof plain === 'number' && column?.getAggFunc() === 'count') return formatNumber(plain);
  // A year's or a month's group row holds a date only so that the grid can compute its label.
  const isStandIn = isSummary && node.rowGroupColumn?.getColId().startsWith(`ag-Grid-HierarchyColumn-${field.name}-`);
  return isStandIn ? '' : formatCell(field, plain);
}

function parse(field: Field, { newValue, oldValue, node }: ParserParams): unknown {
  const value = parseCell(field, newValue, oldValue);
  // The advanced filter parses its operands with no row. It cannot take text for a date or a number, and rejects null.
  if (node !== null || typeof value !== 'string') return value;
  if (isNumeric(field)) return Number.isNaN(Number(value)) ? null : Number(value);
  return isDateType(field.type) ? null : value;
}

function filterOf(field: Field): Pick<AgGridColumn, 'filter' | 'filterParams'> {
  if (!field.filterable) return { filter: false };
  const forSet = setFilterParams(field);
  if (field.type === 'boolean') {
    // The set filter where there is one, and else a choice of true and false. The grid must not copy these options over its own.
    const filterParams = Object.defineProperty(forSet, 'filterOptions', { value: [], enumerable: false });
    return { filter: true, filterParams: filterParams as typeof forSet & { filterOptions: string[] } };
  }

  const offer = (filter: string, needs: Record<string, Operator>, more?: object) => {
    const filterOptions = Object.entries(needs).filter(([, operator]) => field.operators.includes(operator)).map(([option]) => option);
    if (filterOptions.length === 0) return { filter: false };
    const own = { filterOptions, ...more };
    // `filters` lists the parts of a multi filter.
    const filters = [{ filter, filterParams: own }, { filter: 'agSetColumnFilter', filterParams: forSet }];
    return { filter, filterParams: { ...own, ...forSet, filters } };
  };
  if (isNumeric(field)) return offer('agNumberColumnFilter', ordered);
  if (isDateType(field.type)) return offer('agDateColumnFilter', ordered, { includeTime: field.type !== 'date' });
  return offer('agTextColumnFilter', isStructured(field) ? blanks : text);
}

function editorOf(field: Field): Pick<AgGridColumn, 'type' | 'cellEditor' | 'cellEditorParams' | 'cellEditorSelector'> {
  if (isDateType(field.type)) {
    return {
      cellEditor: 'agDateCellEditor',
      cellEditorParams: { includeTime: field.type !== 'date' },
      // The date editor would show `infinity` as empty, and save that.
      cellEditorSelector: ({ value }) => (typeof value === 'string' ? { component: 'agTextCellEditor' } : undefined),
    };
  }

  if (field.options.length > 0 && field.type !== 'boolean') {
    const values = field.options.map((option) => option.value);
    return { cellEditor: 'agSelectCellEditor', cellEditorParams: { values: field.nullable ? [...values, null] : values } };
  }

  if (!isNumeric(field)) return {};
  // The number editor would round a long number. This one starts with the text that the parser reads, whatever the column's formatter.
  const cellEditorParams = { useFormatter: true, formatValue: (value: unknown) => formatCell(field, value) };
  return { type: 'numericColumn', cellEditor: 'agTextCellEditor', cellEditorParams };
}
