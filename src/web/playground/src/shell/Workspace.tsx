import { useEffect } from 'react';
import { isDemo, streamedGrid } from '../demo/is-demo';
import { WriteSwitch } from '../demo/WriteSwitch';
import { FilterChips } from '../filters/FilterChips';
import { GridArea } from '../grids/GridArea';
import { useGrid } from '../server/served-grid';
import { forgetListing } from '../state/activity';
import { useView } from '../state/view';
import { SidePanel } from './SidePanel';
import { StatusBar } from './StatusBar';
import { Toolbar } from './Toolbar';

export function Workspace() {
  const { grid } = useGrid();
  const panel = useView((view) => view.panel);
  useEffect(() => {
    document.title = `${grid.name} · GridApi`;
    return forgetListing;
  }, [grid]);
  return (
    <>
      <Toolbar />
      <div className="split">
        <div className="rows">
          {isDemo && grid.name === streamedGrid && <WriteSwitch />}
          <FilterChips />
          <GridArea />
        </div>
        {panel && <SidePanel name={panel} />}
      </div>
      <StatusBar />
    </>
  );
}
