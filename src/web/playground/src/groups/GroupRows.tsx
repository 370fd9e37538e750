import type { Aggregate, Filter, Row } from '@gridapi/client';
import { Button } from '@mui/material';
import { keepPreviousData, skipToken, useInfiniteQuery } from '@tanstack/react-query';
import { ChevronRight } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Failure } from '../feedback/Failure';
import { Loading } from '../feedback/Notice';
import { allOf, useMatch } from '../filters/match';
import { valueLabel } from '../server/fields';
import { useGrid } from '../server/served-grid';
import { useActivity } from '../state/activity';
import { isSame } from '../state/address';
import { relist, useView } from '../state/view';
import { fieldNamed, groupFilter, levelOf, periodLabel } from './choices';

const limit = 50;
const wholeText = new Intl.NumberFormat();
const fractionText = new Intl.NumberFormat(undefined, { minimumFractionDigits: 2, maximumFractionDigits: 2 });

/** The groups under the keys of `path`, which is empty for the top level. */
export function GroupRows({ path }: { path: unknown[] }) {
  const { grid } = useGrid();
  const match = useMatch();
  const groupBy = useView((view) => view.groupBy);
  const aggregates = useView((view) => view.aggregates);
  const count = useActivity((activity) => activity.count);
  const { field, by } = levelOf(groupBy[path.length]!);
  const sort = by ? [] : [{ field: '_count', direction: 'desc' as const }];
  const query = { ...match, groupBy, groupKeys: path, aggregates, sort, limit };
  const reply = useInfiniteQuery({
    queryKey: ['rows', grid.name, 'groups', query],
    queryFn: match ? ({ pageParam, signal }) => grid.query({ ...query, start: pageParam }, { signal }) : skipToken,
    initialPageParam: 0,
    getNextPageParam: ({ hasMore, start }) => (hasMore ? start + limit : null),
    placeholderData: keepPreviousData,
  });

  if (reply.error) return <Remark><Failure error={reply.error} onRetry={reply.refetch} /></Remark>;
  if (!reply.data) return <Remark><Loading /></Remark>;
  return (
    <>
      {path.length === 0 && (
        <tr className="total">
          <td>Total</td>
          <Totals row={{ ...reply.data.pages[0]?.totals, _count: count?.isExact ? count.rows : null }} aggregates={aggregates} />
        </tr>
      )}
      {reply.data.pages.flatMap((page) => page.rows).map((row) => (
        <Group key={JSON.stringify(row[field])} row={row} path={[...path, row[field]]} />
      ))}
      {reply.hasNextPage && (
        <Remark><Button loading={reply.isFetchingNextPage} onClick={() => void reply.fetchNextPage()}>More groups</Button></Remark>
      )}
    </>
  );
}

function Group({ row, path }: { row: Row; path: unknown[] }) {
  const { description } = useGrid();
  const groupBy = useView((view) => view.groupBy);
  const aggregates = useView((view) => view.aggregates);
  const picks = useView((view) => view.picks);
  const [isOpen, setOpen] = useState(false);
  const levels = groupBy.slice(0, path.length).map((level, depth) => ({ ...levelOf(level), filter: groupFilter(level, path[depth]) }));
  const field = fieldNamed(description, levels.at(-1)!.field);
  const key = path.at(-1);
  const name = field && (row._labels as Record<string, string | null> | undefined)?.[field.name];
  const label = name ?? periodLabel(levels.at(-1)!, key) ?? (field ? valueLabel(description, field, key) : String(key));
  const own = Object.fromEntries(levels.map(({ field: name }) =>
    [name, allOf(levels.filter((level) => level.field === name).map((level) => level.filter)) as Filter]));
  const isPicked = isSame({ ...picks, ...own }, picks);
  const without = () => Object.fromEntries(Object.entries(picks).filter(([name]) => !Object.hasOwn(own, name)));
  return (
    <>
      <tr>
        <td>
          <div className="line" style={{ paddingLeft: (path.length - 1) * 28 }}>
            {path.length < groupBy.length && (
              <button className="plain" aria-label={`Open ${label}`} aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
                <ChevronRight />
              </button>
            )}
            <button
              className="plain clipped" title="Show only this group's rows" aria-pressed={isPicked}
              onClick={() => relist({ picks: isPicked ? without() : { ...picks, ...own } })}
            >
              {label}
            </button>
          </div>
        </td>
        <Totals row={row} aggregates={aggregates} />
      </tr>
      {isOpen && <GroupRows path={path} />}
    </>
  );
}

function Totals({ row, aggregates }: { row: Row; aggregates: Aggregate[] }) {
  const { description } = useGrid();
  const columns = aggregates.map(({ field, fn }) => {
    const isWhole = fn.startsWith('count') || (fieldNamed(description, field)?.type === 'integer' && fn !== 'avg' && fn !== 'median');
    return { name: `${field}_${fn}`, text: isWhole ? wholeText : fractionText };
  });
  return [{ name: '_count', text: wholeText }, ...columns].map(({ name, text }) => {
    // Intl formats a long number's text without rounding it to a double first.
    const total = row[name] as number | `${number}` | null | undefined;
    return <td key={name} className="number">{total != null && text.format(total)}</td>;
  });
}

const Remark = ({ children }: { children: ReactNode }) => <tr><td className="remark" colSpan={100}>{children}</td></tr>;
