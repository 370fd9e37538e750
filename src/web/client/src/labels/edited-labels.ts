import type { Field, GridDescription } from '../api/description.js';
import type { GridClient } from '../api/grid-client.js';
import type { Filter, Row } from '../api/queries.js';
import { encodeRow } from '../cells/rows.js';
import { labelOf, rememberLabels } from './known-labels.js';

/**
 * Gives rows from an edit or a conflict their `_labels`, where the rows that they replace had them. Those replies have none, so a key
 * that no window or picker has shown, such as one that a trigger or another user set, is looked up by reading its row again.
 */
export async function withLabels(grid: GridClient, description: GridDescription, stored: Row[], previous: Row[]): Promise<Row[]> {
  const labelsOf = (index: number) => previous[index]?._labels as Row | undefined;
  const fields = description.fields.filter(({ name, reference }) => reference && stored.some((_, at) => name in (labelsOf(at) ?? {})));
  if (fields.length === 0) return stored;

  const isUnknown = (field: Field, row: Row, index: number) =>
    row[field.name] != null && row[field.name] !== previous[index]?.[field.name] && labelOf(field, row[field.name]) === undefined;
  const unlabelled = stored.filter((row, index) => fields.some((field) => isUnknown(field, row, index)));
  // The edit has been stored, so a failure here leaves the bare keys showing and is no error.
  if (unlabelled.length > 0) await readLabels(grid, description, unlabelled, fields).catch(() => undefined);

  return stored.map((row, index) => {
    const labels = fields.filter(({ name }) => name in row).map((field) => [field.name, labelOf(field, row[field.name]) ?? null] as const);
    return { ...row, _labels: { ...labelsOf(index), ...Object.fromEntries(labels) } };
  });
}

async function readLabels(grid: GridClient, description: GridDescription, rows: Row[], fields: Field[]): Promise<void> {
  const cells = rows.slice(0, description.limits.windowRows).map((row) => encodeRow(description, row));
  const [only, second] = description.key;
  const filter: Filter = only !== undefined && second === undefined
    ? { field: only, op: 'in', value: cells.map((row) => row[only]) }
    : { or: cells.map((row) => ({ and: description.key.map((field): Filter => ({ field, op: 'eq', value: row[field] })) })) };
  const window = await grid.query({ filter, fields: fields.map(({ name }) => name), labels: true, limit: cells.length, count: 'none' });
  rememberLabels(description, window.rows);
}
