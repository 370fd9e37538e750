import type { Field, GridDescription } from '../api/description.js';
import type { MuiPivotColumn, MuiReply } from '../api/queries.js';
import { decodeGridRows, type AskedAggregate } from '../cells/groups.js';
import { decodeRow, fieldOf } from '../cells/rows.js';
import { formatCell } from '../cells/text.js';
import type { MuiFilterModel } from './api.js';

export interface MuiRequest {
  start?: number | string;
  end?: number;
  filterModel?: MuiFilterModel;
  groupKeys?: string[];
  groupFields?: string[];
  aggregationModel?: Record<string, string>;
  pivotModel?: { columns: Record<number, { field: string }>; values: Record<number, { field: string; aggFunc: string }> };
}

/** The separator between the keys and the value's field in the name of a pivot's cell. */
export const pivotSeparator = '>';

export function aggregatesOf({ aggregationModel = {}, pivotModel }: MuiRequest): AskedAggregate[] {
  const pairs = pivotModel
    ? Object.values(pivotModel.values).map(({ field, aggFunc }) => [field, aggFunc] as const)
    : Object.entries(aggregationModel);
  return pairs.map(([field, fn]) => ({ field, fn, name: field, id: field }));
}

/** The reply with its cells as the grid needs them, and its pivot headers in the browser's locale. */
export function decodeReply(description: GridDescription, request: MuiRequest, reply: MuiReply): MuiReply {
  const aggregates = aggregatesOf(request);
  const { rows, aggregateRow, pivotColumns } = reply;
  const pivotFields = Object.values(request.pivotModel?.columns ?? {}).map(({ field }) => field);
  return {
    ...reply,
    rows: decodeGridRows(description, rows, aggregates, pivotSeparator),
    ...(aggregateRow && { aggregateRow: decodeGridRows(description, [aggregateRow], aggregates, pivotSeparator)[0] }),
    ...(pivotColumns && { pivotColumns: withHeaders(description, pivotColumns, pivotFields) }),
  };
}

function withHeaders(description: GridDescription, columns: MuiPivotColumn[], [name, ...deeper]: string[]): MuiPivotColumn[] {
  const field = fieldOf(description, name);
  return columns.map((column) => ({
    ...column,
    // An option's header is its label already.
    ...(field?.options.length === 0 && { group: headerOf(description, field, column.group) }),
    ...(column.children && { children: withHeaders(description, column.children, deeper) }),
  }));
}

function headerOf(description: GridDescription, field: Field, text: string): string {
  // The grid also takes part of a row, and then has its own words for true and false.
  if (field.type === 'boolean' && (text === 'true' || text === 'false')) return { [field.name]: text === 'true' } as unknown as string;
  return formatCell(field, decodeRow(description, { [field.name]: text })[field.name]);
}
