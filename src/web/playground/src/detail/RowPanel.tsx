import { encodeRow, keyOf, type Row } from '@gridapi/client';
import { keepPreviousData, skipToken, useQuery } from '@tanstack/react-query';
import { MousePointerClick } from 'lucide-react';
import { DeleteRow } from '../editing/DeleteRow';
import { Awaited } from '../feedback/Awaited';
import { Notice } from '../feedback/Notice';
import { readRow } from '../server/read-row';
import { useGrid } from '../server/served-grid';
import { useActivity } from '../state/activity';
import { useView } from '../state/view';
import { Cells } from './Cells';
import { Related } from './Related';
import { canList } from './related-filter';
import './detail.css';

export default function RowPanel() {
  const { grid, description } = useGrid();
  const key = useView((view) => view.row);
  const selected = useActivity((activity) => activity.selected);
  const stored = useQuery({
    queryKey: ['rows', grid.name, 'row', key],
    queryFn: key === null ? skipToken : ({ signal }) => readRow({ grid, description }, key, signal),
    placeholderData: keepPreviousData,
  });
  if (key !== null) return <Awaited reply={stored}>{(row) => <Details row={row} />}</Awaited>;
  return selected && description.key.length === 0
    ? <Details row={encodeRow(description, selected)} />
    : <Notice icon={MousePointerClick} title="No row chosen" text="Click a row to see its fields and its related rows." />;
}

function Details({ row }: { row: Row }) {
  const { description } = useGrid();
  return (
    <>
      <div className="section"><Cells description={description} row={row} /></div>
      {description.deletable && <DeleteRow key={JSON.stringify(keyOf(description, row))} row={row} />}
      {description.relations.filter((relation) => canList(relation, description))
        .map((relation) => <Related key={relation.name} relation={relation} row={row} />)}
    </>
  );
}
