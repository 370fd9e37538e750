import type { Facet, Field } from '@gridapi/client';
import { valueLabel } from '../server/fields';
import { useGrid } from '../server/served-grid';
import { pick, useView } from '../state/view';
import { shareOf } from './share';

export function ValueBars({ field, values }: { field: Field; values: Facet['values'] }) {
  const { description } = useGrid();
  const picked = useView((view) => view.picks[field.name]);
  const chosen: unknown[] = picked && 'value' in picked && Array.isArray(picked.value) ? picked.value : [];

  function toggle(value: unknown) {
    const next = chosen.includes(value) ? chosen.filter((other) => other !== value) : [...chosen, value];
    pick(field.name, next.length > 0 ? { field: field.name, op: field.type === 'array' ? 'hasAny' : 'in', value: next } : null);
  }

  if (values.length === 0) return <p className="muted">No values</p>;
  return values.map(({ value, count, label }) => (
    <button
      key={JSON.stringify(value)} className="plain bar line" style={shareOf(count, values)}
      aria-pressed={chosen.includes(value)} onClick={() => toggle(value)}
    >
      <span className="grow clipped">{label ?? valueLabel(description, field, value)}</span>
      <span className="number muted">{count.toLocaleString()}</span>
    </button>
  ));
}
