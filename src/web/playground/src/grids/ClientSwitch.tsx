import { ToggleButton, ToggleButtonGroup } from '@mui/material';
import { allOf, reading } from '../filters/match';
import { replies } from '../server/connection';
import { useGrid } from '../server/served-grid';
import { announceFailure } from '../state/activity';
import type { View } from '../state/address';
import { relist, useView } from '../state/view';

export function ClientSwitch() {
  const { grid } = useGrid();
  const client = useView((view) => view.client);

  // Neither grid can hold the other's column filters, so they join the conditions. MUI's free grid sorts by one column.
  async function switchTo(next: View['client']) {
    const { columns, where, sort } = useView.getState();
    const carried = columns && (await replies.fetchQuery(reading(grid, columns, client))).filter;
    relist({ client: next, columns: null, where: allOf([where, carried]), sort: sort.slice(0, 1) });
  }

  return (
    <ToggleButtonGroup
      aria-label="Grid component" value={client}
      onChange={(_, next: View['client'] | null) => next && void switchTo(next).catch(announceFailure)}
    >
      <ToggleButton value="ag-grid">AG Grid</ToggleButton>
      <ToggleButton value="mui">MUI X</ToggleButton>
    </ToggleButtonGroup>
  );
}
