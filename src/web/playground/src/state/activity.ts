import type { RequestReport, Row } from '@gridapi/client';
import { create } from 'zustand';

/** What the grid on the screen has loaded. None of it belongs in a link. */
interface Listing {
  count: { rows: number; isExact: boolean } | null;
  selected: Row | null;
  lastWindow: RequestReport | null;
  failure: Error | null;
}

interface Activity extends Listing {
  pendingWindows: number;
  /** Grows whenever the rows may have changed. */
  revision: number;
  message: string | null;
}

const nothingListed: Listing = { count: null, selected: null, lastWindow: null, failure: null };

export const useActivity = create<Activity>(() => ({ ...nothingListed, pendingWindows: 0, revision: 0, message: null }));

export const forgetListing = () => useActivity.setState(nothingListed);

export const announce = (message: string | null) => useActivity.setState({ message });

export const announceFailure = (error: unknown) => announce(error instanceof Error ? error.message : String(error));

export const noteFailure = (failure: Error) => useActivity.setState({ failure, count: null });

export function noteCount({ rowCount = -1, estimatedRowCount }: { rowCount?: number; estimatedRowCount?: number }): void {
  const rows = rowCount >= 0 ? rowCount : estimatedRowCount;
  useActivity.setState({ failure: null, count: rows === undefined ? null : { rows, isExact: rowCount >= 0 } });
}
