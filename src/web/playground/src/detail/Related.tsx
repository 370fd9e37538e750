import { decodeRows, type Filter, type GridDescription, type Relation, type Row } from '@gridapi/client';
import { Button } from '@mui/material';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { ArrowRight } from 'lucide-react';
import { Awaited } from '../feedback/Awaited';
import { allOf } from '../filters/match';
import { replies } from '../server/connection';
import { cellText, isNumeric } from '../server/fields';
import { servedGrid, useGrid } from '../server/served-grid';
import { openGrid } from '../state/view';
import { Cells } from './Cells';

const limit = 5;

/** The row that this one refers to, or the first few that refer to it. */
export function Related({ relation, row }: { relation: Relation; row: Row }) {
  const { fields } = useGrid().description;
  // A null refers to nothing, and nothing is what an empty list matches.
  const filter = allOf(Object.entries(relation.on ?? {}).map(([own, field]): Filter =>
    row[own] == null ? { field, op: 'in', value: [] } : { field, op: 'eq', value: row[own] }));
  const reply = useQuery({
    queryKey: ['rows', relation.grid, 'related', filter],
    async queryFn({ signal }) {
      const { grid, description } = await replies.fetchQuery(servedGrid(relation.grid));
      return { description, ...(await grid.query({ filter, limit }, { signal })) };
    },
    placeholderData: keepPreviousData,
  });
  const count = relation.many ? reply.data?.rowCount : null;
  return (
    <section className="section stack" aria-label={relation.name}>
      <div className="line">
        <strong className="clipped">{fields.find(({ name }) => name === relation.name)?.label ?? relation.name}</strong>
        <span className="muted grow">{count != null && `${reply.data?.rowCountIsExact ? '' : 'about '}${count.toLocaleString()}`}</span>
        <Button sx={{ height: 24 }} disabled={!reply.data?.rows.length} onClick={() => openGrid(relation.grid, { where: filter })}>
          Open in {relation.grid}<ArrowRight />
        </Button>
      </div>
      <Awaited reply={reply}>
        {({ description, rows }) => {
          if (!rows[0]) return <p className="muted">None</p>;
          return relation.many ? <Preview description={description} rows={rows} /> : <Cells description={description} row={rows[0]} />;
        }}
      </Awaited>
    </section>
  );
}

function Preview({ description, rows }: { description: GridDescription; rows: Row[] }) {
  const columns = description.fields.map((field) => ({ field, className: isNumeric(field) ? 'number' : undefined }));
  return (
    <div className="scrolling">
      <table className="table">
        <thead><tr>{columns.map(({ field, className }) => <th key={field.name} className={className}>{field.label}</th>)}</tr></thead>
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
