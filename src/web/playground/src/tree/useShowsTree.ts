import { useGrid } from '../server/served-grid';
import { useView } from '../state/view';

/** A grid with a `tree` opens as one, until the user chooses a flat grid. */
export function useShowsTree(): boolean {
  const isFlat = useView((view) => view.flat);
  return Boolean(useGrid().description.tree) && !isFlat;
}
