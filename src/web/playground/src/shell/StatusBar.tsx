import { isDemo, streamedGrid } from '../demo/is-demo';
import { useGrid } from '../server/served-grid';
import { useChanges } from '../server/useChanges';
import { useActivity } from '../state/activity';
import { openGrid } from '../state/view';
import { useShowsTree } from '../tree/useShowsTree';

export function StatusBar() {
  const { grid, description } = useGrid();
  const refusal = useChanges(grid);
  const count = useActivity((activity) => activity.count);
  const last = useActivity((activity) => activity.lastWindow);
  const editHint = useShowsTree() ? 'Switch to a flat grid to edit cells' : 'Double-click a cell or press Enter to edit';
  return (
    <footer className="status line">
      <strong role="status" aria-label="Row count">
        {count && `${count.isExact ? '' : 'About '}${count.rows.toLocaleString()} ${count.rows === 1 ? 'row' : 'rows'}`}
      </strong>
      <span className="muted grow clipped">
        {last && !last.error && <><span className="wide-only">Last window </span>in {Math.round(last.milliseconds)} ms</>}
      </span>
      {refusal && <span className="muted" title={refusal.message}>No live changes</span>}
      <span className="muted clipped wide-only">{description.editable ? editHint : 'Read-only'}</span>
      {isDemo && grid.name !== streamedGrid && (
        <button className="plain link" onClick={() => openGrid(streamedGrid)}>Try it under writes</button>
      )}
    </footer>
  );
}
