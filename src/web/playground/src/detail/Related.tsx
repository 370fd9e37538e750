import { captionOf, decodeRows, type GridDescription, type Relation, type Row } from '@gridapi/client';
import { Button } from '@mui/material';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { ArrowRight, ChevronRight } from 'lucide-react';
import { useState } from 'react';
import { Awaited } from '../feedback/Awaited';
import { replies } from '../server/connection';
import { alignmentOf, cellText, shownFields } from '../server/fields';
import { servedGrid, useGrid } from '../server/served-grid';
import { openGrid } from '../state/view';
import { Cells } from './Cells';
import { relatedFilter } from './related-filter';

const limit = 10;

interface Props {
  relation: Relation;
  row: Row;
}

/** A relation's rows, which load only once it is opened, since a table may have hundreds of relations. */
export function Related({ relation, row }: Props) {
  const [isOpen, setOpen] = useState(false);
  const field = useGrid().description.fields.find(({ name }) => name === relation.name);
  return (
    <section className="related" aria-label={relation.name}>
      <details onToggle={(event) => setOpen(event.currentTarget.open)}>
        <summary className="line">
          <ChevronRight />
          <strong className="clipped">{field ? captionOf(field) : relation.name}</strong>
          {relation.through && <span className="muted clipped">through {relation.through}</span>}
        </summary>
        {isOpen && <RelatedRows relation={relation} row={row} />}
      </details>
    </section>
  );
}

/** The row that this one refers to, or the first few that refer to it. */
function RelatedRows({ relation, row }: Props) {
  const own = useGrid().description;
  const reply = useQuery({
    queryKey: ['rows', relation.grid, 'related', own.name, relation.name, row],
    async queryFn({ signal }) {
      const { grid, description } = await replies.fetchQuery(servedGrid(relation.grid));
      const filter = relatedFilter(relation, row, own, description);
      const labels = description.fields.some((field) => field.reference);
      return { description, filter, ...(await grid.query({ filter, limit, labels }, { signal })) };
    },
    placeholderData: keepPreviousData,
  });
  const isList = relation.many && !relation.unique;
  return (
    <Awaited reply={reply}>
      {({ description, filter, rows, rowCount, rowCountIsExact }) => (
        <div className="stack">
          {rows[0] && (isList ? <Preview description={description} rows={rows} /> : <Cells description={description} row={rows[0]} />)}
          <div className="line">
            <span className="muted grow">
              {rows[0] ? isList && `${rowCountIsExact ? '' : 'about '}${rowCount?.toLocaleString()} in all` : 'None'}
            </span>
            <Button sx={{ height: 24 }} disabled={!rows[0]} onClick={() => openGrid(relation.grid, { where: filter })}>
              Open in {relation.grid}<ArrowRight />
            </Button>
          </div>
        </div>
      )}
    </Awaited>
  );
}

function Preview({ description, rows }: { description: GridDescription; rows: Row[] }) {
  const columns = shownFields(description).map((field) => ({ field, className: alignmentOf(field) }));
  return (
    <div className="scrolling">
      <table className="table">
        <thead>
          <tr>{columns.map(({ field, className }) => <th key={field.name} className={className}>{captionOf(field)}</th>)}</tr>
        </thead>
        <tbody>
          {decodeRows(description, rows).map((row, place) => (
            <tr key={place}>
              {columns.map(({ field, className }) => (
                <td key={field.name} className={className}>{cellText(description, field, row[field.name])}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
