import type { BulkAction, RowSelection } from '../api/bulk.js';
import type { GridClient } from '../api/grid-client.js';
import type { View } from '../api/queries.js';

/** The ticked rows, or all but some. */
type Keys = Pick<RowSelection, 'keys' | 'exceptKeys'>;

export type SelectionEdit = BulkAction & {
  /** Is given the number of selected rows, once a dry run has found nothing wrong. Only that many are then changed. */
  confirm: (count: number) => boolean | Promise<boolean>;
};

/** The keys to export. Where no row is selected, all rows are exported. */
export const exportedKeys = (selection: Keys): Keys => ((selection.keys ?? selection.exceptKeys)?.length ? selection : {});

/** Updates or deletes the selected rows. Returns their number, which is 0 where none is selected or the user declines. */
export async function editSelection(grid: GridClient, view: View, selection: Keys, { confirm, ...action }: SelectionEdit) {
  if (selection.keys?.length === 0) return 0;
  // A user who ticked "select all" means every row, also without a filter.
  const edit = { ...view, sort: undefined, ...selection, ...action, all: selection.exceptKeys !== undefined };
  const count = await grid.bulk(edit, { dryRun: true });
  return count > 0 && await confirm(count) ? grid.bulk({ ...edit, expect: count }) : 0;
}
