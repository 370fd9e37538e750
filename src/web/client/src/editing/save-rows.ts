import type { GridDescription } from '../api/description.js';
import type { GridClient } from '../api/grid-client.js';
import type { Row } from '../api/queries.js';
import { decodeRow, decodeRows, keyOf } from '../cells/rows.js';
import { GridApiError } from '../http/error.js';
import { toJson } from '../http/transport.js';
import { withLabels } from '../labels/edited-labels.js';

export interface RowEdit {
  /** The row that was edited, with its key and `_version`. */
  row: Row;
  values: Row;
}

/** Stores the edits all or none, and gives the stored rows in order. */
export async function saveRows(grid: GridClient, edits: RowEdit[]): Promise<Row[]> {
  const description = await grid.describe();
  // Cells show times in the browser's time zone, so a time that is sent as text is in that zone too.
  const options = { timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone };
  const [only] = edits;
  if (only && edits.length === 1) {
    const stored = await grid.update(keyOf(description, only.row), { ...only.values, _version: only.row._version }, options);
    return decodeStored(grid, description, [stored], [only.row]);
  }

  const stored = await grid.changes(edits.map(({ row, values }) => (
    { action: 'update', key: keyOf(description, row), values, version: row._version as string | undefined }
  )), options);
  return decodeStored(grid, description, stored.map((row) => row ?? {}), edits.map(({ row }) => row));
}

/** The rows that a write gave, as a grid shows them in place of the previous ones. */
export const decodeStored = async (grid: GridClient, description: GridDescription, stored: Row[], previous: Row[]) =>
  decodeRows(description, await withLabels(grid, description, stored, previous));

/** After a conflict over that row, the row as it is now. */
export async function currentOf(error: unknown, row: Row, grid: GridClient, description: GridDescription): Promise<Row | undefined> {
  if (!(error instanceof GridApiError) || !error.current) return undefined;
  const current = decodeRow(description, error.current);
  if (toJson(keyOf(description, { ...row, ...current })) !== toJson(keyOf(description, row))) return undefined;
  return (await decodeStored(grid, description, [error.current], [row]))[0];
}

/**
 * A grid reports a pasted range cell by cell or row by row, all within one task. This gathers those calls, and gives each of them the
 * result of one call of `run`.
 */
export function batched<Item, Result>(run: (items: Item[]) => Promise<Result>): (item: Item) => Promise<Result> {
  let open: { items: Item[]; result: Promise<Result> } | undefined;
  return (item) => {
    if (!open) {
      const items: Item[] = [];
      const result = Promise.resolve().then(() => {
        open = undefined;
        return run(items);
      });
      open = { items, result };
    }

    open.items.push(item);
    return open.result;
  };
}
