import { keyOf, type GridDescription, type Row } from '@gridapi/client';
import { useActivity } from '../state/activity';
import { show } from '../state/view';

/** A row without a key cannot be asked for again, so it is kept as well. */
export function selectRow(description: GridDescription, row: Row | null | undefined): void {
  if (!row) return;
  useActivity.setState({ selected: row });
  show({ row: description.key.length > 0 ? keyOf(description, row) : null });
}
