import { captionOf, type Field } from '@gridapi/client';
import { keepPreviousData, skipToken, useQuery } from '@tanstack/react-query';
import { ArrowDown, ArrowUp } from 'lucide-react';
import { useEffect } from 'react';
import { useMatch } from '../filters/match';
import { useVisibleFields } from '../grids/columns';
import { alignmentOf } from '../server/fields';
import { useGrid } from '../server/served-grid';
import { noteCount } from '../state/activity';
import { relist, useView } from '../state/view';
import { TreeLevel } from './TreeLevel';
import './tree.css';

// Each open row costs a request, so only this few matches are opened up to.
const maxOpenedMatches = 30;

/** A tree, loaded a level at a time. The free editions of both grids lack trees, so this is a plain table. */
export default function TreeGrid() {
  const { grid, description } = useGrid();
  const { label, parent } = description.tree!;
  const match = useMatch();
  const others = useVisibleFields().filter(({ name }) => name !== label && name !== parent);
  const fields = [...description.fields.filter(({ name }) => name === label), ...others];

  const counted = useQuery({
    queryKey: ['rows', grid.name, 'count', match],
    queryFn: match ? async ({ signal }) => ({ match, ...await grid.query({ ...match, limit: 0 }, { signal }) }) : skipToken,
    placeholderData: keepPreviousData,
  }).data;
  useEffect(() => {
    const rows = counted?.rowCount ?? undefined;
    if (counted) noteCount(counted.rowCountIsExact ? { rowCount: rows } : { estimatedRowCount: rows });
  }, [counted]);

  // The levels follow the counted match, so that they are opened only under a filter that is known to leave few rows.
  const listed = counted?.match ?? match;
  const isFiltered = Boolean(listed?.filter) || Boolean(listed?.search);
  const opensAll = isFiltered && (counted?.rowCount ?? Infinity) <= maxOpenedMatches;

  return (
    <div className="scrolling tree">
      <table className="table" role="treegrid" aria-label={description.name}>
        <thead><tr>{fields.map((field) => <Header key={field.name} field={field} />)}</tr></thead>
        <tbody>{listed && <TreeLevel parent={null} depth={0} tree={{ match: listed, fields, opensAll }} />}</tbody>
      </table>
    </div>
  );
}

function Header({ field }: { field: Field }) {
  const sorted = useView(({ sort }) => sort.find((item) => item.field === field.name));
  const isDescending = sorted?.direction === 'desc';
  const next = isDescending ? [] : [{ field: field.name, direction: sorted ? 'desc' as const : 'asc' as const }];

  return (
    <th className={alignmentOf(field)} aria-sort={sorted && (isDescending ? 'descending' : 'ascending')}>
      <button className="plain" disabled={!field.sortable} onClick={() => relist({ sort: next })}>
        {captionOf(field)}{sorted && (isDescending ? <ArrowDown /> : <ArrowUp />)}
      </button>
    </th>
  );
}
