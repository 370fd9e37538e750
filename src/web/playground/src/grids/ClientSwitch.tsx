import { ToggleButton, ToggleButtonGroup } from '@mui/material';
import { allOf, reading } from '../filters/match';
import { replies } from '../server/connection';
import { useGrid } from '../server/served-grid';
import { announceFailure } from '../state/activity';
import type { View } from '../state/address';
import { relist, useView } from '../state/view';
import { useShowsTree } from '../tree/useShowsTree';

type Choice = View['client'] | 'tree';

export function ClientSwitch() {
  const { grid, description } = useGrid();
  const client = useView((view) => view.client);
  const showsTree = useShowsTree();

  // Neither grid can hold the other's column filters, so they join the conditions. MUI's free grid sorts by one column.
  async function switchTo(next: Choice) {
    const { columns, where, sort } = useView.getState();
    const carried = columns && (await replies.fetchQuery(reading(grid, columns, client))).filter;
    const component = next === 'tree' ? { flat: false } : { client: next, flat: Boolean(description.tree) };
    relist({ ...component, columns: null, where: allOf([where, carried]), sort: sort.slice(0, 1) });
  }

  return (
    <ToggleButtonGroup
      aria-label="Grid component" value={showsTree ? 'tree' : client}
      onChange={(_, next: Choice | null) => next && void switchTo(next).catch(announceFailure)}
    >
      {description.tree && <ToggleButton value="tree">Tree</ToggleButton>}
      <ToggleButton value="ag-grid">AG Grid</ToggleButton>
      <ToggleButton value="mui">MUI X</ToggleButton>
    </ToggleButtonGroup>
  );
}
