import { decodeRows, GridApiError, muiDataSource, type Additions, type MuiReply, type MuiUpdate } from '@gridapi/client';
import { refuseEdit } from '../editing/refusals';
import { refreshRows } from '../server/connection';
import type { ServedGrid } from '../server/served-grid';
import { noteCount } from '../state/activity';
import { isSame } from '../state/address';

/** The client's data source, with a refused edit closing its cell as in AG Grid, so that both show it the same way. */
export function muiSource({ grid, description }: ServedGrid, query: Additions, onReply: (reply: MuiReply) => void) {
  const source = muiDataSource(grid, {
    query,
    onReply(reply) {
      noteCount(reply);
      onReply(reply);
    },
  });

  async function updateRow(update: MuiUpdate) {
    const { updatedRow, previousRow } = update;
    const field = description.fields.find(({ name }) => !isSame(updatedRow[name], previousRow[name]))?.name;
    if (field === undefined) return previousRow;
    try {
      const stored = await source.updateRow(update);
      refreshRows();
      return stored;
    } catch (error) {
      refuseEdit(error as Error, { row: previousRow, field, value: updatedRow[field] });
      const current = error instanceof GridApiError && error.current ? decodeRows(description, [error.current])[0] : undefined;
      return { ...previousRow, ...current };
    }
  }

  return { getRows: source.getRows, getRowId: source.getRowId, updateRow };
}
