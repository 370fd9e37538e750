import type { Field, GridDescription, Operator } from '../api/description.js';
import type { Row } from '../api/queries.js';
import { parseNumber } from '../cells/numbers.js';
import { formatCell, isEditable, isNumeric, isStructured, parseCell } from '../cells/text.js';

interface LocaleApiRef {
  current: { getLocaleText(key: 'booleanCellTrueLabel' | 'booleanCellFalseLabel'): string };
}

export interface MuiColumn<FilterOperator = never> {
  field: string;
  headerName: string;
  type: 'string' | 'number' | 'boolean' | 'date' | 'dateTime' | 'singleSelect';
  sortable: boolean;
  filterable: boolean;
  editable: boolean;
  valueOptions?: { value: unknown; label: string }[];
  valueFormatter?: (value: unknown) => string;
  valueParser?: (value: unknown) => unknown;
  pastedValueParser?: (text: string, row?: object, column?: unknown, apiRef?: LocaleApiRef) => unknown;
  filterOperators?: FilterOperator[];
}

/** For each of MUI's text operators, the operator that a field must support. */
const needs: Record<string, Operator> = {
  contains: 'contains', doesNotContain: 'notContains', startsWith: 'startsWith', endsWith: 'endsWith',
  equals: 'eq', doesNotEqual: 'ne', isAnyOf: 'in', isEmpty: 'isEmpty', isNotEmpty: 'isNotEmpty',
};

/**
 * MUI's operators are React components, which this package cannot import. Pass `getGridStringOperators()` to filter the fields that
 * show as text yet take only some of them, such as a UUID. Without it those have no filter.
 */
export function muiColumns<FilterOperator extends { value: string } = never>(
  description: GridDescription,
  stringOperators: readonly FilterOperator[] = [],
): MuiColumn<FilterOperator>[] {
  return description.fields.map((field) => {
    const type = typeOf(field);
    const column: MuiColumn<FilterOperator> = {
      field: field.name, headerName: field.label, type, sortable: field.sortable, filterable: field.filterable, editable: isEditable(field),
    };
    column.pastedValueParser = (text, row, _, apiRef) => parsePasted(field, text, row as Row | undefined, apiRef);
    if (type === 'singleSelect') column.valueOptions = field.options;
    if (type === 'number') column.valueParser = parseNumber;
    if (type !== 'boolean') column.valueFormatter = (value) => formatCell(field, value);
    if (type === 'string' && field.type !== 'text') {
      const usable = stringOperators.filter(({ value }) => takes(field, needs[value]));
      return { ...column, filterable: field.filterable && usable.length > 0, ...(usable.length > 0 && { filterOperators: usable }) };
    }

    return column;
  });
}

function parsePasted(field: Field, text: string, row?: Row, apiRef?: LocaleApiRef): unknown {
  // The grid copies a boolean as a word in its own language.
  if (field.type === 'boolean' && text === apiRef?.current.getLocaleText('booleanCellTrueLabel')) return true;
  if (field.type === 'boolean' && text === apiRef?.current.getLocaleText('booleanCellFalseLabel')) return false;
  return parseCell(field, text, row?.[field.name]);
}

const takes = (field: Field, operator?: Operator) =>
  field.operators.some((own) => own === operator) && (operator === 'isEmpty' || operator === 'isNotEmpty' || !isStructured(field));

function typeOf(field: Field): MuiColumn['type'] {
  if (field.type === 'boolean' || field.type === 'date') return field.type;
  if (field.type === 'timestamp' || field.type === 'timestamptz') return 'dateTime';
  if (field.options.length > 0 && field.type !== 'array') return 'singleSelect';
  return isNumeric(field) ? 'number' : 'string';
}
