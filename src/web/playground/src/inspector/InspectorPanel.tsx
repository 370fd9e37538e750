import type { Explanation, RequestReport } from '@gridapi/client';
import { keepPreviousData, skipToken, useQuery } from '@tanstack/react-query';
import { Awaited } from '../feedback/Awaited';
import { Loading } from '../feedback/Notice';
import { useMatch } from '../filters/match';
import { windowSize } from '../grids/columns';
import { useGrid } from '../server/served-grid';
import { useActivity } from '../state/activity';
import { useView } from '../state/view';
import { Snippet } from './Snippet';
import { toCurl, toReadableJson } from './snippets';

export default function InspectorPanel() {
  const request = useActivity((activity) => activity.lastWindow);
  return request ? <Inspection request={request} /> : <Loading />;
}

function Inspection({ request }: { request: RequestReport }) {
  const { grid } = useGrid();
  const match = useMatch();
  const body = JSON.parse(request.body ?? '{}') as { startRow?: number; start?: number; parent?: string | number | null };
  const sort = useView((view) => view.sort);
  const query = { ...match, sort, parent: body.parent, start: body.startRow ?? body.start, limit: windowSize };
  const explanation = useQuery({
    queryKey: ['explanation', grid.name, query],
    queryFn: match ? ({ signal }) => grid.explain(query, { signal }) : skipToken,
    placeholderData: keepPreviousData,
  });
  return (
    <>
      <Snippet title="Request" text={toReadableJson(body)} copy={{ label: 'Copy as curl', text: toCurl(request) }}>
        <div className="line">
          <span className="grow clipped">{request.method} {request.url}</span>
          <span className={request.error ? 'danger' : 'muted'}>{request.status || 'No reply'} · {Math.round(request.milliseconds)} ms</span>
        </div>
      </Snippet>
      <Awaited reply={explanation}>{(explained) => <Explained {...explained} />}</Awaited>
    </>
  );
}

function Explained({ filter, sql, parameters = [], advice = [] }: Explanation) {
  const values = parameters.map(({ value }, place) => `\n-- $${place + 1} = ${JSON.stringify(value)}`).join('');
  return (
    <>
      {filter ? <Snippet title="Canonical filter" text={toReadableJson(filter)} /> : <Remark title="Canonical filter" text="No filter." />}
      {advice.map((index) => <Snippet key={index.sql} title="Index advice" text={index.sql}><p>{index.reason}</p></Snippet>)}
      {sql && advice.length === 0 && <Remark title="Index advice" text="The server suggests no index for this query." />}
      {sql
        ? <Snippet title="SQL" text={sql + values} />
        : <Remark title="SQL" text={'Set "explain": true on this grid to see its SQL and index advice.'} />}
    </>
  );
}

const Remark = ({ title, text }: { title: string; text: string }) => (
  <section className="section stack" aria-label={title}><h3>{title}</h3><p>{text}</p></section>
);
