import { LinearProgress } from '@mui/material';
import { SearchX } from 'lucide-react';
import { lazy, useState } from 'react';
import { RefusedEdits } from '../editing/RefusedEdits';
import { Boundary } from '../feedback/Boundary';
import { Failure } from '../feedback/Failure';
import { Notice } from '../feedback/Notice';
import { useScope } from '../filters/match';
import { useActivity } from '../state/activity';
import { useView } from '../state/view';
import { useShowsTree } from '../tree/useShowsTree';

const components = {
  'ag-grid': lazy(() => import('./AgGrid')),
  mui: lazy(() => import('./MuiGrid')),
  tree: lazy(() => import('../tree/TreeGrid')),
};

export function GridArea() {
  const client = useView((view) => view.client);
  const failure = useActivity((activity) => activity.failure);
  const [attempt, setAttempt] = useState(0);
  const component = useShowsTree() ? 'tree' : client;
  const Grid = components[component];
  return (
    <>
      {failure && <Failure error={failure} onRetry={() => setAttempt(attempt + 1)} />}
      <div className="grid">
        <div className="frame stack"><Boundary key={`${component} ${attempt}`}><Grid /></Boundary></div>
        <Progress />
        <NoRows />
      </div>
      <RefusedEdits />
    </>
  );
}

function Progress() {
  const isLoading = useActivity((activity) => activity.pendingWindows > 0);
  return isLoading && <LinearProgress aria-label="Loading rows" className="loading-rows" />;
}

function NoRows() {
  const isEmpty = useActivity(({ count }) => count?.isExact === true && count.rows === 0);
  const hasColumnFilters = useView((view) => view.columns !== null);
  const { filter, search } = useScope();
  if (!isEmpty) return null;
  return hasColumnFilters || filter || search
    ? <Notice icon={SearchX} title="No rows match" text="Change the search, or remove a filter." />
    : <Notice icon={SearchX} title="No rows" text="This grid has no rows that you may read." />;
}
