import { decodeRows, keyOf, type Field, type Match, type Row } from '@gridapi/client';
import { Button } from '@mui/material';
import { keepPreviousData, useInfiniteQuery } from '@tanstack/react-query';
import { ChevronRight } from 'lucide-react';
import { useState, type KeyboardEvent, type ReactNode } from 'react';
import { Failure } from '../feedback/Failure';
import { windowSize } from '../grids/columns';
import { selectRow } from '../grids/selection';
import { alignmentOf, cellText } from '../server/fields';
import { useGrid } from '../server/served-grid';
import { isSame } from '../state/address';
import { useView } from '../state/view';

/** What all levels share. The first of the fields is the one that is indented. */
interface Tree {
  match: Match;
  fields: Field[];
  opensAll: boolean;
}

interface Props {
  tree: Tree;
  depth: number;
}

const indent = (depth: number) => ({ paddingLeft: depth * 20 });

/** The children of a row, or the roots. */
export function TreeLevel({ tree, depth, parent }: Props & { parent: string | number | null }) {
  const { grid, description } = useGrid();
  const sort = useView((view) => view.sort);
  const limit = Math.min(windowSize, description.limits.windowRows ?? windowSize);
  const query = { ...tree.match, sort, parent, limit, count: 'none' as const };
  const reply = useInfiniteQuery({
    queryKey: ['rows', grid.name, 'level', query],
    queryFn: ({ pageParam, signal }) => grid.query({ ...query, start: pageParam }, { signal }),
    initialPageParam: 0,
    getNextPageParam: ({ hasMore, start, rows }) => (hasMore ? start + rows.length : null),
    placeholderData: keepPreviousData,
  });

  if (reply.error) return <Remark depth={0}><Failure error={reply.error} onRetry={reply.refetch} /></Remark>;
  if (!reply.data) return <Remark depth={depth}><span className="muted">Loading…</span></Remark>;

  // A write between two pages can put a row in both.
  const rows = new Map(decodeRows(description, reply.data.pages.flatMap((page) => page.rows))
    .map((row) => [keyOf(description, row) as string | number, row]));
  // Rows that are left from the last filter may have far more below them than this one allows to open.
  const own = reply.isPlaceholderData ? { ...tree, opensAll: false } : tree;

  return (
    <>
      {[...rows].map(([key, row]) => <TreeRow key={key} tree={own} depth={depth} row={row} rowKey={key} />)}
      {reply.hasNextPage && (
        <Remark depth={depth}>
          <Button loading={reply.isFetchingNextPage} onClick={() => void reply.fetchNextPage()}>More rows</Button>
        </Remark>
      )}
    </>
  );
}

function TreeRow({ tree, depth, row, rowKey }: Props & { row: Row; rowKey: string | number }) {
  const { description } = useGrid();
  const isSelected = useView((view) => isSame(view.row, rowKey));
  const [isOpened, setOpened] = useState<boolean>();
  const children = Number(row._children);
  const isOpen = children > 0 && (isOpened ?? tree.opensAll);
  const [label, ...cells] = tree.fields.map((field) => ({ field, text: cellText(description, field, row[field.name]) }));

  function move(event: KeyboardEvent<HTMLElement>) {
    const { key, currentTarget } = event;
    if (!key.startsWith('Arrow')) return;
    event.preventDefault();
    if (key === 'ArrowRight' || key === 'ArrowLeft') return setOpened(key === 'ArrowRight');
    const neighbour = key === 'ArrowDown' ? currentTarget.nextElementSibling : currentTarget.previousElementSibling;
    (neighbour?.querySelector<HTMLElement>('.remark button') ?? (neighbour as HTMLElement | null))?.focus();
  }

  return (
    <>
      <tr
        tabIndex={depth === 0 || isSelected ? 0 : -1} aria-level={depth + 1} aria-selected={isSelected}
        aria-expanded={children > 0 ? isOpen : undefined} onFocus={() => selectRow(description, row)} onKeyDown={move}
      >
        <td onClick={() => setOpened(!isOpen)}>
          <div className="line" style={indent(depth)}>
            <ChevronRight />
            <span className="clipped">{label?.text}</span>
            {children > 0 && <small className="muted">{children.toLocaleString()}</small>}
          </div>
        </td>
        {cells.map(({ field, text }) => <td key={field.name} className={alignmentOf(field)}>{text}</td>)}
      </tr>
      {isOpen && <TreeLevel tree={tree} depth={depth + 1} parent={rowKey} />}
    </>
  );
}

const Remark = ({ depth, children }: { depth: number; children: ReactNode }) => (
  <tr><td className="remark" colSpan={100}><div style={indent(depth + (depth > 0 ? 1 : 0))}>{children}</div></td></tr>
);
