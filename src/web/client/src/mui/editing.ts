import type { GridDescription } from '../api/description.js';
import type { GridClient } from '../api/grid-client.js';
import type { Row } from '../api/queries.js';
import type { MuiUpdate } from '../api/writes.js';
import { isSameValue } from '../cells/rows.js';
import { clearedValue } from '../cells/text.js';
import { batched, currentOf, decodeStored, saveRows } from '../editing/save-rows.js';
import { toError } from '../http/error.js';
import type { MuiApiRef } from './api.js';

export interface MuiEditorOptions {
  apiRef?: MuiApiRef;
  onError?: (error: Error) => void;
  /** Called after each write, stored or not. */
  onSettled: () => void;
}

/** The cells that differ between the rows. The grid clears a cell to `undefined` or to empty text. */
function changedCells(description: GridDescription, updated: Row, previous: Row): Row {
  const changed = description.fields.filter(({ name }) => name in updated && !isSameValue(updated[name] ?? null, previous[name] ?? null));
  return Object.fromEntries(changed.map((field) => {
    const value = updated[field.name] ?? null;
    return [field.name, value === '' ? clearedValue(field) : value];
  }));
}

/** Saves the edits of a cell editor, which come through `updateRow`, and pastes, which come through `processRowUpdate`. */
export function muiEditor(grid: GridClient, { apiRef, onError, onSettled }: MuiEditorOptions) {
  async function attempt<T>(previousRows: Row[], write: (description: GridDescription) => Promise<T>): Promise<T> {
    let description: GridDescription | undefined;
    try {
      description = await grid.describe();
      return await write(description);
    } catch (error) {
      for (const row of previousRows) showCurrent(row, description && await currentOf(error, row, grid, description));
      onError?.(toError(error));
      throw error;
    } finally {
      onSettled();
    }
  }

  function showCurrent(row: Row, current?: Row): void {
    if (!current) return;
    if (apiRef?.current) apiRef.current.updateRows([{ ...row, ...current }]);
    // Without the grid's API, changing its own row is the only way to give the next edit the new version.
    else Object.assign(row, current);
  }

  const savePaste = batched((pasted: Omit<MuiUpdate, 'rowId'>[]) =>
    attempt(pasted.map(({ previousRow }) => previousRow), async (description) => {
      const edits = pasted
        .map(({ updatedRow, previousRow }) => ({ row: previousRow, values: changedCells(description, updatedRow, previousRow) }))
        .filter(({ values }) => Object.keys(values).length > 0);
      const stored = edits.length > 0 ? await saveRows(grid, edits) : [];
      return new Map(edits.map(({ row }, index) => [row, stored[index]]));
    }));

  return {
    updateRow: (update: MuiUpdate): Promise<Row> => attempt([update.previousRow], async (description) => {
      const updatedRow = { ...update.updatedRow, ...changedCells(description, update.updatedRow, update.previousRow) };
      const stored = await grid.muiUpdate({ ...update, updatedRow });
      const [shown] = stored ? await decodeStored(grid, description, [stored], [update.previousRow]) : [];
      return { ...updatedRow, ...shown };
    }),
    async processRowUpdate<Data extends object>(updatedRow: Data, previousRow: Data): Promise<Data> {
      const stored = await savePaste({ updatedRow: updatedRow as Row, previousRow: previousRow as Row });
      return { ...updatedRow, ...stored.get(previousRow as Row) };
    },
  };
}
