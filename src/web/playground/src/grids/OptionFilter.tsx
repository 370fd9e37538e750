import type { Field } from '@gridapi/client';
import type { CustomFloatingFilterProps } from 'ag-grid-react';
import { isNumeric } from '../server/fields';

interface Model {
  type?: string | null;
  filter?: unknown;
}

/** AG Grid's filter under the header of a field with options. Typed text would miss, since the cells show labels and hold values. */
export function OptionFilter({ field, model, onModelChange }: CustomFloatingFilterProps & { field: Field }) {
  const current = model as Model | null;
  const chosen = field.options.findIndex(({ value }) => current?.type === 'equals' && value === current.filter);

  function choose(place: number) {
    const option = field.options[place];
    onModelChange(option ? { filterType: isNumeric(field) ? 'number' : 'text', type: 'equals', filter: option.value } : null);
  }

  return (
    <select
      className="field option-filter" aria-label={`${field.label} Filter Input`} value={current && chosen < 0 ? 'other' : chosen}
      onChange={({ target }) => choose(Number(target.value))}
    >
      <option value={-1} />
      {current && chosen < 0 && <option value="other" disabled>Custom</option>}
      {field.options.map(({ label }, place) => <option key={place} value={place}>{label}</option>)}
    </select>
  );
}
