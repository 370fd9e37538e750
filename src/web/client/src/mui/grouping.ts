import type { GridDescription } from '../api/description.js';
import type { Row } from '../api/queries.js';
import { isGroupId, keysOfGroup } from '../cells/groups.js';
import { decodeRow, fieldOf } from '../cells/rows.js';
import { formatCell, toText } from '../cells/text.js';
import type { MuiApi, MuiRowNode } from './api.js';
import { pivotSeparator } from './replies.js';

export interface NodeApiRef {
  current: { getRowNode(id: string): MuiRowNode | null };
}

export interface Cell {
  formattedValue?: unknown;
  aggregation?: { position?: string | null };
}

const count = {
  valueFormatter: (value: unknown) => (typeof value === 'number' ? value.toLocaleString() : ''),
  hasCellUnit: false,
};

/** The grid's own functions. With a data source it has none unless they are declared. */
const aggregationFunctions = {
  sum: { columnTypes: ['number'] },
  avg: { columnTypes: ['number'] },
  min: { columnTypes: ['number', 'date', 'dateTime'] },
  max: { columnTypes: ['number', 'date', 'dateTime'] },
  size: count,
  sizeTrue: { ...count, label: 'size(true)', columnTypes: ['boolean'] },
  sizeFalse: { ...count, label: 'size(false)', columnTypes: ['boolean'] },
};

/** The props of Pro and Premium for trees, groups, aggregation and pivots. */
export function groupingProps(description: GridDescription, isTree: boolean) {
  return {
    groupingColDef: ({ fields }: { fields: string[] }) => (isTree ? treeColumn(description) : groupColumn(description, fields)),
    aggregationFunctions,
    pivotingColDef: (field: string, path: string[]) => ({
      field: [...path, field].join(pivotSeparator),
      ...(fieldOf(description, field)?.type === 'boolean' && { renderCell: ({ formattedValue }: Cell) => formattedValue as string }),
    }),
    getPivotDerivedColumns,
  };
}

/**
 * With a data source, the grid draws a group's count of booleans as a tick. This package cannot import the grid's renderer to build on
 * it, so it takes that from the mounted column.
 */
export function showCountsAsText(api: MuiApi, aggregatedFields: string[]): void {
  const done = columnsWithCounts.get(api) ?? new Set();
  columnsWithCounts.set(api, done);
  for (const field of aggregatedFields.filter((name) => !done.has(name))) {
    const column = api.getColumn(field);
    const drawTick = column?.type === 'boolean' ? column.renderCell : undefined;
    if (!drawTick) continue;
    done.add(field);
    const renderCell = (cell: Cell) => (cell.aggregation?.position === 'inline' ? cell.formattedValue : drawTick(cell as never));
    api.updateColumns([{ ...column, renderCell }] as never);
  }
}

const columnsWithCounts = new WeakMap<MuiApi, Set<string>>();

/** The grid would show what `getGroupKey` gives, which in a tree is the row's id. */
function treeColumn(description: GridDescription) {
  const name = description.tree?.label ?? '_id';
  const field = fieldOf(description, name);
  return {
    valueGetter: (_: unknown, row: object) => (row as Row)[name],
    valueFormatter: (value: unknown) => (field ? formatCell(field, value) : toText(value ?? '')),
  };
}

/** Shows a group's key in its own type, where the grid would show the text that opens it. */
function groupColumn(description: GridDescription, fields: string[]) {
  function groupedField({ _id }: Row, apiRef: NodeApiRef): string | undefined {
    const name = isGroupId(_id) ? apiRef.current.getRowNode(_id)?.groupingField : undefined;
    return fields.find((field) => field === name);
  }

  return {
    valueGetter(_: unknown, row: object, __: unknown, apiRef: NodeApiRef): unknown {
      const name = groupedField(row as Row, apiRef);
      if (name === undefined) return undefined;
      // A boolean column draws null as false, and undefined as nothing.
      return decodeRow(description, { [name]: keysOfGroup((row as Row)._id as string).at(-1) })[name] ?? undefined;
    },
    valueFormatter(value: unknown, row: object, _: unknown, apiRef: NodeApiRef): string {
      if (value === undefined) return '';
      const field = fieldOf(description, groupedField(row as Row, apiRef));
      return field ? formatCell(field, value) : toText(value);
    },
  };
}

type HeaderText = 'pivotYearColumnHeaderName' | 'pivotQuarterColumnHeaderName';

/** A date's year and quarter, which the grid offers by itself only without a data source. */
function getPivotDerivedColumns(column: { field: string; headerName?: string; type?: string }, getLocaleText: (key: HeaderText) => string) {
  const derive = (part: string, text: HeaderText) =>
    ({ field: `${column.field}-${part}`, headerName: `${column.headerName ?? column.field} ${getLocaleText(text)}` });
  if (column.type !== 'date') return undefined;
  return [derive('year', 'pivotYearColumnHeaderName'), derive('quarter', 'pivotQuarterColumnHeaderName')];
}
