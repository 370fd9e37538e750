import { Switch } from '@mui/material';
import { useEffect, useState } from 'react';
import { rowsText } from '../bulk/rows-text';
import { useGrid } from '../server/served-grid';
import { announceFailure } from '../state/activity';
import { streamOrders } from './order-stream';
import './demo.css';

/** Starts a stream of writes to the demo's orders. The page itself writes them, so they end with it. */
export function WriteSwitch() {
  const { grid } = useGrid();
  const [isOn, setOn] = useState(false);
  const [written, setWritten] = useState(0);

  useEffect(() => {
    if (!isOn) return;
    const stop = new AbortController();
    streamOrders(grid, stop.signal, (rows) => setWritten((sum) => sum + rows)).catch((error: unknown) => {
      if (stop.signal.aborted) return;
      announceFailure(error);
      setOn(false);
    });
    return () => stop.abort();
  }, [grid, isOn]);

  return (
    <div className="write-switch line">
      <label className="line">
        <Switch size="small" checked={isOn} onChange={(_, checked) => setOn(checked)} />
        <strong>Simulate writes</strong>
      </label>
      <span className="muted grow clipped">
        {isOn
          ? 'Now sort, filter or drag the scrollbar. The count stays exact, and any row comes at once.'
          : 'Adds, updates and deletes made-up orders several times a second.'}
      </span>
      {written > 0 && <span className="muted number">{rowsText(written)} written</span>}
    </div>
  );
}
