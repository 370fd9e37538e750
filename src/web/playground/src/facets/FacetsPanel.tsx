import { captionOf, type Field, type GridDescription } from '@gridapi/client';
import { keepPreviousData, skipToken, useQuery } from '@tanstack/react-query';
import { ChartBar, ChevronRight } from 'lucide-react';
import { useState } from 'react';
import { Awaited } from '../feedback/Awaited';
import { Notice } from '../feedback/Notice';
import { useMatch } from '../filters/match';
import { hasFacet, isDated, isIdentifier, isKey, isNumeric } from '../server/fields';
import { useGrid } from '../server/served-grid';
import { useSettled } from '../state/useSettled';
import { useView } from '../state/view';
import { Histogram } from './Histogram';
import { ValueBars } from './ValueBars';
import './facets.css';

// Each open facet is a scan, so a wide table does not open them all.
const openAtFirst = 4;
const shownValues = 6;

/** Whether many rows are sure to share each value. Free text often has a count of 1 for each. */
const isCategory = (field: Field) => field.options.length > 0 || Boolean(field.reference) || ['boolean', 'array'].includes(field.type);

const isScale = (description: GridDescription, field: Field) =>
  (isNumeric(field) || isDated(field)) && field.options.length === 0 && !isIdentifier(description, field);

export default function FacetsPanel() {
  const { description } = useGrid();
  const fields = description.fields.filter((field) => hasFacet(field) && !isKey(description, field));
  if (fields.length === 0) return <Notice icon={ChartBar} title="No facets" text="This grid has no field whose values can be counted." />;
  const scales = fields.filter((field) => isScale(description, field));
  const telling = [...new Set([...fields.filter(isCategory), ...scales])];
  const opened = (telling.length > 0 ? telling : fields.filter(({ name }) => name !== description.display)).slice(0, openAtFirst);
  return fields.map((field) => <FacetSection key={field.name} field={field} startsOpen={opened.includes(field)} />);
}

function FacetSection({ field, startsOpen }: { field: Field; startsOpen: boolean }) {
  const [isOpen, setOpen] = useState(() => startsOpen || Object.hasOwn(useView.getState().picks, field.name));
  return (
    <details className="facet" aria-label={field.label} open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary className="line"><ChevronRight />{captionOf(field)}</summary>
      {isOpen && <FacetBody field={field} />}
    </details>
  );
}

function FacetBody({ field }: { field: Field }) {
  const { grid, description } = useGrid();
  const match = useMatch();
  const [typed, setTyped] = useState('');
  const search = useSettled(typed);
  const hasBuckets = isScale(description, field);
  const facets = [{ field: field.name, search, limit: shownValues, buckets: hasBuckets ? 30 : 0 }];
  const reply = useQuery({
    queryKey: ['rows', grid.name, 'facet', match, facets],
    queryFn: match ? async ({ signal }) => (await grid.facets({ ...match, facets }, { signal }))[field.name]! : skipToken,
    placeholderData: keepPreviousData,
  });
  return (
    <div className="facet-body stack">
      {!hasBuckets && (reply.data?.hasMore || typed !== '' || search !== '') && (
        <input
          className="field" type="search" aria-label={`Find in ${field.label}`} placeholder="Find a value"
          value={typed} onChange={(event) => setTyped(event.target.value)}
        />
      )}
      <Awaited reply={reply}>
        {({ buckets, values }) =>
          buckets?.length ? <Histogram field={field} buckets={buckets} /> : <ValueBars field={field} values={values} />}
      </Awaited>
    </div>
  );
}
