import { decodeRows, type Facet, type Field } from '@gridapi/client';
import { cellText } from '../server/fields';
import { useGrid } from '../server/served-grid';
import { isSame } from '../state/address';
import { pick, useView } from '../state/view';
import { shareOf } from './share';

export function Histogram({ field, buckets }: { field: Field; buckets: NonNullable<Facet['buckets']> }) {
  const { description } = useGrid();
  const picked = useView((view) => view.picks[field.name]);
  const edge = (value: unknown) => cellText(description, field, decodeRows(description, [{ [field.name]: value }])[0]?.[field.name]);
  return (
    <>
      <div className="histogram">
        {buckets.map(({ from, to, count, filter }) => {
          const label = `${edge(from)} to under ${edge(to)}: ${count.toLocaleString()}`;
          const isPicked = isSame(picked, filter);
          return (
            <button
              key={from} className="plain" style={shareOf(count, buckets)} title={label} aria-label={label}
              aria-pressed={isPicked} onClick={() => pick(field.name, isPicked ? null : filter)}
            />
          );
        })}
      </div>
      <div className="line muted"><small className="grow">{edge(buckets[0]?.from)}</small><small>{edge(buckets.at(-1)?.to)}</small></div>
    </>
  );
}
