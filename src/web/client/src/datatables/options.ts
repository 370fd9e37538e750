import type { Field, GridDescription } from '../api/description.js';
import type { GridClient } from '../api/grid-client.js';
import type { DataTablesReply, Row } from '../api/queries.js';
import { fromDate, isDateType, toDate } from '../cells/dates.js';
import { filterKindOf } from '../cells/kinds.js';
import { formatCell, isStructured, toText } from '../cells/text.js';
import { toError } from '../http/error.js';
import { withAdditions, type TableSourceOptions } from '../loading/page-loader.js';
import { Scroll } from '../loading/scroll.js';

export interface DataTablesColumn {
  data: string;
  name: string;
  title: string;
  type: 'num' | 'date' | 'string';
  orderable: boolean;
  searchable: boolean;
  defaultContent: string;
  render: (value: unknown) => string;
}

export interface DataTablesSourceOptions extends TableSourceOptions {
  /** Called for each failure, but not for a cancelled request. Without it, DataTables shows the message as its `errMode` says. */
  onError?: (error: Error) => void;
}

const types = { text: 'string', number: 'num', date: 'date', boolean: 'string', none: 'string' } as const;
const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Columns that show the text which the server searches. DataTables writes cells and titles as HTML, so both are escaped. */
export const dataTablesColumns = (description: GridDescription): DataTablesColumn[] => description.fields.map((field) => ({
  // A bare dot would be a step into an object.
  data: field.name.replaceAll('.', '\\.'),
  name: field.name,
  title: escapeHtml(field.label),
  type: types[filterKindOf(field)],
  orderable: field.sortable,
  searchable: field.type === 'text' ? field.searchable : field.filterable && filterKindOf(field) !== 'none',
  defaultContent: '',
  render: (value) => escapeHtml(textOf(field, value)),
}));

/** Every option that connects a DataTable to a grid. The result serves one table. */
export function dataTablesOptions(grid: GridClient, description: GridDescription, options: DataTablesSourceOptions = {}) {
  const scroll = new Scroll(grid);
  let latest: AbortController | undefined;

  // The row id becomes a DOM element's id, so it is prefixed and escaped: stored data must not choose one freely.
  const withRowId = (row: Row | unknown[]) =>
    (Array.isArray(row) ? row : { ...row, DT_RowId: `gridapi-${encodeURIComponent(grid.name)}-${encodeURIComponent(String(row._id))}` });

  async function load(request: { draw?: number; start?: number }, draw: (reply: DataTablesReply & { error?: string }) => void) {
    latest?.abort();
    latest = new AbortController();
    const { signal } = latest;
    const body = withAdditions(request, options);
    const block = { query: { ...body, draw: undefined, start: undefined, length: undefined }, start: request.start };
    // The table does not say when it reloads, which by default returns to its first page.
    if (!request.start) scroll.restart();
    const reply = await scroll.load(block, body, (timed) => grid.dataTables(timed, { signal })).catch(toError);
    if (signal.aborted) return;
    if (!(reply instanceof Error)) return draw({ ...reply, data: reply.data.map(withRowId) });

    // Without a reply the table would show "Processing" for good.
    draw({ draw: request.draw ?? 0, recordsTotal: 0, recordsFiltered: 0, data: [], ...(!options.onError && { error: reply.message }) });
    options.onError?.(reply);
  }

  return {
    serverSide: true,
    processing: true,
    columns: dataTablesColumns(description),

    // The grid's own default sort, in place of the first column.
    order: [],
    ajax: (request: object, draw: (reply: DataTablesReply) => void) => void load(request, draw),
  };
}

const escapeHtml = (text: string) => text.replace(/[&<>"']/g, (character) => entities[character] ?? character);

function textOf(field: Field, value: unknown): string {
  if (value === null || value === undefined) return '';
  if (isStructured(field)) return formatCell(field, value);
  const cell = typeof value === 'string' && isDateType(field.type) ? toDate(value, field.type) : value;
  if (!(cell instanceof Date)) return toText(cell);
  if (field.type === 'date') return fromDate(cell, 'date');

  // A Date has only milliseconds, but the text that it came from has every digit.
  const fraction = /\.\d*[1-9]/.exec(fromDate(cell, field.type))?.[0] ?? '';
  return fromDate(cell, 'timestamp').replace('T', ' ').replace(/\.\d+$/, '') + fraction;
}
