import type { Filter, Key, Row } from '@gridapi/client';
import type { ServedGrid } from './served-grid';

/** One row with its labels. The route for one row gives none, so a query by its key adds them. */
export async function readRow({ grid, description }: ServedGrid, key: Key, signal: AbortSignal): Promise<Row> {
  const row = await grid.row(key, { signal });
  const fields = description.fields.filter((field) => field.reference).map((field) => field.name);
  if (fields.length === 0 || description.fields.some((field) => description.key.includes(field.name) && !field.filterable)) return row;
  const filter = { and: description.key.map((field): Filter => ({ field, op: 'eq', value: row[field] })) };
  const { rows } = await grid.query({ filter, fields, labels: true, limit: 1, count: 'none' }, { signal });
  return { ...row, ...rows[0], _version: row._version };
}
