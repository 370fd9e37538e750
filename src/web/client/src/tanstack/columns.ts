import type { Field, GridDescription } from '../api/description.js';
import type { Row } from '../api/queries.js';
import { filterKindOf, isFilterable, isInGlobalFilter } from '../cells/kinds.js';
import { formatCell } from '../cells/text.js';

interface CellValue {
  getValue(): unknown;
}

interface SharedColumn {
  id: string;
  header: string;
  accessorFn: (row: Row) => unknown;
  enableSorting: boolean;
  enableColumnFilter: boolean;
  enableGlobalFilter: boolean;
  sortDescFirst: boolean;
}

export interface TanStackColumn extends SharedColumn {
  cell: (cell: CellValue) => string;
}

export interface MaterialReactTableColumn extends SharedColumn {
  Cell: (props: { cell: CellValue }) => string;
  filterVariant: 'text' | 'range' | 'date-range' | 'datetime-range' | 'checkbox' | 'select';
  filterFn?: 'contains';
  filterSelectOptions?: { value: unknown; label: string }[];
}

/** Columns for TanStack Table 8 and 9. They name no filter function, so each field's type chooses one. */
export const tanStackColumns = (description: GridDescription): TanStackColumn[] =>
  description.fields.map((field) => ({ ...sharedColumn(field), cell: (cell) => formatCell(field, cell.getValue()) }));

export const materialReactTableColumns = (description: GridDescription): MaterialReactTableColumn[] =>
  description.fields.map((field) => {
    const filterVariant = variantOf(field);
    return {
      ...sharedColumn(field),
      Cell: ({ cell }) => formatCell(field, cell.getValue()),
      filterVariant,

      // The table's default is a ranked fuzzy match, which SQL does not have.
      ...(filterVariant === 'text' && { filterFn: 'contains' }),
      ...(filterVariant === 'select' && { filterSelectOptions: field.options }),
    };
  });

const sharedColumn = (field: Field): SharedColumn => ({
  id: field.name,
  header: field.label,

  // An accessorKey would read a dot in the name as a step into an object.
  accessorFn: (row) => row[field.name],
  enableSorting: field.sortable,
  enableColumnFilter: isFilterable(field),
  enableGlobalFilter: isInGlobalFilter(field),

  // The table would otherwise guess this from the cells of the page that happens to be loaded.
  sortDescFirst: filterKindOf(field) !== 'text',
});

function variantOf(field: Field): MaterialReactTableColumn['filterVariant'] {
  const kind = filterKindOf(field);
  if (kind === 'boolean') return 'checkbox';
  if (kind === 'date') return field.type === 'date' ? 'date-range' : 'datetime-range';
  if (field.options.length > 0) return 'select';
  return kind === 'number' ? 'range' : 'text';
}
