import { useGrid } from '../server/served-grid';
import { useChanges } from '../server/useChanges';
import { useActivity } from '../state/activity';

export function StatusBar() {
  const { grid, description } = useGrid();
  const refusal = useChanges(grid);
  const count = useActivity((activity) => activity.count);
  const last = useActivity((activity) => activity.lastWindow);
  return (
    <footer className="status line">
      <strong role="status" aria-label="Row count">
        {count && `${count.isExact ? '' : 'About '}${count.rows.toLocaleString()} ${count.rows === 1 ? 'row' : 'rows'}`}
      </strong>
      <span className="muted grow clipped">{last && !last.error && `Last window in ${Math.round(last.milliseconds)} ms`}</span>
      {refusal && <span className="muted" title={refusal.message}>No live changes</span>}
      <span className="muted clipped">{description.editable ? 'Double-click a cell or press Enter to edit' : 'Read-only'}</span>
    </footer>
  );
}
