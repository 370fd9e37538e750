import type { Field, GridDescription, Operator } from '../api/description.js';
import type { Row } from '../api/queries.js';
import { isDateType } from '../cells/dates.js';
import { formatCell, isEditable, isNumeric, isStructured, parseNumber } from '../cells/text.js';

export interface AgGridColumn {
  colId: string;
  field: string;
  headerName: string;
  sortable: boolean;
  editable: boolean;
  cellDataType: 'boolean' | false;
  type?: 'numericColumn';
  filter: string | boolean;
  filterParams?: { filterOptions: string[]; includeTime?: boolean };
  cellEditor?: string;
  cellEditorParams?: object;
  cellEditorSelector?: (cell: { value: unknown }) => { component: string } | undefined;
  valueGetter?: (cell: { data?: Row }) => unknown;
  valueFormatter?: (cell: { value: unknown }) => string;
  valueParser?: (edit: { newValue: unknown }) => unknown;
}

/** What the server needs of a field for each of the grid's filter options. */
const equality = { equals: 'eq', notEqual: 'ne' } as const;
const blanks = { blank: 'isBlank', notBlank: 'isNotBlank' } as const;
const text = {
  contains: 'contains', notContains: 'notContains', ...equality, startsWith: 'startsWith', endsWith: 'endsWith', ...blanks,
} as const;
const ordered = {
  ...equality, greaterThan: 'gt', greaterThanOrEqual: 'ge', lessThan: 'lt', lessThanOrEqual: 'le', inRange: 'between', ...blanks,
} as const;

export function agGridColumns(description: GridDescription): AgGridColumn[] {
  return description.fields.map((field) => ({
    colId: field.name,
    field: field.name,
    headerName: field.label,
    sortable: field.sortable,
    editable: isEditable(field),
    // The grid would read a dot in the name as a path.
    ...(field.name.includes('.') && { valueGetter: ({ data }) => data?.[field.name] }),
    ...(field.type === 'boolean' ? { cellDataType: 'boolean', filter: field.filterable } : {
      // The grid's own data types refuse a big number's text, and `infinity`.
      cellDataType: false,
      valueFormatter: ({ value }) => formatCell(field, value),
      ...filterOf(field),
      ...editorOf(field),
    }),
  }));
}

function filterOf(field: Field): Pick<AgGridColumn, 'filter' | 'filterParams'> {
  const offer = (filter: string, needs: Record<string, Operator>, more?: object) => {
    const filterOptions = Object.entries(needs).filter(([, operator]) => field.operators.includes(operator)).map(([option]) => option);
    return field.filterable && filterOptions.length > 0 ? { filter, filterParams: { filterOptions, ...more } } : { filter: false };
  };
  if (isNumeric(field)) return offer('agNumberColumnFilter', ordered);
  if (isDateType(field.type)) return offer('agDateColumnFilter', ordered, { includeTime: field.type !== 'date' });
  return offer('agTextColumnFilter', isStructured(field) ? blanks : text);
}

function editorOf(field: Field): Partial<AgGridColumn> {
  if (isDateType(field.type)) {
    return {
      cellEditor: 'agDateCellEditor',
      cellEditorParams: { includeTime: field.type !== 'date' },
      // The date editor would show `infinity` as empty, and save that.
      cellEditorSelector: ({ value }) => (typeof value === 'string' ? { component: 'agTextCellEditor' } : undefined),
    };
  }

  if (field.options.length > 0) {
    const values = field.options.map((option) => option.value);
    return { cellEditor: 'agSelectCellEditor', cellEditorParams: { values: field.nullable ? [...values, null] : values } };
  }

  return isNumeric(field) ? { type: 'numericColumn', valueParser: ({ newValue }) => parseNumber(newValue) } : {};
}
